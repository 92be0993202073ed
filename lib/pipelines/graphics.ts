/** Reading the options of a graphics pipeline. */
import type { GraphicsPipelineInfo, StencilOpState } from '../../binding.js';
import { nested, readLabel, readList, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import type { Context } from '../driver/context.js';
import { ImageAspects, PrimitiveTopologies, ShaderStages, StencilOps } from '../generated/enums.js';
import { nativeTarget, readTarget, TARGET_FIELDS, type TargetOptions } from '../passes/target.js';
import { type Capabilities, requireFeature } from '../vulkan/capabilities.js';
import { effectsOfPipeline } from './attachment-effects.js';
import { type ColorBlendState, readColorBlend, usesSecondSource } from './blending.js';
import type { PipelineJob } from './compiling.js';
import { type DynamicStateOptions, dynamicStatesOf, readDynamicStates } from './dynamic-state.js';
import type { PipelineLayout } from './explicit-layouts.js';
import {
  type DepthStencilState,
  type InputAssemblyState,
  type MultisampleState,
  type RasterizationState,
  readDepthStencil,
  readInputAssembly,
  readMultisample,
  readRasterization,
} from './fixed-function.js';
import { describePipeline, newPipeline } from './pipeline.js';
import { checkShadedSamples } from './shaded-samples.js';
import { checkInterfaces, checkOutputs } from './shader-rules/stage-interfaces.js';
import { readShader, type Shader, SHADER_FIELDS, type ShaderOptions } from './shader.js';
import { readVertexInput, type VertexInputState } from './vertex-input.js';

/** The viewport and scissor are always dynamic. */
export interface GraphicsPipelineOptions extends TargetOptions {
  /** A vertex shader, and usually a fragment shader. Left out, `stage` is read from the code. */
  stages: readonly (ShaderOptions & { stage?: 'vertex' | 'fragment' })[];
  /** Left out: no vertex buffers. */
  vertexInputState?: VertexInputState;
  /** Left out: a triangle list. */
  inputAssemblyState?: InputAssemblyState;
  /** Left out: filled, with no culling. */
  rasterizationState?: RasterizationState;
  /** Left out: the subpass's samples, or 1. */
  multisampleState?: MultisampleState;
  /** Left out: no tests. */
  depthStencilState?: DepthStencilState;
  /** Left out: no blending, and all channels written. */
  colorBlendState?: ColorBlendState;
  /** The values that commands set, in place of those above. */
  dynamicState?: DynamicStateOptions;
  /** Left out: one is reflected from the shaders. */
  layout?: PipelineLayout;
  /** Names it in errors. */
  label?: string;
}

const OPTIONS = new Shape(
  'stages',
  'vertexInputState',
  'inputAssemblyState',
  'rasterizationState',
  'multisampleState',
  'depthStencilState',
  'colorBlendState',
  'dynamicState',
  'layout',
  ...TARGET_FIELDS,
  'label',
);
const STAGE = new Shape('stage', ...SHADER_FIELDS);
const stageNames = new Names('a stage of a graphics pipeline', {
  vertex: ShaderStages.vertex,
  fragment: ShaderStages.fragment,
});

function readStage(capabilities: Capabilities, value: unknown): Shader {
  const fields = STAGE.read(value);
  const { stage } = fields;
  const shader = readShader(
    capabilities,
    fields,
    stage === undefined
      ? ['vertex', 'fragment']
      : [stageNames.nameOf(stageNames.read(stage, 'stage'))],
  );
  const writable = shader.bindings.find(({ isUsed, isWritable }) => isUsed && isWritable);
  if (writable) {
    const [feature, code] =
      shader.stage === 'vertex'
        ? (['vertexPipelineStoresAndAtomics', 'VUID-RuntimeSpirv-NonWritable-06341'] as const)
        : (['fragmentStoresAndAtomics', 'VUID-RuntimeSpirv-NonWritable-06340'] as const);
    requireFeature(capabilities, feature, code, `code, whose ${writable.name} is not readonly,`);
  }
  return shader;
}

function writtenAspects(state: Pick<GraphicsPipelineInfo, keyof DepthStencilState>): number {
  const writes = ({ writeMask, failOp, passOp, depthFailOp }: StencilOpState): boolean =>
    writeMask !== 0 && [failOp, passOp, depthFailOp].some((op) => op !== StencilOps.keep);
  return (
    (state.depthTestEnable && state.depthWriteEnable ? ImageAspects.depth : 0) |
    (state.stencilTestEnable && [state.front, state.back].some(writes) ? ImageAspects.stencil : 0)
  );
}

export function graphicsPipelineJob(context: Context, options: unknown): PipelineJob {
  const { capabilities } = context;
  const fields = OPTIONS.read(options);
  const label = readLabel(fields.label);
  const shaders = readList(fields.stages, 'stages', (each, index) => {
    if (index >= 2)
      refuse(
        'VUID-VkGraphicsPipelineCreateInfo-stage-06897',
        '',
        'is a third stage. Pass a vertex and a fragment shader.',
      );
    return readStage(capabilities, each);
  });
  const [vertex, fragment] = ['vertex', 'fragment'].map((stage) =>
    shaders.find((shader) => shader.stage === stage),
  );
  if (!vertex)
    refuse('VUID-VkGraphicsPipelineCreateInfo-stage-02096', 'stages', 'has no vertex shader.');
  if (shaders.length === 2 && !fragment)
    refuse('VUID-VkGraphicsPipelineCreateInfo-stage-06897', 'stages', 'has two vertex shaders.');
  const target = readTarget(context, fields, 0, {
    renderPass: 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06603',
    subpass: 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06046',
    feature: 'VUID-VkGraphicsPipelineCreateInfo-dynamicRendering-06576',
    colorCount: 'VUID-VkPipelineRenderingCreateInfo-colorAttachmentCount-09533',
    color: 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06582',
    depth: 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06585',
    stencil: 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06586',
    sameFormat: 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06589',
  });
  checkInterfaces(capabilities, vertex, fragment, target);
  const vertexInput = nested('vertexInputState', () =>
    readVertexInput(context, fields.vertexInputState, vertex),
  );
  const state = {
    ...vertexInput.native,
    ...nested('inputAssemblyState', () =>
      readInputAssembly(capabilities, fields.inputAssemblyState),
    ),
    ...nested('rasterizationState', () =>
      readRasterization(capabilities, fields.rasterizationState),
    ),
    ...nested('multisampleState', () =>
      readMultisample(capabilities, fields.multisampleState, target),
    ),
    ...nested('depthStencilState', () => readDepthStencil(capabilities, fields.depthStencilState)),
    ...nested('colorBlendState', () => readColorBlend(context, fields.colorBlendState, target)),
    dynamicStates: nested('dynamicState', () => readDynamicStates(fields.dynamicState)),
    ...nativeTarget(target),
    stages: shaders.map((shader) => shader.native),
  };
  if (state.topology === PrimitiveTopologies['point-list'] && !vertex.writesPointSize) {
    refuse(
      'VUID-VkGraphicsPipelineCreateInfo-topology-08773',
      'inputAssemblyState.topology',
      "is 'point-list', so the vertex shader must write gl_PointSize.",
    );
  }
  if (state.sampleShadingEnable && !target.renderPass)
    checkShadedSamples(context, target, state.rasterizationSamples);
  if (fragment && !state.rasterizerDiscardEnable) {
    const isDualSource = state.blendAttachments.some(usesSecondSource);
    checkOutputs(capabilities, fragment, isDualSource, state.alphaToCoverageEnable);
  }
  const graphics = {
    target: { ...target, samples: state.rasterizationSamples },
    writtenAspects: writtenAspects(state),
    effects: effectsOfPipeline(state, writtenAspects(state), fragment),
    states: dynamicStatesOf(state),
    vertexBindings: vertexInput.used,
  };
  const data = describePipeline(context, shaders, graphics, fields.layout);
  return {
    number: context.native.graphicsPipelineJob({ ...state, layout: data.layout.resource.id }),
    vulkan: 'vkCreateGraphicsPipelines',
    adopt: (id) => newPipeline(context, id, label, data),
  };
}
