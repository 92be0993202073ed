/** Resetting queries and writing timestamps. */
import { readUint } from '../base/args.js';
import { refuse, refuseCall } from '../base/errors.js';
import { readObject } from '../objects/device-object.js';
import type { Recording } from '../recording/recording.js';
import {
  checkQueryRange,
  QUERY_POOL,
  type QueryPoolResource,
  resetStep,
  writeStep,
} from '../sync/query-pool.js';
import { Op } from '../tape/ops.js';
import { stages } from '../vulkan/masks.js';

/** By command: for what is no live pool, and for another device's. */
const POOL_CODES = {
  vkCmdResetQueryPool: [
    'VUID-vkCmdResetQueryPool-queryPool-parameter',
    'VUID-vkCmdResetQueryPool-commonparent',
  ],
  vkCmdWriteTimestamp: [
    'VUID-vkCmdWriteTimestamp-queryPool-parameter',
    'VUID-vkCmdWriteTimestamp-commonparent',
  ],
  vkCmdWriteTimestamp2: [
    'VUID-vkCmdWriteTimestamp2-queryPool-parameter',
    'VUID-vkCmdWriteTimestamp2-commonparent',
  ],
  vkCmdBeginQuery: [
    'VUID-vkCmdBeginQuery-queryPool-parameter',
    'VUID-vkCmdBeginQuery-commonparent',
  ],
  vkCmdEndQuery: ['VUID-vkCmdEndQuery-queryPool-parameter', 'VUID-vkCmdEndQuery-commonparent'],
  vkCmdCopyQueryPoolResults: [
    'VUID-vkCmdCopyQueryPoolResults-queryPool-parameter',
    'VUID-vkCmdCopyQueryPoolResults-commonparent',
  ],
};

export function readPool(
  { owner }: Recording,
  value: unknown,
  vulkan: keyof typeof POOL_CODES,
): QueryPoolResource {
  const [code, foreignCode] = POOL_CODES[vulkan];
  return readObject(value, QUERY_POOL, owner, 'queryPool', code, foreignCode);
}

export function requireInactive(
  { place }: Recording,
  pool: QueryPoolResource,
  first: number,
  count: number,
  code: string,
): void {
  const active = place.query.current;
  if (active?.pool === pool && active.query >= first && active.query < first + count)
    refuseCall(code, `query ${active.query} of ${pool.name} is active. Call endQuery first.`);
}

export function resetQueryPool(
  recording: Recording,
  poolValue: unknown,
  firstValue: unknown,
  countValue: unknown,
): void {
  const { tape } = recording;
  const pool = readPool(recording, poolValue, 'vkCmdResetQueryPool');
  const first = readUint(firstValue, 'firstQuery', 0);
  const count = readUint(countValue, 'queryCount', Math.max(0, pool.data.queryCount - first));
  checkQueryRange(pool, first, count, [
    'VUID-vkCmdResetQueryPool-firstQuery-09436',
    'VUID-vkCmdResetQueryPool-firstQuery-09437',
  ]);
  requireInactive(recording, pool, first, count, 'VUID-vkCmdResetQueryPool-None-02841');
  tape.write(Op.ResetQueryPool, [tape.slotOf(pool), first, count]);
  recording.step(resetStep(pool, first, count));
}

const TIMESTAMP = {
  vulkan: 'vkCmdWriteTimestamp' as const,
  field: 'pipelineStage',
  single: 'VUID-vkCmdWriteTimestamp-pipelineStage-parameter',
  queue: 'VUID-vkCmdWriteTimestamp-pipelineStage-04074',
  validBits: 'VUID-vkCmdWriteTimestamp-timestampValidBits-00829',
  range: 'VUID-vkCmdWriteTimestamp-query-04904',
  available: 'VUID-vkCmdWriteTimestamp-None-00830',
  type: 'VUID-vkCmdWriteTimestamp-queryPool-01416',
};
const TIMESTAMP_2 = {
  vulkan: 'vkCmdWriteTimestamp2' as const,
  field: 'stage',
  single: 'VUID-vkCmdWriteTimestamp2-stage-03859',
  queue: 'VUID-vkCmdWriteTimestamp2-stage-03860',
  validBits: 'VUID-vkCmdWriteTimestamp2-timestampValidBits-03863',
  range: 'VUID-vkCmdWriteTimestamp2-query-04903',
  available: 'VUID-vkCmdWriteTimestamp2-None-03864',
  type: 'VUID-vkCmdWriteTimestamp2-queryPool-03861',
};

function timestampWriter(codes: typeof TIMESTAMP | typeof TIMESTAMP_2, isLegacy: boolean) {
  const { vulkan, field } = codes;
  return (
    recording: Recording,
    stageValue: unknown,
    poolValue: unknown,
    queryValue: unknown,
  ): void => {
    const { tape, owner, family } = recording;
    const stage = stages.read(stageValue, vulkan, field);
    const pool = readPool(recording, poolValue, vulkan);
    const query = readUint(queryValue, 'query');
    const rows = stages.rowsOf(stage.lo, stage.hi);
    if (rows.length !== 1)
      refuse(codes.single, field, "must be exactly one stage, such as 'all-commands'.");
    if (!isLegacy) owner.masks.checkStages2(stage, vulkan, field);
    else if (!owner.masks.hasLegacyStages(stage))
      refuse(codes.single, field, `is '${rows[0].name}', which is not an enabled legacy stage.`);
    family.checkStages(stage.lo, stage.hi, codes.queue, field);
    if (owner.capabilities.queueFamilies[family.index].timestampValidBits === 0) {
      refuseCall(
        codes.validBits,
        `queue family ${family.index} has no timestamps. Use a queue of another family.`,
      );
    }
    if (pool.data.queryType !== 'timestamp')
      refuse(
        codes.type,
        'queryPool',
        `is ${pool.name}, which counts samples. Pass a 'timestamp' pool.`,
      );
    checkQueryRange(pool, query, 1, [codes.range, codes.range], 'query');
    recording.step(writeStep(pool, query, codes.available));
    if (isLegacy) tape.write(Op.WriteTimestamp, [stage.lo, tape.slotOf(pool), query]);
    else tape.write(Op.WriteTimestamp2, [stage.lo, stage.hi, tape.slotOf(pool), query]);
  };
}

export const writeTimestamp = timestampWriter(TIMESTAMP, true);
export const writeTimestamp2 = timestampWriter(TIMESTAMP_2, false);
