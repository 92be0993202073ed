/** An index of a SPIR-V module. It checks the structure that reflection walks, not the code. */
import { type Decoration, SpvOp } from './grammar.js';
import { HEADER_WORDS, refuseSpirv } from './words.js';

/** An instruction's words after the first. */
export interface Instruction {
  readonly op: SpvOp;
  readonly operands: Uint32Array;
}

export interface EntryPoint {
  readonly model: number;
  readonly id: number;
  readonly name: string;
  readonly interfaceIds: Uint32Array;
}

/** The largest id bound that SPIR-V's universal limits allow. */
const MOST_IDS = 0x400000;
const MOST_MEMBERS = 0x4000;

export function textAt(operands: Uint32Array, start: number): string {
  const bytes = Buffer.from(operands.buffer, operands.byteOffset, operands.byteLength).subarray(
    start * 4,
  );
  const end = bytes.indexOf(0);
  if (end < 0) refuseSpirv('is damaged: a string has no end');
  return bytes.toString('utf8', 0, end);
}

export class SpirvModule {
  /** 3 for SPIR-V 1.3. */
  readonly minorVersion: number;
  readonly capabilities: number[] = [];
  readonly extensions: string[] = [];
  readonly entryPoints: EntryPoint[] = [];
  readonly executionModes: Uint32Array[] = [];
  readonly names = new Map<number, string>();
  /** Types, constants and variables outside functions. */
  readonly globals = new Map<number, Instruction>();
  /** Where each function's body starts and ends. */
  readonly functions = new Map<number, [start: number, end: number]>();
  glslInstructions = -1;
  readonly #decorations = new Map<number, Map<number, number>>();

  constructor(readonly words: Uint32Array) {
    if (words[1] >>> 16 !== 1) refuseSpirv('is damaged: its version is not 1.x');
    if (words[3] === 0 || words[3] > MOST_IDS)
      refuseSpirv('is damaged: its id bound is out of range');
    this.minorVersion = (words[1] >>> 8) & 0xff;
    let open = null as { id: number; start: number } | null;
    this.forEach(HEADER_WORDS, words.length, (op, start, end) => {
      if (open) {
        if (op !== SpvOp.FunctionEnd) return;
        this.functions.set(open.id, [open.start, start - 1]);
        open = null;
      } else if (op === SpvOp.Function) {
        open = { id: words[start + 1], start: end };
      } else {
        this.#index({ op, operands: words.subarray(start, end) });
      }
    });
    if (open) refuseSpirv('is truncated: it ends inside a function');
    if (this.entryPoints.length === 0)
      refuseSpirv('has no entry point: it is truncated, or only a library');
    for (const { id } of this.entryPoints) this.bodyOf(id);
  }

  /** Gives each instruction's opcode and the range of its operands. */
  forEach(
    start: number,
    end: number,
    visit: (op: SpvOp, start: number, end: number) => void,
  ): void {
    for (let at = start; at < end;) {
      const length = this.words[at] >>> 16;
      if (length === 0) refuseSpirv(`is damaged: the instruction at word ${at} has no length`);
      if (at + length > end)
        refuseSpirv(`is truncated: the instruction at word ${at} runs past the end`);
      visit(this.words[at] & 0xffff, at + 1, at + length);
      at += length;
    }
  }

  bodyOf(id: number): [start: number, end: number] {
    return (
      this.functions.get(id) ?? refuseSpirv(`is truncated: function %${id} is used but missing`)
    );
  }

  global(id: number): Instruction {
    return this.globals.get(id) ?? refuseSpirv(`is damaged: %${id} is used but not defined`);
  }

  /** The decoration's first operand, or 0 if it has none; undefined if it is absent. */
  decoration(id: number, decoration: Decoration, member = -1): number | undefined {
    return this.#decorations.get(id * MOST_MEMBERS + member + 1)?.get(decoration);
  }

  #decorate(id: number, member: number, operands: Uint32Array): void {
    const key = id * MOST_MEMBERS + member + 1;
    const all = this.#decorations.get(key) ?? new Map<number, number>();
    this.#decorations.set(key, all.set(operands[0], operands.at(1) ?? 0));
  }

  #index(instruction: Instruction): void {
    const { op, operands } = instruction;
    if (op === SpvOp.Capability) this.capabilities.push(operands[0]);
    else if (op === SpvOp.Extension) this.extensions.push(textAt(operands, 0));
    else if (op === SpvOp.Name) this.names.set(operands[0], textAt(operands, 1));
    else if (op === SpvOp.Decorate) this.#decorate(operands[0], -1, operands.subarray(1));
    else if (op === SpvOp.MemberDecorate)
      this.#decorate(operands[0], operands[1], operands.subarray(2));
    else if (op === SpvOp.ExecutionMode || op === SpvOp.ExecutionModeId)
      this.executionModes.push(operands);
    else if (op === SpvOp.ExtInstImport && textAt(operands, 1) === 'GLSL.std.450')
      this.glslInstructions = operands[0];
    else if (op >= SpvOp.TypeVoid && op <= SpvOp.TypeFunction)
      this.#define(operands[0], instruction);
    else if ((op >= SpvOp.ConstantTrue && op <= SpvOp.SpecConstantOp) || op === SpvOp.Variable)
      this.#define(operands[1], instruction);
    else if (op === SpvOp.EntryPoint) {
      const name = textAt(operands, 2);
      const interfaceIds = operands.subarray(3 + (Buffer.byteLength(name) >>> 2));
      this.entryPoints.push({ model: operands[0], id: operands[1], name, interfaceIds });
    }
  }

  #define(id: number, instruction: Instruction): void {
    if (!(id < this.words[3]) || this.globals.has(id))
      refuseSpirv(`is damaged: %${id} is out of bounds or defined twice`);
    this.globals.set(id, instruction);
  }
}
