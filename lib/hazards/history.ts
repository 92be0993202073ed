/** The last accesses to each part of one buffer or image. */
import type { QueueClock } from '../objects/queue-clock.js';
import type { Clock } from '../tracking/reach.js';
import type { Access, Point } from './access.js';
import { ReadsAside } from './reads-aside.js';

export interface Reads {
  readonly access: Access;
  readonly next: Reads | null;
}

export interface Points {
  readonly point: Point;
  readonly next: Points | null;
}

/** A write, what range barriers have done for it, and the older writes that still matter. */
export class Write {
  constructor(
    readonly access: Access,
    /** The barriers that made it available, the earliest of each class. */
    readonly available: Points | null,
    /** The usages that they made it visible to. */
    readonly visible: number,
    /** The wide barriers up to this turn are in the two fields above. */
    readonly settled: number,
    readonly next: Write | null,
  ) {}

  before(next: Write | null): Write {
    if (next === this.next) return this;
    return new Write(this.access, this.available, this.visible, this.settled, next);
  }
}

/** A buffer or image barrier, reduced to what it does to a write. */
export interface RangeBarrier {
  readonly queue: QueueClock;
  readonly turn: number;
  readonly start: number;
  readonly end: number;
  readonly srcUsages: number;
  readonly dstUsages: number;
  readonly clock: Clock;
  readonly point: Point;
  /** For a pipeline barrier in a subpass, which takes only that one's writes. Else -1. */
  readonly ownSubpass: number;
}

/**
 * Bytes, or rows of texels, with one past. It never changes; a changed one replaces it. There is
 * more than one write only for boxes side by side, atomics, or one command's several stages.
 */
export class Segment {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly writes: Write | null,
    /** The last for each stage and queue. */
    readonly reads: Reads | null,
  ) {}

  cut(start: number, end: number): Segment {
    if (start === this.start && end === this.end) return this;
    return new Segment(start, end, this.writes, this.reads);
  }
}

let forks = 0;

export function newForkId(): number {
  return ++forks;
}

const LONGEST_CHUNK = 64;

interface Chunk {
  /** The submission that may change it in place. */
  readonly owner: number;
  readonly segments: Segment[];
}

function firstEndingAfter(segments: readonly Segment[], position: number): number {
  let low = 0;
  for (let high = segments.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (segments[middle].end > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Segments from 0 to infinity, in short chunks so that an edit moves little. Each submission works
 * on a fork that shares the chunks it does not change, and a refused one is simply dropped.
 */
export class History {
  /** Barriers over too many segments to visit; a segment takes them in when it is next used. */
  readonly wide: RangeBarrier[];
  /** Reads that are not in the segments yet. */
  readonly aside: ReadsAside;
  /** By queue index: the time of the last write. */
  readonly lastWrites: number[];
  /** Whether the program had seen all its writes finish when this submission was made. */
  isQuiet = false;
  private readonly chunks: Chunk[];

  constructor(
    readonly submission: number,
    earlier: History | null,
    /** What all of it starts with, if there is no earlier history. */
    first: Write | null = null,
  ) {
    this.wide = earlier?.wide.filter(({ point, queue }) => point.time > queue.seen) ?? [];
    this.aside = new ReadsAside(earlier?.aside);
    this.lastWrites = earlier?.lastWrites.slice() ?? [];
    this.chunks = earlier
      ? [...earlier.chunks]
      : [{ owner: submission, segments: [new Segment(0, Infinity, first, null)] }];
  }

  /** Whether a range lies in few enough segments to visit them all. */
  isNarrow(start: number, end: number): boolean {
    const first = this.chunkAt(start);
    const last = this.chunkAt(end - 1);
    const [from, to] = [
      firstEndingAfter(this.chunks[first].segments, start),
      firstEndingAfter(this.chunks[last].segments, end - 1),
    ];
    return last - first <= 1 && to - from + (last - first) * this.chunks[first].segments.length < 8;
  }

  /** `visit` is given whole segments, which may reach beyond the range. */
  forEach<Context>(
    start: number,
    end: number,
    visit: (segment: Segment, context: Context) => void,
    context: Context,
  ): void {
    for (let chunk = this.chunkAt(start); chunk < this.chunks.length; chunk++) {
      const { segments } = this.chunks[chunk];
      for (let index = firstEndingAfter(segments, start); index < segments.length; index++) {
        const segment = segments[index];
        if (segment.start >= end) return;
        visit(segment, context);
        if (segment.end >= end) return;
      }
    }
  }

  /** Replaces each segment of a range by what `change` gives, joining neighbours that come out alike. */
  update<Context>(
    start: number,
    end: number,
    change: (segment: Segment, context: Context) => Segment,
    context: Context,
  ): void {
    for (let position = start; position < end;) {
      const chunk = this.chunkAt(position);
      const segments = this.own(chunk);
      let index = firstEndingAfter(segments, position);
      // Mostly a range is used as it was before.
      if (segments[index].start === start && segments[index].end === end) {
        segments[index] = change(segments[index], context);
        return;
      }
      for (; index < segments.length && position < end; index++) {
        const old = segments[index];
        const stop = Math.min(end, old.end);
        const next = change(old.cut(position, stop), context);
        const previous = position > start && index > 0 ? segments[index - 1] : undefined;
        if (old.start < position) segments.splice(index++, 0, old.cut(old.start, position));
        if (stop < old.end) segments.splice(index + 1, 0, old.cut(stop, old.end));
        if (previous && isAlike(previous, next)) {
          segments.splice(index--, 1);
          segments[index] = next.cut(previous.start, stop);
        } else {
          segments[index] = next;
        }
        position = stop;
      }
      this.rebalance(chunk, segments);
    }
  }

  private rebalance(chunk: number, segments: Segment[]): void {
    const chunks = this.chunks;
    if (segments.length > LONGEST_CHUNK) {
      chunks.splice(chunk + 1, 0, {
        owner: this.submission,
        segments: segments.splice(LONGEST_CHUNK / 2),
      });
    } else if (
      chunk > 0 &&
      segments.length + chunks[chunk - 1].segments.length <= LONGEST_CHUNK / 4
    ) {
      const joined = this.own(chunk - 1);
      const last = joined[joined.length - 1];
      if (isAlike(last, segments[0]))
        segments[0] = segments[0].cut((joined.pop() as Segment).start, segments[0].end);
      joined.push(...segments);
      chunks.splice(chunk, 1);
    }
  }

  private chunkAt(position: number): number {
    const chunks = this.chunks;
    let low = 0;
    for (let high = chunks.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (chunks[middle].segments[0].start <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private own(index: number): Segment[] {
    const chunk = this.chunks[index];
    if (chunk.owner === this.submission) return chunk.segments;
    return (this.chunks[index] = { owner: this.submission, segments: [...chunk.segments] })
      .segments;
  }
}

function sameWrites(a: Write | null, b: Write | null): boolean {
  if (a === b) return true;
  if (a === null || b === null) return false;
  return (
    a.access === b.access &&
    a.visible === b.visible &&
    a.settled === b.settled &&
    a.next === b.next &&
    (a.available === b.available ||
      (a.available?.point === b.available?.point && a.available?.next === b.available?.next))
  );
}

function isAlike(a: Segment, b: Segment): boolean {
  return (
    sameWrites(a.writes, b.writes) &&
    (a.reads === b.reads ||
      (a.reads?.access === b.reads?.access && a.reads?.next === b.reads?.next))
  );
}
