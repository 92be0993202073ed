// The workload `frame` of ../workloads/draws.js in WebGPU, which places its own barriers.
import { create, globals } from 'webgpu';
import { serve, timed } from './serve.js';

const rounds = Number(process.argv[4]);
const gpu = create([]);
const adapter = await gpu.requestAdapter();
if (!/swiftshader/i.test(adapter.info.device))
  throw new Error(`Dawn chose ${adapter.info.device}, not SwiftShader.`);
const device = await adapter.requestDevice();
// Dawn crashes if this is collected.
globalThis.gpu = gpu;

const { GPUBufferUsage: buffers, GPUShaderStage: stages, GPUTextureUsage: textures } = globals;
const format = 'rgba8unorm';
const module = device.createShaderModule({
  code: `
    @group(0) @binding(0) var<uniform> shift: vec4f;
    @group(0) @binding(1) var surface: texture_2d<f32>;
    @group(0) @binding(2) var how: sampler;
    @vertex fn place(@location(0) position: vec3f) -> @builtin(position) vec4f {
      return vec4f(position, 1) + shift;
    }
    @fragment fn paint(@builtin(position) at: vec4f) -> @location(0) vec4f {
      return textureSample(surface, how, at.xy);
    }`,
});
const layout = device.createBindGroupLayout({
  entries: [
    { binding: 0, visibility: stages.VERTEX, buffer: { hasDynamicOffset: true } },
    { binding: 1, visibility: stages.FRAGMENT, texture: {} },
    { binding: 2, visibility: stages.FRAGMENT, sampler: {} },
  ],
});
const pipeline = device.createRenderPipeline({
  layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
  vertex: {
    module,
    buffers: [
      { arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x3' }] },
    ],
  },
  fragment: { module, targets: [{ format }] },
});
const mesh = device.createBuffer({ size: 4096, usage: buffers.VERTEX | buffers.INDEX });
const buffer = device.createBuffer({ size: rounds * 256, usage: buffers.UNIFORM });
const sampler = device.createSampler();
const views = (length, usage) =>
  Array.from({ length }, () => device.createTexture({ format, size: [8, 8], usage }).createView());
const groupFor = (view) =>
  device.createBindGroup({
    layout,
    entries: [{ buffer, size: 16 }, view, sampler].map((resource, binding) => ({
      binding,
      resource,
    })),
  });
const materials = views(50, textures.TEXTURE_BINDING).map(groupFor);
const targets = views(rounds / 100, textures.TEXTURE_BINDING | textures.RENDER_ATTACHMENT);
const results = targets.map(groupFor);
const offsets = Uint32Array.from({ length: rounds }, (_, i) => i * 256);

function recordAndSubmit() {
  const encoder = device.createCommandEncoder();
  targets.forEach((view, index) => {
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    pass.setVertexBuffer(0, mesh);
    pass.setIndexBuffer(mesh, 'uint16');
    for (let draw = 0, i = index * 100; draw < 100; draw++, i++) {
      pass.setBindGroup(
        0,
        draw === 0 && index >= 2 ? results[index - 2] : materials[i % 50],
        offsets,
        i,
        1,
      );
      pass.drawIndexed(3, 1, draw * 3);
    }
    pass.end();
  });
  device.queue.submit([encoder.finish()]);
}

await serve(async () => {
  device.pushErrorScope('validation');
  const time = timed(recordAndSubmit);
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
  await device.queue.onSubmittedWorkDone();
  return time;
});
