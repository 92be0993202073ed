/** An index of a SPIR-V module. It checks the structure that reflection walks, not the code. */
import { OpcodesByOperands } from '../generated/spirv-operands.js';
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

/** Given an instruction's opcode and the range of its operands in the module's words. */
export type Visitor = (op: SpvOp, start: number, end: number) => void;

/** The largest id bound that SPIR-V's universal limits allow. */
const MOST_IDS = 0x400000;
const MOST_MEMBERS = 0x4000;

const PATTERNS = new Map<number, string>();
for (const [pattern, opcodes] of Object.entries(OpcodesByOperands))
  for (const opcode of opcodes) PATTERNS.set(opcode, pattern);

/** As `OpcodesByOperands` spells it; empty for an unknown instruction. */
export function patternOf(op: SpvOp): string {
  return PATTERNS.get(op) ?? '';
}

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
  /** The imported sets of instructions that only annotate. */
  readonly #annotationSets = new Set<number>();
  readonly #decorations = new Map<number, Map<number, number>>();
  /** By id, where the operands of the instruction that defines it start; 0 if none does. */
  readonly #definitions: Uint32Array;

  constructor(readonly words: Uint32Array) {
    if (words[1] >>> 16 !== 1) refuseSpirv('is damaged: its version is not 1.x');
    if (words[3] === 0 || words[3] > MOST_IDS)
      refuseSpirv('is damaged: its id bound is out of range');
    this.minorVersion = (words[1] >>> 8) & 0xff;
    this.#definitions = new Uint32Array(words[3]);
    let open = null as { id: number; start: number } | null;
    this.forEach(HEADER_WORDS, words.length, (op, start, end) => {
      const id = this.#define(op, start, end);
      if (open) {
        if (op !== SpvOp.FunctionEnd) return;
        this.functions.set(open.id, [open.start, start - 1]);
        open = null;
      } else if (op === SpvOp.Function) {
        open = { id, start: end };
      } else {
        this.#index({ op, operands: words.subarray(start, end) }, id);
      }
    });
    if (open) refuseSpirv('is truncated: it ends inside a function');
    if (this.entryPoints.length === 0)
      refuseSpirv('has no entry point: it is truncated, or only a library');
    for (const { id } of this.entryPoints) this.bodyOf(id);
  }

  forEach(start: number, end: number, visit: Visitor): void {
    for (let at = start; at < end;) {
      const length = this.words[at] >>> 16;
      if (length === 0) refuseSpirv(`is damaged: the instruction at word ${at} has no length`);
      if (at + length > end)
        refuseSpirv(`is truncated: the instruction at word ${at} runs past the end`);
      visit(this.words[at] & 0xffff, at + 1, at + length);
      at += length;
    }
  }

  /** Gives the ids that an instruction takes as values, which its type and result are not. */
  forEachId(op: SpvOp, start: number, end: number, visit: (id: number) => void): void {
    const { words } = this;
    const isExtended = op === SpvOp.ExtInst || op === SpvOp.ExtInstWithForwardRefsKHR;
    if (isExtended && this.#annotationSets.has(words[start + 2])) return;
    const pattern = patternOf(op);
    for (let i = 0; i < pattern.length; i++) {
      const letter = pattern[i];
      if (letter === 'i' || letter === 'c') visit(words[start + i]);
      else if (letter === 'I' || letter === 'M')
        for (let at = start + i + (letter === 'M' ? 1 : 0); at < end; at++) visit(words[at]);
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

  /** Where the operands of the instruction that defines `id` start. */
  placeOf(id: number): number {
    return this.#definitions[id] || refuseSpirv(`is damaged: %${id} is used but not defined`);
  }

  definition(id: number): Instruction {
    const start = this.placeOf(id);
    const first = this.words[start - 1];
    return { op: first & 0xffff, operands: this.words.subarray(start, start - 1 + (first >>> 16)) };
  }

  /** The id of a value's type. */
  typeOf(value: number): number {
    return this.words[this.placeOf(value)];
  }

  /** The decoration's first operand, or 0 if it has none; undefined if it is absent. */
  decoration(id: number, decoration: Decoration, member = -1): number | undefined {
    return this.#decorations.get(id * MOST_MEMBERS + member + 1)?.get(decoration);
  }

  /** The operands of each of an entry point's execution modes, from the mode on. */
  modesOf(entry: EntryPoint): Uint32Array[] {
    return this.executionModes.filter(([id]) => id === entry.id).map((mode) => mode.subarray(1));
  }

  #decorate(id: number, member: number, decoration: number, value = 0): void {
    const key = id * MOST_MEMBERS + member + 1;
    const all = this.#decorations.get(key) ?? new Map<number, number>();
    this.#decorations.set(key, all.set(decoration, value));
  }

  #decorateAsGroup({ op, operands }: Instruction): void {
    const step = op === SpvOp.GroupDecorate ? 1 : 2;
    for (const [decoration, value] of this.#decorations.get(operands[0] * MOST_MEMBERS) ?? []) {
      for (let i = 1; i + step <= operands.length; i += step)
        this.#decorate(operands[i], step === 1 ? -1 : operands[i + 1], decoration, value);
    }
  }

  #index(instruction: Instruction, id: number): void {
    const { op, operands } = instruction;
    if (op === SpvOp.Capability) this.capabilities.push(operands[0]);
    else if (op === SpvOp.Extension) this.extensions.push(textAt(operands, 0));
    else if (op === SpvOp.Name) this.names.set(operands[0], textAt(operands, 1));
    else if (op === SpvOp.Decorate) this.#decorate(operands[0], -1, operands[1], operands.at(2));
    else if (op === SpvOp.MemberDecorate)
      this.#decorate(operands[0], operands[1], operands[2], operands.at(3));
    else if (op === SpvOp.GroupDecorate || op === SpvOp.GroupMemberDecorate)
      this.#decorateAsGroup(instruction);
    else if (op === SpvOp.ExecutionMode || op === SpvOp.ExecutionModeId)
      this.executionModes.push(operands);
    else if (op === SpvOp.ExtInstImport) {
      if (/^NonSemantic\.|DebugInfo/.test(textAt(operands, 1))) this.#annotationSets.add(id);
    } else if (op === SpvOp.EntryPoint) {
      const name = textAt(operands, 2);
      const interfaceIds = operands.subarray(3 + (Buffer.byteLength(name) >>> 2));
      this.entryPoints.push({ model: operands[0], id: operands[1], name, interfaceIds });
    } else if (id !== 0) this.globals.set(id, instruction);
  }

  /** Gives the instruction's result, or 0. */
  #define(op: SpvOp, start: number, end: number): number {
    const pattern = patternOf(op);
    const hasRest = pattern.endsWith('I') || pattern.endsWith('M');
    if (end - start < pattern.length - (hasRest ? 1 : 0))
      refuseSpirv(`is damaged: the instruction at word ${start - 1} is too short`);
    const position = pattern.indexOf('r');
    if (position < 0) return 0;
    const id = this.words[start + position];
    if (id === 0 || this.#definitions[id] !== 0)
      refuseSpirv(`is damaged: %${id} is out of bounds or defined twice`);
    this.#definitions[id] = start;
    return id;
  }
}
