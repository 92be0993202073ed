/** Checks accesses against the history of their memory, and adds them to it. */
import type { Cell, Journal } from '../base/journal.js';
import type { QueueClock } from '../objects/queue-clock.js';
import type { Resource } from '../objects/resource.js';
import type { Clock } from '../tracking/reach.js';
import { type Access, holds, needsDependency, overlap, STAGELESS_USAGE } from './access.js';
import { History, newForkId, type RangeBarrier, Segment, Write } from './history.js';
import type { Ordering } from './ordering.js';
import { isShielded, takeInReads, withRead, withWrite } from './recorded.js';
import {
  applyBarrier,
  isAvailable,
  isInFirstAccessScope,
  isVisible,
  settle,
} from './visibility.js';

/** Two accesses that nothing orders. The range is in bytes, or in rows of texels. */
export interface Conflict {
  readonly resource: Resource;
  readonly start: number;
  readonly end: number;
  readonly earlier: Access;
  readonly later: Access;
}

/** Where some commands are judged: on a real queue, ahead of a held one, or within a recording. */
export interface Venue {
  readonly queue: QueueClock;
  /** Null if nothing need be undone. */
  readonly journal: Journal | null;
  /** By queue index: the work that had been seen to finish when these commands were submitted. */
  readonly seen: Clock;
  /** Whether the dependencies and accesses of a render pass object order anything outside it. */
  readonly creditsRenderPasses: boolean;
  cellOf(resource: Resource): Cell<unknown>;
  /** The history to go on from, and else what a new one starts with. */
  pastOf(resource: Resource): History | null;
  readonly firstWrite: Write | null;
  onWrite?(resource: Resource, access: Access): void;
  /** Unless this throws, the later access goes ahead. */
  onConflict(conflict: Conflict): void;
}

/** A layout transition, which happens between the two scopes of its dependency. */
export interface Transition {
  readonly write: Write;
  readonly clock: Clock;
  readonly srcUsages: number;
  /** Set to hear of earlier transitions too, which it follows anyway. */
  readonly meetsAll?: boolean;
}

export class AccessChecker {
  /** That of the queue, or of the current subpass. */
  ordering: Ordering;
  private readonly venue: Venue;
  private readonly queue: QueueClock;
  private readonly id = newForkId();
  /** What is being worked on. */
  private resource!: Resource;
  private history!: History;
  private access!: Access;
  private start = 0;
  private end = 0;
  #transition: Transition | null = null;
  private hasUnsettled = false;
  /** Null unless conflicts are only being counted. */
  private unheardConflicts: number | null = null;

  constructor(venue: Venue, ordering: Ordering) {
    this.venue = venue;
    this.queue = venue.queue;
    this.ordering = ordering;
  }

  historyOf(resource: Resource): History {
    const cell = this.venue.cellOf(resource);
    const history = cell.value as History | null;
    return history?.submission === this.id ? history : this.fork(resource, cell);
  }

  check(resource: Resource, history: History, start: number, end: number, access: Access): void {
    if (access.isWrite) {
      // The command's own reads would hide earlier ones.
      takeInReads(history, access.turn);
      this.venue.onWrite?.(resource, access);
    }
    this.resource = resource;
    this.history = history;
    this.access = access;
    this.start = start;
    this.end = end;
    this.hasUnsettled = false;
    history.forEach(start, end, AccessChecker.check, this);
    if (this.hasUnsettled as boolean) history.update(start, end, AccessChecker.settle, this);
  }

  /** Whether a read has no conflict. The venue hears of none. */
  isClear(resource: Resource, history: History, start: number, end: number, read: Access): boolean {
    this.unheardConflicts = 0;
    this.check(resource, history, start, end, read);
    const isClear = this.unheardConflicts === 0;
    this.unheardConflicts = null;
    return isClear;
  }

  record(history: History, start: number, end: number, access: Access): void {
    if (access.isWrite) {
      this.recordWrite(history, start, end, new Write(access, null, 0, access.turn, null));
    } else {
      takeInReads(history);
      history.update(start, end, withRead, access);
    }
  }

  transition(resource: Resource, start: number, end: number, transition: Transition): void {
    const history = this.historyOf(resource);
    this.#transition = transition;
    this.check(resource, history, start, end, transition.write.access);
    this.#transition = null;
    this.recordWrite(history, start, end, transition.write);
  }

  /** For a barrier that is placed for this very write: it is now visible to a usage. */
  show(resource: Resource, start: number, end: number, shown: Access, usage: number): void {
    const change = ({ access, available, visible, settled }: Write, next: Write | null): Write =>
      new Write(
        access,
        available,
        access === shown ? visible | (1 << usage) : visible,
        settled,
        next,
      );
    this.historyOf(resource).update(start, end, mapWrites, change);
  }

  barrier(resource: Resource, barrier: RangeBarrier): void {
    const { start, end } = barrier;
    const history = this.historyOf(resource);
    // The classes of a subpass mean nothing once its pass has ended.
    if (barrier.point.pass || history.isNarrow(start, end)) {
      history.update(start, end, passBarrier, { history, barrier });
    } else {
      history.update(start, start + 1, unchanged, null);
      history.update(end - 1, end, unchanged, null);
      history.wide.push(barrier);
    }
  }

  private fork(resource: Resource, cell: Cell<unknown>): History {
    const venue = this.venue;
    const history = new History(this.id, venue.pastOf(resource), venue.firstWrite);
    history.isQuiet = history.lastWrites.every((time, queue) => time <= venue.seen[queue]);
    if (history.aside.isLong) takeInReads(history);
    if (venue.journal) venue.journal.set(cell, history);
    else cell.value = history;
    return history;
  }

  private recordWrite(history: History, start: number, end: number, write: Write): void {
    const { lastWrites } = history;
    const { index } = this.queue;
    while (lastWrites.length <= index) lastWrites.push(0);
    lastWrites[index] = write.access.time;
    history.isQuiet = false;
    takeInReads(history);
    history.update(start, end, withWrite, write);
  }

  private isRival(earlier: Access, later: Access): boolean {
    return (
      earlier.time > this.venue.seen[earlier.command.queue.index] &&
      overlap(earlier.box, later.box) &&
      needsDependency(earlier, later)
    );
  }

  private isOrdered(read: Access, later: Access): boolean {
    if (read.command.queue !== this.queue) return false;
    const transition = this.#transition;
    return transition ? holds(transition.clock, read) : this.ordering.precedes(read, later.usage);
  }

  private isSafe(write: Write, later: Access, position: number): boolean {
    const { access } = write;
    if (access.command.queue !== this.queue) return false;
    const { ordering } = this;
    const history = this.history;
    const transition = this.#transition;
    if (transition) {
      // Transitions on one queue happen in submission order.
      return (
        (access.usage === STAGELESS_USAGE && !transition.meetsAll) ||
        isInFirstAccessScope(access, transition.srcUsages, transition.clock) ||
        isAvailable(settle(history, position, write, null, 0), transition.clock)
      );
    }
    if (isVisible(ordering, write, later.usage)) return true;
    const settled = settle(history, position, write, ordering, later.usage);
    if (settled === write) return false;
    this.hasUnsettled = true;
    return isVisible(ordering, settled, later.usage);
  }

  /** For a pair that this queue's barriers do not order. */
  private suspect(segment: Segment, earlier: Access, later: Access): void {
    const clock = this.#transition?.clock ?? null;
    if (this.ordering.hasAcquired(earlier.command.queue, earlier.time, clock, later.usage)) return;
    const isWithinPass = later.pass !== null && earlier.pass === later.pass;
    if (isShielded(segment, earlier, later, isWithinPass || this.venue.creditsRenderPasses)) return;
    if (this.unheardConflicts !== null) {
      this.unheardConflicts++;
      return;
    }
    this.venue.onConflict({
      resource: this.resource,
      start: Math.max(this.start, segment.start),
      end: Math.min(this.end, segment.end),
      earlier,
      later,
    });
  }

  private static check(this: void, segment: Segment, checker: AccessChecker): void {
    const { access } = checker;
    for (let each = access.isWrite ? segment.reads : null; each !== null; each = each.next) {
      if (checker.isRival(each.access, access) && !checker.isOrdered(each.access, access))
        checker.suspect(segment, each.access, access);
    }
    for (let each = segment.writes; each !== null; each = each.next) {
      if (checker.isRival(each.access, access) && !checker.isSafe(each, access, segment.start))
        checker.suspect(segment, each.access, access);
    }
  }

  private static settle(
    this: void,
    segment: Segment,
    { history, ordering, access }: AccessChecker,
  ): Segment {
    return mapWrites(segment, (write, next) =>
      settle(history, segment.start, write, ordering, access.usage).before(next),
    );
  }
}

function passBarrier(
  segment: Segment,
  { history, barrier }: { history: History; barrier: RangeBarrier },
): Segment {
  return mapWrites(segment, (write, next) =>
    applyBarrier(settle(history, segment.start, write, null, 0), barrier, next),
  );
}

function mapWrites(segment: Segment, change: (write: Write, next: Write | null) => Write): Segment {
  const { start, end, writes, reads } = segment;
  if (writes === null) return segment;
  if (writes.next === null) return new Segment(start, end, change(writes, null), reads);
  const all: Write[] = [];
  for (let each: Write | null = writes; each !== null; each = each.next) all.push(each);
  const changed = all.reduceRight<Write | null>((next, write) => change(write, next), null);
  return new Segment(start, end, changed, reads);
}

function unchanged(segment: Segment): Segment {
  return segment;
}
