/** One access to memory, and which pairs of them need no dependency. */
import type { QueueClock } from '../objects/queue-clock.js';
import type { TexelBox } from '../objects/subresources.js';
import { type Clock, timeIn } from '../tracking/reach.js';
import { STAGELESS, stageSet } from '../vulkan/scopes.js';
import { USAGES, WRITES } from '../vulkan/usages.js';

/** Layout transitions and event commands, which no stage or access mask names. */
export const STAGELESS_USAGE = USAGES.length;
export const STAGE_OF_USAGE = [...USAGES.map(({ stage }) => stageSet(stage)), STAGELESS];

/** The lowest usage in a mask. */
export function firstUsage(usages: number): number {
  return 31 - Math.clz32(usages & -usages);
}

export function isWriteUsage(usage: number): boolean {
  return usage === STAGELESS_USAGE || (WRITES & (1 << usage)) !== 0;
}

/** A command of a submission. */
export interface Command {
  readonly queue: QueueClock;
  readonly callId: number;
  readonly commandBuffer: string;
  readonly number: number;
  readonly source: object | undefined;
}

/** A dependency out of a render pass: what it takes in there, and the point that it is outside. */
export interface Exit {
  readonly clock: Clock;
  readonly point: Point;
}

/** One instance of a render pass or dynamic rendering. */
export class PassInstance {
  isOpen = true;
  readonly exits: Exit[] = [];
}

/** A moment in a queue's past; see ordering.ts. */
export interface Point {
  readonly time: number;
  /** Its class on the queue, and its class within its render pass; -1 where it has none. */
  readonly klass: number;
  readonly local: number;
  readonly pass: PassInstance | null;
}

/** Whether a clock holds a point. One of a pass that has ended may be there by way of an exit. */
export function holds(
  clock: Clock,
  point: Point,
  klass = point.klass,
  local = point.local,
): boolean {
  const { time, pass } = point;
  if (local >= 0 && pass?.isOpen) return timeIn(clock, local) >= time;
  if (klass >= 0 && timeIn(clock, klass) >= time) return true;
  if (local < 0 || !pass) return false;
  for (const exit of pass.exits) {
    if (timeIn(exit.clock, local) >= time && holds(clock, exit.point)) return true;
  }
  return false;
}

export const enum Role {
  Plain,
  Atomic,
  /** One that may not happen at all, and so vouches for nothing before it. */
  Guessed,
  /** The rest go through an attachment. This one is an automatic layout transition. */
  Transition,
  Load,
  /** Tests, blends, writes, clears and resolves, which keep to rasterization order. */
  Raster,
  Input,
  Store,
}

export class Access implements Point {
  klass = -1;
  local = -1;
  /** For a write: the classes in which global barriers make it available. */
  availableClass = -1;
  localAvailableClass = -1;
  readonly isWrite: boolean;

  constructor(
    readonly command: Command,
    readonly usage: number,
    readonly time: number,
    /** Rises in the order of judging, and is equal for accesses that one command makes at once. */
    readonly turn: number,
    readonly role: Role,
    readonly pass: PassInstance | null,
    readonly subpass: number,
    /** Null if it takes all of each row that it touches. */
    readonly box: TexelBox | null,
  ) {
    this.isWrite = isWriteUsage(usage);
  }
}

function areBothAtomic(a: Access, b: Access): boolean {
  return a.role === Role.Atomic && b.role === Role.Atomic;
}

function shareAttachment(a: Access, b: Access): boolean {
  return a.role >= Role.Transition && b.role >= Role.Transition && a.pass === b.pass;
}

/** Whether two accesses to the same memory, one of them a write, need a dependency. */
export function needsDependency(earlier: Access, later: Access): boolean {
  if (!shareAttachment(earlier, later)) return !areBothAtomic(earlier, later);
  if (later.role === Role.Store) return false;
  if (later.role === Role.Transition) return true;
  const isSameSubpass = earlier.subpass === later.subpass;
  // A load precedes every subpass, but what it writes reaches another only through a dependency.
  if (earlier.role === Role.Load) return earlier.isWrite && !isSameSubpass;
  return !(isSameSubpass && earlier.role === Role.Raster && later.role === Role.Raster);
}

/** Whether `later` is safe from `earlier` once it is safe from `between`. */
export function standsBetween(earlier: Access, between: Access, later: Access): boolean {
  if (between.turn <= earlier.turn || between.role === Role.Guessed) return false;
  const follows =
    earlier.isWrite || between.isWrite
      ? needsDependency(earlier, between)
      : earlier.role === Role.Load && shareAttachment(earlier, between);
  const leads =
    between.isWrite || later.isWrite
      ? !areBothAtomic(between, later)
      : between.role === Role.Load && shareAttachment(between, later);
  return follows && leads;
}

function exitsCover(newer: Access, older: Access): boolean {
  const takes = ({ clock }: Exit, { time }: Access, local: number): boolean =>
    local >= 0 && timeIn(clock, local) >= time;
  return (newer.pass?.exits ?? []).every(
    (exit) =>
      !takes(exit, newer, newer.local) ||
      older.pass?.exits.some(
        (other) =>
          other.point.klass === exit.point.klass &&
          takes(other, older, older.local) &&
          (takes(other, older, older.localAvailableClass) ||
            !takes(exit, newer, newer.localAvailableClass)),
      ),
  );
}

/** For two reads, or two atomics: whether all that is safe from the newer is safe from the older. */
export function supersedes(newer: Access, older: Access): boolean {
  if (
    STAGE_OF_USAGE[newer.usage] !== STAGE_OF_USAGE[older.usage] ||
    newer.command.queue !== older.command.queue ||
    (newer.box !== null && !contains(newer.box, older.box))
  )
    return false;
  if (newer.pass === null) return true;
  if (newer.pass === older.pass)
    return newer.role === older.role && newer.subpass === older.subpass;
  return newer.pass.isOpen
    ? newer.local < 0 && newer.role < Role.Transition
    : exitsCover(newer, older);
}

/** Boxes are compared in x and z only, since histories are kept by row. */
export function overlap(a: TexelBox | null, b: TexelBox | null): boolean {
  return (
    a === null ||
    b === null ||
    (a.low[0] < b.high[0] && b.low[0] < a.high[0] && a.low[2] < b.high[2] && b.low[2] < a.high[2])
  );
}

export function contains(outer: TexelBox | null, inner: TexelBox | null): boolean {
  return (
    outer === null ||
    (inner !== null &&
      outer.low[0] <= inner.low[0] &&
      outer.low[2] <= inner.low[2] &&
      outer.high[0] >= inner.high[0] &&
      outer.high[2] >= inner.high[2])
  );
}

/** Whether some boxes together cover all that `a` and `b` have in common. */
export function coverOverlap(
  boxes: readonly TexelBox[],
  a: TexelBox | null,
  b: TexelBox | null,
): boolean {
  const bound = (pick: (...values: number[]) => number, side: 'low' | 'high', axis: number) =>
    pick(...[a, b].map((box) => box?.[side][axis] ?? (side === 'low' ? 0 : Infinity)));
  const [left, right] = [bound(Math.max, 'low', 0), bound(Math.min, 'high', 0)];
  const [near, far] = [bound(Math.max, 'low', 2), bound(Math.min, 'high', 2)];
  const fromLeft = boxes.toSorted((one, other) => one.low[0] - other.low[0]);
  // A gap that does not start at the near side starts behind some box.
  return [near, ...new Set(boxes.map(({ high }) => high[2]))].every((z) => {
    if (z < near || z >= far) return true;
    let reached = left;
    for (const { low, high } of fromLeft) {
      if (low[2] <= z && z < high[2] && low[0] <= reached) reached = Math.max(reached, high[0]);
    }
    return reached >= right;
  });
}
