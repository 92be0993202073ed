/** Reads the `specialization` option against the constants that a module declares. */
import { readEntries } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import { show, spellingHint } from '../base/text.js';
import { Decoration, SpvOp } from '../spirv/grammar.js';
import type { SpirvModule } from '../spirv/module.js';

interface Constant {
  readonly constantID: number;
  readonly name: string | undefined;
  readonly type: number;
}

export interface Specialized {
  readonly bits: bigint;
  /** In bytes. */
  readonly size: number;
}

/** The nearest 16-bit float, ties to even. */
function halfBits(value: number): number {
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const size = Math.abs(value);
  if (Number.isNaN(value)) return 0x7e00;
  if (size >= 65520) return sign | 0x7c00;
  const exponent = Math.max(Math.floor(Math.log2(size)), -14);
  const steps = size * 2 ** (10 - exponent);
  const rounded = Math.round(steps) - (steps % 2 === 0.5 ? 1 : 0);
  return sign | (((exponent + 14) << 10) + rounded);
}

function floatBits(value: number, width: number): bigint {
  if (width === 16) return BigInt(halfBits(value));
  const view = new DataView(new ArrayBuffer(8));
  if (width === 64) view.setFloat64(0, value);
  else view.setFloat32(4, value);
  return view.getBigUint64(0);
}

function encode(
  module: SpirvModule,
  { type }: Constant,
  value: unknown,
  path: string,
): Specialized {
  const { op, operands } = module.global(type);
  const wrong = (wanted: string): never =>
    invalid(path, `is ${show(value)}, but that constant is ${wanted}.`);
  if (op === SpvOp.TypeBool) {
    if (![true, false, 0, 1].includes(value as boolean)) wrong('true or false');
    return { bits: value ? 1n : 0n, size: 4 };
  }
  const [, width] = operands;
  if (![8, 16, 32, 64].includes(width) || (op === SpvOp.TypeFloat && operands.length > 2))
    wrong('of a type that cannot be set here');
  if (op === SpvOp.TypeFloat) {
    if (typeof value !== 'number') return wrong('a float');
    return { bits: floatBits(value, width), size: width / 8 };
  }
  const isSigned = operands[2] === 1;
  const isWhole = typeof value === 'bigint' || Number.isSafeInteger(value);
  const whole = isWhole ? BigInt(value as number | bigint) : 0n;
  if (!isWhole || whole !== (isSigned ? BigInt.asIntN(width, whole) : BigInt.asUintN(width, whole)))
    wrong(`a ${width}-bit ${isSigned ? 'signed' : 'unsigned'} integer`);
  return { bits: BigInt.asUintN(width, whole), size: width / 8 };
}

/** By constant id. As in Vulkan, an id that the module lacks is ignored; a name is not. */
export function readSpecialization(module: SpirvModule, value: unknown): Map<number, Specialized> {
  const given = new Map<number, Specialized>();
  if (value === undefined) return given;
  const constants = [...module.globals].flatMap(([id, { op, operands }]): Constant[] => {
    const constantID = module.decoration(id, Decoration.SpecId);
    const isScalar = op >= SpvOp.SpecConstantTrue && op <= SpvOp.SpecConstant;
    return isScalar && constantID !== undefined
      ? [{ constantID, name: module.names.get(id), type: operands[0] }]
      : [];
  });
  for (const [key, each] of readEntries(value, 'specialization', '{ 0: 64 }')) {
    const path = `specialization[${show(key)}]`;
    const constant = constants.find(
      ({ constantID, name }) => key === String(constantID) || key === name,
    );
    if (!constant && key === String(Number(key) >>> 0)) {
      if (!['number', 'bigint', 'boolean'].includes(typeof each))
        invalid(path, `is ${show(each)}. Pass a number, a bigint or a boolean.`);
      continue;
    }
    if (!constant) {
      const names = constants.map(({ constantID, name }) => name || String(constantID));
      invalid(path, `is not a constant of this shader. ${spellingHint(key, names)}`);
    }
    if (given.has(constant.constantID))
      refuse(
        'VUID-VkSpecializationInfo-constantID-04911',
        path,
        'is given twice, by name and by id.',
      );
    given.set(constant.constantID, encode(module, constant, each, path));
  }
  return given;
}
