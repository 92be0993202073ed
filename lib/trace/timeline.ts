/** From the marks of a trace to spans and arrows. */
import type { QueueState } from '../tracking/queue-state.js';
import type { Capabilities } from '../vulkan/capabilities.js';
import type { Mark } from './tracer.js';

/** Times are nanoseconds from the first timestamp of the trace. */
export interface TraceSpan {
  readonly label: string;
  /** An index into `device.queues`. */
  readonly queue: number;
  readonly depth: number;
  readonly start: number;
  readonly end: number;
}

/** From a set to one of its waits. */
export interface TraceArrow {
  readonly label: string;
  readonly queue: number;
  readonly start: number;
  readonly end: number;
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

/** Each mark's time. One with no timestamp takes that of the last before it on its queue. */
function timesOf(marks: readonly Mark[], { queueFamilies, limits }: Capabilities): number[] {
  const origin = marks.find(({ ticks }) => ticks !== undefined)?.ticks ?? 0n;
  const last = new Map<QueueState, number>();
  const times = marks.map(({ ticks, queue }) => {
    const bits = queueFamilies[queue.family].timestampValidBits;
    if (ticks !== undefined)
      last.set(queue, Number(BigInt.asIntN(bits, ticks - origin)) * limits.timestampPeriod);
    return last.get(queue) ?? 0;
  });
  const earliest = times.reduce((a, b) => Math.min(a, b), 0);
  return times.map((time) => time - earliest);
}

export function buildTimeline(
  all: readonly Mark[],
  capabilities: Capabilities,
  queues: readonly QueueState[],
  device: string,
): Timeline {
  const marks = all.filter(({ isComplete }) => isComplete);
  const times = timesOf(marks, capabilities);
  const spans: TraceSpan[] = [];
  const arrows: TraceArrow[] = [];
  const open = queues.map((): number[] => []);
  const work = queues.map((): Record<string, number> => ({}));
  const sets = new Map<object | null, { index: number; workBefore: Record<string, number> }>();
  marks.forEach(({ kind, name, key, queue: { index: queue } }, index) => {
    const time = times[index];
    if (kind === 'work') {
      work[queue][name] = (Object.hasOwn(work[queue], name) ? work[queue][name] : 0) + 1;
    } else if (kind === 'begin') {
      open[queue].push(index);
    } else if (kind === 'end' || kind === 'instant') {
      const begin = kind === 'end' ? open[queue].pop() : index;
      if (begin !== undefined)
        spans.push({
          label: marks[begin].name,
          queue,
          depth: open[queue].length,
          start: times[begin],
          end: time,
        });
    } else if (kind !== 'wait') {
      sets.set(key, { index, workBefore: { ...work[queue] } });
    } else {
      const set = sets.get(key);
      if (!set) return;
      const between = Object.entries(work[queue])
        .map(
          ([call, count]) =>
            [
              call,
              count - (Object.hasOwn(set.workBefore, call) ? set.workBefore[call] : 0),
            ] as const,
        )
        .filter(([, count]) => count > 0);
      const { name: label, kind: setKind } = marks[set.index];
      const isSplitBarrier = setKind === 'split';
      arrows.push({
        label: label || (isSplitBarrier ? 'barrier' : 'event'),
        queue,
        start: times[set.index],
        end: time,
        isSplitBarrier,
        work: Object.fromEntries(between),
        isIdle: between.length === 0,
      });
    }
  });
  return {
    device,
    queueNames: queues.map(({ name }) => name),
    spans: spans.sort((a, b) => a.start - b.start || a.depth - b.depth),
    arrows,
  };
}

export function describeWork({ work, isIdle }: TraceArrow): string {
  if (isIdle) return 'no work between: a plain barrier would do';
  return `${Object.entries(work)
    .map(([call, count]) => `${count} ${call}`)
    .join(', ')} between`;
}
