// A small deferred renderer: 20 passes and 2,015 draws a frame, with two frames in flight.
import { openDevice } from 'vulkan-events';
import { isMain, png, save } from '../files.js';
import { Graph } from './graph.js';
import { addPasses, PassMaker } from './passes.js';
import { tiles } from './scene.js';
import { UniformRing } from './uniform-ring.js';

/** @import { Device, Submission } from 'vulkan-events' */

const FRAMES_IN_FLIGHT = 2;

/**
 * @param {Device} device
 * @param {PassMaker} maker
 */
async function loadTexture(device, maker) {
  const image = device.createImage({
    label: 'tiles',
    format: 'r8-unorm',
    extent: { width: 64, height: 64 },
    mipLevels: 7,
    usage: ['sampled', 'transfer-src', 'transfer-dst'],
  });
  await maker.keep(image).upload(tiles(image.extent.width));
  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.generateMipmaps(image);
  cmd.end();
  device.queue.submit([cmd]);
  cmd.destroyLater();
  return maker.keep(image.createView());
}

/**
 * Gives the pixels of the last frame, and frees all that it has made.
 * @param {Device} device
 * @param {number} frameCount
 * @param {number} size A power of two, 128 or more.
 */
export async function renderFrames(device, frameCount, size) {
  const ring = new UniformRing(device, FRAMES_IN_FLIGHT);
  const maker = new PassMaker(device, ring);
  const picture = addPasses(maker, await loadTexture(device, maker), size);
  const graph = new Graph(device, maker.passes);
  const frames = Array.from({ length: FRAMES_IN_FLIGHT }, (_, index) => ({
    cmd: maker.keep(device.createCommandBuffer({ label: `frame in flight ${index}` })),
    submission: /** @type {Submission | null} */ (null),
  }));

  for (let number = 0; number < frameCount; number++) {
    const frame = frames[number % FRAMES_IN_FLIGHT];
    const { cmd } = frame;
    // After this, its command buffer and its part of the ring are free again.
    await frame.submission?.wait();
    ring.startFrame(number % FRAMES_IN_FLIGHT);
    cmd.begin({ oneTimeSubmit: true });
    cmd.beginLabel('frame');
    graph.record(cmd, number / 10);
    cmd.endLabel();
    cmd.end();
    frame.submission = device.queue.submit([cmd]);
  }

  // It follows the frames that are still in flight, so afterwards nothing is in use.
  const pixels = await picture.download();
  maker.destroy();
  ring.destroy();
  return pixels;
}

if (isMain(import.meta.url)) {
  const size = 512;
  const device = openDevice({
    hazards: true,
    features: { synchronization2: true, dynamicRendering: true },
  });
  console.log(`Device:  ${device.info.name}`);
  const trace = device.startTrace();
  save('engine.png', png(await renderFrames(device, 6, size), size));
  const range = trace.spans.findLast(({ label }) => label === 'frame');
  save('engine-timeline.svg', trace.toSVG({ range }));
  console.log(`Leaked:  ${device.liveObjects().length} objects`);
  device.destroy();
}
