/** The state that commands have set so far in a recording. */
import type { BufferResource } from '../objects/kinds.js';
import type { Pass } from '../passes/pass.js';
import type { PipelineResource } from '../pipelines/pipeline.js';
import type { BindPointIndex, SetResource } from '../pipelines/set-contents.js';
import type { SetPlan } from '../pipelines/set-plan.js';
import type { Layout } from '../pipelines/shared-layouts.js';
import type { AttachmentEffects } from '../tracking/subpass-plan.js';
import type { PushConstants } from './push-constants.js';

export const NO_OFFSETS = -1;

/** One set number of one bind point. */
export class SetSlot {
  /** What the program has bound, and its dynamic offsets. */
  set: SetResource | null = null;
  readonly offsets: number[] = [];
  /** What stands for it in the last pipeline's layout. */
  given: SetResource | null = null;
  /** It needs no more checks for this plan within this stretch. */
  readyFor: SetPlan | null = null;
  readyIn = 0;
  /** What the driver has. */
  sent: SetResource | null = null;
}

export class BindPoint {
  pipeline: PipelineResource | null = null;
  readonly slots: SetSlot[] = [];
  /** The layout that the driver's sets were bound with. */
  sentLayout: Layout | null = null;

  /** @inline */
  slotAt(index: number): SetSlot {
    return index < this.slots.length ? this.slots[index] : this.addSlots(index);
  }

  changeLayout(layout: Layout): void {
    this.sentLayout = layout;
    for (const slot of this.slots) slot.sent = null;
  }

  private addSlots(index: number): SetSlot {
    while (index >= this.slots.length) this.slots.push(new SetSlot());
    return this.slots[index];
  }
}

/** Part of a buffer, bound for vertices or indices. */
export class BoundRange {
  /** The bytes that were last noted as read, and in which stretch. */
  notedIn = 0;
  notedStart = 0;
  notedEnd = 0;

  constructor(
    readonly buffer: BufferResource,
    readonly offset: number,
    readonly end: number,
    /** 0 for vertices. */
    readonly indexSize: number,
  ) {}
}

/** Bytes that the next dispatch or draw reaches by address. */
export interface Reached {
  readonly buffer: BufferResource;
  readonly start: number;
  readonly end: number;
  readonly reads: boolean;
  readonly writes: boolean;
}

export class Bindings {
  /** By VkPipelineBindPoint. */
  points = [new BindPoint(), new BindPoint()];
  lastPipeline: PipelineResource | null = null;
  constants: PushConstants | null = null;
  reached: readonly Reached[] | null = null;
  vertexBuffers: (BoundRange | undefined)[] = [];
  indexBuffer: BoundRange | null = null;
  /** The last pair that was found to go together. */
  fitPipeline: PipelineResource | null = null;
  fitPass: Pass | null = null;
  /** What the last draw in that pass was noted to do to its attachments. */
  notedEffects: AttachmentEffects | null = null;
  /**
   * The stretch in which the pipeline and the vertex buffers were last found fit to draw with, and
   * how far vertices and instances may then go with no new check.
   */
  drawableIn = 0;
  vertexLimit = 0;
  instanceLimit = 0;
  hasViewport = false;
  hasScissor = false;
  /** The `StateBit`s that commands have set, and no pipeline has fixed since. */
  setStates = 0;
  /** Where a bind keeps its dynamic offsets until all have been checked. */
  givenOffsets: number[] = [];

  /**
   * The set's dynamic offsets are the `givenOffsets` from `first` on; with `NO_OFFSETS` they are 0.
   * @inline
   */
  bind(point: BindPointIndex, index: number, set: SetResource, first: number): void {
    const slot = this.points[point].slotAt(index);
    const { dynamicCount } = set.data.layout;
    slot.set = set;
    slot.readyIn = 0;
    for (let i = 0; i < dynamicCount; i++) {
      slot.sent = null;
      slot.offsets[i] = first === NO_OFFSETS ? 0 : this.givenOffsets[first + i];
    }
  }

  reset(): void {
    const { constants } = this;
    constants?.reset();
    Object.assign(this, new Bindings(), { constants });
  }
}
