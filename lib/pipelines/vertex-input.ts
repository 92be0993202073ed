import type { GraphicsPipelineInfo } from '../../binding.js';
import { readOptionalList, readUint, Shape } from '../base/args.js';
import { refuse, refuseCall } from '../base/errors.js';
import { Names } from '../base/names.js';
import type { Context } from '../driver/context.js';
import { FormatFeatures, VertexInputRates } from '../generated/enums.js';
import { suggestFormat } from '../resources/format-support.js';
import type { Varying } from '../spirv/varyings.js';
import { requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import { type Format, type FormatInfo, readFormat } from '../vulkan/formats.js';
import type { Shader } from './shader.js';

/** VkPipelineVertexInputStateCreateInfo. */
export interface VertexInputState {
  /** Left out, `binding` is the position in this list. */
  vertexBindingDescriptions?: readonly {
    binding?: number;
    stride: number;
    inputRate?: 'vertex' | 'instance';
  }[];
  /** One for each input of the vertex shader. */
  vertexAttributeDescriptions?: readonly {
    location: number;
    binding?: number;
    format: Format;
    offset?: number;
  }[];
}

const STATE = new Shape('vertexBindingDescriptions', 'vertexAttributeDescriptions');
const BINDING = new Shape('binding', 'stride', 'inputRate');
const ATTRIBUTE = new Shape('location', 'binding', 'format', 'offset');
const inputRates = new Names('an input rate', VertexInputRates);

type Binding = GraphicsPipelineInfo['vertexBindings'][number];

interface Attribute {
  readonly location: number;
  readonly binding: number;
  readonly format: FormatInfo;
  readonly offset: number;
}

/** A binding that the vertex shader reads. */
export interface VertexBinding {
  readonly binding: number;
  readonly stride: number;
  readonly isPerInstance: boolean;
  /** How far into an element its attributes reach. */
  readonly extent: number;
  readonly alignment: number;
  /** What a buffer's offset must leave when divided by `alignment`; -1 if no offset will do. */
  readonly remainder: number;
  readonly attributes: readonly Attribute[];
}

function readBinding(
  { capabilities: { limits, minVertexInputBindingStrideAlignment: alignment } }: Context,
  value: unknown,
  index: number,
): Binding {
  const fields = BINDING.read(value);
  const binding = readUint(fields.binding, 'binding', index);
  const stride = readUint(fields.stride, 'stride');
  requireWithinLimit(
    binding,
    limits.maxVertexInputBindings - 1,
    'last vertex binding',
    'VUID-VkVertexInputBindingDescription-binding-00618',
    'binding',
  );
  requireWithinLimit(
    stride,
    limits.maxVertexInputBindingStride,
    'maxVertexInputBindingStride',
    'VUID-VkVertexInputBindingDescription-stride-00619',
    'stride',
  );
  if (alignment > 0 && (stride === 0 || stride % alignment !== 0)) {
    refuse(
      'VUID-VkVertexInputBindingDescription-stride-04456',
      'stride',
      `is ${stride}, but this device needs a positive multiple of ${alignment}.`,
    );
  }
  return {
    binding,
    stride,
    inputRate: inputRates.read(fields.inputRate, 'inputRate', VertexInputRates.vertex),
  };
}

function readAttribute(context: Context, value: unknown, bindings: readonly Binding[]): Attribute {
  const { capabilities } = context;
  const { maxVertexInputAttributes, maxVertexInputAttributeOffset } = capabilities.limits;
  const fields = ATTRIBUTE.read(value);
  const location = readUint(fields.location, 'location');
  const binding = readUint(fields.binding, 'binding', 0);
  const format = readFormat(fields.format, 'format');
  const offset = readUint(fields.offset, 'offset', 0);
  requireWithinLimit(
    location,
    maxVertexInputAttributes - 1,
    'last vertex location',
    'VUID-VkVertexInputAttributeDescription-location-00620',
    'location',
  );
  requireWithinLimit(
    offset,
    maxVertexInputAttributeOffset,
    'maxVertexInputAttributeOffset',
    'VUID-VkVertexInputAttributeDescription-offset-00622',
    'offset',
  );
  const described = bindings.find((each) => each.binding === binding);
  if (!described)
    refuse(
      'VUID-VkPipelineVertexInputStateCreateInfo-binding-00615',
      'binding',
      `is ${binding}, which vertexBindingDescriptions lacks.`,
    );
  context.requireAlive('vkCreateGraphicsPipelines');
  if (
    !(
      context.native.formatProperties(format.value).bufferFeatures & FormatFeatures['vertex-buffer']
    )
  ) {
    refuse(
      'VUID-VkVertexInputAttributeDescription-format-00623',
      'format',
      `is '${format.name}', which this device cannot fetch as a vertex. ` +
        suggestFormat(
          context,
          format,
          ({ buffer }) => (buffer & FormatFeatures['vertex-buffer']) !== 0,
        ),
    );
  }
  if (offset + format.blockSize > described.stride) {
    requireFeature(
      capabilities,
      'vertexAttributeAccessBeyondStride',
      'VUID-VkVertexInputAttributeDescription-vertexAttributeAccessBeyondStride-04457',
      'offset',
    );
  }
  return { location, binding, format, offset };
}

/** The bytes of each component, or of the whole texel if they are packed. */
function alignmentOf({ name, blockSize }: FormatInfo): number {
  return name.includes('-pack') ? blockSize : Number(/\d+/.exec(name)?.[0]) / 8;
}

function mismatchOf(input: Varying, format: FormatInfo): string | undefined {
  const isWide = alignmentOf(format) === 8;
  if (format.numeric !== input.numeric) return 'Input-08733';
  if (isWide !== (input.bits === 64)) return `pVertexInputState-${isWide ? '08929' : '08930'}`;
  const isShort = isWide && input.component * 4 + input.components * 8 > format.blockSize;
  return isShort ? 'pVertexInputState-09198' : undefined;
}

/** The attributes that the shader declares. */
function matchInputs(shader: Shader, attributes: readonly Attribute[]): Attribute[] {
  const matched = new Set<Attribute>();
  for (const input of shader.inputs.filter(({ isOverflow }) => !isOverflow)) {
    const { location, name, components, bits, numeric } = input;
    const attribute = attributes.find((each) => each.location === location);
    if (!attribute) {
      refuse(
        'VUID-VkGraphicsPipelineCreateInfo-Input-07904',
        'vertexAttributeDescriptions',
        `lacks location ${location}, which the vertex shader declares as ${name}.`,
      );
    }
    const rule = mismatchOf(input, attribute.format);
    if (rule) {
      refuse(
        `VUID-VkGraphicsPipelineCreateInfo-${rule}`,
        'vertexAttributeDescriptions',
        `gives location ${location} as '${attribute.format.name}', but ${name} is ${components} ${bits}-bit ${numeric}.`,
      );
    }
    matched.add(attribute);
  }
  return [...matched];
}

function misalignedAt(
  start: number,
  stride: number,
  attributes: readonly Attribute[],
): Attribute | undefined {
  return attributes.find(({ offset, format }) => {
    const alignment = alignmentOf(format);
    return (start + offset) % alignment !== 0 || stride % alignment !== 0;
  });
}

function describeBinding(
  { binding, stride, inputRate }: Binding,
  attributes: Attribute[],
): VertexBinding {
  const alignment = Math.max(...attributes.map(({ format }) => alignmentOf(format)));
  const starts = Array.from({ length: alignment }, (_, start) => start);
  return {
    binding,
    stride,
    isPerInstance: inputRate === VertexInputRates.instance,
    extent: Math.max(...attributes.map(({ offset, format }) => offset + format.blockSize)),
    alignment,
    remainder: starts.findIndex((start) => !misalignedAt(start, stride, attributes)),
    attributes,
  };
}

/** For a buffer that is bound at `start`, which does not leave the binding's `remainder`. */
export function refuseMisaligned(
  { binding, stride, attributes }: VertexBinding,
  start: number,
  vulkan: string,
): never {
  const { location, offset, format } = misalignedAt(start, stride, attributes) as Attribute;
  refuseCall(
    `VUID-${vulkan}-format-${format.name.includes('-pack') ? '10389' : '10390'}`,
    `vertex attribute ${location} ('${format.name}') is misaligned: binding ${binding} is bound at offset ${start} with stride ${stride}, and the attribute is at offset ${offset}. Make each a multiple of ${alignmentOf(format)}.`,
  );
}

export function readVertexInput(
  context: Context,
  value: unknown,
  shader: Shader,
): {
  native: Pick<GraphicsPipelineInfo, 'vertexBindings' | 'vertexAttributes'>;
  used: VertexBinding[];
} {
  const fields = STATE.readOptional(value);
  const bindings = readOptionalList(
    fields.vertexBindingDescriptions,
    'vertexBindingDescriptions',
    (each, i) => readBinding(context, each, i),
  );
  const attributes = readOptionalList(
    fields.vertexAttributeDescriptions,
    'vertexAttributeDescriptions',
    (each) => readAttribute(context, each, bindings),
  );
  if (new Set(bindings.map(({ binding }) => binding)).size < bindings.length) {
    refuse(
      'VUID-VkPipelineVertexInputStateCreateInfo-pVertexBindingDescriptions-00616',
      'vertexBindingDescriptions',
      'has one binding twice.',
    );
  }
  if (new Set(attributes.map(({ location }) => location)).size < attributes.length) {
    refuse(
      'VUID-VkPipelineVertexInputStateCreateInfo-pVertexAttributeDescriptions-00617',
      'vertexAttributeDescriptions',
      'has one location twice.',
    );
  }
  const matched = matchInputs(shader, attributes);
  const used = bindings.flatMap((binding) => {
    const own = matched.filter((each) => each.binding === binding.binding);
    return own.length > 0 ? [describeBinding(binding, own)] : [];
  });
  // Drivers fetch from every binding that they are told of, bound or not.
  const vertexBindings = bindings.filter(({ binding }) =>
    used.some((each) => each.binding === binding),
  );
  return {
    native: {
      vertexBindings,
      vertexAttributes: matched.map((each) => ({ ...each, format: each.format.value })),
    },
    used,
  };
}
