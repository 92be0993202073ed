/** A timeline as a chart with a row for each label: its name, its bars, and what they come to. */
import { type Interval, mergeWithin, type Row, rowsOf } from './rows.js';
import { describeWork, type Timeline, type TraceArrow, type TraceSpan } from './timeline.js';

const MARGIN = 16;
const ROW = 18;
const INDENT = 10;
const DEEPEST_INDENT = 6;
const CHARACTER_WIDTH = 6.6;
const SPAN_COLORS = ['#8a9bb0', '#2f7ec1', '#3f9b5b', '#9467bd'];
const ARROW_COLORS = { busy: '#1f4e79', idle: '#b3261e' };

/** XML has no way at all to write most control characters and lone surrogates. */
function escape(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

function showTime(nanoseconds: number): string {
  const [unit, size] =
    nanoseconds >= 1e9
      ? ['s', 1e9]
      : nanoseconds >= 1e6
        ? ['ms', 1e6]
        : nanoseconds >= 1e3
          ? ['µs', 1e3]
          : ['ns', 1];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${escape(content)}</text>`;
}

function shortened(label: string, room: number): string {
  const characters = Array.from(label);
  const most = Math.floor(room / CHARACTER_WIDTH);
  return characters.length <= most
    ? label
    : most < 3
      ? ''
      : `${characters.slice(0, most - 1).join('')}…`;
}

/** Where the columns are, and the times that the middle one shows. */
class Chart {
  readonly left: number;
  readonly right: number;

  constructor(
    readonly width: number,
    readonly range: Interval,
  ) {
    this.left = MARGIN + Math.min(190, width * 0.2);
    this.right = width - MARGIN - Math.min(250, width * 0.26);
  }

  get duration(): number {
    return Math.max(1, this.range.end - this.range.start);
  }

  x(time: number): number {
    const share = Math.min(Math.max((time - this.range.start) / this.duration, 0), 1);
    return this.left + share * (this.right - this.left);
  }

  /** In pixels. The shortest is still seen, and those that would touch are drawn as one. */
  bars(items: readonly Interval[], leastWidth: number): Interval[] {
    const placed = items.map(({ start, end }) => ({
      start: this.x(start),
      end: Math.max(this.x(end), this.x(start) + leastWidth),
    }));
    return mergeWithin(placed, 0.5);
  }

  row(label: string, indent: number, note: string, shapes: string, y: number): string {
    const [labelLeft, noteLeft] = [MARGIN + indent, this.right + 12];
    return (
      `<g><title>${escape(`${label}: ${note}`)}</title>` +
      `<path d="M${MARGIN} ${y + ROW}H${this.width - MARGIN}" stroke="#eee"/>` +
      text(labelLeft, y + 13, shortened(label, this.left - labelLeft - 6)) +
      shapes +
      `${text(noteLeft, y + 13, shortened(note, this.width - noteLeft - 6), 'fill="#555"')}</g>`
    );
  }
}

function drawSpans(chart: Chart, { label, items }: Row<TraceSpan>, y: number): string {
  const { depth } = items[0];
  const mean = showTime(items.reduce((sum, { start, end }) => sum + end - start, 0) / items.length);
  const path = chart
    .bars(items, 2)
    .map(
      ({ start, end }) => `M${start.toFixed(1)} ${y + 3}H${end.toFixed(1)}v12H${start.toFixed(1)}z`,
    );
  return chart.row(
    label,
    Math.min(depth, DEEPEST_INDENT) * INDENT,
    items.length > 1 ? `${items.length} × ${mean}` : mean,
    `<path d="${path.join('')}" fill="${SPAN_COLORS[depth % SPAN_COLORS.length]}"/>`,
    y,
  );
}

function drawArrows(chart: Chart, { label, items }: Row<TraceArrow>, y: number): string {
  const idle = items.filter(({ isIdle }) => isIdle);
  const color = ARROW_COLORS[idle.length > 0 ? 'idle' : 'busy'];
  const notes = new Set(items.map(describeWork));
  const note = notes.size === 1 ? [...notes][0] : `varied work, ${idle.length} with none`;
  const path = chart
    .bars(items, 8)
    .map(
      ({ start, end }) => `M${start.toFixed(1)} ${y + 5}v8m0 -4H${end.toFixed(1)}m-5 -3l5 3l-5 3`,
    );
  return chart.row(
    label,
    0,
    items.length > 1 ? `${items.length} × ${note}` : note,
    `<path d="${path.join('')}" fill="none" stroke="${color}" stroke-width="1.5"/>`,
    y,
  );
}

/** Counts from the start of the range. */
function drawAxis(chart: Chart, top: number, bottom: number): string {
  const { duration, range, left, right } = chart;
  const most = Math.max(2, Math.floor((right - left) / 70));
  const magnitude = 10 ** Math.floor(Math.log10(duration / most));
  const step =
    magnitude * ([1, 2, 5].find((factor) => duration / magnitude / factor <= most) ?? 10);
  const ticks = Array.from({ length: Math.floor(duration / step) + 1 }, (_, index) => {
    const x = chart.x(range.start + index * step);
    const name = index === 0 ? '0' : showTime(index * step);
    return `<path d="M${x.toFixed(1)} ${top}V${bottom + 5}" stroke="#ddd"/>${text(x, bottom + 18, name, 'text-anchor="middle" fill="#555"')}`;
  });
  return ticks.join('');
}

/** What only touches an end of the range is left out, unless it has no length. */
function within<Item extends Interval>(items: readonly Item[], range: Interval): Item[] {
  return items.filter(({ start, end }) =>
    start === end
      ? start >= range.start && end <= range.end
      : start < range.end && end > range.start,
  );
}

/** Closes the open ends of `range` round the items. */
function closed(range: Interval, items: readonly Interval[]): Interval {
  const first = items.reduce((least, { start }) => Math.min(least, start), items.at(0)?.start ?? 0);
  const start = Number.isFinite(range.start) ? range.start : first;
  const last = items.reduce((most, { end }) => Math.max(most, end), start);
  return { start, end: Number.isFinite(range.end) ? range.end : last };
}

/** A picture that needs no script, font or other file. */
export function toSvg(timeline: Timeline, range: Interval, width: number): string {
  const [spans, arrows] = [within(timeline.spans, range), within(timeline.arrows, range)];
  const chart = new Chart(width, closed(range, [...spans, ...arrows]));
  const title = shortened(timeline.device, (width - 2 * MARGIN) * 0.8);
  const parts = [text(MARGIN, 24, title, 'font-weight="bold" font-size="14"')];
  const top = 34;
  let y = top;
  const section = <Item extends TraceSpan | TraceArrow>(
    name: string,
    items: Item[],
    draw: (chart: Chart, row: Row<Item>, y: number) => string,
  ): void => {
    if (items.length === 0) return;
    parts.push(text(MARGIN, y + 18, name, 'font-weight="bold" fill="#555"'));
    y += ROW + 6;
    for (const row of rowsOf(items)) {
      parts.push(draw(chart, row, y));
      y += ROW;
    }
  };
  for (const [index, name] of timeline.queueNames.entries()) {
    const isHere = ({ queue }: TraceSpan | TraceArrow): boolean => queue === index;
    section(name, spans.filter(isHere), drawSpans);
    section(`${name}: set to wait`, arrows.filter(isHere), drawArrows);
  }
  const height = y + 30;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">\n` +
    `<rect width="${width}" height="${height}" fill="#fff"/>\n${drawAxis(chart, top, y)}\n${parts.join('\n')}\n</svg>\n`
  );
}
