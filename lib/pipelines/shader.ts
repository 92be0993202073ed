/** One shader stage: its code read, specialized, reflected and checked against the device. */
import type { ShaderStage as NativeStage } from '../../binding.js';
import { type Bytes, readText } from '../base/args.js';
import { refuse } from '../base/errors.js';
import type { Mask } from '../base/names.js';
import { quote } from '../base/text.js';
import { ShaderStages } from '../generated/enums.js';
import { Code } from '../spirv/code.js';
import { Capability, EXECUTION_MODELS, type ShaderStageName } from '../spirv/grammar.js';
import { type EntryPoint, SpirvModule } from '../spirv/module.js';
import { reflect, type Reflection } from '../spirv/reflect.js';
import { readSpirvWords } from '../spirv/words.js';
import { type Capabilities, requireFamily } from '../vulkan/capabilities.js';
import { checkCooperativeMatrices, matricesOf } from './shader-rules/cooperative-matrices.js';
import { checkInstructions } from './shader-rules/instructions.js';
import { checkModes } from './shader-rules/modes.js';
import { checkRequirements } from './shader-rules/requirements.js';
import { needFeature } from './shader-rules/site.js';
import { readSubgroupControl, type ShaderStageCreateFlag } from './shader-rules/subgroup-size.js';
import { checkVariables } from './shader-rules/variables.js';
import { checkWorkgroup } from './shader-rules/workgroup.js';
import { readSpecialization } from './specialization.js';

/** One shader of a pipeline. */
export interface ShaderOptions {
  /** SPIR-V, in either byte order. It is checked against the device, and taken to be well formed. */
  code: Bytes;
  /** Left out: the module's only entry point of that stage, or `'main'`. */
  entryPoint?: string;
  /** By constant id, or by name if the module has names. An id that it lacks is ignored. */
  specialization?: Readonly<Record<number | string, number | bigint | boolean>>;
  /** How its subgroups are formed. Full ones are implied where cooperative matrices need them. */
  flags?: Mask<ShaderStageCreateFlag>;
  /** A power of two, from `minSubgroupSize` to `maxSubgroupSize` of `device.info.properties`. */
  requiredSubgroupSize?: number;
}

export const SHADER_FIELDS = [
  'code',
  'entryPoint',
  'specialization',
  'flags',
  'requiredSubgroupSize',
] as const;

export interface Shader extends Reflection {
  readonly stage: ShaderStageName;
  readonly native: NativeStage;
}

/** From this SPIR-V 1.x on, subgroups are full wherever they can be. */
const ALWAYS_FULL_SUBGROUPS = 6;

function findEntryPoint(
  module: SpirvModule,
  name: string,
  wanted: readonly ShaderStageName[],
): [EntryPoint, ShaderStageName] {
  const stageOf = (entry: EntryPoint): ShaderStageName | undefined =>
    EXECUTION_MODELS.get(entry.model);
  const ofStage = module.entryPoints.filter((entry) =>
    wanted.some((stage) => stage === stageOf(entry)),
  );
  const found =
    name === '' && ofStage.length === 1
      ? ofStage[0]
      : ofStage.find((entry) => entry.name === (name || 'main'));
  if (found) return [found, stageOf(found) as ShaderStageName];
  const has = module.entryPoints
    .slice(0, 8)
    .map(
      (entry) => `${quote(entry.name)} (${stageOf(entry) ?? 'a stage that this library lacks'})`,
    );
  refuse(
    'VUID-VkPipelineShaderStageCreateInfo-pName-00707',
    'code',
    `has no ${wanted.join(' or ')} entry point ${quote(name || 'main')}. It has ${has.join(', ')}.`,
  );
}

export function readShader(
  capabilities: Capabilities,
  fields: Readonly<Record<(typeof SHADER_FIELDS)[number], unknown>>,
  wanted: readonly ShaderStageName[],
): Shader {
  const module = new SpirvModule(readSpirvWords(fields.code));
  const [entry, stage] = findEntryPoint(
    module,
    readText(fields.entryPoint, 'entryPoint', ''),
    wanted,
  );
  if (stage === 'compute')
    requireFamily(capabilities, 'compute', 'VUID-vkCreateComputePipelines-device-09661');
  else requireFamily(capabilities, 'graphics', 'VUID-vkCreateGraphicsPipelines-device-09662');
  checkRequirements(capabilities, module);
  const constants = [...readSpecialization(module, fields.specialization)];
  const code = new Code(module, entry, new Map(constants.map(([id, { bits }]) => [id, bits])));
  const reflection = reflect(code);
  const site = { capabilities, code, stage };
  if (module.capabilities.includes(Capability.InterpolationFunction))
    needFeature(
      site,
      'shaderSampleRateInterpolationFunctions',
      'VUID-RuntimeSpirv-shaderSampleRateInterpolationFunctions-06325',
      'uses interpolation functions',
    );
  checkModes(site);
  checkVariables(site);
  checkInstructions(site);
  const matrices = matricesOf(code);
  const control = readSubgroupControl(
    site,
    fields.flags,
    fields.requiredSubgroupSize,
    matrices.length > 0 && module.minorVersion < ALWAYS_FULL_SUBGROUPS,
  );
  const workgroup = stage === 'compute' ? checkWorkgroup(site, reflection, control) : undefined;
  checkCooperativeMatrices(site, matrices, workgroup);
  const native = {
    ...control,
    stage: ShaderStages[stage],
    code: module.words,
    entryPoint: entry.name,
    specializationEntries: constants.map(([constantID, { size }], i) => ({
      constantID,
      offset: i * 8,
      size,
    })),
    specializationData: new Uint8Array(
      BigUint64Array.from(constants, ([, { bits }]) => bits).buffer,
    ),
  };
  return { ...reflection, stage, native };
}
