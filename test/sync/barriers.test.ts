// Real data through each kind of barrier, in each command that can carry one.
import assert from 'node:assert/strict';
import type { CommandBuffer, Device } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { excuseOldLayer } from '../support/layer-faults.js';
import {
  begun,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  TRANSFER_DEPENDENCY,
  transition,
  words,
  WRITE_TO_READ,
  wrong,
} from '../support/programs.js';
import { skipOnThisDriver } from '../support/skips.js';

const { srcStageMask, dstStageMask, ...ACCESSES } = WRITE_TO_READ;
const RED = 0xff0000ff;

type Carry = (device: Device, cmd: CommandBuffer, list: string, fields: object) => void;
const legacy = (list: string, fields: object) => ({
  srcStageMask,
  dstStageMask,
  [list]: [{ ...ACCESSES, ...fields }],
});
const modern = (list: string, fields: object) => ({ [list]: [{ ...WRITE_TO_READ, ...fields }] });

const CARRIERS: Record<string, Carry> = {
  pipelineBarrier: (_, cmd, list, fields) => cmd.pipelineBarrier(legacy(list, fields)),
  pipelineBarrier2: (_, cmd, list, fields) => cmd.pipelineBarrier2(modern(list, fields)),
  waitEvents: (device, cmd, list, fields) => {
    const event = device.createEvent();
    cmd.setEvent(event, 'transfer');
    cmd.waitEvents([event], legacy(list, fields));
  },
  waitEvents2: (device, cmd, list, fields) => {
    const event = device.createEvent({ deviceOnly: true });
    cmd.setEvent2(event, modern(list, fields));
    cmd.waitEvents2([event], [modern(list, fields)]);
  },
  'a prepared dependency': (device, cmd, list, fields) => {
    const event = device.createEvent();
    cmd.setEvent2(event, device.createDependency(modern(list, fields)));
    cmd.waitEvents2([event], [modern(list, fields)]);
  },
};

onEachDriver('Data', (open, name) => {
  for (const [name, carry] of Object.entries(CARRIERS)) {
    for (const list of ['memoryBarriers', 'bufferMemoryBarriers']) {
      it(`passes through ${list} of ${name}`, () => {
        const device = open({ hazards: true });
        const [source, target] = [makeBuffer(device, { memory: 'device' }), makeBuffer(device)];
        run(device, (cmd) => {
          cmd.fillBuffer(source, 8, 8, 7);
          carry(
            device,
            cmd,
            list,
            list === 'memoryBarriers' ? {} : { buffer: source, offset: 8, size: 8 },
          );
          cmd.copyBuffer(source, target, [{ srcOffset: 8, dstOffset: 4, size: 8 }]);
        });
        assert.deepEqual(words(target, 4), [0, 7, 7, 0]);
      });
    }

    it(`passes through a layout transition of ${name}`, () => {
      const device = open({ hazards: true });
      const [image, target] = [makeImage(device), makeBuffer(device)];
      run(device, (cmd) => {
        transition(cmd, image, 'undefined', 'transfer-dst-optimal');
        cmd.clearColorImage(image, 'transfer-dst-optimal', { float32: [1, 0, 0, 1] });
        carry(device, cmd, 'imageMemoryBarriers', {
          image,
          oldLayout: 'transfer-dst-optimal',
          newLayout: 'transfer-src-optimal',
        });
        cmd.copyImageToBuffer(image, 'transfer-src-optimal', target);
      });
      assert.deepEqual(words(target, 17), [...Array<number>(16).fill(RED), 0]);
    });
  }

  it('passes through one wait on several events with different dependencies', () => {
    const device = open({ hazards: true });
    const [first, second, target] = [0, 1, 2].map(() => makeBuffer(device));
    const image = makeImage(device);
    const events = [0, 1, 2].map(() => device.createEvent());
    const dependencies = [
      modern('bufferMemoryBarriers', { buffer: first }),
      modern('imageMemoryBarriers', {
        image,
        oldLayout: 'general',
        newLayout: 'transfer-src-optimal',
      }),
      modern('bufferMemoryBarriers', {
        buffer: second,
        srcStageMask: 'clear',
        dstStageMask: 'copy',
      }),
    ];
    run(device, (cmd) => {
      transition(cmd, image, 'undefined', 'general');
      cmd.fillBuffer(first, 0, 4, 1);
      cmd.setEvent2(events[0], dependencies[0]);
      cmd.clearColorImage(image, 'general', { float32: [1, 0, 0, 1] });
      cmd.setEvent2(events[1], dependencies[1]);
      cmd.fillBuffer(second, 0, 4, 2);
      cmd.setEvent2(events[2], dependencies[2]);
      cmd.waitEvents2(events, dependencies);
      cmd.copyBuffer(first, target, [{ size: 4 }]);
      cmd.copyBuffer(second, target, [{ dstOffset: 4, size: 4 }]);
      cmd.copyImageToBuffer(image, 'transfer-src-optimal', target, [{ bufferOffset: 8 }]);
    });
    assert.deepEqual(words(target, 3), [1, 2, RED]);
  });

  it('passes from a secondary of one submission to another submission', () => {
    const device = open({ hazards: true });
    const [source, target, event] = [makeBuffer(device), makeBuffer(device), device.createEvent()];
    const secondary = begun(device, { level: 'secondary' });
    secondary.fillBuffer(source, 0, 'whole', 5);
    secondary.setEvent2(event, TRANSFER_DEPENDENCY);
    secondary.end();
    device.queue.submit([recorded(device, (cmd) => cmd.executeCommands([secondary]))]);
    run(device, (cmd) => {
      cmd.waitEvents2([event], [TRANSFER_DEPENDENCY]);
      cmd.copyBuffer(source, target);
    });
    assert.equal(words(target)[63], 5);
  });

  it('passes from the host through an event that it set', () => {
    const device = open({ hazards: true });
    const [source, target, event] = [makeBuffer(device), makeBuffer(device), device.createEvent()];
    source.write(new Uint32Array([9]));
    event.set();
    run(device, (cmd) => {
      cmd.waitEvents([event], {
        srcStageMask: 'host',
        dstStageMask,
        memoryBarriers: [{ ...ACCESSES, srcAccessMask: 'host-write' }],
      });
      cmd.copyBuffer(source, target);
    });
    assert.equal(words(target)[0], 9);
    excuseOldLayer('signalElsewhere');
  });

  // The bundled SwiftShader has neither.
  if (name !== 'SwiftShader')
    it('passes through an asymmetric event, with the flag of maintenance8', function () {
      const device = open({ hazards: true });
      if (!device.features.maintenance9 || !device.features.maintenance8)
        skipOnThisDriver(this, 'a driver with maintenance8 and maintenance9');
      const [source, target, event] = [
        makeBuffer(device),
        makeBuffer(device),
        device.createEvent(),
      ];
      run(device, (cmd) => {
        cmd.fillBuffer(source, 0, 'whole', 3);
        cmd.setEvent2(event, {
          dependencyFlags: 'asymmetric-event',
          memoryBarriers: [{ srcStageMask }],
        });
        cmd.waitEvents2(
          [event],
          [
            {
              ...modern('bufferMemoryBarriers', { buffer: source }),
              dependencyFlags: 'asymmetric-event',
            },
          ],
        );
        cmd.copyBuffer(source, target);
        cmd.pipelineBarrier2({
          ...TRANSFER_DEPENDENCY,
          dependencyFlags: 'queue-family-ownership-transfer-use-all-stages',
        });
      });
      assert.equal(words(target)[0], 3);
    });

  it('is what the arguments were at the call', () => {
    const device = open();
    const [buffer, event] = [makeBuffer(device), device.createEvent()];
    const data = new Uint32Array([1]);
    const barrier = { ...WRITE_TO_READ };
    run(device, (cmd) => {
      cmd.updateBuffer(buffer, 0, data);
      cmd.setEvent2(event, { memoryBarriers: [barrier] });
      data[0] = 2;
      barrier.dstAccessMask = wrong('transfer-write');
      cmd.waitEvents2([event], [TRANSFER_DEPENDENCY]);
      refuses('VUID-vkCmdWaitEvents2-pEvents-10788', () =>
        cmd.waitEvents2([event], [{ memoryBarriers: [barrier] }]),
      );
    });
    assert.equal(words(buffer)[0], 1);
  });
});
