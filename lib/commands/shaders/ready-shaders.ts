/** The last part of a dispatch or draw: checking and noting what its shaders will touch. */
import { refuseCall } from '../../base/errors.js';
import type { BufferResource } from '../../objects/kinds.js';
import type { PipelineData, PipelineResource } from '../../pipelines/pipeline.js';
import type { SetContents, SetResource } from '../../pipelines/set-contents.js';
import { checkFilters, type SetFit } from '../../pipelines/set-fit.js';
import type { SetPlan } from '../../pipelines/set-plan.js';
import type { Layout } from '../../pipelines/shared-layouts.js';
import type { BindPoint, SetSlot } from '../../recording/bindings.js';
import type { PushConstants } from '../../recording/push-constants.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import type { Tape } from '../../tape/tape.js';
import { WRITES } from '../../vulkan/usages.js';
import { checkViewsInPass } from '../passes/feedback.js';
import { fitSet } from './fit-set.js';
import { noteReached } from './use-buffers.js';

function noteViews(
  recording: Recording,
  fit: SetFit,
  pipeline: PipelineResource,
  vulkan: string,
): void {
  const { graphics } = pipeline.data;
  if (graphics) checkViewsInPass(recording, fit.views, graphics.writtenAspects, vulkan);
  for (const use of fit.imageUses(vulkan)) recording.step(use);
}

function noteBuffers(
  recording: Recording,
  { buffers }: SetPlan,
  { given, offsets }: SetSlot,
  onlyMoved: boolean,
  onlyDraws: boolean,
): void {
  const { descriptors } = (given as SetResource).data;
  for (let i = 0; i < buffers.length; i++) {
    const { place, usages, dynamic } = buffers[i];
    const descriptor = descriptors[place];
    if (descriptor === null || (onlyMoved && dynamic < 0)) continue;
    const buffer = descriptor.buffer as BufferResource;
    const start = descriptor.offset + (dynamic < 0 ? 0 : offsets[dynamic]);
    const end = start + descriptor.size;
    if (onlyDraws) recording.drawReads.add(recording, buffer, usages, start, end);
    else recording.useBuffer(buffer, usages, start, end);
  }
}

/** @inline */
function readySet(
  recording: Recording,
  slot: SetSlot,
  pipeline: PipelineResource,
  plan: SetPlan,
  stretch: number,
  vulkan: string,
): void {
  const fit = fitSet(recording, slot, pipeline, plan, vulkan);
  const isNoted = fit.notedIn === stretch;
  if (!isNoted && !fit.isCheckedIn(recording.stretch.era)) {
    (slot.given as SetResource).data.claimObjects(recording.tape);
    if (fit.views.length > 0) noteViews(recording, fit, pipeline, vulkan);
    if (fit.writesHostMemory) recording.noteHostWrite();
    fit.noteChecked(recording.stretch.era);
  } else if (!isNoted && recording.notesEachUse && fit.views.length > 0) {
    const uses = fit.imageUses(vulkan);
    for (let i = 0; i < uses.length; i++) recording.note(uses[i]);
  }
  if (recording.notesBufferUse)
    noteBuffers(recording, plan, slot, isNoted, pipeline.data.onlyDraws);
  // The hazard tracker must see each write, even of one draw after another.
  const canRepeat = (fit.usages & WRITES) === 0 || !recording.notesEachUse;
  slot.readyIn = fit.notedIn = canRepeat ? stretch : 0;
  slot.readyFor = plan;
}

function checkFiltersAcrossSets(point: BindPoint, { plans }: PipelineData, vulkan: string): void {
  const contentsOf = (index: number): SetContents | undefined => point.slotAt(index).given?.data;
  for (const plan of plans) {
    if (contentsOf(plan.index)?.hasUnfilterable)
      checkFilters(plan, plans, (index) => contentsOf(index)?.descriptors, vulkan);
  }
}

/** @inline */
function sendSet(
  tape: Tape,
  slot: SetSlot,
  { layout, bindPoint }: PipelineData,
  plan: SetPlan,
): void {
  const given = slot.given as SetResource;
  const { dynamics } = plan.layout;
  const at = tape.op(Op.BindDescriptorSets, 6 + dynamics.length);
  const { words } = tape;
  words[at] = bindPoint;
  words[at + 1] = tape.slotOf(layout.resource);
  words[at + 2] = plan.index;
  words[at + 3] = 1;
  words[at + 4] = tape.slotOf(given);
  words[at + 5] = dynamics.length;
  for (let i = 0; i < dynamics.length; i++) {
    // A copy may have a placeholder where the program's set has a destroyed buffer.
    words[at + 6 + i] = given.data.descriptors[dynamics[i].place] === null ? 0 : slot.offsets[i];
  }
  slot.sent = given;
}

/** @inline */
function sendSets(tape: Tape, point: BindPoint, data: PipelineData): void {
  const { layout, plans } = data;
  if (point.sentLayout !== layout) point.changeLayout(layout);
  for (let i = 0; i < plans.length; i++) {
    const slot = point.slots[plans[i].index];
    if (slot.sent !== slot.given) sendSet(tape, slot, data, plans[i]);
  }
}

function refuseUnpushed(pipeline: PipelineResource, word: number, vulkan: string): never {
  refuseCall(
    `VUID-${vulkan}-None-08601`,
    `${pipeline.name} reads push constants at byte ${word * 4}, which have not been given. Call pushConstants first.`,
  );
}

/** @inline */
function sendConstants(tape: Tape, constants: PushConstants, layout: Layout): void {
  const count = layout.pushConstantSize >>> 2;
  const at = tape.op(Op.PushConstants, 4 + count);
  const { words } = tape;
  words[at] = tape.slotOf(layout.resource);
  words[at + 1] = layout.pushStages;
  words[at + 2] = 0;
  words[at + 3] = count * 4;
  const values = constants.words;
  for (let i = 0; i < count; i++) words[at + 4 + i] = values[i];
  constants.sentFor = layout;
}

/** Also tells the driver what has changed, so nothing that can be refused may follow it. @inline */
export function readyShaders(
  recording: Recording,
  pipeline: PipelineResource,
  vulkan: string,
): void {
  const { tape, bindings } = recording;
  const stretch = recording.stretch.current();
  const { data } = pipeline;
  const { layout, plans, usedConstantWords } = data;
  const { constants, reached } = bindings;
  const point = bindings.points[data.bindPoint];
  let hasChanged = false;
  for (let i = 0; i < plans.length; i++) {
    const plan = plans[i];
    const slot = point.slotAt(plan.index);
    if (slot.readyFor === plan && slot.readyIn === stretch) continue;
    readySet(recording, slot, pipeline, plan, stretch, vulkan);
    hasChanged = true;
  }
  if (hasChanged && data.samplesAcrossSets) checkFiltersAcrossSets(point, data, vulkan);
  const mustPush = usedConstantWords.length > 0;
  if (mustPush) {
    const missing =
      constants !== null ? constants.findMissing(usedConstantWords) : usedConstantWords[0];
    if (missing !== undefined) refuseUnpushed(pipeline, missing, vulkan);
  }
  if (data.addressStages.length > 0) {
    if (reached) noteReached(recording, reached, data.addressStages);
    // The program need not have said what it reaches.
    recording.noteHostWrite();
  }

  bindings.reached = null;
  if (hasChanged || point.sentLayout !== layout) sendSets(tape, point, data);
  if (mustPush && constants !== null && constants.sentFor !== layout)
    sendConstants(tape, constants, layout);
}
