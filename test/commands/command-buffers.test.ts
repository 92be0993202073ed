import assert from 'node:assert/strict';
import type { CommandBuffer, Device } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import {
  begun,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  shader,
  words,
} from '../support/programs.js';

function withPipeline(device: Device, cmd: CommandBuffer, steps: number) {
  const pipeline = device.createComputePipeline({ code: shader('scale.comp') });
  cmd.bindPipeline(pipeline);
  if (steps > 1) cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [makeBuffer(device)])]);
  if (steps > 2) cmd.pushConstants(new Uint32Array(1));
  return cmd;
}

const WRONG_CALLS: Record<string, (cmd: CommandBuffer, device: Device) => unknown> = {
  'vkCmdFillBuffer-dstOffset-00025': (cmd, device) => cmd.fillBuffer(makeBuffer(device), 2, 4, 0),
  'vkCmdFillBuffer-size-00027': (cmd, device) => cmd.fillBuffer(makeBuffer(device), 4, 256, 0),
  'vkCmdFillBuffer-dstBuffer-00029': (cmd, device) =>
    cmd.fillBuffer(makeBuffer(device, { usage: 'storage-buffer' }), 0, 4, 0),
  'vkCmdUpdateBuffer-dataSize-00037': (cmd, device) =>
    cmd.updateBuffer(makeBuffer(device, { size: 1 << 17 }), 0, new Uint8Array(65540)),
  'vkCmdCopyBuffer-size-00116': (cmd, device) =>
    cmd.copyBuffer(makeBuffer(device), makeBuffer(device), [{ dstOffset: 4, size: 256 }]),
  'vkCmdCopyBuffer-pRegions-00117': (cmd, device) =>
    [makeBuffer(device)].map((buffer) =>
      cmd.copyBuffer(buffer, buffer, [{ dstOffset: 4, size: 8 }]),
    ),
  'vkCmdCopyImageToBuffer-pRegions-00183': (cmd, device) =>
    cmd.copyImageToBuffer(makeImage(device), 'general', makeBuffer(device, { size: 60 })),
  'vkCmdCopyImage-srcImage-01548': (cmd, device) =>
    cmd.copyImage(
      makeImage(device),
      'general',
      makeImage(device, { format: 'r8-unorm' }),
      'general',
    ),
  'vkCmdBlitImage-srcImage-00230': (cmd, device) =>
    cmd.blitImage(
      makeImage(device, { format: 'r32-uint' }),
      'general',
      makeImage(device),
      'general',
    ),
  'vkCmdClearColorImage-image-00007': (cmd, device) =>
    cmd.clearColorImage(makeImage(device, { format: 'd32-sfloat' }), 'general', {
      float32: [0, 0, 0, 0],
    }),
  'vkCmdDispatch-None-08606': (cmd) => cmd.dispatch(1),
  'vkCmdDispatch-None-08600': (cmd, device) => withPipeline(device, cmd, 1).dispatch(1),
  'vkCmdDispatch-None-08601': (cmd, device) => withPipeline(device, cmd, 2).dispatch(1),
  'vkCmdDispatch-groupCountY-00387': (cmd, device) =>
    withPipeline(device, cmd, 3).dispatch(1, 2 ** 31),
  'vkCmdDispatchIndirect-offset-00407': (cmd, device) =>
    withPipeline(device, cmd, 3).dispatchIndirect(
      makeBuffer(device, { usage: 'indirect-buffer' }),
      248,
    ),
  'vkCmdExecuteCommands-pCommandBuffers-00088': (cmd, device) =>
    cmd.executeCommands([recorded(device, () => undefined)]),
  'vkCmdExecuteCommands-pCommandBuffers-00089': (cmd, device) =>
    cmd.executeCommands([begun(device, { level: 'secondary' })]),
  'vkBeginCommandBuffer-commandBuffer-00049': (_, device) =>
    [recorded(device, () => undefined)].map(
      (other) => (device.queue.submit([other]), other.begin()),
    ),
};

onEachDriver('A command buffer', (open) => {
  for (const [code, call] of Object.entries(WRONG_CALLS)) {
    it(`refuses ${code}, and goes on`, () => {
      const device = open();
      const [cmd, buffer] = [begun(device), makeBuffer(device)];
      cmd.fillBuffer(buffer, 0, 4, 1);
      refuses(`VUID-${code}`, () => call(cmd, device));
      cmd.fillBuffer(buffer, 4, 4, 2);
      cmd.end();
      device.queue.submit([cmd]).waitSync();
      assert.deepEqual(words(buffer, 3), [1, 2, 0]);
    });
  }

  it('remembers nothing of the events in its last recording', () => {
    const device = open();
    const [first, second] = [device.createEvent(), device.createEvent()];
    const between = (
      srcStageMask: 'transfer' | 'compute-shader',
      dstStageMask: typeof srcStageMask,
    ) => ({ memoryBarriers: [{ srcStageMask, dstStageMask }] });
    const cmd = device.createCommandBuffer();
    const waitTwice = (firstWaitAt: 'transfer' | 'compute-shader') => {
      cmd.begin();
      cmd.waitEvents2([first], [between('transfer', firstWaitAt)]);
      cmd.setEvent2(second, between('transfer', 'transfer'));
      cmd.waitEvents2([second], [between('transfer', 'transfer')]);
    };
    waitTwice('transfer');
    cmd.resetEvent2(first, 'transfer');
    cmd.resetEvent2(second, 'transfer');
    waitTwice('compute-shader');
    refuses('VUID-vkCmdResetEvent2-event-03832', () => cmd.resetEvent2(first, 'transfer'));
    cmd.begin();
    cmd.resetEvent2(first, 'transfer');
  });

  it("passes through Vulkan's states", () => {
    const device = open();
    const cmd = device.createCommandBuffer();
    const steps = [
      () => undefined,
      () => cmd.begin({ oneTimeSubmit: true }),
      () => cmd.end(),
      () => device.queue.submit([cmd]),
      () => device.queue.submit([]).waitSync(),
    ];
    assert.deepEqual(
      steps.map((step) => (step(), cmd.state)),
      ['initial', 'recording', 'executable', 'pending', 'invalid'],
    );
    refuses(
      'VUID-vkQueueSubmit2-commandBuffer-03874',
      () => device.queue.submit([cmd]),
      /oneTimeSubmit/,
    );
  });

  it('is not submitted while pending, nor once what it uses is destroyed or recorded again', () => {
    const device = open();
    const buffer = makeBuffer(device, { label: 'gone' });
    const secondary = recorded(device, () => undefined, { level: 'secondary' });
    const [filling, calling] = [
      recorded(device, (cmd) => cmd.fillBuffer(buffer, 0, 4, 0)),
      recorded(device, (cmd) => cmd.executeCommands([secondary])),
    ];
    const submission = device.queue.submit([filling]);
    refuses('VUID-vkQueueSubmit2-commandBuffer-03875', () => device.queue.submit([filling]));
    submission.waitSync();
    buffer.destroy();
    secondary.begin();
    secondary.end();
    refuses(
      'VUID-vkQueueSubmit2-commandBuffer-03874',
      () => device.queue.submit([filling]),
      /"gone"/,
    );
    refuses('VUID-vkQueueSubmit2-commandBuffer-03876', () => device.queue.submit([calling]));
  });
});
