/** The placed dependencies as a program sees them. */
import type { Access2, PipelineStage2 } from '../generated/sync.js';
import { type Command, isWriteUsage } from '../hazards/access.js';
import { IMAGE } from '../objects/kinds.js';
import { showSubresource } from '../objects/subresources.js';
import type { Buffer } from '../resources/buffer.js';
import type { Image } from '../resources/image.js';
import type { Lowering } from '../rules/lowering.js';
import type {
  BufferMemoryBarrier2,
  DependencyInfo,
  DeviceStage2,
  ImageMemoryBarrier2,
  MemoryBarrier2,
} from '../sync/barrier-types.js';
import { CALLS_BY_ID } from '../tape/calls.js';
import { BarrierKind } from '../tape/dependencies.js';
import { imageAspects, imageLayouts } from '../vulkan/enums.js';
import { accesses, type Bits, stages } from '../vulkan/masks.js';
import { USAGES } from '../vulkan/usages.js';
import { barriersFor, type Masks } from './barriers.js';
import type { Need, Placed } from './needs.js';

/** A dependency that `barriers: 'auto'` has placed. Commands are numbered from 1, as recorded. */
export interface InsertedBarrier {
  /** The commands that it became. */
  lowering: Lowering;
  /** The command that its set follows. For a pipeline barrier, the last one that it is there for. */
  afterCommand: number;
  /** The command that its wait, or the pipeline barrier, stands right before. */
  beforeCommand: number;
  /** For `beginBarrier` or `pipelineBarrier2`, to do the same by hand. */
  dependency: DependencyInfo<DeviceStage2>;
  /** Which commands share what memory, one line for each barrier. */
  reason: string;
}

function namesOf({
  srcStage,
  srcAccess,
  dstStage,
  dstAccess,
}: Masks): MemoryBarrier2<DeviceStage2> {
  const stageNames = ({ lo, hi }: Bits) =>
    stages.rowsOf(lo, hi).map(({ name }) => name as Extract<PipelineStage2, DeviceStage2>);
  const accessNames = ({ lo, hi }: Bits) =>
    accesses.rowsOf(lo, hi).map(({ name }) => name as Access2);
  return {
    srcStageMask: stageNames(srcStage),
    srcAccessMask: accessNames(srcAccess),
    dstStageMask: stageNames(dstStage),
    dstAccessMask: accessNames(dstAccess),
  };
}

function dependencyOf(needs: readonly Need[]): DependencyInfo<DeviceStage2> {
  const memory: MemoryBarrier2<DeviceStage2>[] = [];
  const buffers: BufferMemoryBarrier2<DeviceStage2>[] = [];
  const images: ImageMemoryBarrier2<DeviceStage2>[] = [];
  for (const barrier of barriersFor(needs)) {
    const masks = namesOf(barrier);
    if (barrier.kind === BarrierKind.Memory) {
      memory.push(masks);
    } else if (barrier.kind === BarrierKind.Buffer) {
      const { resource, start, end } = barrier;
      buffers.push({ ...masks, buffer: resource.face as Buffer, offset: start, size: end - start });
    } else {
      const { resource, range, change } = barrier;
      const subresourceRange = { ...range, aspectMask: imageAspects.namesOf(range.aspectMask) };
      const kept = { ...masks, image: resource.face as Image, subresourceRange };
      images.push(
        change
          ? {
              ...kept,
              oldLayout: imageLayouts.nameOf(change.from),
              newLayout: imageLayouts.nameOf(change.to),
            }
          : kept,
      );
    }
  }
  return {
    ...(memory.length > 0 && { memoryBarriers: memory }),
    ...(buffers.length > 0 && { bufferMemoryBarriers: buffers }),
    ...(images.length > 0 && { imageMemoryBarriers: images }),
  };
}

function showAccess(command: Command, usage: number): string {
  const verb = usage >= USAGES.length ? 'transitions' : isWriteUsage(usage) ? 'writes' : 'reads';
  return `${CALLS_BY_ID[command.callId].name} (${command.commandBuffer}, command ${command.number}) ${verb} it`;
}

function reasonFor(need: Need): string {
  const { resource, start, end, earlier, later, change } = need;
  const what = resource.is(IMAGE)
    ? showSubresource(resource, start)
    : `bytes ${start} to ${end - 1} of ${resource.name}`;
  const steps = [
    earlier && showAccess(earlier, need.earlierUsage),
    change && `it goes to ${imageLayouts.show(change.to)}`,
    later && showAccess(later, need.laterUsage),
  ];
  return `${what}: ${steps.filter((step) => step !== null).join(', then ')}.`;
}

/** `eventLowering` is what a split one became. */
export function describePlaced(placed: Placed, eventLowering: Lowering): InsertedBarrier {
  const { isSplit, producer, consumer, needs } = placed;
  const last = needs.reduce((latest, need) => Math.max(latest, need.producer.lastCommand), 0);
  return {
    lowering: isSplit ? eventLowering : 'pipeline-barrier',
    afterCommand: isSplit ? producer.lastCommand : last,
    beforeCommand: consumer.firstCommand,
    dependency: dependencyOf(needs),
    reason: needs.map(reasonFor).join('\n'),
  };
}
