/** From the marks of a trace to spans and arrows. */
import { MarkField, MarkKind, type TraceWindow } from './window.js';

/** Times are nanoseconds from the first timestamp of the trace. */
export interface TraceSpan {
  /** As `beginLabel` was given it. */
  readonly label: string;
  /** An index into `device.queues`. */
  readonly queue: number;
  /** How many labels lie around it. */
  readonly depth: number;
  /** When its first command began. */
  readonly start: number;
  /** When its last one ended. */
  readonly end: number;
}

/** From a set to one of its waits. */
export interface TraceArrow {
  /** That of the event or the split barrier. */
  readonly label: string;
  /** An index into `device.queues`. */
  readonly queue: number;
  /** The time of the set, in nanoseconds. */
  readonly start: number;
  /** The time of the wait. */
  readonly end: number;
  /** Or else a hand-made event. */
  readonly isSplitBarrier: boolean;
  /** The action commands between the two, counted by method name. */
  readonly work: Readonly<Record<string, number>>;
  /** There are none, so a pipeline barrier would do as well. */
  readonly isIdle: boolean;
}

export interface Timeline {
  readonly device: string;
  readonly queueNames: readonly string[];
  readonly spans: readonly TraceSpan[];
  readonly arrows: readonly TraceArrow[];
}

interface Opening {
  readonly label: string;
  readonly start: number;
}

interface SetMark extends Opening {
  readonly isSplitBarrier: boolean;
  readonly workBefore: ReadonlyMap<string, number>;
}

/** Pairs the marks of one queue. A half whose other half has left the window is dropped. */
class QueueTimeline {
  readonly spans: TraceSpan[] = [];
  readonly arrows: TraceArrow[] = [];
  readonly #queue: number;
  readonly #open: Opening[] = [];
  readonly #work = new Map<string, number>();
  readonly #sets = new Map<number, SetMark>();
  /** A mark with no timestamp takes that of the last before it. */
  #time: number;

  constructor(queue: number, startTime: number) {
    this.#queue = queue;
    this.#time = startTime;
  }

  add(kind: MarkKind, label: string, value: number, time: number): void {
    if (!Number.isNaN(time)) this.#time = time;
    const start = this.#time;
    switch (kind) {
      case MarkKind.Work:
        this.#work.set(label, (this.#work.get(label) ?? 0) + value);
        break;
      case MarkKind.Begin:
        this.#open.push({ label, start });
        break;
      case MarkKind.End:
      case MarkKind.Instant:
        this.#close(kind === MarkKind.End ? this.#open.pop() : { label, start });
        break;
      case MarkKind.Wait:
        this.#wait(this.#sets.get(value));
        break;
      default: {
        const isSplitBarrier = kind === MarkKind.Split;
        this.#sets.set(value, { label, start, isSplitBarrier, workBefore: new Map(this.#work) });
      }
    }
  }

  #close(opening: Opening | undefined): void {
    if (!opening) return;
    const { label, start } = opening;
    const depth = this.#open.length;
    this.spans.push({ label, queue: this.#queue, depth, start, end: this.#time });
  }

  #wait(set: SetMark | undefined): void {
    if (!set) return;
    const { label, start, isSplitBarrier, workBefore } = set;
    const between = [...this.#work]
      .map(([call, count]) => [call, count - (workBefore.get(call) ?? 0)] as const)
      .filter(([, count]) => count > 0);
    this.arrows.push({
      label: label || (isSplitBarrier ? 'barrier' : 'event'),
      queue: this.#queue,
      start,
      end: this.#time,
      isSplitBarrier,
      work: Object.fromEntries(between),
      isIdle: between.length === 0,
    });
  }
}

function firstTimeIn({ chunks, earliest }: TraceWindow): number {
  for (const { numbers } of chunks) {
    for (let at: number = MarkField.Time; at < numbers.length; at += MarkField.Size)
      if (!Number.isNaN(numbers[at])) return numbers[at] - earliest;
  }
  return 0;
}

export function buildTimeline(
  window: TraceWindow,
  queueNames: readonly string[],
  device: string,
): Timeline {
  const startTime = firstTimeIn(window);
  const queues = queueNames.map((_, queue) => new QueueTimeline(queue, startTime));
  for (const { queue, names, numbers } of window.chunks) {
    names.forEach((name, index) => {
      const at = index * MarkField.Size;
      const time = numbers[at + MarkField.Time] - window.earliest;
      queues[queue].add(numbers[at + MarkField.Kind], name, numbers[at + MarkField.Value], time);
    });
  }
  return {
    device,
    queueNames,
    spans: queues
      .flatMap(({ spans }) => spans)
      .sort((a, b) => a.start - b.start || a.depth - b.depth),
    arrows: queues.flatMap(({ arrows }) => arrows).sort((a, b) => a.end - b.end),
  };
}

export function describeWork({ work, isIdle }: TraceArrow): string {
  if (isIdle) return 'no work between: a plain barrier would do';
  return `${Object.entries(work)
    .map(([call, count]) => `${count} ${call}`)
    .join(', ')} between`;
}
