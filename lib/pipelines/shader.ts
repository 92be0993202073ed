/** One shader stage: its code read, specialized, reflected and checked against the device. */
import type { ShaderStage as NativeStage } from '../../binding.js';
import { type Bytes, readEntries, readText } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import { quote, show, spellingHint } from '../base/text.js';
import { ShaderStages } from '../generated/enums.js';
import { Decoration, EXECUTION_MODELS, type ShaderStageName, SpvOp } from '../spirv/grammar.js';
import { type EntryPoint, SpirvModule } from '../spirv/module.js';
import { reflect, type Reflection } from '../spirv/reflect.js';
import { Types } from '../spirv/types.js';
import { readSpirvWords } from '../spirv/words.js';
import type { Capabilities } from '../vulkan/capabilities.js';
import { checkRequirements } from './requirements.js';

export interface ShaderOptions {
  /** SPIR-V, in either byte order. The code itself is trusted. */
  code: Bytes;
  /** Left out: the module's only entry point of that stage, or `'main'`. */
  entryPoint?: string;
  /** By constant id, or by name if the module has names. */
  specialization?: Readonly<Record<number | string, number | bigint | boolean>>;
}

export const SHADER_FIELDS = ['code', 'entryPoint', 'specialization'] as const;

export interface Shader extends Reflection {
  readonly stage: ShaderStageName;
  readonly native: NativeStage;
  /** Whether it can reach buffers by address. */
  readonly usesAddresses: boolean;
}

const PHYSICAL_STORAGE_BUFFER_ADDRESSES = 5347;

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

interface Constant {
  readonly constantID: number;
  readonly name: string | undefined;
  readonly type: number;
}

function encodeConstant(
  module: SpirvModule,
  { type }: Constant,
  value: unknown,
  path: string,
): Buffer {
  const { op, operands } = module.global(type);
  const bits = op === SpvOp.TypeBool ? 32 : operands[1];
  const bytes = Buffer.alloc(8);
  const wrong = (wanted: string): never =>
    invalid(path, `is ${show(value)}, but that constant is ${wanted}.`);
  if (op === SpvOp.TypeBool) {
    bytes[0] =
      value === true || value === 1
        ? 1
        : value === false || value === 0
          ? 0
          : wrong('true or false');
  } else if (op === SpvOp.TypeFloat) {
    if (typeof value !== 'number' || bits < 32)
      wrong(bits < 32 ? 'a 16-bit float, which cannot be set here' : 'a float');
    bytes[bits === 64 ? 'writeDoubleLE' : 'writeFloatLE'](value as number);
  } else {
    const isSigned = operands[2] === 1;
    const whole =
      typeof value === 'bigint' || Number.isSafeInteger(value)
        ? BigInt(value as number | bigint)
        : undefined;
    const fits =
      whole !== undefined &&
      bits <= 64 &&
      whole === (isSigned ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole));
    bytes.writeBigUInt64LE(
      BigInt.asUintN(
        64,
        fits ? whole : wrong(`a ${bits}-bit ${isSigned ? 'signed' : 'unsigned'} integer`),
      ),
    );
  }
  return bytes.subarray(0, bits / 8);
}

/** The bytes of each constant that is given, by constant id. */
function readSpecialization(module: SpirvModule, value: unknown): Map<number, Buffer> {
  const given = new Map<number, Buffer>();
  if (value === undefined) return given;
  const constants = [...module.globals].flatMap(([id, { op, operands }]): Constant[] => {
    const constantID = module.decoration(id, Decoration.SpecId);
    const isScalar = op >= SpvOp.SpecConstantTrue && op <= SpvOp.SpecConstant;
    return isScalar && constantID !== undefined
      ? [{ constantID, name: module.names.get(id), type: operands[0] }]
      : [];
  });
  const names = constants.flatMap(({ constantID, name }) => [
    String(constantID),
    ...(name ? [name] : []),
  ]);
  for (const [key, each] of readEntries(value, 'specialization', '{ 0: 64 }')) {
    const path = `specialization[${show(key)}]`;
    const constant = constants.find(
      ({ constantID, name }) => key === String(constantID) || key === name,
    );
    if (!constant) invalid(path, `is not a constant of this shader. ${spellingHint(key, names)}`);
    if (given.has(constant.constantID))
      refuse(
        'VUID-VkSpecializationInfo-constantID-04911',
        path,
        'is given twice, by name and by id.',
      );
    given.set(constant.constantID, encodeConstant(module, constant, each, path));
  }
  return given;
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
  checkRequirements(capabilities, module);
  const constants = [...readSpecialization(module, fields.specialization)];
  const overrides = new Map(
    constants.map(([id, bytes]) => [id, bytes.readUIntLE(0, Math.min(bytes.length, 4))]),
  );
  const reflection = reflect(module, entry, new Types(module, overrides));

  const native = {
    stage: ShaderStages[stage],
    code: module.words,
    entryPoint: entry.name,
    specializationEntries: constants.map(([constantID, bytes], i) => ({
      constantID,
      offset: i * 8,
      size: bytes.length,
    })),
    specializationData: Buffer.concat(constants.map(([, bytes]) => Buffer.concat([bytes], 8))),
  };
  const usesAddresses = [...module.capabilities].includes(PHYSICAL_STORAGE_BUFFER_ADDRESSES);
  return { ...reflection, stage, native, usesAddresses };
}
