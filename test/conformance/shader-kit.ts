import type { FeatureName, GraphicsPipelineOptions, ShaderOptions } from '../../lib/index.js';
import { SpvOp } from '../../lib/spirv/grammar.js';
import {
  emptyShader,
  instruction,
  MAIN,
  withInstructions,
  type Words,
} from '../../scripts/load-shaders/write-spirv.js';
import { vert } from '../support/glsl.js';
import { rule, type Setting, type World } from './rule.js';

export const OUT = 'layout(binding = 0) buffer Out { float f; int i; uint u; vec4 v; };';
export const COLOR = 'layout(location = 0) out vec4 color;';

export function compute({ device }: World, code: Uint32Array, options?: Partial<ShaderOptions>) {
  device.createComputePipeline({ code, ...options }).destroy();
}

export function graphics(
  { device }: World,
  vertex: Uint32Array | undefined,
  fragment?: Uint32Array,
  options?: Partial<GraphicsPipelineOptions>,
) {
  const codes = [vertex ?? vert('void main() { gl_Position = vec4(0); }'), fragment];
  return device.createGraphicsPipeline({
    stages: codes.flatMap((code) => (code ? [{ code }] : [])),
    ...(!options?.renderPass && { colorAttachmentFormats: fragment ? ['r8g8b8a8-unorm'] : [] }),
    ...options,
  });
}

/** A compute shader of 32 invocations, for what the tests' compiler is too old to write. Ids start at 10. */
export function assembled(globals: Words[], body: Words[] = [], width = 32) {
  const size = instruction(SpvOp.ExecutionMode, MAIN, 17, width, 1, 1);
  return withInstructions(emptyShader(5, [], body), [size, ...globals], 90);
}

/** The shader is refused without `feature`, and is valid with it and the `others`. */
export function needs(
  code: string,
  feature: FeatureName,
  others: Partial<Record<FeatureName, boolean>>,
  shader: () => Uint32Array,
) {
  rule(code, (world) => compute(world, shader()), {
    features: (bad) => ({ ...others, [feature]: !bad }),
  });
}

/** As `needs`, for a shader that no real driver is to see. */
export function needsOnPaper(
  code: string,
  feature: FeatureName,
  shader: () => Uint32Array,
  off: FeatureName[] = [],
) {
  const paper: Setting['paper'] = (bad) => ({
    features: { ...Object.fromEntries(off.map((name) => [name, false])), [feature]: !bad },
  });
  rule(code, (world) => compute(world, shader()), { paper });
}
