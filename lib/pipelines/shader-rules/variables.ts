/** The rules of a shader's variables: the layout of blocks, narrow types, and built-in arrays. */
import { refuse } from '../../base/errors.js';
import type { FeatureName } from '../../generated/features.js';
import { type Alignment, BlockLayout } from '../../spirv/block-layout.js';
import type { Variable } from '../../spirv/code.js';
import { BuiltIn, Decoration, Dim, SpvOp, Storage } from '../../spirv/grammar.js';
import { usedBuiltIn } from '../../spirv/varyings.js';
import { requireWithinLimit } from '../../vulkan/capabilities.js';
import { needFeature, type ShaderSite } from './site.js';

type Memory = 'storage' | 'uniform' | 'push' | 'shared';
type Need = readonly [feature: FeatureName, vuid: string];

const INVALID_CODE = 'VUID-VkShaderModuleCreateInfo-pCode-08737';
const STORAGE_IMAGE = 2;

/** For 8 bits, then for 16. The feature for 8 allows 16 too. */
const NARROW: Record<Memory, readonly [Need, Need]> = {
  storage: [
    ['storageBuffer8BitAccess', 'VUID-RuntimeSpirv-storageBuffer8BitAccess-06328'],
    ['storageBuffer16BitAccess', 'VUID-RuntimeSpirv-storageBuffer16BitAccess-11161'],
  ],
  uniform: [
    [
      'uniformAndStorageBuffer8BitAccess',
      'VUID-RuntimeSpirv-uniformAndStorageBuffer8BitAccess-06329',
    ],
    [
      'uniformAndStorageBuffer16BitAccess',
      'VUID-RuntimeSpirv-uniformAndStorageBuffer16BitAccess-06332',
    ],
  ],
  push: [
    ['storagePushConstant8', 'VUID-RuntimeSpirv-storagePushConstant8-06330'],
    ['storagePushConstant16', 'VUID-RuntimeSpirv-storagePushConstant16-06333'],
  ],
  shared: [
    [
      'workgroupMemoryExplicitLayout8BitAccess',
      'VUID-RuntimeSpirv-workgroupMemoryExplicitLayout8BitAccess-10756',
    ],
    [
      'workgroupMemoryExplicitLayout16BitAccess',
      'VUID-RuntimeSpirv-workgroupMemoryExplicitLayout16BitAccess-10757',
    ],
  ],
};

function memoryOf({ code }: ShaderSite, storage: Storage, struct: number): Memory | undefined {
  const has = (decoration: Decoration): boolean =>
    code.module.decoration(struct, decoration) !== undefined;
  if (has(Decoration.BufferBlock)) return 'storage';
  if (!has(Decoration.Block)) return undefined;
  if (storage === Storage.StorageBuffer || storage === Storage.PhysicalStorageBuffer)
    return 'storage';
  if (storage === Storage.Uniform) return 'uniform';
  if (storage === Storage.PushConstant) return 'push';
  return storage === Storage.Workgroup ? 'shared' : undefined;
}

function checkLayout(site: ShaderSite, memory: Memory, struct: number, name: string): void {
  const { features, supportedFeatures } = site.capabilities;
  const faultUnder = (rules: Alignment): string | undefined =>
    new BlockLayout(site.code, rules).faultIn(struct);
  const forScalar =
    memory === 'shared' ? 'workgroupMemoryExplicitLayoutScalarBlockLayout' : 'scalarBlockLayout';
  const isExtended = memory === 'uniform' && !features.uniformBufferStandardLayout;
  const fault = faultUnder(features[forScalar] ? 'scalar' : isExtended ? 'extended' : 'base');
  if (!fault) return;
  const what = `has the block ${name}, whose ${fault}`;
  if (isExtended && supportedFeatures.uniformBufferStandardLayout && !faultUnder('base'))
    needFeature(site, 'uniformBufferStandardLayout', INVALID_CODE, what);
  if (!faultUnder('scalar')) needFeature(site, forScalar, INVALID_CODE, what);
  refuse(
    INVALID_CODE,
    'code',
    `${what}. If an array's length is specialized, make it the last member.`,
  );
}

function checkBlock(site: ShaderSite, storage: Storage, type: number, name: string): void {
  const { types } = site.code;
  const struct = types.elementOf(type);
  const memory = memoryOf(site, storage, struct);
  if (!memory) return;
  const last = site.code.module.global(struct).operands.at(-1) ?? struct;
  if (memory === 'uniform' && site.code.module.global(last).op === SpvOp.TypeRuntimeArray)
    refuse(
      'VUID-RuntimeSpirv-shaderUniformBufferUnsizedArray-11806',
      'code',
      `ends the uniform block ${name} in an array with no length. Make it a storage buffer.`,
    );
  const [for8, for16] = NARROW[memory];
  if (types.holds(struct, 8)) needFeature(site, ...for8, `has 8-bit numbers in ${name}`);
  if (types.holds(struct, 16) && !site.capabilities.features[for8[0]])
    needFeature(site, ...for16, `has 16-bit numbers in ${name}`);
  checkLayout(site, memory, struct, name);
}

function checkInterface(site: ShaderSite, variable: Variable, name: string): void {
  const { code, capabilities } = site;
  const { types } = code;
  if (types.holds(variable.type, 8))
    refuse('VUID-RuntimeSpirv-None-10980', 'code', `passes 8-bit numbers in ${name}. Widen them.`);
  if (types.holds(variable.type, 16))
    needFeature(
      site,
      'storageInputOutput16',
      'VUID-RuntimeSpirv-storageInputOutput16-11162',
      `passes 16-bit numbers in ${name}`,
    );
  const mask = usedBuiltIn(code, { ...variable, isUsed: true }, BuiltIn.SampleMask);
  if (mask !== undefined && code.module.global(mask).op === SpvOp.TypeArray) {
    requireWithinLimit(
      types.lengthOf(mask) ?? 1,
      capabilities.limits.maxSampleMaskWords,
      'maxSampleMaskWords',
      'VUID-VkPipelineShaderStageCreateInfo-maxSampleMaskWords-00711',
      'the length of gl_SampleMask',
    );
  }
}

function checkDistances({ code, capabilities: { limits } }: ShaderSite, storage: Storage): void {
  const [clip, cull] = [BuiltIn.ClipDistance, BuiltIn.CullDistance].map((builtIn) =>
    code.variables.reduce((most, variable) => {
      const type = variable.storage === storage ? usedBuiltIn(code, variable, builtIn) : undefined;
      const isArray = type !== undefined && code.module.global(type).op === SpvOp.TypeArray;
      return Math.max(most, isArray ? (code.types.lengthOf(type) ?? 1) : 0);
    }, 0),
  );
  for (const [count, limit, vuid, what] of [
    [clip, 'maxClipDistances', 'VUID-RuntimeSpirv-maxClipDistances-00708', 'clip'],
    [cull, 'maxCullDistances', 'VUID-RuntimeSpirv-maxCullDistances-00709', 'cull'],
    [
      clip + cull,
      'maxCombinedClipAndCullDistances',
      'VUID-RuntimeSpirv-maxCombinedClipAndCullDistances-00710',
      'clip and cull',
    ],
  ] as const)
    requireWithinLimit(count, limits[limit], limit, vuid, `the count of ${what} distances`);
}

function checkImage(site: ShaderSite, { id, type }: Variable, name: string): void {
  const { module, types } = site.code;
  const { op, operands } = module.global(types.elementOf(type));
  if (op !== SpvOp.TypeImage) return;
  const lacks = (decoration: Decoration): boolean =>
    module.decoration(id, decoration) === undefined;
  if (operands[2] === (Dim.SubpassData as number)) {
    if (lacks(Decoration.InputAttachmentIndex))
      refuse('VUID-RuntimeSpirv-None-09558', 'code', `gives ${name} no input_attachment_index.`);
    return;
  }
  // From Vulkan 1.3 on it is each format that says.
  const { minorVersion, extensions } = site.capabilities;
  if (minorVersion >= 3 || extensions.includes('VK_KHR_format_feature_flags2')) return;
  if (operands[6] !== STORAGE_IMAGE || operands[7] !== 0) return;
  if (lacks(Decoration.NonWritable))
    needFeature(
      site,
      'shaderStorageImageWriteWithoutFormat',
      'VUID-RuntimeSpirv-apiVersion-07954',
      `has ${name} with no format and not readonly`,
    );
  if (lacks(Decoration.NonReadable))
    needFeature(
      site,
      'shaderStorageImageReadWithoutFormat',
      'VUID-RuntimeSpirv-apiVersion-07955',
      `has ${name} with no format and not writeonly`,
    );
}

export function checkVariables(site: ShaderSite): void {
  const { code } = site;
  for (const variable of code.variables) {
    const { storage, type, hasInitializer } = variable;
    const name = code.nameOf(variable);
    if (storage === Storage.Input || storage === Storage.Output)
      checkInterface(site, variable, name);
    else if (storage === Storage.UniformConstant) checkImage(site, variable, name);
    else checkBlock(site, storage, type, name);
    if (storage === Storage.Workgroup && hasInitializer)
      needFeature(
        site,
        'shaderZeroInitializeWorkgroupMemory',
        'VUID-RuntimeSpirv-shaderZeroInitializeWorkgroupMemory-06372',
        `initializes ${name}`,
      );
  }
  for (const { op, operands } of code.module.globals.values()) {
    const [, storage, type] = operands;
    if (op === SpvOp.TypePointer && storage === (Storage.PhysicalStorageBuffer as number))
      checkBlock(site, storage, type, code.nameOf({ id: type, type }));
  }
  checkDistances(site, Storage.Input);
  checkDistances(site, Storage.Output);
}
