import { describeWork, type Timeline, type TraceArrow, type TraceSpan } from './timeline.js';

const WIDTH = 960;
const MARGIN = 20;
const ROW = 26;
const CHARACTER_WIDTH = 6.4;
const MOST_ARROW_ROWS = 24;
const SPAN_COLORS = ['#c7ddf2', '#cfe8d0', '#e2d5f0', '#f6e3b4'];
const ARROW_COLORS = { busy: '#1f4e79', idle: '#b3261e' };

/** XML has no way at all to write most control characters and lone surrogates. */
function escape(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

function showTime(nanoseconds: number): string {
  const [unit, size] =
    nanoseconds >= 1e6 ? ['ms', 1e6] : nanoseconds >= 1e3 ? ['µs', 1e3] : ['ns', 1];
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

type Scale = (nanoseconds: number) => number;

function drawSpan(
  { label, start, end, depth }: TraceSpan,
  index: number,
  x: Scale,
  top: number,
): string {
  const y = top + depth * ROW;
  const width = Math.max(1, x(end) - x(start));
  return (
    `<g><title>${escape(label)}: ${showTime(end - start)}</title>` +
    `<rect x="${x(start).toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${ROW - 4}" rx="3" fill="${SPAN_COLORS[index % SPAN_COLORS.length]}" stroke="#fff"/>` +
    `${text(x(start) + 5, y + 15, shortened(label, width - 8))}</g>`
  );
}

function drawArrow(arrow: TraceArrow, x: Scale, spansBottom: number, y: number): string {
  const color = ARROW_COLORS[arrow.isIdle ? 'idle' : 'busy'];
  const [from, to] = [x(arrow.start), Math.max(x(arrow.end), x(arrow.start) + 8)];
  const caption = `${arrow.label}: ${describeWork(arrow)}`;
  const shown = shortened(caption, WIDTH - 2 * MARGIN);
  const left = Math.max(
    MARGIN,
    Math.min(from + 5, WIDTH - MARGIN - shown.length * CHARACTER_WIDTH),
  );
  const [a, b] = [from.toFixed(1), to.toFixed(1)];
  return (
    `<g fill="${color}"><title>${escape(caption)}</title>` +
    `<path d="M${a} ${spansBottom}V${y}M${b} ${spansBottom}V${y}" stroke="${color}" stroke-opacity="0.25" stroke-dasharray="2 3"/>` +
    `<circle cx="${a}" cy="${y}" r="3"/><path d="M${a} ${y}H${b}" stroke="${color}" stroke-width="1.5"/>` +
    `<path d="M${b} ${y}l-7 -4v8z"/>${text(left, y + 16, shown)}</g>`
  );
}

function drawAxis(total: number, x: Scale, y: number): string {
  const magnitude = 10 ** Math.floor(Math.log10(total / 5));
  const step = magnitude * ([1, 2, 5].find((factor) => total / (magnitude * factor) <= 8) ?? 10);
  const ticks = Array.from({ length: Math.floor(total / step) + 1 }, (_, i) => i * step);
  const marks = ticks.map((time) => {
    const anchor = time === 0 ? 'start' : x(time) > WIDTH - 2 * MARGIN ? 'end' : 'middle';
    return `<path d="M${x(time).toFixed(1)} ${y}v5" stroke="#888"/>${text(x(time), y + 18, time === 0 ? '0' : showTime(time), `text-anchor="${anchor}" fill="#555"`)}`;
  });
  return `<path d="M${MARGIN} ${y}H${WIDTH - MARGIN}" stroke="#888"/>${marks.join('')}`;
}

/** A picture that needs no script, font or other file. */
export function toSvg({ device, queueNames, spans, arrows }: Timeline): string {
  const total = [...spans, ...arrows].reduce((most, { end }) => Math.max(most, end), 1);
  const x: Scale = (time) => MARGIN + (time / total) * (WIDTH - 2 * MARGIN - 8);
  const parts = [text(MARGIN, 24, device, 'font-weight="bold" font-size="14"')];
  let y = 36;
  for (const [queue, name] of queueNames.entries()) {
    const ownSpans = spans.filter((span) => span.queue === queue);
    const ownArrows = arrows.filter((arrow) => arrow.queue === queue);
    if (ownSpans.length + ownArrows.length === 0) continue;
    const top = y + 22;
    const bottom = top + ownSpans.reduce((rows, { depth }) => Math.max(rows, depth + 1), 0) * ROW;
    parts.push(
      text(MARGIN, y + 12, name, 'fill="#555"'),
      ownSpans.map((span, index) => drawSpan(span, index, x, top)).join('\n'),
      ownArrows
        .map((arrow, index) =>
          drawArrow(arrow, x, bottom - 4, bottom + 10 + (index % MOST_ARROW_ROWS) * (ROW + 8)),
        )
        .join('\n'),
    );
    y = bottom + 6 + Math.min(ownArrows.length, MOST_ARROW_ROWS) * (ROW + 8);
  }
  const height = y + 34;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">\n` +
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>\n${parts.join('\n')}\n${drawAxis(total, x, y + 4)}\n</svg>\n`
  );
}
