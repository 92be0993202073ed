/** Queries that count the samples which pass the depth and stencil tests. */
import { readUint } from '../base/args.js';
import { refuse, refuseCall } from '../base/errors.js';
import { Names } from '../base/names.js';
import { QueueFlags } from '../generated/enums.js';
import type { Recording } from '../recording/recording.js';
import { checkQueryRange, writeStep } from '../sync/query-pool.js';
import { Op } from '../tape/ops.js';
import { requireFeature } from '../vulkan/capabilities.js';
import { readPool } from './queries.js';

const controlFlags = new Names('a query flag', { precise: 1 });

export function beginQuery(
  recording: Recording,
  poolValue: unknown,
  queryValue: unknown,
  flagsValue: unknown,
): void {
  const { tape, owner, family, place } = recording;
  const pool = readPool(recording, poolValue, 'vkCmdBeginQuery');
  const query = readUint(queryValue, 'query');
  const flags = controlFlags.readMask(flagsValue, 'flags', 'VUID-vkCmdBeginQuery-flags-parameter');
  if (pool.data.queryType !== 'occlusion')
    refuse(
      'VUID-vkCmdBeginQuery-queryType-02804',
      'queryPool',
      `is ${pool.name}, which holds timestamps. Create it with queryType: 'occlusion'.`,
    );
  if (!(family.flags & QueueFlags.graphics))
    refuseCall(
      'VUID-vkCmdBeginQuery-queryType-00803',
      `this needs a graphics queue, but ${family.describe()}.`,
    );
  if (flags !== 0)
    requireFeature(
      owner.capabilities,
      'occlusionQueryPrecise',
      'VUID-vkCmdBeginQuery-queryType-00800',
      'flags',
    );
  const range = 'VUID-vkCmdBeginQuery-query-00802';
  checkQueryRange(pool, query, 1, [range, range], 'query');
  const other = place.query.current;
  if (other)
    refuseCall(
      'VUID-vkCmdBeginQuery-queryPool-01922',
      `query ${other.query} of ${other.pool.name} is still active. Call endQuery first.`,
    );
  recording.step(writeStep(pool, query, 'VUID-vkCmdBeginQuery-None-00807'));
  tape.write(Op.BeginQuery, [tape.slotOf(pool), query, flags]);
  place.query.set({ pool, query, isInPass: recording.pass !== null });
}

export function endQuery(recording: Recording, poolValue: unknown, queryValue: unknown): void {
  const { tape, place } = recording;
  const pool = readPool(recording, poolValue, 'vkCmdEndQuery');
  const query = readUint(queryValue, 'query');
  const range = 'VUID-vkCmdEndQuery-query-00810';
  checkQueryRange(pool, query, 1, [range, range], 'query');
  const { current } = place.query;
  const name = `query ${query} of ${pool.name}`;
  if (current?.pool !== pool || current.query !== query)
    refuseCall(
      'VUID-vkCmdEndQuery-None-01923',
      `${name} is not active. Call beginQuery on it first.`,
    );
  if (recording.pass && !current.isInPass)
    refuseCall(
      'VUID-vkCmdEndQuery-None-07007',
      `${name} was begun before this pass. End it after the pass.`,
    );
  tape.write(Op.EndQuery, [tape.slotOf(pool), query]);
  place.query.set(null);
}
