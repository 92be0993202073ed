/** The states of a graphics pipeline that no shader decides. Each field is Vulkan's, and optional. */
import type { GraphicsPipelineInfo, StencilOpState as NativeStencil } from '../../binding.js';
import { nested, readBoolean, readFloat, readUint, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { type Mask, Names, omit } from '../base/names.js';
import * as vk from '../generated/enums.js';
import type { Target } from '../passes/target.js';
import { readSamples, type SampleCount } from '../resources/image.js';
import { type Capabilities, requireFeature } from '../vulkan/capabilities.js';
import { type CompareOp, compareOps } from '../vulkan/enums.js';

const usableTopologies = omit(vk.PrimitiveTopologies, 'patch-list');

/** VkPipelineInputAssemblyStateCreateInfo. */
export interface InputAssemblyState {
  /** Left out: `'triangle-list'`. */
  topology?: keyof typeof usableTopologies;
  /** An index of all ones starts a new strip or fan. */
  primitiveRestartEnable?: boolean;
}

/** Left out: filled, with no culling. */
export interface RasterizationState {
  /** Clamps depth to the viewport, and does not clip. */
  depthClampEnable?: boolean;
  /** Makes no fragments. */
  rasterizerDiscardEnable?: boolean;
  /** Left out: `'fill'`. */
  polygonMode?: keyof typeof vk.PolygonModes;
  /** The faces that are dropped. */
  cullMode?: Mask<keyof typeof vk.CullModes>;
  /** Left out: `'counter-clockwise'`. */
  frontFace?: keyof typeof vk.FrontFaces;
  /** Whether the three bias values apply. */
  depthBiasEnable?: boolean;
  /** Added to each depth, in least steps. */
  depthBiasConstantFactor?: number;
  /** The most bias; 0 for no limit. */
  depthBiasClamp?: number;
  /** Added in proportion to the polygon's slope. */
  depthBiasSlopeFactor?: number;
  /** In pixels. Left out: 1. */
  lineWidth?: number;
}

/** VkPipelineMultisampleStateCreateInfo. */
export interface MultisampleState {
  /** Left out: that of the subpass's attachments, or 1. */
  rasterizationSamples?: SampleCount;
  /** Runs the fragment shader for several samples of a pixel. */
  sampleShadingEnable?: boolean;
  /** For what share of them, from 0 to 1. */
  minSampleShading?: number;
  /** The first output's alpha decides how many samples are covered. */
  alphaToCoverageEnable?: boolean;
}

/** Left out: always pass and keep, with all bits in both masks. */
export interface StencilOpState {
  /** Where the stencil test fails. */
  failOp?: keyof typeof vk.StencilOps;
  /** Where both tests pass. */
  passOp?: keyof typeof vk.StencilOps;
  /** Where only the depth test fails. */
  depthFailOp?: keyof typeof vk.StencilOps;
  /** Compares the reference with the stored value. */
  compareOp?: CompareOp;
  /** The bits that are compared. */
  compareMask?: number;
  /** The bits that are written. */
  writeMask?: number;
  /** Left out: 0. */
  reference?: number;
}

/** Left out: no tests. The comparison is `'less'`, and `back` is as `front`. */
export interface DepthStencilState {
  /** Whether fragments are compared with the depth attachment. */
  depthTestEnable?: boolean;
  /** Whether those that pass write their depth. It needs the test. */
  depthWriteEnable?: boolean;
  /** Left out: `'less'`. */
  depthCompareOp?: CompareOp;
  /** Whether `front` and `back` apply. */
  stencilTestEnable?: boolean;
  /** For front faces, points and lines. */
  front?: StencilOpState;
  /** For back faces. */
  back?: StencilOpState;
}

const INPUT_ASSEMBLY = new Shape('topology', 'primitiveRestartEnable');
const RASTERIZATION = new Shape(
  'depthClampEnable',
  'rasterizerDiscardEnable',
  'polygonMode',
  'cullMode',
  'frontFace',
  'depthBiasEnable',
  'depthBiasConstantFactor',
  'depthBiasClamp',
  'depthBiasSlopeFactor',
  'lineWidth',
);
const MULTISAMPLE = new Shape(
  'rasterizationSamples',
  'sampleShadingEnable',
  'minSampleShading',
  'alphaToCoverageEnable',
);
const STENCIL = new Shape(
  'failOp',
  'passOp',
  'depthFailOp',
  'compareOp',
  'compareMask',
  'writeMask',
  'reference',
);
const DEPTH_STENCIL = new Shape(
  'depthTestEnable',
  'depthWriteEnable',
  'depthCompareOp',
  'stencilTestEnable',
  'front',
  'back',
);

const topologies = new Names('a topology', usableTopologies);
const polygonModes = new Names('a polygon mode', vk.PolygonModes);
const cullModes = new Names('a cull mode', vk.CullModes);
const frontFaces = new Names('a winding', vk.FrontFaces);
const stencilOps = new Names('a stencil operation', vk.StencilOps);

export type Part<Keys extends keyof GraphicsPipelineInfo> = Pick<GraphicsPipelineInfo, Keys>;

export function readInputAssembly(
  capabilities: Capabilities,
  value: unknown,
): Part<keyof InputAssemblyState> {
  const fields = INPUT_ASSEMBLY.readOptional(value);
  const topology = topologies.read(
    fields.topology,
    'topology',
    vk.PrimitiveTopologies['triangle-list'],
  );
  const primitiveRestartEnable = readBoolean(
    fields.primitiveRestartEnable,
    'primitiveRestartEnable',
  );
  const name = topologies.nameOf(topology);
  if (name.endsWith('adjacency'))
    requireFeature(
      capabilities,
      'geometryShader',
      'VUID-VkPipelineInputAssemblyStateCreateInfo-topology-00429',
      'topology',
    );
  if (name === 'triangle-fan')
    requireFeature(
      capabilities,
      'triangleFans',
      'VUID-VkPipelineInputAssemblyStateCreateInfo-triangleFans-04452',
      'topology',
    );
  if (primitiveRestartEnable && name.includes('-list')) {
    refuse(
      'VUID-VkPipelineInputAssemblyStateCreateInfo-topology-06252',
      'primitiveRestartEnable',
      `is only for strips and fans, not '${name}'.`,
    );
  }
  return { topology, primitiveRestartEnable };
}

export function readRasterization(
  capabilities: Capabilities,
  value: unknown,
): Part<keyof RasterizationState> {
  const fields = RASTERIZATION.readOptional(value);
  const state = {
    depthClampEnable: readBoolean(fields.depthClampEnable, 'depthClampEnable'),
    rasterizerDiscardEnable: readBoolean(fields.rasterizerDiscardEnable, 'rasterizerDiscardEnable'),
    polygonMode: polygonModes.read(fields.polygonMode, 'polygonMode', vk.PolygonModes.fill),
    cullMode: cullModes.readMask(fields.cullMode, 'cullMode'),
    frontFace: frontFaces.read(fields.frontFace, 'frontFace', vk.FrontFaces['counter-clockwise']),
    depthBiasEnable: readBoolean(fields.depthBiasEnable, 'depthBiasEnable'),
    depthBiasConstantFactor: readFloat(
      fields.depthBiasConstantFactor,
      'depthBiasConstantFactor',
      0,
    ),
    depthBiasClamp: readFloat(fields.depthBiasClamp, 'depthBiasClamp', 0),
    depthBiasSlopeFactor: readFloat(fields.depthBiasSlopeFactor, 'depthBiasSlopeFactor', 0),
    lineWidth: readFloat(fields.lineWidth, 'lineWidth', 1),
  };
  if (state.depthClampEnable)
    requireFeature(
      capabilities,
      'depthClamp',
      'VUID-VkPipelineRasterizationStateCreateInfo-depthClampEnable-00782',
      'depthClampEnable',
    );
  if (state.polygonMode !== vk.PolygonModes.fill)
    requireFeature(
      capabilities,
      'fillModeNonSolid',
      'VUID-VkPipelineRasterizationStateCreateInfo-polygonMode-01507',
      'polygonMode',
    );
  if (state.polygonMode === vk.PolygonModes.point)
    requireFeature(
      capabilities,
      'pointPolygons',
      'VUID-VkPipelineRasterizationStateCreateInfo-pointPolygons-04458',
      'polygonMode',
    );
  if (state.depthBiasEnable && state.depthBiasClamp !== 0)
    requireFeature(
      capabilities,
      'depthBiasClamp',
      'VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-00754',
      'depthBiasClamp',
    );
  if (state.lineWidth !== 1)
    requireFeature(
      capabilities,
      'wideLines',
      'VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-00749',
      'lineWidth',
    );
  return state;
}

export function readMultisample(
  capabilities: Capabilities,
  value: unknown,
  target: Target,
): Part<keyof MultisampleState> {
  const {
    rasterizationSamples: given,
    sampleShadingEnable,
    minSampleShading,
    alphaToCoverageEnable,
  } = MULTISAMPLE.readOptional(value);
  const state = {
    rasterizationSamples:
      given === undefined ? target.samples || 1 : readSamples(given, 'rasterizationSamples'),
    sampleShadingEnable: readBoolean(sampleShadingEnable, 'sampleShadingEnable'),
    minSampleShading: readFloat(minSampleShading, 'minSampleShading', 0),
    alphaToCoverageEnable: readBoolean(alphaToCoverageEnable, 'alphaToCoverageEnable'),
  };
  const samples = state.rasterizationSamples;
  const {
    framebufferColorSampleCounts: color,
    framebufferDepthSampleCounts: depth,
    framebufferNoAttachmentsSampleCounts: none,
  } = capabilities.limits;
  if (target.samples !== 0 && samples !== target.samples) {
    refuse(
      'VUID-VkGraphicsPipelineCreateInfo-multisampledRenderToSingleSampled-06853',
      'rasterizationSamples',
      `is ${samples}, but the subpass's attachments have ${target.samples}.`,
    );
  }
  if (
    (samples &
      (target.colorFormats.some(Boolean)
        ? color
        : (target.depthFormat ?? target.stencilFormat)
          ? depth
          : none)) ===
    0
  ) {
    refuse(
      'VUID-VkPipelineMultisampleStateCreateInfo-rasterizationSamples-parameter',
      'rasterizationSamples',
      `is ${samples}, which this device cannot render.`,
    );
  }
  if (state.sampleShadingEnable)
    requireFeature(
      capabilities,
      'sampleRateShading',
      'VUID-VkPipelineMultisampleStateCreateInfo-sampleShadingEnable-00784',
      'sampleShadingEnable',
    );
  if (state.minSampleShading < 0 || state.minSampleShading > 1) {
    refuse(
      'VUID-VkPipelineMultisampleStateCreateInfo-minSampleShading-00786',
      'minSampleShading',
      `is ${state.minSampleShading}. Pass 0 to 1.`,
    );
  }
  return state;
}

function readStencil(value: unknown): NativeStencil {
  const fields = STENCIL.readOptional(value);
  return {
    failOp: stencilOps.read(fields.failOp, 'failOp', vk.StencilOps.keep),
    passOp: stencilOps.read(fields.passOp, 'passOp', vk.StencilOps.keep),
    depthFailOp: stencilOps.read(fields.depthFailOp, 'depthFailOp', vk.StencilOps.keep),
    compareOp: compareOps.read(fields.compareOp, 'compareOp', vk.CompareOps.always),
    compareMask: readUint(fields.compareMask, 'compareMask', 0xff),
    writeMask: readUint(fields.writeMask, 'writeMask', 0xff),
    reference: readUint(fields.reference, 'reference', 0),
  };
}

export function readDepthStencil(
  capabilities: Capabilities,
  value: unknown,
): Part<keyof DepthStencilState> {
  const fields = DEPTH_STENCIL.readOptional(value);
  const { back: backValue } = fields;
  const front = nested('front', () => readStencil(fields.front));
  const back = backValue === undefined ? front : nested('back', () => readStencil(backValue));
  if (front.reference !== back.reference) {
    requireFeature(
      capabilities,
      'separateStencilMaskRef',
      'VUID-VkPipelineDepthStencilStateCreateInfo-separateStencilMaskRef-04453',
      'back.reference',
    );
  }
  return {
    depthTestEnable: readBoolean(fields.depthTestEnable, 'depthTestEnable'),
    depthWriteEnable: readBoolean(fields.depthWriteEnable, 'depthWriteEnable'),
    depthCompareOp: compareOps.read(fields.depthCompareOp, 'depthCompareOp', vk.CompareOps.less),
    stencilTestEnable: readBoolean(fields.stencilTestEnable, 'stencilTestEnable'),
    front,
    back,
  };
}
