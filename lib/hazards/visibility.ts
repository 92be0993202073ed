/** Whether a write has been made available, and visible to a later access. */
import { type Clock, timeIn } from '../tracking/reach.js';
import { type Access, type History, type Points, type RangeBarrier, Segment } from './history.js';
import type { Ordering } from './ordering.js';

/** Whether an availability operation for the segment's write is in `clock`. */
export function isAvailable(
  ordering: Ordering,
  write: Access,
  available: Points | null,
  clock: Clock,
): boolean {
  const klass = ordering.availableClass[write.usage];
  if (klass >= 0 && timeIn(clock, klass) >= write.time) return true;
  for (let each = available; each !== null; each = each.next) {
    if (timeIn(clock, each.point.klass) >= each.point.time) return true;
  }
  return false;
}

export function isInFirstAccessScope(
  ordering: Ordering,
  write: Access,
  srcUsages: number,
  clock: Clock,
): boolean {
  return (srcUsages & (1 << write.usage)) !== 0 && ordering.covers(clock, write.usage, write.time);
}

export function applyBarrier(
  ordering: Ordering,
  segment: Segment,
  barrier: RangeBarrier,
  settled: number,
): Segment {
  const { write } = segment;
  if (write?.command.queue !== barrier.queue) return segment;
  let { available, visible } = segment;
  if (isInFirstAccessScope(ordering, write, barrier.srcUsages, barrier.clock)) {
    let same = available;
    while (same && same.point.klass !== barrier.point.klass) same = same.next;
    if (!same) available = { point: barrier.point, next: available };
    visible |= barrier.dstUsages;
  } else if (isAvailable(ordering, write, available, barrier.clock)) {
    visible |= barrier.dstUsages;
  }
  return new Segment(segment.start, segment.end, write, available, visible, settled, segment.reads);
}

export function isVisible(ordering: Ordering, segment: Segment, usage: number): boolean {
  const { write, visible, available } = segment;
  return (
    (visible & (1 << usage)) !== 0 ||
    (write !== null && isAvailable(ordering, write, available, ordering.visible[usage]))
  );
}

/**
 * Takes in the wide barriers that the segment has not met: all of them, or with a `usage` only
 * until the write is visible to that. Each is taken in once, and most never need to be.
 */
export function settle(
  ordering: Ordering,
  { wide }: History,
  segment: Segment,
  usage = -1,
): Segment {
  if (wide.length === 0 || segment.write === null) return segment;
  let next = 0;
  for (let high = wide.length; next < high;) {
    const middle = (next + high) >>> 1;
    if (wide[middle].point.time > segment.settled) high = middle;
    else next = middle + 1;
  }
  let result = segment;
  for (; next < wide.length && (usage < 0 || !isVisible(ordering, result, usage)); next++) {
    const barrier = wide[next];
    // A wide barrier's ends are made ends of segments, so one is inside it or outside.
    if (barrier.start <= segment.start && segment.end <= barrier.end)
      result = applyBarrier(ordering, result, barrier, barrier.point.time);
  }
  return result;
}
