/** The error for a hazard: both commands, the dependency that came closest, and a mend. */
import { refuseCall, type Suggestion } from '../base/errors.js';
import type { Hazard, HazardAccess } from '../base/hazard.js';
import { IMAGE } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { showSubresource, subresourceAt } from '../objects/subresources.js';
import { CALLS_BY_ID } from '../tape/calls.js';
import { USAGES, Use } from '../vulkan/usages.js';
import {
  type Access,
  type Command,
  firstUsage,
  isWriteUsage,
  Role,
  STAGELESS_USAGE,
} from './access.js';
import type { Conflict } from './checker.js';
import { type Logged, nearestMiss } from './nearest-miss.js';
import { rowsPerSubresource } from './rows.js';
import { showCommand, showSource } from './sources.js';

const ROLE_NOTES: Partial<Record<Role, string>> = {
  [Role.Load]: ', in a load operation',
  [Role.Store]: ', in a store operation',
  [Role.Atomic]: ', atomically',
};

function showAccess({ command, isWrite, usage, role, subpass, local }: Access): string {
  const how =
    usage === STAGELESS_USAGE
      ? 'a layout transition'
      : `'${USAGES[usage].access}' at '${USAGES[usage].stage}'`;
  const where = local >= 0 ? ` (subpass ${subpass})` : '';
  return `${showCommand(command)} ${isWrite ? 'writes' : 'reads'} it, as ${how}${ROLE_NOTES[role] ?? ''}${where}`;
}

function showRange({ resource, start, end }: Omit<Conflict, 'later'>): string {
  return resource.is(IMAGE)
    ? showSubresource(resource, Math.floor(start / rowsPerSubresource(resource)))
    : `bytes ${start} to ${end - 1} of ${resource.name}`;
}

/** Whether only values on the device say which part of its range it touches. */
function isEstimate({ usage, command }: Access): boolean {
  if (usage === STAGELESS_USAGE) return false;
  const { bit, stage } = USAGES[usage];
  const { name } = CALLS_BY_ID[command.callId];
  if (bit === Use.vertexRead) return name !== 'draw';
  return bit === Use.indexRead ? name.includes('Indirect') : stage.endsWith('-shader');
}

const ESTIMATE_NOTE =
  '\n  Only values on the device decide which part a shader or such a draw touches, so all of its range is assumed. ' +
  "If the two never meet, bind narrower ranges, or overrule this with a 'hazards' handler.";

export function describeCommand(command: Command, usage: number): HazardAccess {
  return {
    command: CALLS_BY_ID[command.callId].name,
    commandBuffer: command.commandBuffer,
    commandNumber: command.number,
    source: showSource(command.source) || undefined,
    stage: USAGES.at(usage)?.stage,
    access: USAGES.at(usage)?.access,
  };
}

export function describeResource(resource: Resource): Hazard['resource'] {
  const { kind, label, owner } = resource;
  return { kind: kind.noun, label, handle: owner.handleOf(resource) };
}

function hazardOf(
  { resource, start, end, earlier }: Omit<Conflict, 'later'>,
  later: HazardAccess,
  isCertain: boolean,
): Hazard {
  const part = resource.is(IMAGE)
    ? {
        subresource: subresourceAt(resource.data, Math.floor(start / rowsPerSubresource(resource))),
      }
    : { bytes: { offset: start, size: end - start } };
  return {
    resource: describeResource(resource),
    ...part,
    earlier: describeCommand(earlier.command, earlier.usage),
    later,
    isCertain,
  };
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

function codeOf(first: boolean, second: boolean): string {
  if (!second) return 'HAZARD_READ_AFTER_WRITE';
  return first ? 'HAZARD_WRITE_AFTER_WRITE' : 'HAZARD_WRITE_AFTER_READ';
}

function mendWithinPass({ earlier, later }: Conflict): string {
  if (later.role === Role.Store && earlier.role < Role.Transition)
    return "A store may write the whole attachment. If the pass only reads it, use storeOp: 'none'.";
  if (earlier.role === Role.Transition)
    return (
      `A layout transition reaches subpass ${later.subpass} only through the destination masks ` +
      'of a dependency into it. Add those of error.suggestion to one.'
    );
  if (later.role === Role.Transition)
    return (
      `A layout transition waits only for the source masks of dependencies that lead to it from subpass ${earlier.subpass}. ` +
      'Add those of error.suggestion to one.'
    );
  if (earlier.subpass !== later.subpass)
    return `Give the render pass a dependency from subpass ${earlier.subpass} to ${later.subpass} with the masks of error.suggestion.`;
  return earlier.local < 0
    ? 'Both are in one rendering. End it between them, and record error.suggestion as a pipelineBarrier2 there.'
    : "Both are in one subpass. Give it a dependency on itself, and record error.suggestion between them with 'by-region'; or end the pass between them.";
}

function mendFor(conflict: Conflict, log: readonly Logged[]): string {
  const { earlier, later } = conflict;
  if (earlier.pass && earlier.pass === later.pass) return mendWithinPass(conflict);
  const external =
    earlier.local >= 0 ||
    later.local >= 0 ||
    earlier.role === Role.Transition ||
    later.role === Role.Transition
      ? " A render pass's own dependencies cover only the subpass that they name."
      : '';
  return (
    `${nearestMiss(log, conflict)}${external}\n  Record error.suggestion as a pipelineBarrier2 between them, ` +
    'outside any render pass, or add its masks to a dependency there.'
  );
}

export function refuseHazard(conflict: Conflict, log: readonly Logged[]): never {
  const { earlier, later } = conflict;
  const isCertain = !isEstimate(earlier) && !isEstimate(later);
  const { queue } = earlier.command;
  const isSameQueue = later.command.queue === queue;
  const mend = isSameQueue
    ? mendFor(conflict, log)
    : `The earlier one ran on ${queue.name}. Signal a semaphore there, and wait for it here at this stage.`;
  refuseCall(
    codeOf(earlier.isWrite, later.isWrite),
    `a data race on ${showRange(conflict)}.\n  Earlier: ${showAccess(earlier)}.\n` +
      `  Later: ${showAccess(later)}.\n  ${mend}${isCertain ? '' : ESTIMATE_NOTE}`,
    '',
    {
      suggestion: isSameQueue ? suggestionFor(earlier.usage, later.usage) : undefined,
      hazard: hazardOf(conflict, describeCommand(later.command, later.usage), isCertain),
    },
  );
}

export function refuseHostHazard(
  conflict: Omit<Conflict, 'later'>,
  isWrite: boolean,
  isHeld: boolean,
): never {
  const { earlier } = conflict;
  const isCertain = !isEstimate(earlier);
  const { stage, access } = USAGES[firstUsage(isWrite ? Use.hostWrite : Use.hostRead)];
  const mend = isHeld
    ? "That submission's timeline wait does not hold this stage back. Add the stage to the wait's stageMask."
    : 'Wait for that submission first (wait, waitSync or waitIdle).';
  refuseCall(
    codeOf(earlier.isWrite, isWrite),
    `a data race on ${showRange(conflict)}.\n  Earlier: ${showAccess(earlier)}.\n` +
      `  Later: the host ${isWrite ? 'writes' : 'reads'} it.\n  ${mend}${isCertain ? '' : ESTIMATE_NOTE}`,
    '',
    {
      hazard: hazardOf(conflict, { command: isWrite ? 'write' : 'read', stage, access }, isCertain),
    },
  );
}
