/** The last accesses to each part of one buffer or image. */
import type { QueueState } from '../tracking/queue-state.js';
import type { Clock } from '../tracking/reach.js';
import type { Point } from './ordering.js';

/** A command of a submission. */
export interface Command {
  readonly queue: QueueState;
  readonly callId: number;
  readonly commandBuffer: string;
  readonly number: number;
  readonly source: object | undefined;
}

export interface Access {
  readonly command: Command;
  readonly usage: number;
  readonly time: number;
  /** For an attachment: the subpass within which its accesses are ordered anyway. Else 0. */
  readonly subpass: number;
}

export interface Reads {
  readonly access: Access;
  readonly next: Reads | null;
}

export interface Points {
  readonly point: Point;
  readonly next: Points | null;
}

/** A buffer or image barrier, reduced to what it does to a write. */
export interface RangeBarrier {
  readonly queue: QueueState;
  readonly start: number;
  readonly end: number;
  readonly srcUsages: number;
  readonly dstUsages: number;
  readonly clock: Clock;
  readonly point: Point;
}

/** Bytes or subresources with one past. It never changes; a changed one replaces it. */
export class Segment {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly write: Access | null,
    /** The range barriers that made the write available, the earliest of each class. */
    readonly available: Points | null,
    /** The usages that range barriers made it visible to. */
    readonly visible: number,
    /** The wide barriers up to this time are in the two fields above. */
    readonly settled: number,
    /** Since the write, the last for each stage and queue. */
    readonly reads: Reads | null,
  ) {}

  cut(start: number, end: number): Segment {
    if (start === this.start && end === this.end) return this;
    return new Segment(
      start,
      end,
      this.write,
      this.available,
      this.visible,
      this.settled,
      this.reads,
    );
  }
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
  readonly #chunks: Chunk[];

  constructor(
    readonly submission: number,
    earlier: History | null,
  ) {
    this.wide = earlier?.wide.filter(({ point, queue }) => point.time > queue.seen) ?? [];
    this.#chunks = earlier
      ? [...earlier.#chunks]
      : [{ owner: submission, segments: [new Segment(0, Infinity, null, null, 0, 0, null)] }];
  }

  /** Whether a range lies in few enough segments to visit them all. */
  isNarrow(start: number, end: number): boolean {
    const first = this.#chunkAt(start);
    const last = this.#chunkAt(end - 1);
    const [from, to] = [
      firstEndingAfter(this.#chunks[first].segments, start),
      firstEndingAfter(this.#chunks[last].segments, end - 1),
    ];
    return (
      last - first <= 1 && to - from + (last - first) * this.#chunks[first].segments.length < 8
    );
  }

  forEach(start: number, end: number, visit: (segment: Segment) => void): void {
    for (let chunk = this.#chunkAt(start); chunk < this.#chunks.length; chunk++) {
      const { segments } = this.#chunks[chunk];
      for (let index = firstEndingAfter(segments, start); index < segments.length; index++) {
        const segment = segments[index];
        if (segment.start >= end) return;
        visit(segment.cut(Math.max(start, segment.start), Math.min(end, segment.end)));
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
      const chunk = this.#chunkAt(position);
      const segments = this.#own(chunk);
      let index = firstEndingAfter(segments, position);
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
      this.#rebalance(chunk, segments);
    }
  }

  #rebalance(chunk: number, segments: Segment[]): void {
    const chunks = this.#chunks;
    if (segments.length > LONGEST_CHUNK) {
      chunks.splice(chunk + 1, 0, {
        owner: this.submission,
        segments: segments.splice(LONGEST_CHUNK / 2),
      });
    } else if (
      chunk > 0 &&
      segments.length + chunks[chunk - 1].segments.length <= LONGEST_CHUNK / 4
    ) {
      const joined = this.#own(chunk - 1);
      const last = joined[joined.length - 1];
      if (isAlike(last, segments[0]))
        segments[0] = segments[0].cut((joined.pop() as Segment).start, segments[0].end);
      joined.push(...segments);
      chunks.splice(chunk, 1);
    }
  }

  #chunkAt(position: number): number {
    const chunks = this.#chunks;
    let low = 0;
    for (let high = chunks.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (chunks[middle].segments[0].start <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #own(index: number): Segment[] {
    const chunk = this.#chunks[index];
    if (chunk.owner === this.submission) return chunk.segments;
    return (this.#chunks[index] = { owner: this.submission, segments: [...chunk.segments] })
      .segments;
  }
}

function isAlike(a: Segment, b: Segment): boolean {
  return (
    a.write === b.write &&
    a.visible === b.visible &&
    a.settled === b.settled &&
    (a.available === b.available ||
      (a.available?.point === b.available?.point && a.available?.next === b.available?.next)) &&
    (a.reads === b.reads ||
      (a.reads?.access === b.reads?.access && a.reads?.next === b.reads?.next))
  );
}
