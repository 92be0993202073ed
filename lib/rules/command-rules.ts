/**
 * What each command demands of its dependency. The head of a dependency holds the union of its
 * stages, so a good one passes without a look at its barriers.
 */
import { nested } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { DependencyFlags } from '../generated/enums.js';
import {
  accessesAt,
  type BarrierAt,
  BarrierKind,
  barriersOf,
  isTransfer,
  nextBarrier,
  pathOf,
  showFamily,
  stagesAt,
} from '../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../tape/ops.js';
import type { Tape } from '../tape/tape.js';
import { LEGACY_STRUCTS, STRUCTS_2 } from '../tape/write-dependency.js';
import { featureHint } from '../vulkan/capabilities.js';
import { dependencyFlags } from '../vulkan/enums.js';
import { HOST_STAGE } from '../vulkan/masks.js';
import type { FamilyRules, RuleOwner } from './mask-rules.js';

/** Where a command is being recorded. */
export interface Site {
  readonly tape: Tape;
  readonly owner: RuleOwner;
  readonly family: FamilyRules;
}

export const ASYMMETRIC = DependencyFlags['asymmetric-event'];
export const USE_ALL_STAGES = DependencyFlags['queue-family-ownership-transfer-use-all-stages'];

const SIDES = [
  { name: 'src', stage: Barrier.SrcStage, access: Barrier.SrcAccess, family: Barrier.SrcFamily },
  { name: 'dst', stage: Barrier.DstStage, access: Barrier.DstAccess, family: Barrier.DstFamily },
] as const;
type Side = (typeof SIDES)[number];

/** An acquire ignores its source half, and a release its destination half. */
function isIgnoredHalf({ tape, family }: Site, barrier: BarrierAt, side: Side): boolean {
  return (
    barrier.kind !== BarrierKind.Memory &&
    isTransfer(tape, barrier.at) &&
    tape.words[barrier.at + side.family] !== family.index
  );
}

export function refuseHostStage(
  words: Int32Array,
  dep: number,
  side: 0 | 1,
  code: string,
  why: string,
): void {
  const { name, stage } = SIDES[side];
  const barrier = barriersOf(words, dep).find(({ at }) => words[at + stage] & HOST_STAGE);
  if (barrier) refuse(code, pathOf(barrier, `${name}StageMask`), `has 'host', but ${why}.`);
}

/** Refuses the first barrier whose families differ. */
export function refuseFamilyChange(
  words: Int32Array,
  dep: number,
  code: string,
  why: string,
  kind?: BarrierKind,
): void {
  for (const barrier of barriersOf(words, dep)) {
    if (barrier.kind === BarrierKind.Memory || barrier.kind !== (kind ?? barrier.kind)) continue;
    const [src, dst] = SIDES.map((side) => showFamily(words[barrier.at + side.family]));
    if (src === dst) continue;
    refuse(
      code,
      pathOf(barrier, 'dstQueueFamilyIndex'),
      `is ${dst} and the source is ${src}, but ${why}.`,
    );
  }
}

function checkTransfersInvolveFamily({ tape, family }: Site, dep: number, code: string): void {
  for (const barrier of barriersOf(tape.words, dep)) {
    if (barrier.kind === BarrierKind.Memory || !isTransfer(tape, barrier.at)) continue;
    const families = SIDES.map((side) => tape.words[barrier.at + side.family]);
    if (families.includes(family.index)) continue;
    refuse(
      code,
      pathOf(barrier, 'srcQueueFamilyIndex'),
      `starts a transfer from ${families.map(showFamily).join(' to ')}, but the command buffer is ` +
        `for family ${family.index}. Record the release for the source and the acquire for the destination.`,
    );
  }
}

/** @inline */
function isPlain({ tape: { words }, family }: Site, dep: number): boolean {
  return (
    (words[dep + Dep.Flags] | words[dep + Dep.Traits]) === 0 &&
    family.supports(
      words[dep + Dep.SrcStage] | words[dep + Dep.DstStage],
      words[dep + Dep.SrcStage + 1] | words[dep + Dep.DstStage + 1],
    )
  );
}

/** `codeFor` gives the VUID for a stage that the queue lacks, or '' where that is allowed. */
function checkHalves2(
  site: Site,
  dep: number,
  transferCode: string,
  codeFor: (side: Side, barrier: BarrierAt, isIgnored: boolean) => string,
): void {
  const { words } = site.tape;
  checkTransfersInvolveFamily(site, dep, transferCode);
  for (const barrier of barriersOf(words, dep)) {
    for (const side of SIDES) {
      const isIgnored = isIgnoredHalf(site, barrier, side);
      const stage = stagesAt(words, barrier.at + side.stage);
      const access = accessesAt(words, barrier.at + side.access);
      const code = codeFor(side, barrier, isIgnored);
      nested(pathOf(barrier), () => {
        if (code) site.family.checkStages(stage.lo, stage.hi, code, `${side.name}StageMask`);
        if (isIgnored) return;
        const struct = STRUCTS_2[barrier.kind].name;
        site.owner.masks.checkAccessNeedsStage2(stage, access, struct, `${side.name}AccessMask`);
      });
    }
  }
}

function refuseFlags(flags: number, code: string, why: string): void {
  if (flags !== 0)
    refuse(code, 'dependencyFlags', `has ${dependencyFlags.showMask(flags)}, ${why}.`);
}

function checkAsymmetricSet(words: Int32Array, dep: number): void {
  const hint =
    "An 'asymmetric-event' set takes one memory barrier with only srcStageMask; the wait takes the rest.";
  if (words[dep + Dep.BufferCount] + words[dep + Dep.ImageCount] > 0) {
    const path = words[dep + Dep.BufferCount] ? 'bufferMemoryBarriers' : 'imageMemoryBarriers';
    refuse('VUID-vkCmdSetEvent2-dependencyFlags-10785', path, `is not empty. ${hint}`);
  }
  const count = words[dep + Dep.MemoryCount];
  if (count !== 1) {
    refuse(
      'VUID-vkCmdSetEvent2-dependencyFlags-10786',
      'memoryBarriers',
      `has ${count} elements. ${hint}`,
    );
  }
  const at = dep + Dep.HeadSize;
  if (words.subarray(at + Barrier.SrcAccess, at + Barrier.MemorySize).some((word) => word !== 0)) {
    refuse(
      'VUID-vkCmdSetEvent2-dependencyFlags-10787',
      'memoryBarriers[0]',
      `has other masks. ${hint}`,
    );
  }
}

/** The spec has no VUID for this in the event commands. */
const WRONG_FAMILY = 'OWNERSHIP_WRONG_FAMILY';

/** @inline */
export function checkSetEvent2(site: Site, dep: number): void {
  const { words } = site.tape;
  const hasHost = ((words[dep + Dep.SrcStage] | words[dep + Dep.DstStage]) & HOST_STAGE) !== 0;
  if (hasHost || !isPlain(site, dep)) checkSuspectSet(site, dep);
}

function checkSuspectSet(site: Site, dep: number): void {
  const { words } = site.tape;
  const flags = words[dep + Dep.Flags];
  refuseFlags(
    flags & ~ASYMMETRIC,
    'VUID-vkCmdSetEvent2-dependencyFlags-03825',
    'which a set cannot take. Leave it out',
  );
  const why = 'a device set cannot involve the host. Use event.set(), or a pipeline barrier';
  refuseHostStage(words, dep, 0, 'VUID-vkCmdSetEvent2-srcStageMask-09391', why);
  refuseHostStage(words, dep, 1, 'VUID-vkCmdSetEvent2-dstStageMask-09392', why);
  if (flags & ASYMMETRIC) checkAsymmetricSet(words, dep);
  checkHalves2(site, dep, WRONG_FAMILY, (side) =>
    side.name === 'src'
      ? 'VUID-vkCmdSetEvent2-srcStageMask-03827'
      : 'VUID-vkCmdSetEvent2-dstStageMask-03828',
  );
}

function checkUseAllStages({ owner }: Site, flags: number, code: string): void {
  if (owner.capabilities.features.maintenance8) return;
  refuseFlags(
    flags & USE_ALL_STAGES,
    code,
    `which needs ${featureHint(owner.capabilities, 'maintenance8')}`,
  );
}

export function checkWaitEvents2(site: Site, dep: number): void {
  if (!isPlain(site, dep)) checkSuspectWait(site, dep);
}

function checkSuspectWait(site: Site, dep: number): void {
  const flags = site.tape.words[dep + Dep.Flags];
  const code = 'VUID-vkCmdWaitEvents2-dependencyFlags-10394';
  refuseFlags(
    flags & ~(ASYMMETRIC | USE_ALL_STAGES),
    code,
    'which a wait cannot take. Leave it out',
  );
  checkUseAllStages(site, flags, 'VUID-vkCmdWaitEvents2-maintenance8-10205');
  checkHalves2(site, dep, WRONG_FAMILY, (side) =>
    side.name === 'src'
      ? 'VUID-vkCmdWaitEvents2-srcStageMask-03842'
      : 'VUID-vkCmdWaitEvents2-dstStageMask-03843',
  );
}

function checkBarrierFlags(
  site: Site,
  dep: number,
  vulkan: string,
  parameterCode: string,
  allStagesCode: string,
): void {
  const flags = site.tape.words[dep + Dep.Flags];
  if (flags === 0) return;
  const unavailable = 'which needs an extension or feature that this library does not enable';
  refuseFlags(
    flags & DependencyFlags['view-local'],
    `VUID-${vulkan}-dependencyFlags-01186`,
    'which is for multiview render passes. Leave it out',
  );
  refuseFlags(flags & DependencyFlags['feedback-loop'], parameterCode, unavailable);
  checkUseAllStages(site, flags, allStagesCode);
}

export function checkPipelineBarrier2(site: Site, dep: number): void {
  if (!isPlain(site, dep)) checkSuspectBarrier2(site, dep);
}

function checkSuspectBarrier2(site: Site, dep: number): void {
  const parameter = 'VUID-VkDependencyInfo-dependencyFlags-parameter';
  checkBarrierFlags(site, dep, 'vkCmdPipelineBarrier2', parameter, parameter);
  const usesAllStages = (site.tape.words[dep + Dep.Flags] & USE_ALL_STAGES) !== 0;
  checkHalves2(
    site,
    dep,
    'VUID-vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387',
    (side, barrier, isIgnored) => {
      if (barrier.kind === BarrierKind.Memory) {
        return side.name === 'src'
          ? 'VUID-vkCmdPipelineBarrier2-srcStageMask-09673'
          : 'VUID-vkCmdPipelineBarrier2-dstStageMask-09674';
      }
      if (isIgnored && !usesAllStages) return '';
      return side.name === 'src'
        ? 'VUID-vkCmdPipelineBarrier2-srcStageMask-09675'
        : 'VUID-vkCmdPipelineBarrier2-dstStageMask-09676';
    },
  );
}

/** By barrier kind, then side. */
const LEGACY_ACCESS_RULES = [
  ['srcAccessMask-02815', 'dstAccessMask-02816'],
  ['pBufferMemoryBarriers-02817', 'pBufferMemoryBarriers-02818'],
  ['pImageMemoryBarriers-02819', 'pImageMemoryBarriers-02820'],
];

/** The barriers share their stages, so the union of their accesses can pass for all of them. */
function hasPlainAccesses({ tape: { words }, family, owner }: Site, dep: number): boolean {
  let [src, dst, high] = [0, 0, 0];
  for (
    let at = dep + Dep.HeadSize;
    at < dep + words[dep + Dep.Length];
    at = nextBarrier(words, dep, at)
  ) {
    src |= words[at + Barrier.SrcAccess];
    dst |= words[at + Barrier.DstAccess];
    high |= words[at + Barrier.SrcAccess + 1] | words[at + Barrier.DstAccess + 1];
  }
  return (
    family.allowsLegacyAccess(words[dep + Dep.SrcStage], src) &&
    family.allowsLegacyAccess(words[dep + Dep.DstStage], dst) &&
    owner.masks.hasLegacyAccesses(src | dst, high)
  );
}

function checkLegacyAccesses(site: Site, dep: number, vulkan: string): void {
  if (hasPlainAccesses(site, dep)) return;
  const { words } = site.tape;
  for (const barrier of barriersOf(words, dep)) {
    for (const side of SIDES) {
      const stageMask = words[barrier.at + side.stage];
      const lo = words[barrier.at + side.access];
      const access = accessesAt(words, barrier.at + side.access);
      const isPerformed =
        site.family.allowsLegacyAccess(stageMask, lo) || isIgnoredHalf(site, barrier, side);
      const field = `${side.name}AccessMask`;
      nested(pathOf(barrier), () => {
        const code = `VUID-${vulkan}-${LEGACY_ACCESS_RULES[barrier.kind][SIDES.indexOf(side)]}`;
        if (!isPerformed)
          site.family.checkLegacyAccess(
            stageMask,
            lo,
            code,
            `VUID-${vulkan}-${field}-06257`,
            field,
          );
        site.owner.masks.checkAccesses(access, LEGACY_STRUCTS[barrier.kind].name, field, true);
      });
    }
  }
}

export function checkWaitEvents(site: Site, dep: number): void {
  const {
    tape: { words },
    family,
  } = site;
  family.checkStages(
    words[dep + Dep.SrcStage],
    0,
    'VUID-vkCmdWaitEvents-srcStageMask-06459',
    'srcStageMask',
  );
  family.checkStages(
    words[dep + Dep.DstStage],
    0,
    'VUID-vkCmdWaitEvents-dstStageMask-06460',
    'dstStageMask',
  );
  if (words[dep + Dep.Traits] & Trait.ChangesFamily) {
    const why = 'waitEvents cannot transfer ownership. Use a pipeline barrier';
    refuseFamilyChange(words, dep, 'VUID-vkCmdWaitEvents-srcQueueFamilyIndex-02803', why);
  }
  checkLegacyAccesses(site, dep, 'vkCmdWaitEvents');
}

export function checkPipelineBarrier(site: Site, dep: number): void {
  const {
    tape: { words },
    family,
  } = site;
  const src = words[dep + Dep.SrcStage];
  const dst = words[dep + Dep.DstStage];
  family.checkStages(src, 0, 'VUID-vkCmdPipelineBarrier-srcStageMask-06461', 'srcStageMask');
  family.checkStages(dst, 0, 'VUID-vkCmdPipelineBarrier-dstStageMask-06462', 'dstStageMask');
  checkBarrierFlags(
    site,
    dep,
    'vkCmdPipelineBarrier',
    'VUID-vkCmdPipelineBarrier-dependencyFlags-parameter',
    'VUID-vkCmdPipelineBarrier-maintenance8-10206',
  );
  if (words[dep + Dep.Traits] & Trait.ChangesFamily) {
    if ((src | dst) & HOST_STAGE) {
      const why = "a barrier with the 'host' stage cannot change families. Use two barriers";
      refuseFamilyChange(
        words,
        dep,
        'VUID-vkCmdPipelineBarrier-srcStageMask-09633',
        why,
        BarrierKind.Image,
      );
      refuseFamilyChange(
        words,
        dep,
        'VUID-vkCmdPipelineBarrier-srcStageMask-09634',
        why,
        BarrierKind.Buffer,
      );
    }
    checkTransfersInvolveFamily(site, dep, 'VUID-vkCmdPipelineBarrier-srcQueueFamilyIndex-10388');
  }
  checkLegacyAccesses(site, dep, 'vkCmdPipelineBarrier');
}
