/** Checks each access of a submission against the history of its memory, and adds it. */
import type { Resource } from '../objects/resource.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Clock, timeIn } from '../tracking/reach.js';
import type { Tracker } from '../tracking/tracker.js';
import { COMMAND_ITSELF } from '../vulkan/scopes.js';
import { type Access, History, type RangeBarrier, type Reads, Segment } from './history.js';
import { type Ordering, type Point, STAGE_OF_USAGE, STAGELESS_USAGE } from './ordering.js';
import { type Logged, refuseHazard } from './report.js';
import {
  applyBarrier,
  isAvailable,
  isInFirstAccessScope,
  isVisible,
  settle,
} from './visibility.js';

export function historyOf(resource: Resource): History | null {
  return resource.history.value as History | null;
}

/** A layout transition, which happens between its barrier's two scopes. */
export interface Transition {
  readonly access: Access;
  readonly clock: Clock;
  readonly srcUsages: number;
  readonly dstUsages: number;
  readonly point: Point;
}

function withRead(reads: Reads | null, access: Access): Reads {
  const isSuperseded = ({ usage, command, time, subpass }: Access): boolean =>
    time <= command.queue.seen ||
    (STAGE_OF_USAGE[usage] === STAGE_OF_USAGE[access.usage] &&
      command.queue === access.command.queue &&
      (subpass === access.subpass || access.subpass === 0));
  let kept: Reads | null = null;
  for (let each = reads; each !== null; each = each.next) {
    if (!isSuperseded(each.access)) kept = { access: each.access, next: kept };
  }
  return { access, next: kept };
}

export class AccessChecker {
  readonly #tracker: Tracker;
  readonly #queue: QueueState;
  readonly #ordering: Ordering;
  readonly #log: readonly Logged[];
  readonly #submission: number;
  /** What is being worked on. */
  #resource!: Resource;
  #history!: History;

  constructor(tracker: Tracker, ordering: Ordering, log: readonly Logged[], submission: number) {
    this.#tracker = tracker;
    this.#queue = tracker.queue as QueueState;
    this.#ordering = ordering;
    this.#log = log;
    this.#submission = submission;
  }

  read(resource: Resource, start: number, end: number, access: Access): void {
    this.#open(resource).update(start, end, this.#read, access);
  }

  write(resource: Resource, start: number, end: number, access: Access): void {
    this.#open(resource).update(start, end, this.#write, access);
  }

  transition(resource: Resource, start: number, end: number, transition: Transition): void {
    this.#open(resource).update(start, end, this.#transition, transition);
  }

  barrier(resource: Resource, barrier: RangeBarrier): void {
    const { start, end } = barrier;
    const history = this.#open(resource);
    if (history.isNarrow(start, end)) {
      history.update(start, end, this.#barrier, barrier);
    } else {
      history.update(start, start + 1, unchanged, null);
      history.update(end - 1, end, unchanged, null);
      history.wide.push(barrier);
    }
  }

  #open(resource: Resource): History {
    let history = historyOf(resource);
    if (history?.submission !== this.#submission) {
      // With nothing pending, all of its past is complete and visible.
      history = new History(this.#submission, resource.pendingQueue ? history : null);
      this.#tracker.journal.set(resource.history, history);
    }
    this.#resource = resource;
    return (this.#history = history);
  }

  /** Whether an access is complete and visible by other means than this queue's barriers. */
  #isBehind({ command: { queue }, time }: Access, stage: number, clock: Clock | null): boolean {
    if (time <= queue.seen) return true;
    // What a held submission waits for is not known yet, so nothing can be said across queues.
    if (queue !== this.#queue && (this.#tracker.batch?.isHeld || queue.isHeld(time))) return true;
    if (!this.#ordering.hasAcquired) return false;
    const klass = this.#ordering.queueClass(queue);
    return clock
      ? timeIn(clock, klass) >= time
      : this.#ordering.reach.reaches(klass, time, stage | COMMAND_ITSELF);
  }

  /** Accesses of one command, or of one subpass's attachments, do not race each other here. */
  #isExempt(earlier: Access, later: Access): boolean {
    return earlier.command === later.command
      ? earlier.usage !== STAGELESS_USAGE
      : later.subpass !== 0 && earlier.subpass === later.subpass;
  }

  #refuse(segment: Segment, earlier: Access, later: Access): never {
    const { start, end } = segment;
    refuseHazard(
      { resource: this.#resource, start, end, earlier, later: later.command, usage: later.usage },
      this.#log,
    );
  }

  #checkAfterWrite(segment: Segment, access: Access): Segment {
    const { write } = segment;
    if (write === null || this.#isExempt(write, access)) return segment;
    if (write.command.queue === this.#queue && write.time > this.#queue.seen) {
      const settled = settle(this.#ordering, this.#history, segment, access.usage);
      if (isVisible(this.#ordering, settled, access.usage)) return settled;
    }
    if (this.#isBehind(write, STAGE_OF_USAGE[access.usage], null)) return segment;
    this.#refuse(segment, write, access);
  }

  readonly #read = (before: Segment, access: Access): Segment => {
    const { start, end, write, available, visible, settled, reads } = this.#checkAfterWrite(
      before,
      access,
    );
    if (write?.command === access.command && write.usage !== STAGELESS_USAGE) return before;
    return new Segment(start, end, write, available, visible, settled, withRead(reads, access));
  };

  /** A read that was safe had the last write available before it, so ordering the read suffices. */
  readonly #write = (segment: Segment, access: Access): Segment => {
    let isShielded = false;
    for (let each = segment.reads; each !== null; each = each.next) {
      const read = each.access;
      if (this.#isExempt(read, access)) continue;
      const isOrdered =
        read.command.queue === this.#queue &&
        this.#ordering.precedes(read.usage, read.time, access.usage);
      if (!isOrdered && !this.#isBehind(read, STAGE_OF_USAGE[access.usage], null))
        this.#refuse(segment, read, access);
      isShielded = true;
    }
    if (!isShielded) this.#checkAfterWrite(segment, access);
    return new Segment(segment.start, segment.end, access, null, 0, access.time, null);
  };

  readonly #transition = (
    before: Segment,
    { access, clock, srcUsages, dstUsages, point }: Transition,
  ): Segment => {
    const ordering = this.#ordering;
    for (let each = before.reads; each !== null; each = each.next) {
      const read = each.access;
      const isOrdered =
        read.command.queue === this.#queue && ordering.covers(clock, read.usage, read.time);
      if (!isOrdered && !this.#isBehind(read, 0, clock)) this.#refuse(before, read, access);
    }
    const { write } = before;
    if (write && before.reads === null && !this.#isBehind(write, 0, clock)) {
      // Transitions on one queue happen in submission order.
      const isSafe =
        write.command.queue === this.#queue &&
        (write.usage === STAGELESS_USAGE ||
          isInFirstAccessScope(ordering, write, srcUsages, clock) ||
          isAvailable(ordering, write, settle(ordering, this.#history, before).available, clock));
      if (!isSafe) this.#refuse(before, write, access);
    }
    return new Segment(
      before.start,
      before.end,
      access,
      { point, next: null },
      dstUsages,
      access.time,
      null,
    );
  };

  readonly #barrier = (before: Segment, barrier: RangeBarrier): Segment => {
    if (before.write?.command.queue !== this.#queue) return before;
    return applyBarrier(
      this.#ordering,
      settle(this.#ordering, this.#history, before),
      barrier,
      barrier.point.time,
    );
  };
}

function unchanged(segment: Segment): Segment {
  return segment;
}
