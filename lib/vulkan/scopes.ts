/**
 * Synchronization scopes as 32-bit sets of basic stages. Two dependencies chain if the second
 * scope of one meets the first scope of the next, which is then one AND.
 */
import { FeatureStructRows } from '../generated/features.js';
import { StageOrders, type StageRow, StageRows } from '../generated/sync.js';

/** What only 'all-commands' waits for: waits and layout transitions, which have no stage. */
export const STAGELESS = 1 << 0;
/** What only 'all-commands' holds back, and every first scope has: the command itself. */
export const COMMAND_ITSELF = 1 << 1;

const PSEUDO_STAGES = ['top-of-pipe', 'bottom-of-pipe', 'all-commands'];
const enableable = new Set(
  FeatureStructRows.flatMap((row) => row.extensions.map(([name]) => name)),
);
const rows = new Map(StageRows.map((row) => [row.name, row]));

/** Stages whose extension the library cannot enable get no bit: they are always refused. */
const basicStages = StageRows.filter(
  (row) =>
    row.expandsTo.length === 0 &&
    !PSEUDO_STAGES.includes(row.name) &&
    (row.extensions.length === 0 || row.extensions.some((name) => enableable.has(name))),
).map((row) => row.name);

/** The basic stages that a stage name stands for. */
export function stageSet(name: string): number {
  const index = basicStages.indexOf(name);
  if (index >= 0) return 4 << index;
  return (rows.get(name)?.expandsTo ?? []).reduce((set, each) => set | stageSet(each), 0);
}

export const HOST_SCOPE = stageSet('host');
const DEVICE_STAGES = basicStages.reduce((set, name) => set | stageSet(name), 0) & ~HOST_SCOPE;
export const EVERYTHING = DEVICE_STAGES | STAGELESS | COMMAND_ITSELF;

const forward = StageOrders.map((order) => order.map(stageSet));
const backward = forward.map((order) => order.toReversed());

function closure(set: number, orders: number[][]): number {
  let grown = set;
  for (const order of orders) {
    const from = order.findIndex((stage) => (stage & set) !== 0);
    if (from >= 0) for (const stage of order.slice(from + 1)) grown |= stage;
  }
  return grown === set ? set : closure(grown, orders);
}

export interface StageScopes {
  /** As a source stage: itself and all that is logically earlier. */
  readonly first: number;
  /** As a destination stage: itself and all that is logically later. */
  readonly second: number;
  /** The stages whose accesses it covers; logical order plays no part in that. */
  readonly accessed: number;
}

export function scopesOf({ name }: StageRow): StageScopes {
  if (name === 'all-commands') {
    return { first: EVERYTHING, second: EVERYTHING, accessed: DEVICE_STAGES };
  }
  if (name === 'top-of-pipe') return { first: COMMAND_ITSELF, second: EVERYTHING, accessed: 0 };
  if (name === 'bottom-of-pipe') return { first: EVERYTHING, second: 0, accessed: 0 };
  const accessed = stageSet(name);
  return {
    first: closure(accessed, backward) | COMMAND_ITSELF,
    second: closure(accessed, forward),
    accessed,
  };
}
