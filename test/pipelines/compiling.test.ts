import assert from 'node:assert/strict';
import { type Device, openDevice, type Pipeline } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { vert } from '../support/glsl.js';
import { paperDevice } from '../support/paper-device.js';
import { refuses, shader, words, wrong } from '../support/programs.js';
import { dispatchOnce, holding } from './compute-kit.js';

function scaled(device: Device, pipeline: Pipeline) {
  const buffer = holding(device, [1]);
  dispatchOnce(device, pipeline, (cmd) => {
    cmd.bindDescriptors(0, [buffer]);
    cmd.pushConstants(new Uint32Array([100]));
  });
  return words(buffer, 1)[0];
}

const scaling = (factor: number) => ({
  code: shader('scale.comp'),
  specialization: { FACTOR: factor },
});

onEachDriver('A pipeline that compiles on another thread', (open) => {
  it('is what its options were at the call, however many wait', async () => {
    const device = open();
    const factors = [1, 2, 3, 4, 5, 6, 7, 8];
    const promises = factors.map((factor) => {
      const options = scaling(factor);
      const promise = device.createComputePipelineAsync(options);
      options.code.fill(0);
      return promise;
    });
    const pipelines = await Promise.all(promises);
    assert.deepEqual(
      pipelines.map((each) => scaled(device, each) - 100),
      factors,
    );
  });

  it('rejects what the other call throws', async () => {
    await assert.rejects(open().createComputePipelineAsync({ code: shader('flat.vert') }), {
      name: 'ValidationError',
      message: /^createComputePipelineAsync: code has no compute entry point/,
    });
  });

  it('outlives its render pass and its layout', async () => {
    const device = open();
    const renderPass = device.createRenderPass({ attachments: [], subpasses: [{}] });
    const layout = device.createPipelineLayout({ pushConstantSize: 128 });
    const stages = [{ code: vert('void main() { gl_Position = vec4(0); }') }];
    const promises = Array.from({ length: 6 }, () =>
      device.createGraphicsPipelineAsync({ stages, renderPass, layout }),
    );
    renderPass.destroy();
    layout.destroy();
    for (const pipeline of await Promise.all(promises)) assert.notEqual(pipeline.handle, 0n);
  });

  it('rejects if the device goes first, and leaves nothing behind', async () => {
    const device = open();
    const promises = [1, 2, 3, 4, 5, 6].map((factor) =>
      device.createComputePipelineAsync(scaling(factor)),
    );
    device.destroy();
    const code = 'VUID-vkCreateComputePipelines-device-parameter';
    await Promise.all(promises.map((promise) => assert.rejects(promise, { code })));
  });
});

onEachDriver('The pipeline cache', (open, name) => {
  it('carries over to another device, and is ignored once damaged', () => {
    const first = open();
    first.createComputePipeline(scaling(2));
    const data = first.pipelineCacheData();
    const empty = open().pipelineCacheData();
    // Only a GPU's driver puts anything into the bytes.
    if (name === 'the GPU driver') assert.ok(data.length > empty.length);
    const warm = open({ pipelineCache: data });
    assert.ok(warm.pipelineCacheData().length >= data.length);
    const last = data.length - 1;
    for (const pipelineCache of [
      data.with(last, ~data[last]),
      data.subarray(0, last),
      new Uint8Array(0),
    ])
      assert.deepEqual(open({ pipelineCache }).pipelineCacheData(), empty);
    assert.equal(scaled(warm, warm.createComputePipeline(scaling(2))), 102);
  });
});

describe('The pipeline cache', () => {
  it('must be bytes, and needs a live device', () => {
    refuses('INVALID_ARGUMENT', () => openDevice({ pipelineCache: wrong('cache.bin') }));
    const device = paperDevice();
    device.destroy();
    refuses('VUID-vkGetPipelineCacheData-device-parameter', () => device.pipelineCacheData());
  });
});
