/** Makes the least pipeline that holds one shader, with whatever else it needs made up to fit. */
import type { Device, Format, GraphicsPipelineOptions, ShaderOptions } from '../../lib/index.js';
import { Code } from '../../lib/spirv/code.js';
import { Decoration, Mode, SpvOp, Storage } from '../../lib/spirv/grammar.js';
import { type EntryPoint, SpirvModule } from '../../lib/spirv/module.js';
import { reflect, type Reflection } from '../../lib/spirv/reflect.js';
import type { Varying } from '../../lib/spirv/varyings.js';
import type { NumericType } from '../../lib/vulkan/formats.js';
import { emptyShader, instruction, withInstructions, type Words } from './write-spirv.js';

const STORAGE_INPUT_OUTPUT_16 = 4436;
const [FLOAT_64, INT_64, DENORM_PRESERVE, ROUNDING_MODE_RTE] = [10, 11, 4464, 4467];

function formatFor(numeric: NumericType, bits = 32, components = 4): Format {
  const channels = ['r', 'g', 'b', 'a'].slice(0, components).map((name) => `${name}${bits}`);
  return `${channels.join('')}-${numeric === 'float' ? 'sfloat' : numeric}` as Format;
}

function vertexShaderGiving(wanted: readonly Varying[]): Uint32Array {
  const added: Words[] = [];
  const ids = new Map<string, number>();
  let next = 10;
  const type = (op: SpvOp, ...operands: number[]): number => {
    const key = [op, ...operands].join();
    if (!ids.has(key)) {
      added.push(instruction(op, next, ...operands));
      ids.set(key, next++);
    }
    return ids.get(key) as number;
  };
  const outputs = wanted
    .filter(({ isOverflow }) => !isOverflow)
    .map(({ numeric, bits, components, location, component }) => {
      const scalar =
        numeric === 'float'
          ? type(SpvOp.TypeFloat, bits)
          : type(SpvOp.TypeInt, bits, Number(numeric === 'sint'));
      const value = components > 1 ? type(SpvOp.TypeVector, scalar, components) : scalar;
      const pointer = type(SpvOp.TypePointer, Storage.Output, value);
      const wide = numeric === 'float' ? FLOAT_64 : INT_64;
      if (bits !== 32)
        added.push(instruction(SpvOp.Capability, bits === 16 ? STORAGE_INPUT_OUTPUT_16 : wide));
      added.push(
        instruction(SpvOp.Variable, pointer, next, Storage.Output),
        instruction(SpvOp.Decorate, next, Decoration.Location, location),
        instruction(SpvOp.Decorate, next, Decoration.Component, component),
      );
      return next++;
    });
  return withInstructions(emptyShader(0, outputs), added, next);
}

function targetFor(device: Device, shader: Reflection): Partial<GraphicsPipelineOptions> {
  const count = Math.max(0, ...shader.outputs.map(({ location }) => location + 1));
  const colors = Array.from({ length: count }, (_, i) =>
    formatFor(shader.outputs.find(({ location }) => location === i)?.numeric ?? 'float', 16),
  );
  if (!shader.declaresInputAttachments)
    return { colorAttachmentFormats: colors, depthAttachmentFormat: 'd16-unorm' };
  const inputs: (Format | undefined)[] = [];
  for (const { inputAttachmentIndex: first, count: length, image } of shader.bindings)
    for (let i = 0; first !== undefined && image && i < length; i++)
      inputs[first + i] = formatFor(image.numeric, 16);
  const formats = [...colors, ...Array.from(inputs, (format) => format ?? formatFor('float', 16))];
  const references = formats.map((_, attachment) => ({ attachment, layout: 'general' }) as const);
  const renderPass = device.createRenderPass({
    attachments: formats.map((format) => ({
      format,
      loadOp: 'load',
      initialLayout: 'general',
      finalLayout: 'general',
    })),
    subpasses: [
      { colorAttachments: references.slice(0, count), inputAttachments: references.slice(count) },
    ],
  });
  return { renderPass };
}

/** What ML runtimes do to their modules at run time, where the device allows it. */
export function withFloatControls(device: Device, code: Uint32Array): Uint32Array {
  const { shaderRoundingModeRTEFloat16, shaderDenormPreserveFloat16 } = device.info.properties;
  const [{ id }] = new SpirvModule(code).entryPoints;
  const asking = (capability: number, mode: Mode): Words[] => [
    instruction(SpvOp.Capability, capability),
    instruction(SpvOp.ExecutionMode, id, mode, 16),
  ];
  return withInstructions(code, [
    instruction(SpvOp.Extension, 'SPV_KHR_float_controls'),
    ...(shaderRoundingModeRTEFloat16 ? asking(ROUNDING_MODE_RTE, Mode.RoundingModeRTE) : []),
    ...(shaderDenormPreserveFloat16 ? asking(DENORM_PRESERVE, Mode.DenormPreserve) : []),
  ]);
}

/** The options of a graphics pipeline around a vertex or a fragment shader. */
export function graphicsAround(
  device: Device,
  module: SpirvModule,
  entry: EntryPoint,
  stage: ShaderOptions,
): GraphicsPipelineOptions {
  const shader = reflect(new Code(module, entry, new Map()));
  if (entry.model !== 0)
    return {
      stages: [{ code: vertexShaderGiving(shader.inputs) }, stage],
      ...targetFor(device, shader),
    };
  const attributes = shader.inputs
    .filter(({ isOverflow }) => !isOverflow)
    .map(({ location, numeric, bits, components }) => {
      const format = bits > 32 ? formatFor(numeric, bits, components) : formatFor(numeric);
      return [location, { location, format }] as const;
    });
  return {
    stages: [stage],
    vertexInputState: {
      vertexBindingDescriptions: [{ stride: 32 }],
      vertexAttributeDescriptions: [...new Map(attributes).values()],
    },
  };
}
