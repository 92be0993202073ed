/** The message for a hazard: both commands, the dependency that came closest, and a mend. */
import { refuseCall, type Suggestion } from '../base/errors.js';
import { IMAGE } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { showSubresource, spansOf } from '../objects/subresources.js';
import { CALLS_BY_ID } from '../tape/calls.js';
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
import { USAGES, WRITES } from '../vulkan/usages.js';
import type { Access, Command } from './history.js';
import { STAGE_OF_USAGE, STAGELESS_USAGE } from './ordering.js';
import { showSource } from './sources.js';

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

export interface Conflict {
  readonly resource: Resource;
  readonly start: number;
  readonly end: number;
  readonly earlier: Access;
  /** Null for the host. */
  readonly later: Command | null;
  readonly usage: number;
}

export function isWriteUsage(usage: number): boolean {
  return usage === STAGELESS_USAGE || (WRITES & (1 << usage)) !== 0;
}

export function showCommand({ callId, commandBuffer, number, source }: Command): string {
  const line = showSource(source);
  return `${CALLS_BY_ID[callId].name} (${commandBuffer}, command ${number}${line && `, at ${line}`})`;
}

function showUsage(usage: number): string {
  return usage === STAGELESS_USAGE
    ? 'a layout transition'
    : `'${USAGES[usage].access}' at '${USAGES[usage].stage}'`;
}

function showRange({ resource, start, end }: Conflict): string {
  return resource.is(IMAGE)
    ? showSubresource(resource, start)
    : `bytes ${start} to ${end - 1} of ${resource.name}`;
}

function coversRange(tape: Tape, at: number, { resource, start, end }: Conflict): boolean {
  if (resourceAt(tape, at) !== resource) return false;
  if (resource.is(IMAGE))
    return spansOf(imageAt(tape, at).data, subresourcesAt(tape, at)).some(
      (span) => span.start <= start && start < span.end,
    );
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
  const { earlier, usage } = conflict;
  const needsMemory = isWriteUsage(earlier.usage);
  const lacks: string[] = [];
  if (signal && event && signal.time < earlier.time) {
    lacks.push(
      `${event.name} was set (${signal.origin}) before the earlier command, and only work before the set that counts is covered`,
    );
  }
  for (const [side, each, stageField, accessField] of [
    ['src', earlier.usage, Barrier.SrcStage, Barrier.SrcAccess],
    ['dst', usage, Barrier.DstStage, Barrier.DstAccess],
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

const MOST_CANDIDATES = 2000;

function nearestMiss(log: readonly Logged[], conflict: Conflict): string {
  const between = log.filter(({ time }) => time >= conflict.earlier.time).slice(-MOST_CANDIDATES);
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

/** A global barrier between two usages. */
export function suggestionFor(earlier: number, later: number): Suggestion {
  const needsMemory = isWriteUsage(earlier);
  const [src, dst] = [earlier, later].map((usage) => USAGES.at(usage));
  return {
    memoryBarriers: [
      {
        srcStageMask: [src?.stage ?? 'all-commands'],
        srcAccessMask: needsMemory && src ? [src.access] : [],
        dstStageMask: [dst?.stage ?? 'all-commands'],
        dstAccessMask: needsMemory && dst ? [dst.access] : [],
      },
    ],
  };
}

export function refuseHazard(conflict: Conflict, log: readonly Logged[]): never {
  const { earlier, later, usage } = conflict;
  const [first, second] = [isWriteUsage(earlier.usage), isWriteUsage(usage)];
  const code = !second
    ? 'HAZARD_READ_AFTER_WRITE'
    : first
      ? 'HAZARD_WRITE_AFTER_WRITE'
      : 'HAZARD_WRITE_AFTER_READ';
  const facts =
    `a data race on ${showRange(conflict)}.\n` +
    `  Earlier: ${showCommand(earlier.command)} ${first ? 'writes' : 'reads'} it, as ${showUsage(earlier.usage)}.\n` +
    `  Later: ${later ? showCommand(later) : 'the host'} ${second ? 'writes' : 'reads'} it${later ? `, as ${showUsage(usage)}` : ''}.\n`;
  if (!later)
    refuseCall(code, `${facts}  Wait for that submission first (wait, waitSync or waitIdle).`);
  if (later.queue !== earlier.command.queue) {
    refuseCall(
      code,
      `${facts}  The earlier one ran on ${earlier.command.queue.name}. Signal a semaphore there, and wait for it here at this stage.`,
    );
  }
  const mend =
    'Record error.suggestion as a pipelineBarrier2 between them, outside any render pass, or add its masks to a dependency there.';
  refuseCall(
    code,
    `${facts}  ${nearestMiss(log, conflict)}\n  ${mend}`,
    '',
    suggestionFor(earlier.usage, usage),
  );
}
