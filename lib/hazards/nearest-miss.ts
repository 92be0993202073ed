/** The dependency that came closest to ordering two accesses, and what it lacks. */
import { IMAGE } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { spansOf } from '../objects/subresources.js';
import {
  accessesAt,
  BarrierKind,
  barriersOf,
  bufferEndAt,
  imageAt,
  resourceAt,
  stagesAt,
  subresourcesAt,
} from '../tape/dependencies.js';
import { Barrier, Dep } from '../tape/ops.js';
import { read64, type Tape } from '../tape/tape.js';
import type { Change } from '../tracking/event-track.js';
import { USAGES } from '../vulkan/usages.js';
import { type Command, STAGE_OF_USAGE, STAGELESS_USAGE } from './access.js';
import type { Conflict } from './checker.js';
import { rowsPerSubresource } from './rows.js';
import { showCommand } from './sources.js';

/** A barrier or wait, kept only to explain hazards. Its tape lasts as long as it is pending. */
export interface Logged {
  readonly command: Command;
  readonly time: number;
  readonly tape: Tape;
  readonly dep: number;
  /** For a wait: the signal, which fixes the first scope. */
  readonly signal: Change | null;
  readonly event: Resource | null;
}

function coversRange(tape: Tape, at: number, { resource, start, end }: Conflict): boolean {
  if (resourceAt(tape, at) !== resource) return false;
  if (resource.is(IMAGE)) {
    const rows = rowsPerSubresource(resource);
    return spansOf(imageAt(tape, at).data, subresourcesAt(tape, at)).some(
      (span) => span.start * rows <= start && start < span.end * rows,
    );
  }
  return read64(tape.words, at + Barrier.Offset) <= start && end <= bufferEndAt(tape, at);
}

/** What one barrier lacks to order the two by itself; `at` is undefined for one with only stages. */
function shortcomings(
  { tape, dep, signal, event }: Logged,
  at: number | undefined,
  kind: BarrierKind,
  conflict: Conflict,
): string[] {
  const { words } = tape;
  const { earlier, later } = conflict;
  const needsMemory = earlier.isWrite;
  const lacks: string[] = [];
  if (signal && event && signal.time < earlier.time) {
    lacks.push(
      `${event.name} was set (${signal.origin}) before the earlier command, and only work before the set that counts is covered`,
    );
  }
  for (const [side, each, stageField, accessField] of [
    ['src', earlier.usage, Barrier.SrcStage, Barrier.SrcAccess],
    ['dst', later.usage, Barrier.DstStage, Barrier.DstAccess],
  ] as const) {
    if (each === STAGELESS_USAGE) continue;
    const stage = stagesAt(
      words,
      at === undefined ? dep + (side === 'src' ? Dep.SrcStage : Dep.DstStage) : at + stageField,
    );
    const scope = needsMemory ? stage.accessed : side === 'src' ? stage.first : stage.second;
    if ((scope & STAGE_OF_USAGE[each]) === 0)
      lacks.push(`its ${side}StageMask lacks '${USAGES[each].stage}'`);
    const covered = at === undefined ? 0 : accessesAt(words, at + accessField).usages;
    if (needsMemory && (covered & (1 << each)) === 0)
      lacks.push(`its ${side}AccessMask lacks '${USAGES[each].access}'`);
  }
  if (
    needsMemory &&
    at !== undefined &&
    kind !== BarrierKind.Memory &&
    !coversRange(tape, at, conflict)
  ) {
    lacks.push(
      resourceAt(tape, at) === conflict.resource
        ? 'its range leaves this part out'
        : `it is for ${resourceAt(tape, at).name}`,
    );
  }
  return lacks.length > 0
    ? lacks
    : [`its stages do not chain with the layout transition: use 'all-commands' on that side`];
}

const MOST_CANDIDATES = 500;

export function nearestMiss(log: readonly Logged[], conflict: Conflict): string {
  const end = log.findLastIndex(({ time }) => time <= conflict.later.time) + 1;
  const between = log
    .slice(Math.max(0, end - MOST_CANDIDATES), end)
    .filter(({ time }) => time >= conflict.earlier.time);
  const candidates = between.flatMap((logged) => {
    const barriers = barriersOf(logged.tape.words, logged.dep);
    const each = barriers.length > 0 ? barriers : [{ at: undefined, kind: BarrierKind.Memory }];
    return each.map(({ at, kind }) => {
      const lacks = shortcomings(logged, at, kind, conflict);
      // A barrier for another resource was never meant for this one.
      return {
        logged,
        lacks,
        cost: lacks.length + (lacks.at(-1)?.startsWith('it is for') ? 2 : 0),
      };
    });
  });
  const best = candidates
    .reverse()
    .sort((a, b) => a.cost - b.cost)
    .at(0);
  if (!best) return 'No barrier or wait lies between them.';
  return `The nearest dependency is ${showCommand(best.logged.command)}, but ${best.lacks.join(', and ')}.`;
}
