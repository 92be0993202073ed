/**
 * How query results reach the host. Each submission copies those it writes to a buffer, since
 * lavapipe's vkGetQueryPoolResults waits for the whole device, which held work would never allow.
 */
import { VulkanError } from '../base/errors.js';
import type { Allocation } from '../driver/allocator.js';
import { type Context, contextOf } from '../driver/context.js';
import { BufferUsages, QueueFlags } from '../generated/enums.js';
import { Kind, type Resource } from '../objects/resource.js';
import { nativeFamilies } from '../resources/sharing.js';
import { Op } from '../tape/ops.js';
import { Tape } from '../tape/tape.js';
import { openFamilies } from '../vulkan/capabilities.js';
import { accesses, HOST_STAGE, stages } from '../vulkan/masks.js';

export interface ResultsData {
  readonly results: Resource<Allocation>;
}

export interface QueryRange {
  readonly pool: Resource<ResultsData>;
  readonly first: number;
  readonly count: number;
}

const RESULTS = new Kind<Allocation>('query results', '');
const RESULT_SIZE = 8;
/** VK_QUERY_RESULT_64_BIT and VK_QUERY_RESULT_WAIT_BIT */
const WIDE_AND_AWAITED = 3;
const [TRANSFER, TRANSFER_WRITE] = [
  stages.named('transfer').lo,
  accesses.named('transfer-write').lo,
];

export function newResults(context: Context, queryCount: number): Resource<Allocation> {
  const families = nativeFamilies(openFamilies(context.capabilities));
  const unbound = context.native.createBuffer(
    queryCount * RESULT_SIZE,
    BufferUsages['transfer-dst'],
    families,
  );
  const allocation = context.allocator.bind(unbound, 'host-buffer');
  return context.adopt(RESULTS, unbound.id, '', allocation, allocation.free);
}

/** A transfer queue can write timestamps, but not copy them. */
export function copiesResults({ families }: Context, family: number): boolean {
  return (families[family].flags & (QueueFlags.graphics | QueueFlags.compute)) !== 0;
}

/** The commands that follow a submission which writes these queries. */
export function resultCopies(ranges: readonly QueryRange[]): Tape {
  const tape = new Tape();
  tape.write(Op.LibraryBarrier, [TRANSFER, TRANSFER_WRITE, TRANSFER, TRANSFER_WRITE]);
  for (const { pool, first, count } of ranges) {
    const place = [tape.slotOf(pool.data.results), first * RESULT_SIZE, 0, RESULT_SIZE, 0];
    tape.write(Op.CopyQueryPoolResults, [
      tape.slotOf(pool),
      first,
      count,
      ...place,
      WIDE_AND_AWAITED,
    ]);
  }
  tape.write(Op.LibraryBarrier, [
    TRANSFER,
    TRANSFER_WRITE,
    HOST_STAGE,
    accesses.named('host-read').lo,
  ]);
  tape.close();
  return tape;
}

/** The raw values of queries that `family` is known to have finished writing. */
export function readResults({ pool, first, count }: QueryRange, family: number): BigUint64Array {
  const context = contextOf(pool);
  const { native, progress } = context;
  const values = new BigUint64Array(count);
  if (copiesResults(context, family)) {
    const { memory, offset } = pool.data.results.data;
    native.readMemory(memory, offset + first * RESULT_SIZE, new Uint8Array(values.buffer));
    return values;
  }
  try {
    if (native.getTimestamps(pool.id, first, values)) return values;
  } catch (error) {
    throw progress.noteFailure(error);
  }
  throw new VulkanError(
    'VK_NOT_READY',
    `The driver has no results for ${pool.name}, though the work has finished.`,
  );
}
