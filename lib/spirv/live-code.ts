/** The blocks of a function that can still run once its module is specialized. */
import type { Constants, Value } from './constants.js';
import { SpvOp } from './grammar.js';
import type { Instruction, SpirvModule } from './module.js';

export type Range = readonly [start: number, end: number];

interface Block {
  readonly start: number;
  end: number;
  branch?: Instruction;
  /** The labels that it may go on to; undefined until it is known to run. */
  next?: readonly number[];
}

function targetsOf(
  module: SpirvModule,
  { branch }: Block,
  valueOf: (id: number) => Value,
): number[] {
  if (!branch) return [];
  const { op, operands } = branch;
  if (op === SpvOp.Branch) return [operands[0]];
  const chosen = valueOf(operands[0]);
  if (op === SpvOp.BranchConditional)
    return chosen === undefined ? [operands[1], operands[2]] : [operands[chosen ? 1 : 2]];
  const bits = Math.min(module.global(module.typeOf(operands[0])).operands.at(1) ?? 32, 64);
  const width = bits > 32 ? 2 : 1;
  const targets = [operands[1]];
  for (let at = 2; at + width < operands.length; at += width + 1) {
    const literal = BigInt(operands[at]) | (width > 1 ? BigInt(operands[at + 1]) << 32n : 0n);
    if (chosen === BigInt.asUintN(bits, literal)) return [operands[at + width]];
    if (chosen === undefined) targets.push(operands[at + width]);
  }
  return targets;
}

function splitIntoBlocks(module: SpirvModule, [start, end]: Range): Map<number, Block> {
  const blocks = new Map<number, Block>();
  let open: Block | undefined;
  module.forEach(start, end, (op, at, next) => {
    if (open && op >= SpvOp.Branch && op <= SpvOp.Switch)
      open.branch = { op, operands: module.words.subarray(at, next) };
    if (op !== SpvOp.Label) return;
    if (open) open.end = at - 1;
    blocks.set(module.words[at], (open = { start: at - 1, end }));
  });
  return blocks;
}

/** Reverse post-order: each block comes after all that lead to it, loops apart. */
function inFlowOrder(module: SpirvModule, blocks: Map<number, Block>): [number, Block][] {
  const finished: [number, Block][] = [];
  const seen = new Set<number>();
  const path: { label: number; block: Block; targets: number[] }[] = [];
  const enter = (label: number): void => {
    const block = blocks.get(label);
    if (!block || seen.has(label)) return;
    seen.add(label);
    path.push({ label, block, targets: targetsOf(module, block, () => undefined) });
  };
  enter(blocks.keys().next().value ?? 0);
  for (let last = path.at(-1); last; last = path.at(-1)) {
    const target = last.targets.pop();
    if (target !== undefined) enter(target);
    else {
      finished.push([last.label, last.block]);
      path.pop();
    }
  }
  return finished.reverse();
}

/** Definitions come before their uses. Values that the dead branches made constant go to `constants`. */
export function liveBlocks(module: SpirvModule, constants: Constants, body: Range): Range[] {
  const { words } = module;
  const blocks = splitIntoBlocks(module, body);
  const order = inFlowOrder(module, blocks);
  const positions = new Map(order.map(([label], position) => [label, position]));
  const reached = new Set(order.slice(0, 1).map(([label]) => label));

  function valueOfPhi(label: number, start: number, end: number): Value {
    const values = new Set<Value>();
    for (let at = start + 2; at + 1 < end; at += 2) {
      const from = words[at + 1];
      // What comes round a loop is not known yet.
      if ((positions.get(from) ?? -1) >= (positions.get(label) ?? 0)) return undefined;
      if (blocks.get(from)?.next?.includes(label)) values.add(constants.value(words[at]));
    }
    return values.size === 1 ? [...values][0] : undefined;
  }

  for (const [label, block] of order) {
    if (!reached.has(label)) continue;
    module.forEach(block.start, block.end, (op, start, end) => {
      if (op === SpvOp.Phi) constants.settle(words[start + 1], valueOfPhi(label, start, end));
    });
    block.next = targetsOf(module, block, (id) => constants.value(id));
    for (const target of block.next) reached.add(target);
  }
  return order.filter(([label]) => reached.has(label)).map(([, { start, end }]) => [start, end]);
}
