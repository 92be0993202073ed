/** What a command needs of earlier ones, and the dependencies that are placed to meet it. */
import {
  type Access,
  type Command,
  firstUsage,
  STAGE_OF_USAGE,
  STAGELESS_USAGE,
} from '../hazards/access.js';
import type { Resource } from '../objects/resource.js';
import { Header, Op } from '../tape/ops.js';
import { accesses, ALL_COMMANDS, type Bits, stages } from '../vulkan/masks.js';
import { USAGES, WRITES } from '../vulkan/usages.js';

/** In a mask of usages here: a layout transition that the program or a render pass makes. */
export const ANY_STAGE = 1 << STAGELESS_USAGE;

/** A command outside passes, a whole pass, or a secondary: what nothing can be placed within. */
export interface Unit {
  /** Its position among those that touch memory. */
  readonly index: number;
  /** On the tape. */
  readonly start: number;
  end: number;
  readonly firstCommand: number;
  lastCommand: number;
  /** Of its first access. */
  readonly time: number;
}

export interface LayoutChange {
  readonly from: number;
  readonly to: number;
}

/** One barrier. The range is in bytes or in subresources. */
export class Need {
  /** Usages. */
  src = 0;
  dst = 0;
  /** The first pair of accesses that asked for it. Keeping all of each would slow the collector. */
  earlier: Command | null = null;
  earlierUsage = 0;
  later: Command | null = null;
  laterUsage = 0;

  constructor(
    readonly resource: Resource,
    public start: number,
    public end: number,
    /** The last unit that it waits for. */
    public producer: Unit,
    readonly change: LayoutChange | null,
  ) {}

  nameEarlier({ command, usage }: Access): void {
    this.earlier = command;
    this.earlierUsage = usage;
  }

  nameLater({ command, usage }: Access): void {
    this.later = command;
    this.laterUsage = usage;
  }

  /** A write that only follows reads needs order and nothing else. */
  get isOnlyOrder(): boolean {
    return !this.change && (this.src & (WRITES | ANY_STAGE)) === 0;
  }
}

/** Barriers between two places. With no work between those, it is a pipeline barrier. */
export interface Placed {
  readonly producer: Unit;
  readonly consumer: Unit;
  readonly needs: Need[];
  readonly isSplit: boolean;
}

/** The stages of some usages, as a scope. */
export function scopeOfUsages(usages: number): number {
  let scope = 0;
  for (let rest = usages; rest !== 0; rest &= rest - 1) scope |= STAGE_OF_USAGE[firstUsage(rest)];
  return scope;
}

interface UsageMasks {
  readonly stage: Bits;
  readonly access: Bits;
}

const knownMasks = new Map<number, UsageMasks>();
/** By usage. */
const SINGLE_MASKS = Array.from({ length: 32 }, (_, usage) => findMasks(1 << usage));

/** The narrowest masks that name some usages. */
export function masksOf(usages: number): UsageMasks {
  return usages !== 0 && (usages & (usages - 1)) === 0
    ? SINGLE_MASKS[firstUsage(usages)]
    : findMasks(usages);
}

function findMasks(usages: number): UsageMasks {
  let masks = knownMasks.get(usages);
  if (masks) return masks;
  const named = USAGES.filter(({ bit }) => usages & bit);
  masks = {
    stage: usages & ANY_STAGE ? ALL_COMMANDS : stages.named(...named.map(({ stage }) => stage)),
    access: accesses.named(...named.map(({ access }) => access)),
  };
  knownMasks.set(usages, masks);
  return masks;
}

export function callOf(header: number): number {
  return (header >>> Header.CallShift) & Header.CallMask;
}

/** Whether a word is a whole command, which has only set state. */
export function isBareState(header: number, nextWord: number): boolean {
  return (header & Header.OpMask) === (Op.FirstNote as number) && callOf(nextWord) !== 0;
}

/** A secondary ends a command too, so that barriers can stand between those of one call. */
export function endOfCommand(words: Int32Array, from: number, length: number): number {
  let at = from;
  for (;;) {
    const op: Op = words[at] & Header.OpMask;
    at += words[at] >>> Header.LengthShift;
    if (at >= length || op === Op.ExecuteCommands) return at;
    if (callOf(words[at]) !== 0) return at;
  }
}

/** The position of the op that ends the pass, or suspends it; else that of the last op. */
export function endOfPass(words: Int32Array, from: number, length: number): number {
  for (let at = from; ;) {
    const op: Op = words[at] & Header.OpMask;
    const next = at + (words[at] >>> Header.LengthShift);
    if (op === Op.EndRendering || op === Op.EndRenderPass || next >= length) return at;
    at = next;
  }
}
