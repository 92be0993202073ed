/** Puts a submission of the library's own after what other queues do with an object. */
import { type Context, contextOf } from '../driver/context.js';
import type { Resource } from '../objects/resource.js';
import type { CommandBufferResource } from '../recording/recording.js';
import { newSemaphore } from '../sync/semaphore.js';
import type { Batch, SemaphoreOperation } from '../tracking/batch.js';
import type { QueueState } from '../tracking/queue-state.js';
import { ALL_COMMANDS } from '../vulkan/masks.js';
import { submit } from './submit.js';

function waitOnHost(context: Context, queue: QueueState, serial: number): void {
  context.progress.waitSync('wait', queue, serial, Infinity);
}

/** Signals a new semaphore after all that has been submitted to `queue`. */
function signalAfter(context: Context, queue: QueueState): SemaphoreOperation {
  // A binary one could not be waited for while its signal is held.
  const isTimeline = context.capabilities.features.timelineSemaphore;
  const operation = {
    semaphore: newSemaphore(context, isTimeline, 0n, 'staging'),
    value: isTimeline ? 1n : 0n,
    stageLo: ALL_COMMANDS.lo,
    stageHi: 0,
    secondScope: ALL_COMMANDS.second,
  };
  try {
    submit(context, queue, [], [], [operation]);
  } catch (error) {
    context.destroy(operation.semaphore);
    throw error;
  }
  return operation;
}

/** `blocks` if the caller is about to block anyway, so that the host may do the waiting. */
export function submitAfterUses(
  resource: Resource,
  queue: QueueState,
  commandBuffer: CommandBufferResource,
  blocks: boolean,
): Batch {
  const context = contextOf(resource);
  const { schedule } = context;
  const pending = resource
    .uses()
    .filter(([other, serial]) => other !== queue && serial > other.seen)
    .map(([other, serial]) => [schedule.queues[other.index], serial] as const);
  if (blocks) {
    for (const [other, serial] of [...pending, [queue, Infinity] as const])
      schedule.checkCanFinish(other, serial);
  }
  const waits: SemaphoreOperation[] = [];
  try {
    for (const [other, serial] of pending) {
      // A signal would also wait for unrelated work that is held behind the use, perhaps for ever.
      const isHeldBehind = other.held.length > 0 && !other.isHeld(serial);
      if (blocks || isHeldBehind) waitOnHost(context, other, serial);
      else waits.push(signalAfter(context, other));
    }
    return submit(context, queue, [commandBuffer], waits, []);
  } finally {
    for (const { semaphore } of waits) context.destroyLater(semaphore);
  }
}
