import { refuseCall } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { toChromeTrace } from './chrome.js';
import { toSvg } from './svg.js';
import { buildTimeline, type Timeline, type TraceArrow, type TraceSpan } from './timeline.js';
import { type Mark, Tracer } from './tracer.js';

export function startTrace(context: Context, deviceName: string): Trace {
  context.requireAlive('vkCreateQueryPool');
  const tracer = context.service(Tracer);
  if (tracer.marks) refuseCall('TRACE_RUNNING', 'a trace is running already. Stop it first.');
  return new Trace(context, (tracer.marks = []), deviceName);
}

/**
 * A timeline of labelled spans, and of each set and its waits, on the device's own clock. It holds
 * the submissions that have been waited for.
 *
 * @example
 * const trace = device.startTrace();
 * // Record with beginLabel and endLabel, submit and wait.
 * trace.stop();
 * writeFileSync('timeline.svg', trace.toSVG());
 */
export class Trace {
  readonly #context: Context;
  readonly #marks: Mark[];
  readonly #deviceName: string;

  /** @internal */
  constructor(context: Context, marks: Mark[], deviceName: string) {
    this.#context = context;
    this.#marks = marks;
    this.#deviceName = deviceName;
  }

  get spans(): readonly TraceSpan[] {
    return this.#timeline().spans;
  }

  /** One for each wait, on an event or a split barrier, with the work between it and its set. */
  get arrows(): readonly TraceArrow[] {
    return this.#timeline().arrows;
  }

  /** Later submissions are left out. Repeatable. */
  stop(): void {
    const tracer = this.#context.service(Tracer);
    if (tracer.marks === this.#marks) tracer.marks = null;
  }

  /** JSON that opens in Perfetto and chrome://tracing. */
  toChromeTrace(): string {
    return toChromeTrace(this.#timeline());
  }

  toSVG(): string {
    return toSvg(this.#timeline());
  }

  [Symbol.dispose](): void {
    this.stop();
  }

  #timeline(): Timeline {
    const { capabilities, schedule } = this.#context;
    return buildTimeline(this.#marks, capabilities, schedule.queues, this.#deviceName);
  }
}
