/** Which values of a graphics pipeline are left to commands. */
import type { GraphicsPipelineInfo } from '../../binding.js';
import { readOptionalList, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import { BlendFactors } from '../generated/enums.js';

/** A VkDynamicState. The viewport and scissor are dynamic whether they are named or not. */
export type DynamicState =
  'viewport' | 'scissor' | 'depth-bias' | 'blend-constants' | 'stencil-reference';

/** VkPipelineDynamicStateCreateInfo */
export interface DynamicStateOptions {
  /** Each takes its value from the `set` command of that name, and not from the pipeline. */
  dynamicStates?: readonly DynamicState[];
}

/** The values that commands can set, as bits. The first two are VkStencilFaceFlags. */
export const enum StateBit {
  FrontReference = 1,
  BackReference = 2,
  References = 3,
  DepthBias = 4,
  BlendConstants = 8,
}

/** Masks of `StateBit`s. */
export interface DynamicStates {
  readonly dynamic: number;
  /** The dynamic ones that its draws read. */
  readonly needed: number;
  /** All but the dynamic ones that they do not: the bits where what is set must equal `needed`. */
  readonly judged: number;
}

const OPTIONS = new Shape('dynamicStates');
const STATES = {
  viewport: 0,
  scissor: 1,
  'depth-bias': 3,
  'blend-constants': 4,
  'stencil-reference': 8,
};
const states = new Names('a state that can be dynamic', STATES);
const BITS = new Map([
  [STATES['depth-bias'], StateBit.DepthBias],
  [STATES['blend-constants'], StateBit.BlendConstants],
  [STATES['stencil-reference'], StateBit.References],
]);

/** Gives the VkDynamicStates beside the viewport and scissor. */
export function readDynamicStates(value: unknown): number[] {
  const { dynamicStates } = OPTIONS.readOptional(value);
  const given = readOptionalList(dynamicStates, 'dynamicStates', (each) => states.read(each, ''));
  const twice = given.findIndex((state, index) => given.indexOf(state) < index);
  if (twice >= 0)
    refuse(
      'VUID-VkPipelineDynamicStateCreateInfo-pDynamicStates-01442',
      `dynamicStates[${twice}]`,
      'is there twice. Name each state once.',
    );
  return given.filter((state) => BITS.has(state));
}

function readsConstants(blend: GraphicsPipelineInfo['blendAttachments'][number]): boolean {
  const { srcColorBlendFactor, dstColorBlendFactor, srcAlphaBlendFactor, dstAlphaBlendFactor } =
    blend;
  return (
    blend.blendEnable &&
    [srcColorBlendFactor, dstColorBlendFactor, srcAlphaBlendFactor, dstAlphaBlendFactor].some(
      (factor) =>
        factor >= BlendFactors['constant-color'] &&
        factor <= BlendFactors['one-minus-constant-alpha'],
    )
  );
}

export function dynamicStatesOf(
  state: Pick<
    GraphicsPipelineInfo,
    | 'dynamicStates'
    | 'rasterizerDiscardEnable'
    | 'depthBiasEnable'
    | 'stencilTestEnable'
    | 'blendAttachments'
  >,
): DynamicStates {
  const dynamic = state.dynamicStates.reduce((mask, each) => mask | (BITS.get(each) ?? 0), 0);
  const read =
    (state.depthBiasEnable ? StateBit.DepthBias : 0) |
    (state.stencilTestEnable ? StateBit.References : 0) |
    (state.blendAttachments.some(readsConstants) ? StateBit.BlendConstants : 0);
  const needed = state.rasterizerDiscardEnable ? 0 : dynamic & read;
  return { dynamic, needed, judged: needed | ~dynamic };
}
