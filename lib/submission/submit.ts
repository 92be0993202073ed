/** A submit: check, call the driver, and only then commit. A failure at any point undoes all. */
import { refuse, refuseCall } from '../base/errors.js';
import { finishWorkIfExiting } from '../driver/addon.js';
import type { Context } from '../driver/context.js';
import { LibraryCommands } from '../driver/library-commands.js';
import type { Races } from '../hazards/races.js';
import { WAIT_HINT } from '../objects/resource.js';
import type { Suspension } from '../passes/pass.js';
import type { CommandBufferResource } from '../recording/recording.js';
import { joinSuspension } from '../recording/suspension.js';
import { flushMappings, invalidateMappings } from '../resources/mapping.js';
import { Tape } from '../tape/tape.js';
import type { Batch, SemaphoreOperation } from '../tracking/batch.js';
import { refuseReleasedBuffers } from '../tracking/ownership.js';
import type { QueueState } from '../tracking/queue-state.js';
import { Tracker } from '../tracking/tracker.js';
import { walkOutermost } from '../tracking/walk.js';
import { Entries } from './entries.js';
import { QueryCommands } from './query-commands.js';

/** The VUIDs of vkQueueSubmit, then of vkQueueSubmit2. */
const CODES = {
  secondary: [
    'VUID-VkSubmitInfo-pCommandBuffers-00075',
    'VUID-VkCommandBufferSubmitInfo-commandBuffer-03890',
  ],
  notExecutable: [
    'VUID-vkQueueSubmit-pCommandBuffers-00070',
    'VUID-vkQueueSubmit2-commandBuffer-03874',
  ],
  pending: ['VUID-vkQueueSubmit-pCommandBuffers-00071', 'VUID-vkQueueSubmit2-commandBuffer-03875'],
  staleSecondary: [
    'VUID-vkQueueSubmit-pCommandBuffers-00072',
    'VUID-vkQueueSubmit2-commandBuffer-03876',
  ],
  pendingSecondary: [
    'VUID-vkQueueSubmit-pCommandBuffers-00073',
    'VUID-vkQueueSubmit2-commandBuffer-03877',
  ],
  otherFamily: [
    'VUID-vkQueueSubmit-pCommandBuffers-00074',
    'VUID-vkQueueSubmit2-commandBuffer-03878',
  ],
  notSuspended: [
    'VUID-VkSubmitInfo-pCommandBuffers-06193',
    'VUID-VkSubmitInfo2-commandBuffer-06192',
  ],
  notResumed: ['VUID-VkSubmitInfo-pCommandBuffers-06014', 'VUID-VkSubmitInfo2-commandBuffer-06010'],
  workBetween: [
    'VUID-VkSubmitInfo-pCommandBuffers-06015',
    'VUID-VkSubmitInfo2-commandBuffer-06011',
  ],
  passBetween: [
    'VUID-VkSubmitInfo-pCommandBuffers-06016',
    'VUID-VkSubmitInfo2-commandBuffer-06012',
  ],
};

const NO_TAPE = new Tape();
let submitCount = 0;

/** Whether a command buffer is pending, or already part of this submit, and may not be. */
function isUsedTwice(buffer: CommandBufferResource): boolean {
  const { lifecycle } = buffer.data;
  const isRepeated = lifecycle.isRepeatedIn(submitCount);
  return !lifecycle.isSimultaneous && (isRepeated || buffer.pendingQueue !== undefined);
}

function checkCommandBuffer(
  buffer: CommandBufferResource,
  index: number,
  queue: QueueState,
  generation: number,
): void {
  const recording = buffer.data;
  const fail = (codes: string[], predicate: string): never =>
    refuse(codes[generation], `commandBuffers[${index}]`, `is ${buffer.name}, ${predicate}.`);
  const twice = `${WAIT_HINT}, or begin it with simultaneousUse: true`;
  if (recording.isSecondary)
    fail(CODES.secondary, 'a secondary. Run it from a primary with executeCommands');
  if (recording.family.index !== queue.family) {
    fail(
      CODES.otherFamily,
      `which is for family ${recording.family.index}, not ${queue.family}. Create it with { queue }`,
    );
  }
  if (isUsedTwice(buffer)) fail(CODES.pending, `which is already submitted. ${twice}`);
  const stale = recording.secondaries.whyStale();
  if (stale) fail(CODES.staleSecondary, `${stale}. Record it again`);
  const why = recording.whyNotExecutable();
  if (why) fail(CODES.notExecutable, why);
  for (const secondary of recording.secondaries.all()) {
    if (isUsedTwice(secondary))
      fail(
        CODES.pendingSecondary,
        `whose secondary ${secondary.name} is already submitted. ${twice}`,
      );
  }
}

/** Walks the command buffers, and gives the ids to submit with the library's own among them. */
function check(
  context: Context,
  tracker: Tracker,
  buffers: readonly CommandBufferResource[],
  generation: number,
  entries: Entries | null,
): number[] {
  const queue = tracker.queue as QueueState;
  const ids: number[] = [];
  let suspension: Suspension | null = null;
  let outsidePasses = 0;
  let writesHostMemory = false;
  submitCount++;
  for (const [index, buffer] of buffers.entries()) {
    const recording = buffer.data;
    checkCommandBuffer(buffer, index, queue, generation);
    if (!suspension) outsidePasses = ids.length;
    suspension = joinSuspension(
      suspension,
      recording.place,
      recording.tape.name,
      (fault) => CODES[fault][generation],
    );
    const entry = entries?.settle(recording);
    if (entry) ids.splice(outsidePasses++, 0, entry);
    if (context.notesBufferUse && recording.lacksBufferNotes)
      refuseReleasedBuffers(tracker, recording.tape);
    if (walkOutermost(tracker, recording.tape)) {
      ids.splice(outsidePasses, 0, context.service(LibraryCommands).drainQueue(queue.family));
    }
    ids.push(buffer.id);
    writesHostMemory ||= recording.writesHostMemory;
  }
  if (suspension) {
    refuseCall(
      CODES.notResumed[generation],
      `the rendering that ${suspension.origin} suspends is never resumed. Submit the command buffer that resumes it in the same call.`,
    );
  }
  if (writesHostMemory) ids.push(context.service(LibraryCommands).showToHost(queue.family));
  return ids;
}

function hasEntry({ data }: CommandBufferResource): boolean {
  return data.automatic.entry !== null;
}

let words = new Int32Array(64);

function encode(ids: readonly number[], { waits, signals }: Batch): Int32Array {
  const length = 3 + ids.length + 5 * (waits.length + signals.length);
  if (length > words.length) words = new Int32Array(length * 2);
  words[0] = ids.length;
  words[1] = waits.length;
  words[2] = signals.length;
  let at = 3;
  for (const id of ids) words[at++] = id;
  for (const { semaphore, value, stageLo, stageHi } of waits.length + signals.length > 0
    ? [...waits, ...signals]
    : waits) {
    words[at++] = semaphore.id;
    words[at++] = Number(value & 0xffffffffn);
    words[at++] = Number(value >> 32n);
    words[at++] = stageLo;
    words[at++] = stageHi;
  }
  return words;
}

function markSubmitted(
  context: Context,
  buffer: CommandBufferResource,
  { queue, serial }: Batch,
): void {
  const recording = buffer.data;
  const { resources } = recording.tape;
  buffer.markUsed(queue, serial);
  for (let slot = 0; slot < resources.length; slot++) resources[slot].markUsed(queue, serial);
  recording.markSubmitted(queue, serial);
  for (const secondary of recording.secondaries.all()) secondary.data.markSubmitted(queue, serial);
  if (context.allocator.hasIncoherentMappings) {
    context.progress.afterwards(queue, serial, () => {
      invalidateMappings(resources);
    });
  }
}

export function submit(
  context: Context,
  queue: QueueState,
  buffers: readonly CommandBufferResource[],
  waits: readonly SemaphoreOperation[],
  signals: readonly SemaphoreOperation[],
): Batch {
  const races = context.hazards && context.hazards.racesOf('submit');
  for (;;) {
    const batch = attempt(context, queue, buffers, waits, signals, races);
    if (batch) return batch;
    races?.tell();
    context.requireAlive('vkQueueSubmit');
    for (const buffer of buffers) buffer.requireAlive('OBJECT_DESTROYED');
    for (const { semaphore } of [...waits, ...signals]) semaphore.requireAlive('OBJECT_DESTROYED');
  }
}

/** Gives null, with nothing changed, if there are races for the program's handler to hear first. */
function attempt(
  context: Context,
  queue: QueueState,
  buffers: readonly CommandBufferResource[],
  waits: readonly SemaphoreOperation[],
  signals: readonly SemaphoreOperation[],
  races: Races | null,
): Batch | null {
  const { schedule, progress, hazards } = context;
  const { synchronization2 } = context.capabilities.features;
  progress.requireUsable();
  const batch = schedule.plan(queue, waits, signals);
  const tracker = new Tracker(queue.family, NO_TAPE, batch);
  const entries = buffers.some(hasEntry) ? new Entries(context, tracker) : null;
  let queries: QueryCommands | null = null;
  let completed: number;
  try {
    tracker.acquire();
    tracker.observer = hazards && races && hazards.follow(tracker, races);
    const ids = check(context, tracker, buffers, Number(synchronization2), entries);
    if (races && signals.length > 0 && !batch.isHeld) {
      batch.serial = tracker.time + 1;
      hazards?.release(signals, batch.completion, tracker.journal, races);
    }
    if (races?.areUnheard) {
      tracker.rollback();
      entries?.destroy();
      return null;
    }
    if (context.allocator.hasIncoherentMappings)
      for (const { data } of buffers) flushMappings(data.tape.resources);
    queries = QueryCommands.for(context, tracker, buffers);
    queries?.addTo(ids, queue.family);
    completed = context.native.submit(
      queue.index,
      tracker.time + 1,
      synchronization2,
      encode(ids, batch),
    );
  } catch (error) {
    tracker.rollback();
    queries?.destroy();
    entries?.destroy();
    throw progress.noteFailure(error);
  }
  schedule.commit(batch, tracker.time + 1);
  progress.add(queue, batch.serial, [buffers, batch], completed);
  tracker.commit();
  for (const buffer of buffers) markSubmitted(context, buffer, batch);
  queries?.markSubmitted(batch);
  entries?.markSubmitted(batch);
  progress.waits.wake();
  finishWorkIfExiting();
  return batch;
}
