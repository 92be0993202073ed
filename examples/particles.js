// A compute pass moves particles and sets an event. The render pass begins and clears without
// waiting, and then waits for the event only at vertex input.
import { openDevice } from 'vulkan-events';
import { isMain, png, save, shader } from './files.js';

/** @import { Device, SetDependency } from 'vulkan-events' */

export const SIZE = 512;
const COUNT = 1 << 17;
const format = 'r8g8b8a8-unorm';

/** Two straight, fuzzy arms. */
function startingPositions() {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const positions = new Float32Array(COUNT * 2);
  for (let i = 0; i < COUNT; i++) {
    const radius = 0.95 * random() ** 1.2;
    const angle = (i % 2) * Math.PI + (random() + random() + random() - 1.5) ** 3 * 2;
    positions.set([radius * Math.cos(angle), radius * Math.sin(angle)], i * 2);
  }
  return positions;
}

/** @param {Device} device */
export async function drawParticles(device) {
  const extent = { width: SIZE, height: SIZE };
  const particles = device.createBuffer({
    label: 'particles',
    size: COUNT * 8,
    usage: ['storage-buffer', 'vertex-buffer'],
    memory: 'device',
  });
  const image = device.createImage({
    label: 'frame',
    format,
    extent,
    usage: ['color-attachment', 'transfer-src'],
  });
  const pixels = device.createBuffer({
    label: 'pixels',
    size: SIZE * SIZE * 4,
    usage: 'transfer-dst',
  });
  await particles.upload(startingPositions());

  const move = device.createComputePipeline({ code: shader('orbit.comp') });
  const draw = device.createGraphicsPipeline({
    stages: [{ code: shader('particle.vert') }, { code: shader('particle.frag') }],
    vertexInputState: {
      vertexBindingDescriptions: [{ stride: 8 }],
      vertexAttributeDescriptions: [{ location: 0, format: 'r32g32-sfloat' }],
    },
    inputAssemblyState: { topology: 'point-list' },
    colorBlendState: {
      attachments: [{ blendEnable: true, dstColorBlendFactor: 'one', dstAlphaBlendFactor: 'one' }],
    },
    colorAttachmentFormats: [format],
  });

  const moved = device.createEvent({ label: 'particles moved', deviceOnly: true });
  /** @type {SetDependency} */
  const toVertexInput = {
    memoryBarriers: [
      {
        srcStageMask: 'compute-shader',
        srcAccessMask: 'shader-write',
        dstStageMask: 'vertex-attribute-input',
        dstAccessMask: 'vertex-attribute-read',
      },
    ],
  };

  const cmd = device.createCommandBuffer({ label: 'frame' });
  cmd.begin();
  cmd.bindPipeline(move);
  cmd.bindDescriptorSets(0, [move.createDescriptorSet(0, { 0: particles })]);
  cmd.pushConstants(new Float32Array([4]));
  cmd.dispatch(COUNT / 64);
  cmd.setEvent2(moved, toVertexInput);

  cmd.pipelineBarrier2({
    imageMemoryBarriers: [
      {
        image,
        oldLayout: 'undefined',
        newLayout: 'color-attachment-optimal',
        dstStageMask: 'color-attachment-output',
        dstAccessMask: 'color-attachment-write',
      },
    ],
  });
  cmd.beginRendering({
    colorAttachments: [
      {
        imageView: image.createView(),
        loadOp: 'clear',
        clearValue: { color: { float32: [0.01, 0.01, 0.04, 1] } },
      },
    ],
  });
  cmd.waitEvents2([moved], [toVertexInput]);
  cmd.bindPipeline(draw);
  cmd.bindVertexBuffers(0, [particles]);
  cmd.setViewport(extent);
  cmd.setScissor({ extent });
  cmd.draw(COUNT);
  cmd.endRendering();

  cmd.pipelineBarrier2({
    imageMemoryBarriers: [
      {
        image,
        oldLayout: 'color-attachment-optimal',
        newLayout: 'transfer-src-optimal',
        srcStageMask: 'color-attachment-output',
        srcAccessMask: 'color-attachment-write',
        dstStageMask: 'copy',
        dstAccessMask: 'transfer-read',
      },
    ],
  });
  cmd.copyImageToBuffer(image, 'transfer-src-optimal', pixels);
  cmd.end();
  await device.queue.submit([cmd]).wait();
  return pixels.read();
}

if (isMain(import.meta.url)) {
  const device = openDevice({
    hazards: true,
    features: { synchronization2: true, dynamicRendering: true },
  });
  console.log(`Device:  ${device.info.name}`);
  save('particles.png', png(await drawParticles(device), SIZE));
  device.destroy();
}
