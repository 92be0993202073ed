import { readLabel, readUint, Shape } from '../base/args.js';
import { api, refuse, refuseCall, VulkanError } from '../base/errors.js';
import type { Cell } from '../base/journal.js';
import { Names } from '../base/names.js';
import { RangeMap } from '../base/range-map.js';
import { type Context, contextOf } from '../driver/context.js';
import { DeviceObject } from '../objects/device-object.js';
import { Kind, type Resource, WAIT_HINT } from '../objects/resource.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { Step, Tracker } from '../tracking/tracker.js';

export interface QueryPoolOptions {
  queryType?: 'timestamp';
  queryCount: number;
  label?: string;
}

/** Once written: by whom and when. The queue is null while recording. */
type QueryState =
  'new' | 'reset' | 'unknown' | { readonly queue: QueueState | null; readonly time: number };

interface QueryPoolData {
  readonly queryCount: number;
  readonly states: Cell<RangeMap<QueryState>>;
}

export type QueryPoolResource = Resource<QueryPoolData>;
export const QUERY_POOL = new Kind<QueryPoolData>(
  'query pool',
  'VUID-vkDestroyQueryPool-queryPool-00793',
);

const OPTIONS = new Shape('queryType', 'queryCount', 'label');
const queryTypes = new Names('a query type', { timestamp: 2 });
const MOST_QUERIES = 1 << 20;
const UNKNOWN = RangeMap.of<QueryState>('unknown');

export function newQueryPool(
  context: Context,
  queryCount: number,
  label: string,
): QueryPoolResource {
  const states = { value: RangeMap.of<QueryState>('new') };
  return context.adopt(QUERY_POOL, context.native.createTimestampPool(queryCount), label, {
    queryCount,
    states,
  });
}

export function createQueryPool(context: Context, options: unknown): QueryPool {
  const fields = OPTIONS.read(options);
  queryTypes.read(fields.queryType, 'queryType', 2);
  const queryCount = readUint(fields.queryCount, 'queryCount');
  const label = readLabel(fields.label);
  if (queryCount === 0)
    refuse('VUID-VkQueryPoolCreateInfo-queryCount-02763', 'queryCount', 'is 0. Pass 1 or more.');
  if (queryCount > MOST_QUERIES)
    refuse('LIMIT_EXCEEDED', 'queryCount', `is ${queryCount}; the limit is ${MOST_QUERIES}.`);
  context.requireAlive('vkCreateQueryPool');
  return new QueryPool(newQueryPool(context, queryCount, label));
}

export function checkQueryRange(
  pool: QueryPoolResource,
  first: number,
  count: number,
  codes: readonly [string, string],
  path = 'firstQuery',
): void {
  const has = `but ${pool.name} has ${pool.data.queryCount} queries.`;
  if (first >= pool.data.queryCount) refuse(codes[0], path, `is ${first}, ${has}`);
  if (first + count > pool.data.queryCount)
    refuse(codes[1], 'queryCount', `reaches query ${first + count - 1}, ${has}`);
}

export function resetStep(pool: QueryPoolResource, first: number, count: number): Step {
  return {
    run(tracker: Tracker): void {
      const states = tracker.stateOf(pool.data.states, UNKNOWN);
      tracker.journal.set(states, states.value.with(first, first + count, 'reset'));
    },
  };
}

export function writeStep(pool: QueryPoolResource, query: number, code: string): Step {
  return {
    run(tracker: Tracker): void {
      const states = tracker.stateOf(pool.data.states, UNKNOWN);
      const state = states.value.at(query);
      if (state !== 'reset' && state !== 'unknown') {
        const fact = state === 'new' ? 'has never been reset' : 'already holds a timestamp';
        refuseCall(
          code,
          `query ${query} of ${pool.name} ${fact}. Record resetQueryPool before the write.`,
          'query',
        );
      }
      // Neighbours written by one submission share a state, so the map stays short.
      const previous = query > 0 ? states.value.at(query - 1) : state;
      const time = (tracker.batch?.start ?? 0) + 1;
      const isSame = typeof previous === 'object' && previous.time === time;
      tracker.journal.set(
        states,
        states.value.with(query, query + 1, isSame ? previous : { queue: tracker.queue, time }),
      );
    },
  };
}

/** Raw timestamps of queries that are known to be available. */
export function readTicks(pool: QueryPoolResource, first: number, count: number): BigUint64Array {
  const { native, progress } = contextOf(pool);
  const ticks = new BigUint64Array(count);
  try {
    if (count === 0 || native.getTimestamps(pool.id, first, ticks)) return ticks;
  } catch (error) {
    throw progress.noteFailure(error);
  }
  throw new VulkanError(
    'VK_NOT_READY',
    `The driver has no results for ${pool.name}, though the work has finished.`,
  );
}

/** Timestamps, written by `cmd.writeTimestamp2` after `cmd.resetQueryPool`. */
export class QueryPool extends DeviceObject {
  readonly #pool: QueryPoolResource;

  /** @internal */
  constructor(pool: QueryPoolResource) {
    super(pool);
    this.#pool = pool;
  }

  get queryCount(): number {
    return this.#pool.data.queryCount;
  }

  /** Nanoseconds on the device's clock, with its period and valid bits applied. */
  read(firstQuery?: number, queryCount?: number): bigint[] {
    return api('read', () => {
      const pool = this.#pool;
      const first = readUint(firstQuery, 'firstQuery', 0);
      const count = readUint(queryCount, 'queryCount', Math.max(0, pool.data.queryCount - first));
      const bits = this.#checkReadable(first, count);
      const { timestampPeriod } = pool.owner.capabilities.limits;
      return Array.from(readTicks(pool, first, count), (ticks, i) =>
        toNanoseconds(BigInt.asUintN(bits[i], ticks), timestampPeriod),
      );
    });
  }

  /** Nanoseconds from one query to another, right even if the counter wrapped between them. */
  elapsed(fromQuery: number, toQuery: number): number {
    return api('elapsed', () => {
      const queries = [readUint(fromQuery, 'fromQuery'), readUint(toQuery, 'toQuery')];
      const bits = Math.min(...queries.flatMap((query) => this.#checkReadable(query, 1)));
      const [from, to] = queries.map((query) => readTicks(this.#pool, query, 1)[0]);
      return (
        Number(BigInt.asIntN(bits, to - from)) *
        this.#pool.owner.capabilities.limits.timestampPeriod
      );
    });
  }

  /** Gives the valid bits of each query. */
  #checkReadable(first: number, count: number): number[] {
    const pool = this.#pool;
    pool.requireAlive('VUID-vkGetQueryPoolResults-queryPool-parameter');
    checkQueryRange(pool, first, count, [
      'VUID-vkGetQueryPoolResults-firstQuery-09436',
      'VUID-vkGetQueryPoolResults-firstQuery-09437',
    ]);
    return Array.from({ length: count }, (_, i) => {
      const state = pool.data.states.value.at(first + i);
      const name = `query ${first + i} of ${pool.name}`;
      if (typeof state !== 'object' || !state.queue) {
        const code =
          state === 'new' ? 'VUID-vkGetQueryPoolResults-None-09401' : 'QUERY_NOT_AVAILABLE';
        refuseCall(
          code,
          `${name} holds no timestamp. Submit a write to it, or read fewer queries.`,
        );
      }
      if (state.time > state.queue.seen)
        refuseCall('QUERY_NOT_AVAILABLE', `${name} is written by pending work. ${WAIT_HINT}.`);
      return pool.owner.capabilities.queueFamilies[state.queue.family].timestampValidBits;
    });
  }
}

/** The period is a float32, so scaling it by 2^32 makes it whole without losing anything. */
function toNanoseconds(ticks: bigint, period: number): bigint {
  return (ticks * BigInt(Math.round(period * 2 ** 32))) >> 32n;
}
