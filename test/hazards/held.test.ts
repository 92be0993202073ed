import assert from 'node:assert/strict';
import type {
  Buffer,
  CommandBuffer,
  Device,
  PipelineStage2,
  SubmitOptions,
  TimelineSemaphore,
} from '../../lib/index.js';
import { paperDevice } from '../support/paper-device.js';
import { fullBarrier, makeBuffer, recorded, refuses } from '../support/programs.js';

describe('Hazards of a wait that is submitted before its signal', () => {
  let [device, buffer, semaphore] = [] as unknown as [Device, Buffer, TimelineSemaphore];
  const on = (queue: number, record: (cmd: CommandBuffer) => void, options?: SubmitOptions) =>
    device.queues[queue].submit([recorded(device, record)], options);
  const write = (cmd: CommandBuffer) => cmd.fillBuffer(buffer, 0, 'whole', 1);
  const read = (cmd: CommandBuffer) => cmd.copyBuffer(buffer, makeBuffer(device));
  const waits = (stageMask: PipelineStage2, value = 1) => ({
    wait: { semaphore, value, stageMask },
  });
  const signals = (value = 1) => ({ signal: { semaphore, value } });

  beforeEach(() => {
    device = paperDevice({ hazards: true });
    buffer = makeBuffer(device);
    semaphore = device.createSemaphore({ type: 'timeline' });
  });

  it('are none when the wait holds back the right stage', () => {
    on(1, read, waits('transfer'));
    buffer.write(new Uint8Array(4));
    on(0, write, signals());
    refuses('HAZARD_WRITE_AFTER_READ', () => buffer.write(new Uint8Array(4)));
  });

  it('refuse the signal, and leave the wait to another', () => {
    const held = on(1, read, waits('vertex-shader'));
    const { hazard } = refuses(
      'HAZARD_READ_AFTER_WRITE',
      () => on(0, write, signals()),
      /this releases copyBuffer/,
    );
    assert.deepEqual(
      [hazard?.earlier.command, hazard?.later.command],
      ['fillBuffer', 'copyBuffer'],
    );
    semaphore.signal(1);
    held.waitSync();
  });

  it("refuse the host's signal until it has seen the other queue finish", () => {
    on(1, read, waits('transfer'));
    const other = on(0, write);
    refuses('HAZARD_READ_AFTER_WRITE', () => semaphore.signal(1));
    other.waitSync();
    semaphore.signal(1);
  });

  it('include work that has come and gone beside a stage that was never held', () => {
    on(1, read, waits('vertex-shader'));
    on(0, write).waitSync();
    refuses('HAZARD_READ_AFTER_WRITE', () => semaphore.signal(1));
  });

  it('include the host, where a stage is not held back', () => {
    on(1, read, waits('vertex-shader'));
    refuses(
      'HAZARD_WRITE_AFTER_READ',
      () => buffer.write(new Uint8Array(4)),
      /does not hold this stage back/,
    );
    buffer.read();
  });

  it('spare the host where a barrier carries the wait on', () => {
    on(1, () => undefined, waits('vertex-shader'));
    on(1, (cmd) => (fullBarrier(cmd), read(cmd)));
    buffer.write(new Uint8Array(4));
  });

  it('are found at once within its own queue', () => {
    refuses('HAZARD_READ_AFTER_WRITE', () =>
      on(1, (cmd) => (write(cmd), read(cmd)), waits('transfer')),
    );
  });

  it('follow a whole line of them, back and forth between queues', () => {
    on(1, read, { ...waits('transfer', 1), ...signals(2) });
    on(0, write, { ...waits('transfer', 2), ...signals(3) });
    on(1, read, waits('transfer', 3));
    semaphore.signal(1);
    refuses('HAZARD_WRITE_AFTER_READ', () => on(0, (cmd) => (fullBarrier(cmd), write(cmd))));
  });
});
