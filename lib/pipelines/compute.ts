import { readLabel, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { refuseSpirv } from '../spirv/words.js';
import { type Capabilities, requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import type { PipelineLayout } from './explicit-layouts.js';
import { describePipeline, newPipeline, type Pipeline } from './pipeline.js';
import { readShader, type Shader, SHADER_FIELDS, type ShaderOptions } from './shader.js';

export interface ComputePipelineOptions extends ShaderOptions {
  /** Left out: one is reflected from the shaders. */
  layout?: PipelineLayout;
  label?: string;
}

const OPTIONS = new Shape(...SHADER_FIELDS, 'layout', 'label');
const SIZE_CODES = [
  'VUID-RuntimeSpirv-x-06429',
  'VUID-RuntimeSpirv-y-06430',
  'VUID-RuntimeSpirv-z-06431',
];

function checkWorkgroup(capabilities: Capabilities, shader: Shader): void {
  const { maxComputeWorkGroupSize, maxComputeWorkGroupInvocations, maxComputeSharedMemorySize } =
    capabilities.limits;
  const sizes = (shader.workgroupSize ?? refuseSpirv('has no workgroup size')).map(
    (size) => size ?? 1,
  );
  if (shader.needsLocalSizeId)
    requireFeature(capabilities, 'maintenance4', 'VUID-RuntimeSpirv-LocalSizeId-06434', 'code');
  if (sizes.includes(0))
    refuse(
      'VUID-VkPipelineShaderStageCreateInfo-pSpecializationInfo-06849',
      'the workgroup size',
      `is ${sizes.join(' by ')}. Make each 1 or more.`,
    );
  sizes.forEach((size, axis) => {
    requireWithinLimit(
      size,
      maxComputeWorkGroupSize[axis],
      `maxComputeWorkGroupSize[${axis}]`,
      SIZE_CODES[axis],
      'the workgroup size',
    );
  });
  requireWithinLimit(
    sizes[0] * sizes[1] * sizes[2],
    maxComputeWorkGroupInvocations,
    'maxComputeWorkGroupInvocations',
    'VUID-RuntimeSpirv-x-06432',
    'the workgroup size',
  );
  requireWithinLimit(
    shader.sharedMemorySize,
    maxComputeSharedMemorySize,
    'maxComputeSharedMemorySize',
    'VUID-RuntimeSpirv-Workgroup-06530',
    'shared memory',
  );
}

export function createComputePipeline(context: Context, options: unknown): Pipeline {
  const fields = OPTIONS.read(options);
  const label = readLabel(fields.label);
  const shader = readShader(context.capabilities, fields, ['compute']);
  checkWorkgroup(context.capabilities, shader);
  const data = describePipeline(context, [shader], null, fields.layout);
  return newPipeline(context, data, label, (layout) =>
    context.native.createComputePipeline(layout, shader.native),
  );
}
