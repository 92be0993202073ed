/** The way of marks from a submit into the trace, which they enter when their work is done. */
import { VulkanError } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import type { QueryPoolResource } from '../sync/query-pool.js';
import { readResults } from '../sync/query-results.js';
import type { Batch } from '../tracking/batch.js';
import { MarkField, type MarkKind, type TraceWindow } from './window.js';

export interface Timestamp {
  readonly pool: QueryPoolResource;
  readonly query: number;
  /** The position of its op. */
  readonly at: number;
  isWritten: boolean;
}

/** Something that a command buffer does each time it runs. */
export interface Mark {
  readonly kind: MarkKind;
  readonly name: string;
  /** See `MarkField.Value`. */
  value: number;
  timestamp: Timestamp | null;
}

/** A trace must not fail the wait that happens to complete it. */
function readOrNothing(pool: QueryPoolResource, family: number): BigUint64Array | null {
  try {
    return readResults({ pool, first: 0, count: pool.data.queryCount }, family);
  } catch (error) {
    if (error instanceof VulkanError) return null;
    throw error;
  }
}

/** Call it once `batch` is submitted. The timestamps are in host memory by its end: nothing waits. */
export function traceSubmission(
  { progress, capabilities }: Context,
  window: TraceWindow,
  { queue, serial }: Batch,
  marks: readonly Mark[],
): void {
  const hostTime = performance.now() * 1e6;
  const bits = capabilities.queueFamilies[queue.family].timestampValidBits;
  progress.afterwards(queue, serial, () => {
    const results = new Map<QueryPoolResource, BigUint64Array | null>();
    const timeOf = ({ pool, query }: Timestamp): number => {
      if (!results.has(pool)) results.set(pool, readOrNothing(pool, queue.family));
      const ticks = results.get(pool)?.[query];
      return ticks === undefined ? NaN : window.timeOf(ticks, bits, hostTime);
    };
    const numbers = new Float64Array(marks.length * MarkField.Size);
    marks.forEach(({ kind, value, timestamp }, index) => {
      const at = index * MarkField.Size;
      numbers[at + MarkField.Kind] = kind;
      numbers[at + MarkField.Value] = value;
      numbers[at + MarkField.Time] = timestamp?.isWritten ? timeOf(timestamp) : NaN;
    });
    window.add({ queue: queue.index, names: marks.map(({ name }) => name), numbers });
  });
}
