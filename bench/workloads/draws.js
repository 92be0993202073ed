// A round binds a material's set, with the object's placement as a dynamic offset, and draws.
import { shader } from './shaders.js';

/** @import { DescriptorSet, Device, Image, ImageView, SetDependency } from '../../dist/index.js' */
/** @import { Workload } from './transfers.js' */

const MATERIAL_COUNT = 50;
const DRAWS_IN_PASS = 100;
const STRIDE = 256;
const format = 'r8g8b8a8-unorm';
const extent = { width: 8, height: 8 };

/**
 * @param {Device} device
 * @param {number} rounds
 * @param {number} targetCount
 */
function sceneFor(device, rounds, targetCount) {
  const setLayout = device.createDescriptorSetLayout({
    bindings: ['uniform-buffer-dynamic', 'combined-image-sampler'],
  });
  const pipeline = device.createGraphicsPipeline({
    layout: device.createPipelineLayout({ setLayouts: [setLayout] }),
    stages: [{ code: shader('mesh.vert') }, { code: shader('mesh.frag') }],
    vertexInputState: {
      vertexBindingDescriptions: [{ stride: 12 }],
      vertexAttributeDescriptions: [{ location: 0, format: 'r32g32b32-sfloat' }],
    },
    colorAttachmentFormats: [format],
  });
  const mesh = device.createBuffer({ size: 4096, usage: ['vertex-buffer', 'index-buffer'] });
  const buffer = device.createBuffer({ size: rounds * STRIDE, usage: 'uniform-buffer' });
  const sampler = device.createSampler();
  const textures = Array.from({ length: MATERIAL_COUNT }, () =>
    device.createImage({ format, extent, usage: 'sampled' }).createView(),
  );
  const targets = Array.from({ length: targetCount }, () =>
    device.createImage({ format, extent, usage: ['sampled', 'color-attachment'] }).createView(),
  );
  /** @param {ImageView} imageView */
  const setFor = (imageView) =>
    setLayout.createDescriptorSet([
      { buffer, size: 16 },
      { imageView, sampler },
    ]);
  const sets = textures.map(setFor);
  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.pipelineBarrier2({
    imageMemoryBarriers: textures.map(({ image }) => ({
      image,
      oldLayout: 'undefined',
      newLayout: 'shader-read-only-optimal',
    })),
  });
  cmd.end();
  device.queue.submit([cmd]).waitSync();

  /** @type {(imageView: ImageView, first: number, count: number, firstSet?: DescriptorSet) => void} */
  const pass = (imageView, first, count, firstSet = sets[0]) => {
    cmd.beginRendering({ colorAttachments: [{ imageView, loadOp: 'clear' }] });
    cmd.bindPipeline(pipeline);
    cmd.setViewport(extent);
    cmd.setScissor({ extent });
    cmd.bindVertexBuffers(0, [mesh]);
    cmd.bindIndexBuffer(mesh, 0, 'uint16');
    for (let i = first; i < first + count; i++) {
      cmd.bindDescriptorSets(0, [i === first ? firstSet : sets[i % MATERIAL_COUNT]], 'graphics', [
        i * STRIDE,
      ]);
      cmd.drawIndexed(3, 1, (i % 100) * 3);
    }
    cmd.endRendering();
  };
  return { cmd, targets, setFor, pass };
}

/** @type {(device: Device, rounds: number) => Workload} */
export const materials = (device, rounds) => {
  const { cmd, targets, pass } = sceneFor(device, rounds, 1);
  const record = () => {
    cmd.begin();
    pass(targets[0], 0, rounds);
    cmd.end();
  };
  return { cmd, record };
};

/** @type {(image: Image) => SetDependency} */
const toDraw = (image) => ({
  imageMemoryBarriers: [
    {
      image,
      srcStageMask: 'fragment-shader',
      dstStageMask: 'color-attachment-output',
      dstAccessMask: 'color-attachment-write',
      oldLayout: 'undefined',
      newLayout: 'color-attachment-optimal',
    },
  ],
});

/** @type {(image: Image) => SetDependency} */
const toSample = (image) => ({
  imageMemoryBarriers: [
    {
      image,
      srcStageMask: 'color-attachment-output',
      srcAccessMask: 'color-attachment-write',
      dstStageMask: 'fragment-shader',
      dstAccessMask: 'shader-sampled-read',
      oldLayout: 'color-attachment-optimal',
      newLayout: 'shader-read-only-optimal',
    },
  ],
});

/**
 * Passes of 100 draws. The first draw of each samples what the pass before the last drew, through
 * a split barrier, or with `auto` through whatever the library places.
 * @type {(device: Device, rounds: number, flags: string[]) => Workload}
 */
export const frame = (device, rounds, flags) => {
  const passCount = rounds / DRAWS_IN_PASS;
  const { cmd, targets, setFor, pass } = sceneFor(device, rounds, passCount);
  const results = targets.map(setFor);
  const isByHand = !flags.includes('auto');
  const record = () => {
    cmd.begin(isByHand ? { oneTimeSubmit: true } : { oneTimeSubmit: true, barriers: 'auto' });
    const open = [];
    for (let i = 0; i < passCount; i++) {
      if (isByHand && i >= 2) cmd.endBarrier(open[i - 2]);
      if (isByHand) cmd.pipelineBarrier2(toDraw(targets[i].image));
      pass(targets[i], i * DRAWS_IN_PASS, DRAWS_IN_PASS, i >= 2 ? results[i - 2] : undefined);
      if (isByHand && i < passCount - 2) open.push(cmd.beginBarrier(toSample(targets[i].image)));
    }
    cmd.end();
  };
  return { cmd, record };
};
