// Unsized arrays, buffer device addresses and texel buffers.
import assert from 'node:assert/strict';
import type { BufferAccess, BufferViewOptions, CommandBuffer } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { begun, makeBuffer, recorded, refuses, words } from '../support/programs.js';
import { skipOnThisDriver } from '../support/skips.js';
import { computePipeline, dispatchOnce, holding } from './compute-kit.js';

onEachDriver('An unsized array', (open) => {
  it('is filled in part, and may keep elements that were destroyed', function () {
    const device = open();
    if (!device.info.features.runtimeDescriptorArray)
      skipOnThisDriver(this, 'a driver with descriptor indexing');
    const pipeline = computePipeline(device, 'bindless');
    const { descriptorCount } = pipeline.bindings[1];
    assert.ok(descriptorCount > 8 && descriptorCount <= 1024);
    const [gone, target] = [makeBuffer(device), makeBuffer(device)];
    const set = pipeline.createDescriptorSet(0, [target, [gone, undefined, holding(device, [5])]]);
    set.update({ 1: [undefined, undefined, undefined, holding(device, [6])] });
    gone.destroy();
    dispatchOnce(
      device,
      pipeline,
      (cmd) => {
        cmd.bindDescriptorSets(0, [set]);
        cmd.pushConstants(Uint32Array.of(2));
      },
      2,
    );
    refuses(
      'VUID-VkWriteDescriptorSet-dstArrayElement-00321',
      () => set.update({ 1: Array.from({ length: descriptorCount + 1 }, () => target) }),
      /higher descriptorCount/,
    );
    assert.deepEqual(words(target, 2), [5, 6]);
  });
});

onEachDriver('Buffer device addresses', (open) => {
  function setUp() {
    const device = open({ hazards: true });
    const [source, target] = [0, 1].map(() =>
      makeBuffer(device, { usage: ['shader-device-address', 'transfer-dst'] }),
    );
    const pipeline = computePipeline(device, 'address');
    const copy = (cmd: CommandBuffer, reached: BufferAccess[]) => {
      cmd.bindPipeline(pipeline);
      cmd.pushConstants(BigUint64Array.of(source.address, target.address + 4n));
      cmd.useBuffers(reached);
      cmd.dispatch(1);
    };
    return { device, source, target, copy };
  }

  it('let a shader read and write, and useBuffers keeps what they lead to alive', () => {
    const { device, source, target, copy } = setUp();
    source.write(Uint32Array.of(41));
    const submission = device.queue.submit([
      recorded(device, (cmd) =>
        copy(cmd, [
          { buffer: source, access: 'read' },
          { buffer: target, offset: 4, size: 4, access: 'write' },
        ]),
      ),
    ]);
    refuses('VUID-vkDestroyBuffer-buffer-00922', () => source.destroy());
    submission.waitSync();
    assert.deepEqual(words(target, 2), [0, 42]);
  });

  it('are seen by the hazard tracker, for the next dispatch alone', () => {
    const { device, source, copy } = setUp();
    const submit = (record: (cmd: CommandBuffer) => void) =>
      device.queue.submit([recorded(device, record)]).waitSync();
    submit((cmd) => {
      cmd.fillBuffer(source, 4, 4, 0);
      copy(cmd, [{ buffer: source, size: 4, access: 'read-write' }]);
      cmd.dispatch(1);
    });
    assert.throws(
      () =>
        submit((cmd) => {
          cmd.fillBuffer(source, 0, 4, 0);
          copy(cmd, [{ buffer: source, size: 4, access: 'read' }]);
        }),
      { code: 'HAZARD_READ_AFTER_WRITE' },
    );
  });

  it('need their usage and their feature', () => {
    const { device, source } = setUp();
    const buffer = makeBuffer(device);
    refuses('VUID-VkBufferDeviceAddressInfo-buffer-02601', () => buffer.address);
    refuses('VUID-VkBufferDeviceAddressInfo-buffer-02601', () =>
      begun(device).useBuffers([{ buffer, access: 'read' }]),
    );
    refuses(
      'INVALID_ARGUMENT',
      () => begun(device).useBuffers([{ buffer: source, size: 260, access: 'read' }]),
      /buffers\[0].size/,
    );
    refuses('VUID-VkMemoryAllocateInfo-flags-03331', () =>
      makeBuffer(open({ features: { bufferDeviceAddress: false } }), {
        usage: 'shader-device-address',
      }),
    );
  });
});

onEachDriver('A texel buffer', (open) => {
  const usage = ['uniform-texel-buffer', 'storage-texel-buffer'] as const;

  it('is read and written in its format', () => {
    const device = open();
    const [source, target] = [0, 1].map(() => makeBuffer(device, { usage, size: 512 }));
    source.write(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8), 256);
    const from = source.createView({ format: 'r8g8b8a8-uint', offset: 256 });
    const pipeline = computePipeline(device, 'texel');
    dispatchOnce(
      device,
      pipeline,
      (cmd) => cmd.bindDescriptors(0, [from, target.createView({ format: 'r32-uint' })]),
      2,
    );
    refuses(
      'VUID-VkWriteDescriptorSet-descriptorType-02994',
      () => pipeline.createDescriptorSet(0, [from, target]),
      /createView/,
    );
    refuses('VUID-vkCmdDispatch-format-07753', () =>
      pipeline.createDescriptorSet(0, [from, target.createView({ format: 'r32-sfloat' })]),
    );
    assert.deepEqual(words(target, 2), [2, 6]);
  });

  it('needs a usage, a format and a range that suit', () => {
    const device = open();
    const view =
      (options: Partial<BufferViewOptions>, buffer = makeBuffer(device, { usage })) =>
      () =>
        buffer.createView({ format: 'r32-uint', ...options });
    const prefix = 'VUID-VkBufferViewCreateInfo';
    refuses(`${prefix}-buffer-00932`, view({}, makeBuffer(device)));
    for (const [usage, rule] of [
      ['uniform-texel-buffer', '08778'],
      ['storage-texel-buffer', '08779'],
    ] as const)
      refuses(
        `${prefix}-format-${rule}`,
        view({ format: 'd32-sfloat-s8-uint' }, makeBuffer(device, { usage })),
      );
    refuses(`${prefix}-offset-00925`, view({ offset: 256 }));
    refuses(`${prefix}-range-00928`, view({ size: 0 }));
    refuses(`${prefix}-range-00929`, view({ size: 6 }));
    refuses(`${prefix}-offset-00931`, view({ size: 260 }));
  });
});
