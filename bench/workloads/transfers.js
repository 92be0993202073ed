// Events among transfers: the same commands as contenders/plain/transfers.h records.
import { shader } from '../../examples/files.js';

/** @import { CommandBuffer, Device, SetDependency } from '../../dist/index.js' */

/**
 * @typedef {object} Workload
 * @property {CommandBuffer} cmd
 * @property {() => void} record From begin() to end().
 */

const SLICE = 256;

/**
 * @param {Device} device
 * @param {number} rounds
 */
function objectsFor(device, rounds) {
  const [src, dst] = [0, 1].map(() =>
    device.createBuffer({
      size: rounds * SLICE,
      usage: ['transfer-src', 'transfer-dst', 'storage-buffer'],
      memory: 'device',
    }),
  );
  return {
    src,
    dst,
    events: Array.from({ length: rounds + 1 }, () => device.createEvent()),
    cmd: device.createCommandBuffer(),
  };
}

/**
 * Five commands a round: fill, set, wait, copy, reset.
 * @param {Device} device
 * @param {number} rounds
 * @param {string[]} flags
 * @returns {Workload}
 */
export function regular(device, rounds, flags) {
  const isPrepared = flags.includes('prepared');
  const { src, dst, events, cmd } = objectsFor(device, rounds);
  /**
   * @param {number} offset
   * @returns {{ bufferMemoryBarriers: import('../../dist/index.js').BufferMemoryBarrier2<'transfer'>[] }}
   */
  const literal = (offset) => ({
    bufferMemoryBarriers: [
      {
        srcStageMask: 'transfer',
        srcAccessMask: 'transfer-write',
        dstStageMask: 'transfer',
        dstAccessMask: 'transfer-read',
        buffer: src,
        offset,
        size: SLICE,
      },
    ],
  });
  const prepared = isPrepared
    ? Array.from({ length: rounds }, (_, i) => device.createDependency(literal(i * SLICE)))
    : [];
  const record = () => {
    cmd.begin();
    for (let i = 0; i < rounds; i++) {
      const offset = i * SLICE;
      cmd.fillBuffer(src, offset, SLICE, i);
      cmd.setEvent2(events[i], isPrepared ? prepared[i] : literal(offset));
      cmd.waitEvents2([events[i]], [isPrepared ? prepared[i] : literal(offset)]);
      cmd.copyBuffer(src, dst, [{ srcOffset: offset, dstOffset: offset, size: SLICE }]);
      cmd.resetEvent2(events[i], 'copy');
    }
    cmd.end();
  };
  return { cmd, record };
}

/**
 * Eight commands a round, of three kinds in a pseudo-random order: compute, images and legacy.
 * @param {Device} device
 * @param {number} rounds
 * @param {string[]} flags
 * @returns {Workload}
 */
export function irregular(device, rounds, flags) {
  const isPrepared = flags.includes('prepared');
  const { src, dst, events, cmd } = objectsFor(device, rounds);
  const images = Array.from({ length: 16 }, () =>
    device.createImage({
      format: 'r8g8b8a8-unorm',
      extent: { width: 8, height: 8 },
      usage: ['transfer-src', 'transfer-dst'],
    }),
  );
  const pipeline = device.createComputePipeline({ code: shader('orbit.comp') });
  const sets = [src, dst].map((buffer) => pipeline.createDescriptorSet(0, { 0: buffer }));
  const data = new Float32Array(1);

  /** @type {((i: number) => import('../../dist/index.js').DependencyInfo<import('../../dist/index.js').DeviceStage2>)[]} */
  const literals = [
    (i) => ({
      bufferMemoryBarriers: [
        {
          srcStageMask: 'compute-shader',
          srcAccessMask: 'shader-write',
          dstStageMask: ['copy', 'compute-shader'],
          dstAccessMask: ['transfer-read', 'shader-read'],
          buffer: src,
          offset: i * SLICE,
          size: SLICE,
        },
        {
          srcStageMask: 'compute-shader',
          srcAccessMask: 'shader-storage-write',
          dstStageMask: 'transfer',
          dstAccessMask: 'transfer-write',
          buffer: dst,
        },
      ],
    }),
    (i) => ({
      memoryBarriers: [
        {
          srcStageMask: 'all-commands',
          srcAccessMask: 'memory-write',
          dstStageMask: 'vertex-input',
          dstAccessMask: 'index-read',
        },
      ],
      imageMemoryBarriers: [
        {
          srcStageMask: 'copy',
          dstStageMask: 'clear',
          dstAccessMask: 'transfer-write',
          oldLayout: 'undefined',
          newLayout: 'transfer-dst-optimal',
          image: images[i % 16],
        },
      ],
    }),
    (i) => ({
      imageMemoryBarriers: [
        {
          srcStageMask: 'clear',
          srcAccessMask: 'transfer-write',
          dstStageMask: 'copy',
          dstAccessMask: 'transfer-read',
          oldLayout: 'transfer-dst-optimal',
          newLayout: 'transfer-src-optimal',
          image: images[i % 16],
        },
      ],
    }),
  ];
  const prepared = literals.map((literal) =>
    isPrepared ? Array.from({ length: rounds }, (_, i) => device.createDependency(literal(i))) : [],
  );
  /** @type {(kind: number, i: number) => SetDependency} */
  const dependency = (kind, i) => (isPrepared ? prepared[kind][i] : literals[kind](i));

  /** @type {((i: number, offset: number) => void)[]} */
  const kinds = [
    (i, offset) => {
      cmd.bindPipeline(pipeline);
      cmd.bindDescriptorSets(0, [sets[computeRounds++ % 2]]);
      cmd.pushConstants(data);
      cmd.dispatch(1 + (i % 4), 1, 1);
      cmd.setEvent2(events[i], dependency(0, i));
      cmd.waitEvents2([events[i]], [dependency(0, i)]);
      cmd.copyBuffer(src, dst, [{ srcOffset: offset, dstOffset: offset, size: SLICE }]);
      cmd.resetEvent2(events[i], 'copy');
    },
    (i, offset) => {
      cmd.pipelineBarrier2(dependency(1, i));
      cmd.clearColorImage(images[i % 16], 'transfer-dst-optimal', { float32: [1, 0, 0, 1] });
      cmd.setEvent2(events[i], dependency(2, i));
      cmd.updateBuffer(src, offset, data);
      cmd.fillBuffer(src, offset + 4, 4, i);
      cmd.waitEvents2([events[i]], [dependency(2, i)]);
      cmd.copyImageToBuffer(images[i % 16], 'transfer-src-optimal', dst, [
        { bufferOffset: offset },
      ]);
      cmd.resetEvent2(events[i], 'all-commands');
    },
    (i, offset) => {
      cmd.fillBuffer(src, offset, 128, i);
      cmd.setEvent(events[i], 'transfer');
      cmd.fillBuffer(src, offset + 128, 128, i);
      cmd.setEvent(events[i + 1], 'transfer');
      cmd.waitEvents([events[i], events[i + 1]], {
        srcStageMask: 'transfer',
        dstStageMask: ['transfer', 'compute-shader'],
        memoryBarriers: [{ srcAccessMask: 'transfer-write', dstAccessMask: 'shader-read' }],
        bufferMemoryBarriers: [
          {
            srcAccessMask: 'transfer-write',
            dstAccessMask: 'transfer-read',
            buffer: src,
            offset,
            size: SLICE,
          },
        ],
      });
      cmd.copyBuffer(src, dst, [
        { srcOffset: offset, dstOffset: offset, size: 64 },
        { srcOffset: offset + 128, dstOffset: offset + 64, size: 128 },
      ]);
      cmd.resetEvent(events[i], 'transfer');
      cmd.resetEvent(events[i + 1], 'compute-shader');
    },
  ];
  let computeRounds = 0;
  const record = () => {
    cmd.begin();
    for (let i = 0, seed = 1; i < rounds; i++) {
      seed = (seed * 75) % 65537;
      kinds[seed % 3](i, i * SLICE);
    }
    cmd.end();
  };
  return { cmd, record };
}
