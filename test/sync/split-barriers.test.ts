import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { Context } from '../../lib/driver/context.js';
import type { Device, OpenDeviceOptions, Submission } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { excuseOldLayer } from '../support/layer-faults.js';
import { DISCRETE_FAMILIES, paperDevice } from '../support/paper-device.js';
import {
  begun,
  fullBarrier,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  TRANSFER_DEPENDENCY,
  transition,
  words,
} from '../support/programs.js';

const LOWERINGS: Record<string, OpenDeviceOptions> = {
  synchronization2: {},
  legacy: { features: { synchronization2: false } },
  'pipeline-barrier': { splitBarriers: 'pipeline-barrier' },
};
const CLEAR_TO_COPY = {
  srcStageMask: 'clear',
  srcAccessMask: 'transfer-write',
  dstStageMask: 'copy',
  dstAccessMask: 'transfer-read',
} as const;

for (const [lowering, options] of Object.entries(LOWERINGS)) {
  onEachDriver(`A split barrier lowered to ${lowering}`, (open) => {
    let device: Device;
    beforeEach(() => {
      device = open({ ...options, hazards: true });
    });

    it('carries buffers and images, several in one wait', () => {
      const [source, target, image] = [makeBuffer(device), makeBuffer(device), makeImage(device)];
      run(device, (cmd) => {
        transition(cmd, image, 'undefined', 'general');
        cmd.fillBuffer(source, 0, 4, 8);
        const first = cmd.beginBarrier({
          bufferMemoryBarriers: [{ ...CLEAR_TO_COPY, buffer: source }],
        });
        cmd.clearColorImage(image, 'general', { float32: [0, 1, 0, 1] });
        const second = cmd.beginBarrier({
          imageMemoryBarriers: [
            { ...CLEAR_TO_COPY, image, oldLayout: 'general', newLayout: 'transfer-src-optimal' },
          ],
        });
        assert.equal(first.lowering, lowering);
        cmd.endBarrier([first, second]);
        cmd.copyBuffer(source, target, [{ size: 4 }]);
        cmd.copyImageToBuffer(image, 'transfer-src-optimal', target, [{ bufferOffset: 4 }]);
      });
      assert.deepEqual(words(target, 2), [8, 0xff00ff00]);
    });

    it('spans submissions, and stays right when both are submitted again unwaited', async () => {
      const [input, source, target] = [0, 1, 2].map(() => makeBuffer(device));
      const [first, second] = [0, 1].map(() => device.createCommandBuffer());
      first.begin({ simultaneousUse: true });
      fullBarrier(first);
      first.copyBuffer(input, source);
      const barrier = first.beginBarrier(TRANSFER_DEPENDENCY);
      first.end();
      second.begin({ simultaneousUse: true });
      second.endBarrier(barrier);
      second.copyBuffer(source, target);
      second.end();
      for (const value of [1, 2]) {
        input.write(new Uint32Array([value]));
        for (const cmd of [first, second, first, second]) device.queue.submit([cmd]);
        await device.waitIdle();
        assert.equal(words(target)[0], value);
      }
      excuseOldLayer('signalElsewhere');
    });

    it('works in a secondary that one primary runs twice', () => {
      const [source, target] = [makeBuffer(device), makeBuffer(device)];
      const secondary = device.createCommandBuffer({ level: 'secondary' });
      secondary.begin({ simultaneousUse: true });
      fullBarrier(secondary);
      secondary.fillBuffer(source, 0, 'whole', 4);
      secondary.endBarrier(secondary.beginBarrier(TRANSFER_DEPENDENCY));
      secondary.copyBuffer(source, target);
      secondary.end();
      run(device, (cmd) => cmd.executeCommands([secondary, secondary]));
      assert.equal(words(target)[0], 4);
      excuseOldLayer('signalElsewhere');
    });

    it('is refused when ended twice, or ended before it is begun', () => {
      const first = begun(device);
      const barrier = first.beginBarrier(TRANSFER_DEPENDENCY, { label: 'shadows' });
      first.end();
      const second = begun(device);
      second.endBarrier(barrier);
      refuses('SPLIT_BARRIER_ENDED_TWICE', () => second.endBarrier(barrier), /"shadows"/);
      second.end();
      refuses('SPLIT_BARRIER_NOT_BEGUN', () => device.queue.submit([second, first]));
      device.queue.submit([first, second]).waitSync();
    });

    it('is reported when never ended, and leaks nothing', () => {
      const cmd = device.createCommandBuffer();
      for (let round = 0; round < 20; round++) {
        cmd.begin();
        cmd.beginBarrier(TRANSFER_DEPENDENCY);
        cmd.end();
        device.queue.submit([cmd]).waitSync();
        refuses('SPLIT_BARRIER_NOT_ENDED', () => device.queue.submit([cmd]));
        cmd.begin();
        refuses('SPLIT_BARRIER_NOT_ENDED', () => cmd.end());
      }
      assert.ok(device.stats.events <= 1);
    });
  });
}

onEachDriver('Split barriers', (open) => {
  it('make no new events in a frame loop that awaits its submissions', async () => {
    const device = open();
    const cmd = device.createCommandBuffer();
    const spy = mock.method(Context.prototype, 'adopt');
    try {
      for (let frame = 0; frame < 200; frame++) {
        cmd.begin({ oneTimeSubmit: true });
        cmd.endBarrier(cmd.beginBarrier(TRANSFER_DEPENDENCY));
        cmd.end();
        await device.queue.submit([cmd]).wait();
      }
    } finally {
      spy.mock.restore();
    }
    assert.equal(spy.mock.calls.filter((call) => call.arguments[0].noun === 'event').length, 1);
  });

  it('keep to a few events over many frames, two in flight', () => {
    const device = open();
    const buffer = makeBuffer(device);
    const frames = [0, 1].map(() => ({
      cmd: device.createCommandBuffer(),
      submission: null as Submission | null,
    }));
    for (let number = 0; number < 1000; number++) {
      const frame = frames[number % 2];
      frame.submission?.waitSync();
      frame.cmd.begin({ oneTimeSubmit: true });
      const barriers = [0, 1, 2, 3].map(() => frame.cmd.beginBarrier(TRANSFER_DEPENDENCY));
      frame.cmd.fillBuffer(buffer, 0, 4, number);
      for (const barrier of barriers) frame.cmd.endBarrier(barrier);
      frame.cmd.end();
      frame.submission = device.queue.submit([frame.cmd]);
    }
    frames[1].submission?.waitSync();
    assert.equal(words(buffer)[0], 999);
    assert.equal(device.stats.events, 8);
  });
});

describe('A split barrier', () => {
  it('is refused on another queue, and can then be ended on its own', () => {
    const device = paperDevice({ families: DISCRETE_FAMILIES });
    const first = begun(device);
    const barrier = first.beginBarrier(TRANSFER_DEPENDENCY);
    first.end();
    refuses('SPLIT_BARRIER_WRONG_QUEUE', () =>
      begun(device, { queueFamilyIndex: 1 }).endBarrier(barrier),
    );
    const second = recorded(device, (cmd) => cmd.endBarrier(barrier));
    device.queues[0].submit([first]).waitSync();
    refuses('SPLIT_BARRIER_WRONG_QUEUE', () => device.queues[1].submit([second]));
    device.queues[0].submit([second]);
  });

  it('becomes a pipeline barrier on a device or a queue without events', () => {
    const cmds = [
      begun(paperDevice({ features: { events: false } })),
      begun(paperDevice({ families: DISCRETE_FAMILIES }), { queueFamilyIndex: 2 }),
    ];
    for (const cmd of cmds)
      assert.equal(cmd.beginBarrier(TRANSFER_DEPENDENCY).lowering, 'pipeline-barrier');
  });

  it('is only warned of by disposal, which must hide no other error', () => {
    const device = paperDevice();
    run(device, (cmd) => cmd.beginBarrier(TRANSFER_DEPENDENCY));
    const warn = mock.method(process, 'emitWarning', () => undefined, { times: 1 });
    device[Symbol.dispose]();
    assert.deepEqual(warn.mock.calls[0].arguments[1], { code: 'SPLIT_BARRIER_NOT_ENDED' });
  });

  it('is reported by destroy() if nothing else has, which still frees the device', () => {
    const device = paperDevice();
    run(device, (cmd) => cmd.beginBarrier(TRANSFER_DEPENDENCY));
    refuses('SPLIT_BARRIER_NOT_ENDED', () => device.destroy());
    assert.ok(device.destroyed);
  });
});
