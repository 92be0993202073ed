import assert from 'node:assert/strict';
import {
  type CommandBuffer,
  type Device,
  openDevice,
  type ValidationError,
} from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import { makeBuffer, recorded, refuses, run, words, wrong } from '../support/programs.js';
import { Studio } from './studio.js';

function fillTwice(device: Device) {
  const buffer = makeBuffer(device, { label: 'data' });
  const record = (cmd: CommandBuffer) => {
    cmd.fillBuffer(buffer, 0, 64, 7);
    cmd.fillBuffer(buffer, 32, 64, 7);
  };
  return { buffer, cmd: recorded(device, record, { label: 'frame' }) };
}

onEachDriver('A hazards handler', (open) => {
  it('hears a race with its resource and commands, and the work goes on', () => {
    const heard: ValidationError[] = [];
    const device = open({ hazards: (error) => void heard.push(error) });
    const { buffer, cmd } = fillTwice(device);
    device.queue.submit([cmd]).waitSync();
    assert.equal(heard.length, 1);
    const [{ code, message, hazard, suggestion }] = heard;
    assert.equal(code, 'HAZARD_WRITE_AFTER_WRITE');
    assert.match(
      message,
      /^submit: fillBuffer \("frame", command 2\): a data race on bytes 32 to 63/,
    );
    assert.ok(suggestion);
    assert.match(hazard?.later.source ?? '', /handler.test.ts:\d+:\d+$/);
    const fill = {
      command: 'fillBuffer',
      commandBuffer: '"frame"',
      stage: 'clear',
      access: 'transfer-write',
    };
    assert.deepEqual(hazard, {
      resource: { kind: 'buffer', label: 'data', handle: buffer.handle },
      bytes: { offset: 32, size: 32 },
      earlier: { ...fill, commandNumber: 1, source: hazard?.earlier.source },
      later: { ...fill, commandNumber: 2, source: hazard?.later.source },
      isCertain: true,
    });
    assert.equal(words(buffer)[23], 7);
  });
});

describe('A hazards handler', () => {
  const heard: ValidationError[] = [];
  const listening = () => (
    (heard.length = 0),
    paperDevice({ hazards: (error) => void heard.push(error) })
  );

  it('refuses the call by throwing, with nothing changed', () => {
    const device = paperDevice({
      hazards: (error) => {
        throw error;
      },
    });
    const { cmd, buffer } = fillTwice(device);
    refuses('HAZARD_WRITE_AFTER_WRITE', () => device.queue.submit([cmd]));
    assert.equal(cmd.state, 'executable');
    buffer.destroy();
  });

  it('can tell what is certain from what run-time values decide', () => {
    const studio = new Studio(listening());
    const image = studio.image('general', { mipLevels: 2 });
    const target = image.createView({ subresourceRange: { baseMipLevel: 1 } });
    run(studio.device, (cmd) => {
      for (let i = 0; i < 2; i++)
        studio.dispatch(cmd, 'image-copy', [studio.image().createView(), target]);
    });
    assert.deepEqual(
      heard.map(({ hazard }) => [hazard?.isCertain, hazard?.subresource]),
      [[false, { aspect: 'color', mipLevel: 1, arrayLayer: 0 }]],
    );
    assert.match(heard[0].message, /Only values on the device decide/);
  });

  it('hears the host race with a buffer and with an event', () => {
    const device = listening();
    const [buffer, event] = [makeBuffer(device), device.createEvent()];
    device.queue.submit([
      recorded(
        device,
        (cmd) => (cmd.fillBuffer(buffer, 0, 4, 1), cmd.resetEvent(event, 'transfer')),
      ),
    ]);
    buffer.write(new Uint8Array(4));
    event.set();
    assert.deepEqual(
      heard.map(({ code, hazard }) => [code, hazard?.earlier.command, hazard?.later.command]),
      [
        ['HAZARD_WRITE_AFTER_WRITE', 'fillBuffer', 'write'],
        ['HAZARD_EVENT_RACE', 'resetEvent', 'set'],
      ],
    );
  });

  it('hears once of a race in a held submission', () => {
    const device = listening();
    const semaphore = device.createSemaphore({ type: 'timeline' });
    device.queue.submit([fillTwice(device).cmd], { wait: { semaphore, value: 1 } });
    semaphore.signal(1);
    assert.equal(heard.length, 1);
  });

  it('may call the library, even to spoil the submission', () => {
    let react = () => run(device, (cmd) => cmd.fillBuffer(makeBuffer(device), 0, 4, 1));
    const device = paperDevice({ hazards: () => react() });
    device.queue.submit([fillTwice(device).cmd]).waitSync();
    const { buffer, cmd } = fillTwice(device);
    react = () => buffer.destroy();
    assert.throws(() => device.queue.submit([cmd]), /"data", which was destroyed/);
  });

  it('must be a function or a boolean', () => {
    refuses(
      'INVALID_ARGUMENT',
      () => openDevice({ hazards: wrong('log') }),
      /true, false or a function/,
    );
  });
});
