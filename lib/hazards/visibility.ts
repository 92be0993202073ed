/** Whether a write has been made available, and visible to a later access. */
import type { Clock } from '../tracking/reach.js';
import { type Access, holds, type Point } from './access.js';
import { type History, type Points, type RangeBarrier, Write } from './history.js';
import type { Ordering } from './ordering.js';

/** Whether an availability operation for the write is in `clock`. */
export function isAvailable({ access, available }: Write, clock: Clock): boolean {
  if (
    access.availableClass >= 0 &&
    holds(clock, access, access.availableClass, access.localAvailableClass)
  )
    return true;
  for (let each = available; each !== null; each = each.next) {
    if (holds(clock, each.point)) return true;
  }
  return false;
}

export function isInFirstAccessScope(write: Access, srcUsages: number, clock: Clock): boolean {
  return (srcUsages & (1 << write.usage)) !== 0 && holds(clock, write);
}

export function isVisible(ordering: Ordering, write: Write, usage: number): boolean {
  return (write.visible & (1 << usage)) !== 0 || isAvailable(write, ordering.visibleTo(usage));
}

/** Beyond so many points, those that other passes have left go. That can only add false alarms. */
const MOST_POINTS = 32;

/** The earliest of a class is enough. */
function withAvailability({ access, available }: Write, point: Point): Points | null {
  let count = 0;
  for (let each = available; each !== null; each = each.next, count++) {
    const { klass, local, pass } = each.point;
    if (klass === point.klass && local === point.local && pass === point.pass) return available;
  }
  if (count < MOST_POINTS) return { point, next: available };
  let kept: Points = { point, next: null };
  for (let each = available; each !== null; each = each.next) {
    const { pass } = each.point;
    if (!pass || pass.isOpen || pass === access.pass) kept = { point: each.point, next: kept };
  }
  return kept;
}

/** Gives the write as the barrier leaves it, in front of `next`. */
export function applyBarrier(write: Write, barrier: RangeBarrier, next: Write | null): Write {
  const { access } = write;
  const { clock, point, ownSubpass } = barrier;
  let { available, visible } = write;
  if (access.command.queue === barrier.queue) {
    const isTaken =
      isInFirstAccessScope(access, barrier.srcUsages, clock) &&
      (ownSubpass < 0 || (access.pass === point.pass && access.subpass === ownSubpass));
    if (isTaken || isAvailable(write, clock)) {
      // Inside a subpass, only the point knows where the write has become visible.
      if (isTaken || point.pass) available = withAvailability(write, point);
      if (!point.pass) visible |= barrier.dstUsages;
    }
  }
  return new Write(access, available, visible, barrier.turn, next);
}

/**
 * Takes in the wide barriers that a write to some segment has not met: all of them, or with an
 * `ordering` only until it is visible to `usage`. Each is taken in once, and most never need to be.
 */
export function settle(
  { wide }: History,
  position: number,
  write: Write,
  ordering: Ordering | null,
  usage: number,
): Write {
  let next = 0;
  for (let high = wide.length; next < high;) {
    const middle = (next + high) >>> 1;
    if (wide[middle].turn > write.settled) high = middle;
    else next = middle + 1;
  }
  let result = write;
  for (; next < wide.length && !(ordering && isVisible(ordering, result, usage)); next++) {
    const barrier = wide[next];
    // A wide barrier's ends are made ends of segments, so one is inside it or outside.
    if (barrier.start <= position && position < barrier.end)
      result = applyBarrier(result, barrier, write.next);
  }
  return result;
}
