// Draws a scene, blurs it and finds its edges. Between each set and its wait runs a pass that
// does not depend on it, which a pipeline barrier in either place would have held up.
import { openDevice } from 'vulkan-events';
import { referenceEdges } from './edges-reference.js';
import { isMain, png, save, shader } from './files.js';

/** @import { Buffer as DeviceBuffer, Device, SetDependency } from 'vulkan-events' */

export const SIZE = 512;

/**
 * One compute pass has written `buffer`, and another will read it.
 * @param {DeviceBuffer} buffer
 * @returns {SetDependency}
 */
function handOver(buffer) {
  return {
    bufferMemoryBarriers: [
      {
        buffer,
        srcStageMask: 'compute-shader',
        srcAccessMask: 'shader-write',
        dstStageMask: 'compute-shader',
        dstAccessMask: 'shader-read',
      },
    ],
  };
}

/** @param {Device} device */
export async function findEdges(device) {
  const size = SIZE * SIZE * 4;
  const [scene, backdrop, blurred] = ['scene', 'backdrop', 'blurred'].map((label) =>
    device.createBuffer({ label, size, usage: 'storage-buffer', memory: 'device' }),
  );
  const picture = device.createBuffer({ label: 'picture', size, usage: 'storage-buffer' });
  const histogram = device.createBuffer({
    label: 'histogram',
    size: 256 * 4,
    usage: 'storage-buffer',
  });
  const [sceneDrawn, backdropDrawn, blurDone] = ['scene drawn', 'backdrop drawn', 'blur done'].map(
    (label) => device.createEvent({ label, deviceOnly: true }),
  );
  const cmd = device.createCommandBuffer({ label: 'edges' });

  /**
   * @param {string} label
   * @param {DeviceBuffer[]} buffers
   */
  function pass(label, buffers) {
    const pipeline = device.createComputePipeline({
      label,
      code: shader(`${label}.comp`),
      specialization: { SIZE },
    });
    cmd.beginLabel(label);
    cmd.bindPipeline(pipeline);
    cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, buffers)]);
    cmd.dispatch(SIZE / 8, SIZE / 8);
    cmd.endLabel();
  }

  cmd.begin();
  pass('scene', [scene]);
  cmd.setEvent2(sceneDrawn, handOver(scene));
  pass('backdrop', [backdrop]);
  cmd.setEvent2(backdropDrawn, handOver(backdrop));
  cmd.waitEvents2([sceneDrawn], [handOver(scene)]);
  pass('blur', [scene, blurred]);
  cmd.setEvent2(blurDone, handOver(blurred));
  pass('histogram', [scene, histogram]);
  cmd.waitEvents2([blurDone, backdropDrawn], [handOver(blurred), handOver(backdrop)]);
  pass('edges', [blurred, backdrop, picture]);
  // Resetting lets the command buffer be submitted again.
  for (const event of [sceneDrawn, backdropDrawn, blurDone]) cmd.resetEvent2(event, 'all-commands');
  cmd.end();

  const start = performance.now();
  await device.queue.submit([cmd]).wait();
  return {
    milliseconds: performance.now() - start,
    picture: picture.read(),
    histogram: histogram.read(),
  };
}

if (isMain(import.meta.url)) {
  const device = openDevice({ hazards: true, features: { synchronization2: true } });
  const { name, driver, apiVersion } = device.info;
  console.log(`Device:  ${name} (${driver}, Vulkan ${apiVersion})`);
  const trace = device.startTrace();
  const { milliseconds, picture, histogram } = await findEdges(device);
  const passes = trace.spans.map(
    ({ label, start, end }) => `${label} ${((end - start) / 1e6).toFixed(1)}`,
  );
  console.log(`Time:    ${milliseconds.toFixed(1)} ms from submit to done (${passes.join(', ')})`);

  const expected = referenceEdges(SIZE);
  const isRight =
    Buffer.compare(picture, expected.picture) === 0 &&
    Buffer.compare(histogram, expected.histogram) === 0;
  console.log(`Check:   ${isRight ? 'matches' : 'DIFFERS FROM'} the CPU reference`);
  save('edges.png', png(picture, SIZE));
  save('edges-timeline.svg', trace.toSVG());
  save('edges-trace.json', trace.toChromeTrace());
  device.destroy();
  process.exitCode = isRight ? 0 : 1;
}
