import { create, globals } from 'webgpu';
import { serve, timedAsync } from './serve.js';

const rounds = Number(process.argv[3]);
const gpu = create([]);
const adapter = await gpu.requestAdapter();
if (!/swiftshader/i.test(adapter.info.device))
  throw new Error(`Dawn chose ${adapter.info.device}, not SwiftShader.`);
const device = await adapter.requestDevice();
const usage = globals.GPUBufferUsage.COPY_SRC | globals.GPUBufferUsage.COPY_DST;
const [src, dst] = [0, 1].map(() => device.createBuffer({ size: rounds * 256, usage }));
// Dawn crashes if this is collected.
globalThis.gpu = gpu;

await serve(() =>
  timedAsync(() => {
    const encoder = device.createCommandEncoder();
    for (let offset = 0; offset < rounds * 256; offset += 256) {
      encoder.clearBuffer(src, offset, 256);
      encoder.copyBufferToBuffer(src, offset, dst, offset, 256);
    }
    device.queue.submit([encoder.finish()]);
    return device.queue.onSubmittedWorkDone();
  }),
);
