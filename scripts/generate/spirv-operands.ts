import type { Grammar } from './spirv.js';

type Operand = NonNullable<Grammar['instructions'][number]['operands']>[number];

const LETTERS: Record<string, string | undefined> = {
  IdResultType: 't',
  IdResult: 'r',
  IdRef: 'i',
  IdMemorySemantics: 'i',
  IdScope: 'c',
};

/** It ends where the kinds of the remaining words depend on their values. */
function patternOf(operands: Operand[]): string {
  let pattern = '';
  for (const [index, { kind, quantifier }] of operands.entries()) {
    if (kind === 'ImageOperands') return `${pattern}M`;
    const endsInIds = index === operands.length - 1 && /^(IdRef|PairIdRefIdRef)$/.test(kind);
    if (quantifier) return endsInIds ? `${pattern}I` : pattern;
    pattern += LETTERS[kind] ?? 'l';
    if (/String|ContextDependent|Access|Decoration|ExecutionMode|Operands/.test(kind)) break;
  }
  return pattern;
}

export function operandsSource({ instructions }: Grammar): string {
  const opcodes = new Map<string, number[]>();
  for (const { opcode, operands = [] } of instructions) {
    const pattern = patternOf(operands);
    opcodes.set(pattern, [...(opcodes.get(pattern) ?? []), opcode]);
  }
  return `/**
 * Opcodes by their operands, a letter for each word: t is the result's type, r the result, i an id,
 * c the id of a scope, l a literal. A capital stands for the rest, if any: I for ids, M for a mask
 * and then ids.
 */
export const OpcodesByOperands: Readonly<Record<string, readonly number[]>> = ${JSON.stringify(Object.fromEntries(opcodes))};`;
}
