// A set that overtakes the reset before it hangs a GPU, which no driver here can show. So these look
// at what the driver is given.
import assert from 'node:assert/strict';
import type { CommandBuffer, Event, SubmitOptions } from '../../lib/index.js';
import { Header, Op } from '../../lib/tape/ops.js';
import { type Paper, paperDevice } from '../support/paper-device.js';
import { fullBarrier, recorded, refuses, run, TRANSFER_DEPENDENCY } from '../support/programs.js';

/** A device, and the sets, resets and added barriers that its queue would run, in order. */
function watchedDevice(paper?: Paper) {
  const streams = new Map<number, string[]>();
  const executed: string[] = [];
  const names = new Map([
    [Op.SetEvent, 'set'],
    [Op.SetEvent2, 'set'],
    [Op.ResetEvent, 'reset'],
    [Op.ResetEvent2, 'reset'],
    [Op.LibraryBarrier, 'drain'],
  ]);
  const device = paperDevice({
    ...paper,
    native: {
      record(id, _flags, words, length, ids) {
        const stream: string[] = [];
        for (let at = 0; at < length; at += words[at] >>> Header.LengthShift) {
          const op = words[at] & Header.OpMask;
          const slots =
            op === Op.ExecuteCommands ? words.subarray(at + 2, at + 2 + words[at + 1]) : [];
          for (const slot of slots) stream.push(...(streams.get(ids[slot]) ?? []));
          if (names.has(op)) stream.push(names.get(op) as string);
        }
        streams.set(id, stream);
      },
      submit(_queue, _serial, _isModern, words) {
        for (const id of words.subarray(3, 3 + words[0])) executed.push(...(streams.get(id) ?? []));
        return 0;
      },
    },
  });
  return { device, event: device.createEvent(), executed: () => executed.join(' ') };
}

function use(cmd: CommandBuffer, event: Event) {
  cmd.setEvent2(event, TRANSFER_DEPENDENCY);
  cmd.waitEvents2([event], [TRANSFER_DEPENDENCY]);
  cmd.resetEvent2(event, 'transfer');
}

describe('A set that could overtake a reset', () => {
  const TWICE = 'set reset drain set reset';

  it('gets a barrier between two frames in flight, and none once the first is seen', () => {
    const { device, event, executed } = watchedDevice();
    const frame = () => device.queue.submit([recorded(device, (cmd) => use(cmd, event))]);
    frame();
    frame().waitSync();
    frame();
    assert.equal(executed(), `${TWICE} set reset`);
  });

  it('gets one within a command buffer, which serves all earlier resets', () => {
    const { device, event, executed } = watchedDevice();
    const other = device.createEvent();
    run(device, (cmd) => {
      for (const each of [event, other]) cmd.resetEvent(each, 'transfer');
      cmd.setEvent(event, 'transfer');
      use(cmd, other);
    });
    assert.equal(executed(), 'reset reset drain set set reset');
  });

  it('gets one between secondaries, and between the command buffers of one submit', () => {
    for (const level of ['primary', 'secondary'] as const) {
      const { device, event, executed } = watchedDevice();
      const both = [0, 1].map(() => recorded(device, (cmd) => use(cmd, event), { level }));
      device.queue.submit(
        level === 'primary' ? both : [recorded(device, (cmd) => cmd.executeCommands(both))],
      );
      assert.equal(executed(), TWICE);
    }
  });

  it('gets one after a rendering that was suspended behind the reset', () => {
    const { device, event, executed } = watchedDevice();
    const render = (cmd: CommandBuffer, flags: 'suspending' | 'resuming') => {
      cmd.beginRendering({ flags, renderArea: { extent: { width: 1, height: 1 } } });
      cmd.endRendering();
    };
    device.queue.submit([
      recorded(device, (cmd) => (use(cmd, event), render(cmd, 'suspending'))),
      recorded(device, (cmd) => (render(cmd, 'resuming'), use(cmd, event))),
    ]);
    assert.equal(executed(), TWICE);
  });

  it('gets none where a barrier, a semaphore or its own stage orders it', () => {
    const { device, event, executed } = watchedDevice();
    const semaphore = device.createSemaphore();
    const submit = (record: (cmd: CommandBuffer) => void, options?: SubmitOptions) =>
      device.queue.submit([recorded(device, record)], options);
    submit((cmd) => (use(cmd, event), fullBarrier(cmd), use(cmd, event)));
    submit((cmd) => (fullBarrier(cmd), use(cmd, event)), { signal: semaphore });
    submit((cmd) => use(cmd, event), { wait: semaphore });
    submit((cmd) => cmd.setEvent(event, 'all-commands'));
    assert.equal(executed(), `${'set reset '.repeat(4)}set`);
  });

  it('is still a race with hazards on', () => {
    const { device, event } = watchedDevice({ hazards: true });
    const frame = () => device.queue.submit([recorded(device, (cmd) => use(cmd, event))]);
    frame();
    refuses('HAZARD_EVENT_RACE', frame);
  });
});
