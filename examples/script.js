// Squares some numbers and adds them up in pairs, with no barrier written by hand.
import { openDevice } from 'vulkan-events';
import { compileGLSL } from 'vulkan-events/glsl';

const device = openDevice();
/** @param {string} formula */
const kernel = async (formula) =>
  device.createComputePipeline({
    code: await compileGLSL(`#version 450
      layout(binding = 0) readonly buffer In { float x[]; };
      layout(binding = 1) writeonly buffer Out { float y[]; };
      void main() { uint i = gl_GlobalInvocationID.x; y[i] = ${formula}; }`),
  });
const [square, addPairs] = [await kernel('x[i] * x[i]'), await kernel('x[2 * i] + x[2 * i + 1]')];
const [a, b, c] = [0, 1, 2].map(() => device.createBuffer({ size: 16, usage: 'storage-buffer' }));
a.write(new Float32Array([1, 2, 3, 4]));

const cmd = device.createCommandBuffer();
cmd.begin({ barriers: 'auto' });
cmd.bindPipeline(square);
cmd.bindDescriptors(0, [a, b]);
cmd.dispatch(4);
cmd.bindPipeline(addPairs);
cmd.bindDescriptors(0, [b, c]);
cmd.dispatch(2);
cmd.end();
await device.queue.submit([cmd]).wait();

console.log(...new Float32Array(c.read(0, 8).buffer)); // 5 25
console.log(cmd.insertedBarriers[0].reason);
