import type { BufferResource } from '../objects/kinds.js';
import type { Pass } from '../passes/pass.js';
import type { DescriptorSetResource } from '../pipelines/descriptor-set.js';
import type { PipelineLayout } from '../pipelines/layout.js';
import type { PipelineResource } from '../pipelines/pipeline.js';

export class BindPoint {
  pipeline: PipelineResource | null = null;
  readonly sets: (DescriptorSetResource | undefined)[] = [];
  /** What the driver has been told: sets go to it at the next dispatch or draw, with its layout. */
  boundLayout: PipelineLayout | null = null;
  readonly boundSets: (DescriptorSetResource | undefined)[] = [];
}

export interface BoundRange {
  readonly buffer: BufferResource;
  readonly offset: number;
}

/** The state that commands have set so far in a recording. */
export class Bindings {
  /** By VkPipelineBindPoint. */
  points = [new BindPoint(), new BindPoint()];
  lastPipeline: PipelineResource | null = null;
  /** Push constants, and which of their words have been given. */
  constants: Uint8Array | null = null;
  givenConstants: boolean[] = [];
  /** The layout that the driver has the current constants for. */
  constantsLayout: PipelineLayout | null = null;
  vertexBuffers: (BoundRange | undefined)[] = [];
  indexBuffer: (BoundRange & { readonly indexSize: number }) | null = null;
  /** The last pair that was found to go together. */
  fitPipeline: PipelineResource | null = null;
  fitPass: Pass | null = null;
  hasViewport = false;
  hasScissor = false;

  reset(): void {
    Object.assign(this, new Bindings());
  }
}
