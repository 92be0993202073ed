// A frame as a list of passes, each of which names what it reads and writes. The barriers follow
// from that: one begins when its writer ends, and ends just before its first reader.

/** @import { CommandBuffer, Device, ImageMemoryBarrier2, ImageView, SplitBarrier } from 'vulkan-events' */

/**
 * @typedef {object} Pass
 * @property {string} name
 * @property {ImageView[]} reads Sampled in the fragment shader.
 * @property {ImageView[]} colors
 * @property {ImageView} [depth]
 * @property {(cmd: CommandBuffer, time: number) => void} draw
 */

const COLOR = /** @type {const} */ ({
  layout: 'color-attachment-optimal',
  stages: ['color-attachment-output'],
  write: 'color-attachment-write',
  read: 'color-attachment-read',
});
const DEPTH = /** @type {const} */ ({
  layout: 'depth-stencil-attachment-optimal',
  stages: ['early-fragment-tests', 'late-fragment-tests'],
  write: 'depth-stencil-attachment-write',
  read: 'depth-stencil-attachment-read',
});

/** @param {ImageView} view */
function roleOf(view) {
  return view.usage.includes('color-attachment') ? COLOR : DEPTH;
}

/** The frame before may still be drawing to the target, or reading it. @param {ImageView} view */
function beforeWriting(view) {
  const { layout, stages, write, read } = roleOf(view);
  return /** @satisfies {ImageMemoryBarrier2} */ ({
    image: view.image,
    oldLayout: 'undefined',
    newLayout: layout,
    srcStageMask: [...stages, 'fragment-shader'],
    srcAccessMask: write,
    dstStageMask: stages,
    dstAccessMask: [read, write],
  });
}

/** @param {ImageView} view */
function beforeReading(view) {
  const { layout, stages, write } = roleOf(view);
  return /** @satisfies {ImageMemoryBarrier2} */ ({
    image: view.image,
    oldLayout: layout,
    newLayout: 'shader-read-only-optimal',
    srcStageMask: stages,
    srcAccessMask: write,
    dstStageMask: 'fragment-shader',
    dstAccessMask: 'shader-sampled-read',
  });
}

/**
 * @param {CommandBuffer} cmd
 * @param {Pass} pass
 * @param {number} time
 */
function render(cmd, { colors, depth, draw }, time) {
  const { extent } = depth ?? colors[0];
  cmd.beginRendering({
    renderArea: { extent },
    colorAttachments: colors.map((imageView) => ({ imageView, loadOp: 'clear' })),
    depthAttachment: depth && {
      imageView: depth,
      loadOp: 'clear',
      clearValue: { depthStencil: { depth: 1 } },
    },
  });
  cmd.setViewport(extent);
  cmd.setScissor({ extent });
  draw(cmd, time);
  cmd.endRendering();
}

export class Graph {
  #steps;

  /**
   * Checks each dependency once, for all frames.
   * @param {Device} device
   * @param {Pass[]} passes
   */
  constructor(device, passes) {
    this.#steps = passes.map((pass, index) => {
      const targets = pass.depth ? [...pass.colors, pass.depth] : pass.colors;
      const sampled = targets.filter((view) => passes.some(({ reads }) => reads.includes(view)));
      const reader = passes.findIndex(({ reads }) => reads.some((view) => sampled.includes(view)));
      return {
        pass,
        reader,
        // With no work between its halves, a split barrier would gain nothing.
        isSplit: reader > index + 1,
        before: device.createDependency({ imageMemoryBarriers: targets.map(beforeWriting) }),
        after: device.createDependency({ imageMemoryBarriers: sampled.map(beforeReading) }),
      };
    });
  }

  /**
   * @param {CommandBuffer} cmd
   * @param {number} time
   */
  record(cmd, time) {
    /** By the pass that needs them. @type {SplitBarrier[][]} */
    const begun = this.#steps.map(() => []);
    for (const [index, { pass, reader, isSplit, before, after }] of this.#steps.entries()) {
      if (begun[index].length > 0) cmd.endBarrier(begun[index]);
      cmd.beginLabel(pass.name);
      cmd.pipelineBarrier2(before);
      render(cmd, pass, time);
      cmd.endLabel();
      if (isSplit) begun[reader].push(cmd.beginBarrier(after, { label: pass.name }));
      else if (reader >= 0) cmd.pipelineBarrier2(after);
    }
  }
}
