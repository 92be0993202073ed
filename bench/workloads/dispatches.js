// A round binds three buffers, pushes four bytes and dispatches. Where sets are made anew, each
// frame gives them other buffers than the last.
import { shader } from './shaders.js';

/** @import { DescriptorSet, Device } from '../../dist/index.js' */
/** @import { Workload } from './transfers.js' */

const BUFFER_COUNT = 64;

/** @param {Device} device */
function objectsFor(device) {
  const buffers = Array.from({ length: BUFFER_COUNT }, () =>
    device.createBuffer({ size: 256, usage: 'storage-buffer', memory: 'device' }),
  );
  return {
    pipeline: device.createComputePipeline({ code: shader('add.comp') }),
    /** @param {number} first */
    three: (first) => [
      buffers[first % BUFFER_COUNT],
      buffers[(first + 1) % BUFFER_COUNT],
      buffers[(first + 2) % BUFFER_COUNT],
    ],
    cmd: device.createCommandBuffer(),
    data: new Uint32Array(1),
  };
}

/** @type {(device: Device, rounds: number) => Workload} */
export const readySets = (device, rounds) => {
  const { pipeline, three, cmd, data } = objectsFor(device);
  const sets = Array.from({ length: rounds }, (_, i) => pipeline.createDescriptorSet(0, three(i)));
  const record = () => {
    cmd.begin();
    cmd.bindPipeline(pipeline);
    for (let i = 0; i < rounds; i++) {
      cmd.bindDescriptorSets(0, [sets[i]]);
      data[0] = i;
      cmd.pushConstants(data);
      cmd.dispatch(1);
    }
    cmd.end();
  };
  return { cmd, record };
};

/** @type {(device: Device, rounds: number) => Workload} */
export const newSets = (device, rounds) => {
  const { pipeline, three, cmd, data } = objectsFor(device);
  /** @type {DescriptorSet[]} */
  const sets = [];
  let frame = 0;
  const record = () => {
    cmd.begin();
    for (const set of sets) set.destroy();
    frame++;
    cmd.bindPipeline(pipeline);
    for (let i = 0; i < rounds; i++) {
      sets[i] = pipeline.createDescriptorSet(0, three(frame + i));
      cmd.bindDescriptorSets(0, [sets[i]]);
      data[0] = i;
      cmd.pushConstants(data);
      cmd.dispatch(1);
    }
    cmd.end();
  };
  return { cmd, record };
};

/** @type {(device: Device, rounds: number) => Workload} */
export const descriptors = (device, rounds) => {
  const { pipeline, three, cmd, data } = objectsFor(device);
  let frame = 0;
  const record = () => {
    cmd.begin();
    frame++;
    cmd.bindPipeline(pipeline);
    for (let i = 0; i < rounds; i++) {
      cmd.bindDescriptors(0, three(frame + i));
      data[0] = i;
      cmd.pushConstants(data);
      cmd.dispatch(1);
    }
    cmd.end();
  };
  return { cmd, record };
};

/**
 * Each dispatch reads what the one before wrote, through a barrier, or with `auto` through whatever
 * the library places.
 * @type {(device: Device, rounds: number, flags: string[]) => Workload}
 */
export const chain = (device, rounds, flags) => {
  const { pipeline, three, cmd, data } = objectsFor(device);
  const isByHand = !flags.includes('auto');
  const record = () => {
    cmd.begin(isByHand ? {} : { barriers: 'auto' });
    cmd.bindPipeline(pipeline);
    for (let i = 0; i < rounds; i++) {
      const buffers = three(i);
      if (isByHand) {
        cmd.pipelineBarrier2({
          bufferMemoryBarriers: [
            {
              srcStageMask: 'compute-shader',
              srcAccessMask: 'shader-storage-write',
              dstStageMask: 'compute-shader',
              dstAccessMask: ['shader-storage-read', 'shader-storage-write'],
              buffer: buffers[1],
            },
          ],
        });
      }
      cmd.bindDescriptors(0, buffers);
      data[0] = i;
      cmd.pushConstants(data);
      cmd.dispatch(1);
    }
    cmd.end();
  };
  return { cmd, record };
};
