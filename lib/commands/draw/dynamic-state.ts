/** The commands that set what a pipeline's `dynamicState` leaves open. */
import { types } from 'node:util';
import { readFloat, readList, readUint } from '../../base/args.js';
import { invalid, refuse, refuseCall } from '../../base/errors.js';
import { Names } from '../../base/names.js';
import { StateBit } from '../../pipelines/dynamic-state.js';
import type { GraphicsState, PipelineResource } from '../../pipelines/pipeline.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { floatBits } from '../../tape/tape.js';
import { requireFeature } from '../../vulkan/capabilities.js';

/** A VkStencilFaceFlagBits. */
export type StencilFace = 'front' | 'back' | 'front-and-back';

const faces = new Names<StencilFace>('a stencil face', { front: 1, back: 2, 'front-and-back': 3 });
const FACE_CODE = 'VUID-vkCmdSetStencilReference-faceMask-parameter';
const STATES = [
  [StateBit.DepthBias, 'depth-bias', 'setDepthBias', 'None-07834'],
  [StateBit.BlendConstants, 'blend-constants', 'setBlendConstants', 'None-07835'],
  [StateBit.References, 'stencil-reference', 'setStencilReference for both faces', 'None-07839'],
] as const;

function noteSet({ bindings }: Recording, states: number): void {
  if ((bindings.setStates & states) === states) return;
  bindings.setStates |= states;
  // The bound pipeline may fix that state.
  bindings.drawableIn = 0;
}

export function setStencilReference(
  recording: Recording,
  faceValue: unknown,
  value: unknown,
): void {
  const faceMask = faces.readMask(faceValue, 'faceMask', FACE_CODE);
  const reference = readUint(value, 'reference');
  if (faceMask === 0) refuse(FACE_CODE, 'faceMask', "is empty. Pass a face, or 'front-and-back'.");
  const { tape } = recording;
  const at = tape.op(Op.SetStencilReference, 2);
  tape.words[at] = faceMask;
  tape.words[at + 1] = reference;
  noteSet(recording, faceMask);
}

export function setDepthBias(
  recording: Recording,
  constantValue: unknown,
  clampValue: unknown,
  slopeValue: unknown,
): void {
  const constant = readFloat(constantValue, 'depthBiasConstantFactor');
  const clamp = readFloat(clampValue, 'depthBiasClamp', 0);
  const slope = readFloat(slopeValue, 'depthBiasSlopeFactor', 0);
  const { tape, owner } = recording;
  if (clamp !== 0)
    requireFeature(
      owner.capabilities,
      'depthBiasClamp',
      'VUID-vkCmdSetDepthBias-depthBiasClamp-00790',
      'depthBiasClamp',
    );
  const at = tape.op(Op.SetDepthBias, 3);
  tape.words[at] = floatBits(constant);
  tape.words[at + 1] = floatBits(clamp);
  tape.words[at + 2] = floatBits(slope);
  noteSet(recording, StateBit.DepthBias);
}

export function setBlendConstants(recording: Recording, value: unknown): void {
  const list = types.isFloat32Array(value) ? [...value.subarray(0, 5)] : value;
  const words = readList(list, 'blendConstants', (each) => floatBits(readFloat(each, '')));
  if (words.length !== 4)
    invalid('blendConstants', 'must have four numbers: red, green, blue and alpha.');
  recording.tape.write(Op.SetBlendConstants, words);
  noteSet(recording, StateBit.BlendConstants);
}

/** For a draw that finds other states set than its pipeline needs. */
export function refuseDynamicState(
  pipeline: PipelineResource,
  setStates: number,
  vulkan: string,
): never {
  const { needed, judged } = (pipeline.data.graphics as GraphicsState).states;
  const wrong = (setStates ^ needed) & judged;
  const [bits, name, command, rule] = STATES.find(([each]) => each & wrong) ?? STATES[0];
  if (needed & bits) {
    refuseCall(
      `VUID-${vulkan}-${rule}`,
      `${pipeline.name} has a dynamic '${name}', which is not set. Call ${command} first, and again after binding a pipeline that fixes it.`,
    );
  }
  refuseCall(
    `VUID-${vulkan}-None-08608`,
    `'${name}' was set after ${pipeline.name} was bound, which fixes it. Create the pipeline with dynamicState: { dynamicStates: ['${name}'] }.`,
  );
}
