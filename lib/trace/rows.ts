/** Sorts spans or arrows into a bounded number of rows, so that any trace makes a small picture. */

export interface Interval {
  readonly start: number;
  readonly end: number;
}

interface Labelled extends Interval {
  readonly label: string;
  readonly depth?: number;
}

export interface Row<Item> {
  readonly label: string;
  readonly items: Item[];
}

const MOST_ROWS = 64;

/** In the order in which they first come. */
function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function joined<Item>(label: string, rows: readonly Row<Item>[]): Row<Item> {
  return { label, items: rows.flatMap(({ items }) => items) };
}

function withoutNumbers(label: string): string {
  return label.replace(/\d+/g, '#');
}

/**
 * A row for each label. Where those are too many, labels that differ only in their numbers share
 * one ("frame #"), the largest such family first; and then the latest rows share the last.
 */
export function rowsOf<Item extends Labelled>(all: readonly Item[]): Row<Item>[] {
  const rows = groupBy(all, ({ depth, label }) => `${depth ?? 0} ${label}`).map((items) => ({
    label: items[0].label,
    items,
  }));
  const families = groupBy(
    rows,
    ({ label, items }) => `${items[0].depth ?? 0} ${withoutNumbers(label)}`,
  );
  const shown = new Map(rows.map((row) => [row, row]));
  for (const family of families.sort((a, b) => b.length - a.length)) {
    if (shown.size <= MOST_ROWS || family.length === 1) break;
    for (const row of family.slice(1)) shown.delete(row);
    shown.set(family[0], joined(withoutNumbers(family[0].label), family));
  }
  const kept = [...shown.values()];
  if (kept.length <= MOST_ROWS) return kept;
  const rest = kept.splice(MOST_ROWS - 1);
  return [...kept, joined(`${rest.length} more labels`, rest)];
}

/** Joins the intervals that have less than `gap` between them. */
export function mergeWithin(intervals: readonly Interval[], gap: number): Interval[] {
  const merged: { start: number; end: number }[] = [];
  for (const { start, end } of intervals.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start < last.end + gap) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}
