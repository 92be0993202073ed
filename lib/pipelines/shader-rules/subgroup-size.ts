/** The options that control a stage's subgroups, and what they ask of its workgroup. */
import { readUint } from '../../base/args.js';
import { refuse } from '../../base/errors.js';
import { Names } from '../../base/names.js';
import { ShaderStageCreateFlags as Flags } from '../../generated/enums.js';
import { requireFeature, requireWithinLimit } from '../../vulkan/capabilities.js';
import type { ShaderSite } from './site.js';

/**
 * A flag of VkPipelineShaderStageCreateInfo.
 * @useDeclaredType
 */
export type ShaderStageCreateFlag = keyof typeof Flags;

export interface SubgroupControl {
  readonly flags: number;
  /** 0 leaves it to the driver. */
  readonly requiredSubgroupSize: number;
}

const flagNames = new Names('a flag of a shader stage', Flags);
const VARYING = Flags['allow-varying-subgroup-size'];
const FULL = Flags['require-full-subgroups'];

function readRequiredSize({ capabilities, stage }: ShaderSite, value: unknown): number {
  const path = 'requiredSubgroupSize';
  const size = readUint(value, path);
  const { minSubgroupSize, maxSubgroupSize, requiredSubgroupSizeStages } = capabilities.properties;
  const vuid = 'VUID-VkPipelineShaderStageCreateInfo-pNext-02755';
  requireFeature(capabilities, 'subgroupSizeControl', vuid, path);
  if (!requiredSubgroupSizeStages.includes(stage))
    refuse(vuid, path, `cannot be set for a ${stage} shader on this device. Leave it out.`);
  const rule =
    size === 0 || size & (size - 1)
      ? '02760'
      : size < minSubgroupSize
        ? '02761'
        : size > maxSubgroupSize
          ? '02762'
          : '';
  if (rule) {
    refuse(
      `VUID-VkPipelineShaderStageRequiredSubgroupSizeCreateInfo-requiredSubgroupSize-${rule}`,
      path,
      `is ${size}. Pass a power of two from ${minSubgroupSize} to ${maxSubgroupSize}.`,
    );
  }
  return size;
}

/** `needsFullSubgroups` adds that flag, for code that is not valid without it. */
export function readSubgroupControl(
  site: ShaderSite,
  flagsValue: unknown,
  sizeValue: unknown,
  needsFullSubgroups: boolean,
): SubgroupControl {
  const { capabilities, stage } = site;
  const given = flagNames.readMask(
    flagsValue,
    'flags',
    'VUID-VkPipelineShaderStageCreateInfo-flags-parameter',
  );
  const flags = given | (needsFullSubgroups ? FULL : 0);
  if (flags & VARYING)
    requireFeature(
      capabilities,
      'subgroupSizeControl',
      'VUID-VkPipelineShaderStageCreateInfo-flags-02784',
      'flags',
    );
  if (flags & FULL) {
    const path = given & FULL ? 'flags' : 'code, with cooperative matrices before SPIR-V 1.6,';
    requireFeature(
      capabilities,
      'computeFullSubgroups',
      'VUID-VkPipelineShaderStageCreateInfo-flags-02785',
      path,
    );
    if (stage !== 'compute')
      refuse(
        'VUID-VkPipelineShaderStageCreateInfo-flags-08988',
        path,
        'needs full subgroups, which only a compute shader can have.',
      );
  }
  const requiredSubgroupSize = sizeValue === undefined ? 0 : readRequiredSize(site, sizeValue);
  if (requiredSubgroupSize && flags & VARYING)
    refuse(
      'VUID-VkPipelineShaderStageCreateInfo-pNext-02754',
      'flags',
      'lets the subgroup size vary, but requiredSubgroupSize fixes it. Leave one out.',
    );
  return { flags, requiredSubgroupSize };
}

export function requireWholeSubgroups(width: number, subgroupSize: number, vuid: string): void {
  if (width % subgroupSize !== 0)
    refuse(
      vuid,
      'the workgroup size',
      `is ${width} in x, but must be whole subgroups. Make it a multiple of ${subgroupSize}.`,
    );
}

export function checkSubgroupsFit(
  { capabilities: { properties } }: ShaderSite,
  { flags, requiredSubgroupSize: required }: SubgroupControl,
  [x, y, z]: readonly number[],
): void {
  if (required) {
    requireWithinLimit(
      Math.ceil((x * y * z) / required),
      properties.maxComputeWorkgroupSubgroups,
      'maxComputeWorkgroupSubgroups',
      'VUID-VkPipelineShaderStageCreateInfo-pNext-02756',
      'the count of subgroups',
    );
  }
  if (!(flags & FULL)) return;
  if (required)
    requireWholeSubgroups(x, required, 'VUID-VkPipelineShaderStageCreateInfo-pNext-02757');
  else if (flags & VARYING)
    requireWholeSubgroups(
      x,
      properties.maxSubgroupSize,
      'VUID-VkPipelineShaderStageCreateInfo-flags-02758',
    );
  else
    requireWholeSubgroups(
      x,
      properties.subgroupSize,
      'VUID-VkPipelineShaderStageCreateInfo-flags-02759',
    );
}
