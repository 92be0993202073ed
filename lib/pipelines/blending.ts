import type { GraphicsPipelineInfo } from '../../binding.js';
import { readBoolean, readFloat, readList, Shape } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import { type Mask, Names } from '../base/names.js';
import type { Context } from '../driver/context.js';
import * as vk from '../generated/enums.js';
import type { Target } from '../passes/target.js';
import { suggestFormatWith } from '../resources/format-support.js';
import { requireFeature } from '../vulkan/capabilities.js';
import type { FormatInfo } from '../vulkan/formats.js';
import type { Part } from './fixed-function.js';

/** Left out: no blending, all channels written. The factors are `'one'` and `'zero'`. */
export interface BlendAttachmentState {
  /** Whether the factors and operations apply. */
  blendEnable?: boolean;
  /** Scales the shader's colour. */
  srcColorBlendFactor?: keyof typeof vk.BlendFactors;
  /** Scales the attachment's colour. */
  dstColorBlendFactor?: keyof typeof vk.BlendFactors;
  /** Left out: `'add'`. */
  colorBlendOp?: keyof typeof vk.BlendOps;
  /** Scales the shader's alpha. */
  srcAlphaBlendFactor?: keyof typeof vk.BlendFactors;
  /** Scales the attachment's alpha. */
  dstAlphaBlendFactor?: keyof typeof vk.BlendFactors;
  /** Left out: `'add'`. */
  alphaBlendOp?: keyof typeof vk.BlendOps;
  /** The channels that are written. */
  colorWriteMask?: Mask<keyof typeof vk.ColorComponents>;
}

/** VkPipelineColorBlendStateCreateInfo. */
export interface ColorBlendState {
  /** One for each colour attachment. */
  attachments?: readonly BlendAttachmentState[];
  /** For the constant blend factors. */
  blendConstants?: readonly [number, number, number, number];
}
const BLEND_ATTACHMENT = new Shape(
  'blendEnable',
  'srcColorBlendFactor',
  'dstColorBlendFactor',
  'colorBlendOp',
  'srcAlphaBlendFactor',
  'dstAlphaBlendFactor',
  'alphaBlendOp',
  'colorWriteMask',
);
const COLOR_BLEND = new Shape('attachments', 'blendConstants');
const blendFactors = new Names('a blend factor', vk.BlendFactors);
const blendOps = new Names('a blend operation', vk.BlendOps);
const colorComponents = new Names('a colour channel', vk.ColorComponents);

const DUAL_SOURCE_CODES = {
  srcColorBlendFactor: 'VUID-VkPipelineColorBlendAttachmentState-srcColorBlendFactor-00608',
  dstColorBlendFactor: 'VUID-VkPipelineColorBlendAttachmentState-dstColorBlendFactor-00609',
  srcAlphaBlendFactor: 'VUID-VkPipelineColorBlendAttachmentState-srcAlphaBlendFactor-00610',
  dstAlphaBlendFactor: 'VUID-VkPipelineColorBlendAttachmentState-dstAlphaBlendFactor-00611',
};

function readBlendAttachment(
  context: Context,
  value: unknown,
  format: FormatInfo | null,
  target: Target,
): GraphicsPipelineInfo['blendAttachments'][number] {
  const fields = BLEND_ATTACHMENT.read(value);
  const { colorWriteMask } = fields;
  const factor = (name: keyof typeof DUAL_SOURCE_CODES): number => {
    const read = blendFactors.read(
      fields[name],
      name,
      vk.BlendFactors[name.startsWith('src') ? 'one' : 'zero'],
    );
    const given = blendFactors.nameOf(read);
    if (given.includes('src1'))
      requireFeature(context.capabilities, 'dualSrcBlend', DUAL_SOURCE_CODES[name], name);
    if (given.endsWith('constant-alpha') && name.includes('Color')) {
      requireFeature(
        context.capabilities,
        'constantAlphaColorBlendFactors',
        `VUID-VkPipelineColorBlendAttachmentState-constantAlphaColorBlendFactors-${name.startsWith('src') ? '04454' : '04455'}`,
        name,
      );
    }
    return read;
  };
  const state = {
    blendEnable: readBoolean(fields.blendEnable, 'blendEnable'),
    srcColorBlendFactor: factor('srcColorBlendFactor'),
    dstColorBlendFactor: factor('dstColorBlendFactor'),
    colorBlendOp: blendOps.read(fields.colorBlendOp, 'colorBlendOp', vk.BlendOps.add),
    srcAlphaBlendFactor: factor('srcAlphaBlendFactor'),
    dstAlphaBlendFactor: factor('dstAlphaBlendFactor'),
    alphaBlendOp: blendOps.read(fields.alphaBlendOp, 'alphaBlendOp', vk.BlendOps.add),
    colorWriteMask:
      colorWriteMask === undefined
        ? 0xf
        : colorComponents.readMask(colorWriteMask, 'colorWriteMask'),
  };
  if (format?.name === 'e5b9g9r9-ufloat-pack32' && ![0, 0xf].includes(state.colorWriteMask))
    refuse(
      'VUID-VkGraphicsPipelineCreateInfo-None-09043',
      'colorWriteMask',
      'has only some channels of a format that shares an exponent. Write all or none.',
    );
  context.requireAlive('vkCreateGraphicsPipelines');
  if (
    state.blendEnable &&
    format &&
    !(
      context.native.formatProperties(format.value).optimalTilingFeatures &
      vk.FormatFeatures['color-attachment-blend']
    )
  ) {
    const code = target.renderPass
      ? 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06041'
      : 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06062';
    const mend = suggestFormatWith(context, format, vk.FormatFeatures['color-attachment-blend']);
    refuse(code, 'blendEnable', `is true, but this device cannot blend '${format.name}'. ${mend}`);
  }
  return state;
}

export function usesSecondSource(state: GraphicsPipelineInfo['blendAttachments'][number]): boolean {
  const names = Object.keys(DUAL_SOURCE_CODES) as (keyof typeof DUAL_SOURCE_CODES)[];
  return (
    state.blendEnable && names.some((name) => blendFactors.nameOf(state[name]).includes('src1'))
  );
}

export function readColorBlend(
  context: Context,
  value: unknown,
  target: Target,
): Part<'blendAttachments' | 'blendConstants'> {
  const { attachments, blendConstants: constants } = COLOR_BLEND.readOptional(value);
  const { colorFormats } = target;
  const blendAttachments = readList(
    attachments === undefined ? colorFormats.map(() => ({})) : attachments,
    'attachments',
    (each, index) => readBlendAttachment(context, each, colorFormats.at(index) ?? null, target),
  );
  if (blendAttachments.length !== colorFormats.length) {
    const code = target.renderPass
      ? 'VUID-VkGraphicsPipelineCreateInfo-renderPass-07609'
      : 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06055';
    refuse(
      code,
      'attachments',
      `has ${blendAttachments.length} elements for ${colorFormats.length} colour attachments.`,
    );
  }
  if (new Set(blendAttachments.map((each) => JSON.stringify(each))).size > 1) {
    requireFeature(
      context.capabilities,
      'independentBlend',
      'VUID-VkPipelineColorBlendStateCreateInfo-pAttachments-00605',
      'attachments',
    );
  }
  const blendConstants =
    constants === undefined
      ? [0, 0, 0, 0]
      : readList(constants, 'blendConstants', (each) => readFloat(each, ''));
  if (blendConstants.length !== 4) invalid('blendConstants', 'must have four numbers.');
  return { blendAttachments, blendConstants };
}
