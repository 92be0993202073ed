import { readLabel, readUint, Shape } from '../base/args.js';
import { api, refuse, refuseCall } from '../base/errors.js';
import type { Cell } from '../base/journal.js';
import { Names } from '../base/names.js';
import { RangeMap } from '../base/range-map.js';
import type { Context } from '../driver/context.js';
import { DeviceObject } from '../objects/device-object.js';
import { Kind, type Resource, WAIT_HINT } from '../objects/resource.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { Step, Tracker } from '../tracking/tracker.js';
import { newResults, type QueryRange, readResults, type ResultsData } from './query-results.js';

/** What a pool's queries hold: a time, or a count of the samples that were drawn. */
export type QueryType = 'timestamp' | 'occlusion';

/** For `Device.createQueryPool`. */
export interface QueryPoolOptions {
  /** Left out: `'timestamp'`. */
  queryType?: QueryType;
  /** 1 or more. */
  queryCount: number;
  /** Names it in errors. */
  label?: string;
}

/** Once written: by whom and when. The queue is null while recording. */
type QueryState =
  'new' | 'reset' | 'unknown' | { readonly queue: QueueState | null; readonly time: number };

interface QueryPoolData extends ResultsData {
  readonly queryType: QueryType;
  readonly queryCount: number;
  readonly states: Cell<RangeMap<QueryState>>;
}

export type QueryPoolResource = Resource<QueryPoolData>;
export const QUERY_POOL = new Kind<QueryPoolData>(
  'query pool',
  'VUID-vkDestroyQueryPool-queryPool-00793',
  (pool) => {
    pool.owner.destroyLater((pool as QueryPoolResource).data.results);
  },
);

const OPTIONS = new Shape('queryType', 'queryCount', 'label');
const QUERY_TYPES = { occlusion: 0, timestamp: 2 };
const queryTypes = new Names('a query type', QUERY_TYPES);
const MOST_QUERIES = 1 << 20;
const UNKNOWN = RangeMap.of<QueryState>('unknown');

export function newQueryPool(
  context: Context,
  queryType: QueryType,
  queryCount: number,
  label: string,
): QueryPoolResource {
  const states = { value: RangeMap.of<QueryState>('new') };
  const results = newResults(context, queryCount);
  try {
    const id = context.native.createQueryPool(QUERY_TYPES[queryType], queryCount);
    return context.adopt(QUERY_POOL, id, label, { queryType, queryCount, states, results });
  } catch (error) {
    context.destroy(results);
    throw error;
  }
}

export function createQueryPool(context: Context, options: unknown): QueryPool {
  const fields = OPTIONS.read(options);
  const queryType = queryTypes.nameOf(
    queryTypes.read(fields.queryType, 'queryType', QUERY_TYPES.timestamp),
  );
  const queryCount = readUint(fields.queryCount, 'queryCount');
  const label = readLabel(fields.label);
  if (queryCount === 0)
    refuse('VUID-VkQueryPoolCreateInfo-queryCount-02763', 'queryCount', 'is 0. Pass 1 or more.');
  if (queryCount > MOST_QUERIES)
    refuse('LIMIT_EXCEEDED', 'queryCount', `is ${queryCount}; the limit is ${MOST_QUERIES}.`);
  context.requireAlive('vkCreateQueryPool');
  return new QueryPool(newQueryPool(context, queryType, queryCount, label));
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
        const fact = state === 'new' ? 'has never been reset' : 'already holds a result';
        refuseCall(
          code,
          `query ${query} of ${pool.name} ${fact}. Record resetQueryPool before the write.`,
          'query',
        );
      }
      if (tracker.queue) (tracker.writtenPools ??= new Set()).add(pool);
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

/** A copy that waited for a query which nothing writes would hang the device. */
export function copyStep(pool: QueryPoolResource, first: number, count: number): Step {
  return {
    run(tracker: Tracker): void {
      const states = tracker.stateOf(pool.data.states, UNKNOWN).value;
      const empty = states.find(
        first,
        first + count,
        (state) => state === 'new' || state === 'reset',
      );
      if (empty < 0) return;
      refuseCall(
        states.at(empty) === 'new'
          ? 'VUID-vkCmdCopyQueryPoolResults-None-09402'
          : 'VUID-vkCmdCopyQueryPoolResults-None-08752',
        `query ${empty} of ${pool.name} holds no result. Write it first, or copy fewer queries.`,
      );
    },
  };
}

/** The queries that hold what the submission being checked has written. */
export function writtenQueries({ writtenPools, batch }: Tracker): QueryRange[] {
  return [...((writtenPools ?? []) as Set<QueryPoolResource>)].flatMap((pool) =>
    [...pool.data.states.value.runs(0, pool.data.queryCount)]
      .filter(([, , state]) => typeof state === 'object' && state.time > (batch?.start ?? 0))
      .map(([first, end]) => ({ pool, first, count: end - first })),
  );
}

/** Queries, written by `cmd.writeTimestamp2` or `cmd.beginQuery` after `cmd.resetQueryPool`. */
export class QueryPool extends DeviceObject {
  readonly #pool: QueryPoolResource;

  /** @internal */
  constructor(pool: QueryPoolResource) {
    super(pool);
    this.#pool = pool;
  }

  /** How many it has. */
  get queryCount(): number {
    return this.#pool.data.queryCount;
  }

  /** As given to `createQueryPool`. */
  get queryType(): QueryType {
    return this.#pool.data.queryType;
  }

  /** Counts of samples, or nanoseconds on the device's clock with its period and valid bits applied. */
  read(firstQuery?: number, queryCount?: number): bigint[] {
    return api('read', () => {
      const pool = this.#pool;
      const first = readUint(firstQuery, 'firstQuery', 0);
      const count = readUint(queryCount, 'queryCount', Math.max(0, pool.data.queryCount - first));
      const { timestampPeriod } = pool.owner.capabilities.limits;
      return this.#results(first, count).map(({ ticks, bits }) =>
        pool.data.queryType === 'timestamp'
          ? toNanoseconds(BigInt.asUintN(bits, ticks), timestampPeriod)
          : ticks,
      );
    });
  }

  /** Nanoseconds from one query to another, right even if the counter wrapped between them. */
  elapsed(fromQuery: number, toQuery: number): number {
    return api('elapsed', () => {
      const queries = [readUint(fromQuery, 'fromQuery'), readUint(toQuery, 'toQuery')];
      if (this.queryType !== 'timestamp')
        refuseCall('INVALID_ARGUMENT', `${this.#pool.name} counts samples, not time. Use read().`);
      const [from, to] = queries.flatMap((query) => this.#results(query, 1));
      return (
        Number(BigInt.asIntN(Math.min(from.bits, to.bits), to.ticks - from.ticks)) *
        this.#pool.owner.capabilities.limits.timestampPeriod
      );
    });
  }

  #results(first: number, count: number): { ticks: bigint; bits: number }[] {
    const pool = this.#pool;
    pool.requireAlive('VUID-vkGetQueryPoolResults-queryPool-parameter');
    checkQueryRange(pool, first, count, [
      'VUID-vkGetQueryPoolResults-firstQuery-09436',
      'VUID-vkGetQueryPoolResults-firstQuery-09437',
    ]);
    return [...pool.data.states.value.runs(first, first + count)].flatMap(([start, end, state]) => {
      const name = `query ${start} of ${pool.name}`;
      if (typeof state !== 'object' || !state.queue) {
        const code =
          state === 'new' ? 'VUID-vkGetQueryPoolResults-None-09401' : 'QUERY_NOT_AVAILABLE';
        refuseCall(code, `${name} holds no result. Submit a write to it, or read fewer queries.`);
      }
      if (state.time > state.queue.seen)
        refuseCall('QUERY_NOT_AVAILABLE', `${name} is written by pending work. ${WAIT_HINT}.`);
      const { family } = state.queue;
      const bits = pool.owner.capabilities.queueFamilies[family].timestampValidBits;
      return Array.from(
        readResults({ pool, first: start, count: end - start }, family),
        (ticks) => ({ ticks, bits }),
      );
    });
  }
}

/** The period is a float32, so scaling it by 2^32 makes it whole without losing anything. */
function toNanoseconds(ticks: bigint, period: number): bigint {
  return (ticks * BigInt(Math.round(period * 2 ** 32))) >> 32n;
}
