/** Needs as barriers, and those on a tape. */
import { IMAGE } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import type { Subresources } from '../objects/subresources.js';
import type { Site } from '../rules/command-rules.js';
import { appendAsLegacy } from '../rules/lowering.js';
import { BarrierKind, Family } from '../tape/dependencies.js';
import { Barrier, Op } from '../tape/ops.js';
import { Tape, write64 } from '../tape/tape.js';
import { addBarrier, startDependency, STRUCTS_2, writeLayouts } from '../tape/write-dependency.js';
import { accesses, type Bits } from '../vulkan/masks.js';
import { WRITES } from '../vulkan/usages.js';
import { ANY_STAGE, type LayoutChange, masksOf, type Need } from './needs.js';
import { rangesOf } from './subresource-runs.js';

export interface Masks {
  readonly srcStage: Bits;
  readonly srcAccess: Bits;
  readonly dstStage: Bits;
  readonly dstAccess: Bits;
}

export type PlainBarrier = Masks &
  (
    | { kind: BarrierKind.Memory }
    | { kind: BarrierKind.Buffer; resource: Resource; start: number; end: number }
    | {
        kind: BarrierKind.Image;
        resource: Resource;
        range: Subresources;
        change: LayoutChange | null;
      }
  );

const ANY_WRITE = accesses.named('memory-write');

/**
 * `ANY_STAGE` in `src` also stands for work of which nothing is known. A transition that nothing is
 * seen to use still comes before all that follows.
 */
export function masksBetween(src: number, dst: number, isOnlyOrder = false): Masks {
  const second = masksOf(dst || ANY_STAGE);
  return {
    srcStage: masksOf(src).stage,
    srcAccess: src & ANY_STAGE ? ANY_WRITE : masksOf(src & WRITES).access,
    dstStage: second.stage,
    dstAccess: isOnlyOrder ? accesses.none : second.access,
  };
}

export function addGlobal(barriers: PlainBarrier[], masks: Masks): void {
  const { srcStage, srcAccess, dstStage, dstAccess } = masks;
  const isKnown = barriers.some(
    (each) =>
      each.srcStage === srcStage &&
      each.srcAccess === srcAccess &&
      each.dstStage === dstStage &&
      each.dstAccess === dstAccess,
  );
  if (!isKnown)
    barriers.push({ kind: BarrierKind.Memory, srcStage, srcAccess, dstStage, dstAccess });
}

function barriersOfNeed(need: Need): PlainBarrier[] {
  const { resource, start, end, change, isOnlyOrder } = need;
  const { srcStage, srcAccess, dstStage, dstAccess } = masksBetween(
    need.src,
    need.dst,
    isOnlyOrder,
  );
  if (isOnlyOrder) return [{ kind: BarrierKind.Memory, srcStage, srcAccess, dstStage, dstAccess }];
  if (!resource.is(IMAGE))
    return [
      { kind: BarrierKind.Buffer, srcStage, srcAccess, dstStage, dstAccess, resource, start, end },
    ];
  return rangesOf(resource, need).map((range) => ({
    kind: BarrierKind.Image,
    srcStage,
    srcAccess,
    dstStage,
    dstAccess,
    resource,
    range,
    change,
  }));
}

/** Global ones first, then those for buffers, then for images. */
export function barriersFor(needs: readonly Need[]): PlainBarrier[] {
  if (needs.length === 1) return barriersOfNeed(needs[0]);
  const [global, buffers, images]: PlainBarrier[][] = [[], [], []];
  for (const need of needs) {
    for (const barrier of barriersOfNeed(need)) {
      if (barrier.kind === BarrierKind.Memory) addGlobal(global, barrier);
      else (barrier.kind === BarrierKind.Buffer ? buffers : images).push(barrier);
    }
  }
  return global.concat(buffers, images);
}

/** Appends them as a synchronization2 dependency, and gives its position. */
export function appendDependency(tape: Tape, barriers: readonly PlainBarrier[]): number {
  const dep = startDependency(tape, 0, 0);
  for (const barrier of barriers) {
    const { kind, srcStage, srcAccess, dstStage, dstAccess } = barrier;
    const at = addBarrier(tape, dep, STRUCTS_2[kind], srcStage, srcAccess, dstStage, dstAccess);
    if (barrier.kind === BarrierKind.Memory) continue;
    const { words } = tape;
    words[at + Barrier.Resource] = tape.slotOf(barrier.resource);
    words[at + Barrier.SrcFamily] = words[at + Barrier.DstFamily] = Family.Ignored;
    if (barrier.kind === BarrierKind.Image) {
      writeLayouts(words, at, barrier.change?.from ?? 0, barrier.change?.to ?? 0, barrier.range);
    } else {
      write64(words, at + Barrier.Offset, barrier.start);
      write64(words, at + Barrier.Size, barrier.end - barrier.start);
    }
  }
  return dep;
}

/** On a tape of its own, as the legacy lowering takes it. */
export function detached(barriers: readonly PlainBarrier[]): Tape {
  const tape = new Tape();
  appendDependency(tape, barriers);
  tape.close();
  return tape;
}

/** Far within the size of one call. */
const BARRIERS_PER_CALL = 16384;

/** With the command that the device has. `onWritten` gets the position of each dependency. */
export function writePipelineBarrier(
  site: Site,
  barriers: readonly PlainBarrier[],
  onWritten?: (dep: number) => void,
): void {
  const { tape, owner } = site;
  const { synchronization2 } = owner.capabilities.features;
  for (let first = 0; first < barriers.length; first += BARRIERS_PER_CALL) {
    const some =
      barriers.length > BARRIERS_PER_CALL
        ? barriers.slice(first, first + BARRIERS_PER_CALL)
        : barriers;
    const at = tape.op(synchronization2 ? Op.PipelineBarrier2 : Op.PipelineBarrier, 0);
    if (synchronization2) appendDependency(tape, some);
    else appendAsLegacy(site, [detached(some)]);
    tape.endOp(at);
    onWritten?.(at);
  }
}
