/** The public side of a trace: its spans and arrows, and their two export formats. */
import { readFloat, readUint, Shape } from '../base/args.js';
import { api, invalid, refuseCall } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { Opaque } from '../objects/opaque.js';
import { toChromeTrace } from './chrome.js';
import { toSvg } from './svg.js';
import { buildTimeline, type Timeline, type TraceArrow, type TraceSpan } from './timeline.js';
import { Tracer } from './tracer.js';
import { TraceWindow } from './window.js';

/** The options of `device.startTrace`. */
export interface TraceOptions {
  /**
   * How much to keep; the oldest submissions make room for new ones. Each end of a label or of a
   * barrier is a mark, and so are all draws, dispatches or copies of one kind between two such.
   * Left out: 65,536.
   */
  maxMarks?: number;
}

/** The options of `trace.toSVG`. */
export interface SvgOptions {
  /** The nanoseconds to show; one of `trace.spans` will do. Left out: all that the trace holds. */
  range?: { readonly start?: number; readonly end?: number };
  /** In pixels, from 400 to 20,000. Left out: 960. */
  width?: number;
}

const TRACE_OPTIONS = new Shape('maxMarks');
const SVG_OPTIONS = new Shape('range', 'width');
/** Beside its own two fields, those of a span and of an arrow. */
const RANGE = new Shape(
  'start',
  'end',
  'label',
  'queue',
  'depth',
  'isSplitBarrier',
  'work',
  'isIdle',
);

export function startTrace(context: Context, deviceName: string, options: unknown): Trace {
  const maxMarks = readUint(TRACE_OPTIONS.readOptional(options).maxMarks, 'maxMarks', 1 << 16);
  if (maxMarks === 0) invalid('maxMarks', 'is 0. Pass 1 or more.');
  context.requireAlive('vkCreateQueryPool');
  const tracer = context.service(Tracer);
  if (tracer.window) refuseCall('TRACE_RUNNING', 'a trace is running already. Stop it first.');
  tracer.window = new TraceWindow(maxMarks, context.capabilities.limits.timestampPeriod);
  return new Trace(context, tracer.window, deviceName);
}

/**
 * A timeline of labelled spans, and of each set and its waits, on the device's own clock. It holds
 * the newest submissions that have been waited for, and never blocks, so it can stay on.
 *
 * @example
 * const trace = device.startTrace();
 * // Record with beginLabel and endLabel, submit and wait.
 * trace.stop();
 * writeFileSync('timeline.svg', trace.toSVG());
 */
export class Trace extends Opaque {
  readonly #context: Context;
  readonly #window: TraceWindow;
  readonly #deviceName: string;

  /** @internal */
  constructor(context: Context, window: TraceWindow, deviceName: string) {
    super();
    this.#context = context;
    this.#window = window;
    this.#deviceName = deviceName;
  }

  /** The labelled work that has been seen to finish. */
  get spans(): readonly TraceSpan[] {
    return this.#timeline().spans;
  }

  /** One for each wait, on an event or a split barrier, with the work between it and its set. */
  get arrows(): readonly TraceArrow[] {
    return this.#timeline().arrows;
  }

  /** How many old submissions have made room for newer ones. */
  get droppedSubmissions(): number {
    return this.#window.droppedCount;
  }

  /** Later submissions are left out. Repeatable. */
  stop(): void {
    const tracer = this.#context.service(Tracer);
    if (tracer.window === this.#window) tracer.window = null;
  }

  /** JSON that opens in Perfetto and chrome://tracing. */
  toChromeTrace(): string {
    return toChromeTrace(this.#timeline());
  }

  /** A picture with a row for each label, whose size does not grow with the number of frames. */
  toSVG(options?: SvgOptions): string {
    return api('toSVG', () => {
      const fields = SVG_OPTIONS.readOptional(options);
      const range = RANGE.readOptional(fields.range, 'range');
      const start = readFloat(range.start, 'range.start', -Infinity);
      const end = readFloat(range.end, 'range.end', Infinity);
      const width = readUint(fields.width, 'width', 960);
      if (end < start) invalid('range.end', `is ${end}, which is before the start, ${start}.`);
      if (width < 400 || width > 20_000) invalid('width', `is ${width}. Pass 400 to 20000 pixels.`);
      return toSvg(this.#timeline(), { start, end }, width);
    });
  }

  /** As `stop()`. */
  [Symbol.dispose](): void {
    this.stop();
  }

  #timeline(): Timeline {
    const queueNames = this.#context.schedule.queues.map(({ name }) => name);
    return buildTimeline(this.#window, queueNames, this.#deviceName);
  }
}
