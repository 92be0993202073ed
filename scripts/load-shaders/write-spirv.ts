/** Just enough to write a few SPIR-V instructions, and to add them to a module. */
import { SpvOp } from '../../lib/spirv/grammar.js';
import { HEADER_WORDS } from '../../lib/spirv/words.js';

export type Words = readonly number[];

const [MEMORY_MODEL, SOURCE, STRING, MODULE_PROCESSED] = [14, 3, 7, 330];

/** The opcodes of each part of a module, in order. Types, constants and variables follow. */
const SECTIONS: readonly (readonly number[])[] = [
  [SpvOp.Capability],
  [SpvOp.Extension],
  [SpvOp.ExtInstImport],
  [MEMORY_MODEL],
  [SpvOp.EntryPoint],
  [SpvOp.ExecutionMode, SpvOp.ExecutionModeId],
  [SOURCE - 1, SOURCE, SOURCE + 1, STRING, SpvOp.Name, SpvOp.Name + 1, MODULE_PROCESSED],
  [SpvOp.Decorate, SpvOp.MemberDecorate],
];

export function instruction(op: number, ...operands: (number | string)[]): Words {
  const words = operands.flatMap((operand) => {
    if (typeof operand === 'number') return [operand >>> 0];
    const text = new Uint32Array((Buffer.byteLength(operand) >>> 2) + 1);
    Buffer.from(text.buffer).write(operand);
    return [...text];
  });
  return [(((words.length + 1) << 16) | op) >>> 0, ...words];
}

function sectionOf([first]: Words): number {
  const section = SECTIONS.findIndex((opcodes) => opcodes.includes(first & 0xffff));
  return section < 0 ? SECTIONS.length : section;
}

export function instructionsOf(code: Uint32Array): Words[] {
  const all: Words[] = [];
  for (let at = HEADER_WORDS; at < code.length; at += code[at] >>> 16 || 1)
    all.push([...code.subarray(at, at + (code[at] >>> 16))]);
  return all;
}

/** Puts each instruction at the end of its part, before the functions. `newIds` raises the bound. */
export function withInstructions(
  code: Uint32Array,
  added: readonly Words[],
  newIds = 0,
): Uint32Array {
  const all = instructionsOf(code);
  const start = all.findIndex(([first]) => (first & 0xffff) === SpvOp.Function);
  const head = [...all.slice(0, start), ...added].sort((a, b) => sectionOf(a) - sectionOf(b));
  const result = Uint32Array.from(
    [[...code.subarray(0, HEADER_WORDS)], ...head, ...all.slice(start)].flat(),
  );
  result[3] += newIds;
  return result;
}

/** The id of the entry point that `emptyShader` has. Its other ids are below 10. */
export const MAIN = 1;

/** SPIR-V 1.3. `body` is the instructions of its one block. */
export function emptyShader(
  model: number,
  interfaceIds: Words = [],
  body: readonly Words[] = [],
): Uint32Array {
  const [TYPE_VOID, TYPE_FUNCTION, RETURN] = [19, 33, 253];
  return Uint32Array.from(
    [
      [0x07230203, 0x10300, 0, 10, 0],
      instruction(SpvOp.Capability, 1),
      instruction(MEMORY_MODEL, 0, 1),
      instruction(SpvOp.EntryPoint, model, MAIN, 'main', ...interfaceIds),
      instruction(TYPE_VOID, 2),
      instruction(TYPE_FUNCTION, 3, 2),
      instruction(SpvOp.Function, 2, MAIN, 0, 3),
      instruction(SpvOp.Label, 4),
      ...body,
      instruction(RETURN),
      instruction(SpvOp.FunctionEnd),
    ].flat(),
  );
}
