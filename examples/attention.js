// One head of attention, as an ML runtime would run it: all tensors lie in one buffer, the kernels
// share a layout, and each result is handed on by a split barrier with other work inside it.
import { openDevice } from 'vulkan-events';
import { referenceAttention } from './attention-reference.js';
import { isMain, shader } from './files.js';

/** @import { Device, Pipeline } from 'vulkan-events' */
/** @typedef {{ rows: number, columns: number, offset: number, size: number }} Tensor */

const [TOKENS, WIDTH, HEAD] = [50, 70, 20];
const TILE = 8;

/**
 * @param {number} rows
 * @param {number} columns
 * @param {number} seed
 */
function matrix(rows, columns, seed) {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => Math.sin(seed * (row + 1) * (column + 2)) / 4),
  );
}

/**
 * Gives how far the device's result is from the CPU's, at worst.
 * @param {Device} device
 */
export async function attend(device) {
  const alignment = device.info.limits.minStorageBufferOffsetAlignment;
  let used = 0;
  /** @type {(rows: number, columns: number) => Tensor} */
  const tensor = (rows, columns) => {
    const offset = Math.ceil(used / alignment) * alignment;
    used = offset + rows * columns * 4;
    return { rows, columns, offset, size: used - offset };
  };
  const [tokens, normal] = [tensor(TOKENS, WIDTH), tensor(TOKENS, WIDTH)];
  const weights = [0, 1, 2].map(() => tensor(WIDTH, HEAD));
  const [queries, keys, values, output] = [0, 1, 2, 3].map(() => tensor(TOKENS, HEAD));
  const scores = tensor(TOKENS, TOKENS);
  const buffer = device.createBuffer({
    label: 'tensors',
    size: used,
    usage: 'storage-buffer',
    memory: 'device',
  });
  const inputs = [tokens, ...weights];
  const given = inputs.map(({ rows, columns }, index) => matrix(rows, columns, index + 1));
  await Promise.all(
    inputs.map(({ offset }, index) => buffer.upload(new Float32Array(given[index].flat()), offset)),
  );

  const layout = device.createPipelineLayout({
    setLayouts: [
      device.createDescriptorSetLayout({
        bindings: ['storage-buffer', 'storage-buffer', 'storage-buffer'],
      }),
    ],
    pushConstantSize: 12,
  });
  /** @type {(label: string, specialization?: Record<string, boolean>) => Pipeline} */
  const kernel = (label, specialization) =>
    device.createComputePipeline({ label, code: shader(`${label}.comp`), layout, specialization });
  const [matmul, matmulTransposed] = [false, true].map((TRANSPOSED) =>
    kernel('matmul', { TRANSPOSED }),
  );

  const cmd = device.createCommandBuffer({ label: 'attention' });
  /** @type {(pipeline: Pipeline, tensors: Tensor[], shape: number[]) => void} */
  const bind = (pipeline, tensors, shape) => {
    cmd.bindPipeline(pipeline);
    cmd.bindDescriptors(
      0,
      tensors.map(({ offset, size }) => ({ buffer, offset, size })),
    );
    cmd.pushConstants(new Uint32Array(shape));
  };
  /** @param {Tensor} written */
  const handOn = ({ offset, size }) =>
    cmd.beginBarrier({
      bufferMemoryBarriers: [
        {
          buffer,
          offset,
          size,
          srcStageMask: 'compute-shader',
          srcAccessMask: 'shader-write',
          dstStageMask: 'compute-shader',
          dstAccessMask: ['shader-read', 'shader-write'],
        },
      ],
    });
  /** @type {(a: Tensor, b: Tensor, c: Tensor, pipeline?: Pipeline) => void} */
  const multiply = (a, b, c, pipeline = matmul) => {
    bind(pipeline, [a, b, c], [c.rows, a.columns, c.columns]);
    cmd.dispatch(Math.ceil(c.columns / TILE), Math.ceil(c.rows / TILE));
  };

  cmd.begin({ oneTimeSubmit: true });
  bind(kernel('normalize'), [tokens, normal], [WIDTH]);
  cmd.dispatch(TOKENS);
  cmd.endBarrier(handOn(normal));
  multiply(normal, weights[0], queries);
  multiply(normal, weights[1], keys);
  const queriesAndKeys = [handOn(queries), handOn(keys)];
  multiply(normal, weights[2], values);
  const valuesReady = handOn(values);
  cmd.endBarrier(queriesAndKeys);
  multiply(queries, keys, scores, matmulTransposed);
  cmd.endBarrier(handOn(scores));
  bind(kernel('softmax'), [scores], [TOKENS]);
  cmd.pushConstants(Float32Array.of(1 / Math.sqrt(HEAD)), 4);
  cmd.dispatch(TOKENS);
  cmd.endBarrier([handOn(scores), valuesReady]);
  multiply(scores, values, output);
  cmd.end();
  device.queue.submit([cmd]);

  const result = new Float32Array((await buffer.download(output.offset, output.size)).buffer);
  const expected = referenceAttention(given[0], given.slice(1)).flat();
  return Math.max(...expected.map((value, index) => Math.abs(value - result[index])));
}

if (isMain(import.meta.url)) {
  const device = openDevice({ hazards: true });
  console.log(`Device:  ${device.info.name}`);
  const error = await attend(device);
  console.log(`Check:   at most ${error.toExponential(1)} from the CPU reference`);
  await device.waitIdle();
  device.destroy();
  process.exitCode = error < 1e-4 ? 0 : 1;
}
