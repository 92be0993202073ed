import type { GraphicsPipelineInfo } from '../../binding.js';
import { readOptionalList, readUint, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import type { Context } from '../driver/context.js';
import { FormatFeatures, VertexInputRates } from '../generated/enums.js';
import { suggestFormat } from '../resources/format-support.js';
import { requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import { type Format, type FormatInfo, readFormat } from '../vulkan/formats.js';
import type { GraphicsState } from './pipeline.js';
import type { Shader } from './shader.js';

export interface VertexInputState {
  /** Left out, `binding` is the position in this list. */
  vertexBindingDescriptions?: readonly {
    binding?: number;
    stride: number;
    inputRate?: 'vertex' | 'instance';
  }[];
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

/** The attributes that the shader declares. */
function matchInputs(shader: Shader, attributes: readonly Attribute[]): Attribute[] {
  const matched: Attribute[] = [];
  for (const { location: first, count, numeric, name } of shader.inputs) {
    for (let location = first; location < first + count; location++) {
      const attribute = attributes.find((each) => each.location === location);
      if (!attribute) {
        refuse(
          'VUID-VkGraphicsPipelineCreateInfo-Input-07904',
          'vertexAttributeDescriptions',
          `lacks location ${location}, which the vertex shader declares as ${name}.`,
        );
      }
      if (attribute.format.numeric !== numeric) {
        refuse(
          'VUID-VkGraphicsPipelineCreateInfo-Input-08733',
          'vertexAttributeDescriptions',
          `gives location ${location} as '${attribute.format.name}', but ${name} is ${numeric}.`,
        );
      }
      matched.push(attribute);
    }
  }
  return matched;
}

export function readVertexInput(
  context: Context,
  value: unknown,
  shader: Shader,
): {
  native: Pick<GraphicsPipelineInfo, 'vertexBindings' | 'vertexAttributes'>;
  used: GraphicsState['vertexBindings'];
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
  const used = bindings.flatMap(({ binding, stride, inputRate }) => {
    const ends = matched
      .filter((each) => each.binding === binding)
      .map(({ offset, format }) => offset + format.blockSize);
    return ends.length > 0
      ? [
          {
            binding,
            stride,
            isPerInstance: inputRate === VertexInputRates.instance,
            extent: Math.max(...ends),
          },
        ]
      : [];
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
