/** A timeline in the Trace Event format, for Perfetto and chrome://tracing. */
import { describeWork, type Timeline } from './timeline.js';

/** Chrome's trace event format, which Perfetto opens. Each queue has a row for spans and one for events. */
export function toChromeTrace({ device, queueNames, spans, arrows }: Timeline): string {
  const at = (queue: number, row: number, nanoseconds: number) => ({
    pid: 1,
    tid: 1 + queue * 2 + row,
    ts: nanoseconds / 1000,
  });
  const rows = [...new Set([...spans, ...arrows].map(({ queue }) => queue))].flatMap((queue) =>
    [queueNames[queue], `${queueNames[queue]}: events`].map((name, row) => ({
      ph: 'M',
      name: 'thread_name',
      ...at(queue, row, 0),
      args: { name },
    })),
  );
  const slices = spans.map(({ label, queue, start, end }) => ({
    ph: 'X',
    cat: 'label',
    name: label,
    ...at(queue, 0, start),
    dur: (end - start) / 1000,
  }));
  // A flow arrow runs between slices, so each half gets one with no length.
  const flows = arrows.flatMap((arrow, id) => {
    const { label, queue, start, end, work, isIdle } = arrow;
    const args = { summary: describeWork(arrow), work, isIdle };
    return [
      { ph: 'X', cat: 'event', name: `set ${label}`, ...at(queue, 1, start), dur: 0, args },
      { ph: 's', cat: 'event', name: label, id, ...at(queue, 1, start) },
      { ph: 'X', cat: 'event', name: `wait ${label}`, ...at(queue, 1, end), dur: 0, args },
      { ph: 'f', cat: 'event', name: label, id, bp: 'e', ...at(queue, 1, end) },
    ];
  });
  const traceEvents = [
    { ph: 'M', name: 'process_name', pid: 1, args: { name: device } },
    ...rows,
    ...slices,
    ...flows,
  ];
  // Escaping `<` keeps a label from ending a script element that the JSON is pasted into.
  return JSON.stringify({ displayTimeUnit: 'ns', traceEvents }).replaceAll('<', '\\u003c');
}
