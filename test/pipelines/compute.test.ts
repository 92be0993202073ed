import assert from 'node:assert/strict';
import type { CommandBuffer, ComputePipelineOptions, Device } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { dropLayerMessages } from '../support/layer-faults.js';
import { makeBuffer, run, shader, words } from '../support/programs.js';

function scale(
  device: Device,
  options: ComputePipelineOptions,
  dispatch = (cmd: CommandBuffer) => cmd.dispatch(2),
) {
  const buffer = makeBuffer(device);
  buffer.write(new Uint32Array([1, 2, 3]));
  const pipeline = device.createComputePipeline(options);
  run(device, (cmd) => {
    cmd.bindPipeline(pipeline);
    cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, { 0: buffer })]);
    cmd.pushConstants(new Uint32Array([100]));
    dispatch(cmd);
  });
  return words(buffer, 3);
}

const code = shader('scale.comp');
const aligned = new Uint8Array(code).buffer;
const FORMS = {
  'a Buffer at an odd offset': Buffer.concat([Buffer.alloc(1), code]).subarray(1),
  'a Uint32Array': new Uint32Array(aligned),
  'an ArrayBuffer': aligned,
  'the other byte order': Buffer.from(code).swap32(),
  ...Object.fromEntries(
    ['glslc-optimized', 'glslc-debug', 'glslc-vulkan1.3', 'glslang-stripped', 'glslang-debug'].map(
      (name) => [name, shader(`scale.comp.${name}`)],
    ),
  ),
};

onEachDriver('A compute pipeline', (open) => {
  it('has the layout of its shader', () => {
    const device = open();
    const { bindings } = device.createComputePipeline({ code: shader('texture.comp') });
    assert.deepEqual(
      bindings.map(({ set, binding, descriptorType }) => `${set}.${binding} ${descriptorType}`),
      ['0.0 combined-image-sampler', '0.1 uniform-buffer', '1.0 storage-image'],
    );
    assert.equal(device.createComputePipeline({ code }).pushConstantSize, 4);
  });

  it('runs with a set that leaves out what the shader never uses, also in a recycled set', () => {
    const device = open();
    const pipeline = device.createComputePipeline({ code: shader('unused.comp') });
    const [target, gone] = [makeBuffer(device), makeBuffer(device, { size: 8 << 20 })];
    pipeline.createDescriptorSet(0, { 0: target, 6: gone }).destroy();
    gone.destroy();
    run(device, (cmd) => {
      cmd.bindPipeline(pipeline);
      cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [target])]);
      cmd.dispatch(1);
    });
    assert.deepEqual(words(target, 1), [7]);
  });

  it('is specialized by id or by name', () => {
    const device = open();
    assert.deepEqual(scale(device, { code, specialization: { 7: 10 } }), [110, 120, 3]);
    assert.deepEqual(scale(device, { code, specialization: { FACTOR: 5 } }), [105, 110, 3]);
  });

  it('is dispatched indirectly', () => {
    const device = open();
    const groups = makeBuffer(device, { usage: 'indirect-buffer' });
    groups.write(new Uint32Array([3, 1, 1]), 4);
    assert.deepEqual(
      scale(device, { code }, (cmd) => cmd.dispatchIndirect(groups, 4)),
      [102, 104, 106],
    );
  });

  for (const [form, bytes] of Object.entries(FORMS)) {
    it(`takes SPIR-V from ${form}`, () => {
      try {
        assert.deepEqual(scale(open(), { code: bytes }), [102, 104, 3]);
      } finally {
        // glslang 12 writes columns into its debug information that a current spirv-val rejects.
        dropLayerMessages(/DebugTypeMember: operand Column End/);
      }
    });
  }
});
