/** Whether a compute shader's workgroup fits the device. */
import { refuse } from '../../base/errors.js';
import type { Reflection } from '../../spirv/reflect.js';
import { refuseSpirv } from '../../spirv/words.js';
import { requireWithinLimit } from '../../vulkan/capabilities.js';
import type { ShaderSite } from './site.js';
import { checkSubgroupsFit, type SubgroupControl } from './subgroup-size.js';

export interface Workgroup {
  readonly width: number;
  readonly invocations: number;
  readonly subgroupSize: number;
  readonly sharedMemorySize: number;
}

const SIZE_CODES = [
  'VUID-RuntimeSpirv-x-06429',
  'VUID-RuntimeSpirv-y-06430',
  'VUID-RuntimeSpirv-z-06431',
];

export function checkWorkgroup(
  site: ShaderSite,
  shader: Reflection,
  control: SubgroupControl,
): Workgroup {
  const { capabilities } = site;
  const { maxComputeWorkGroupSize, maxComputeWorkGroupInvocations, maxComputeSharedMemorySize } =
    capabilities.limits;
  const sizes = (shader.workgroupSize ?? refuseSpirv('has no workgroup size')).map(
    (size) => size ?? 1,
  );
  if (sizes.some((size) => size < 1))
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
  checkSubgroupsFit(site, control, sizes);
  return {
    width: sizes[0],
    invocations: sizes[0] * sizes[1] * sizes[2],
    subgroupSize: control.requiredSubgroupSize || capabilities.properties.subgroupSize,
    sharedMemorySize: shader.sharedMemorySize,
  };
}
