import assert from 'node:assert/strict';
import { DOMParser } from '@xmldom/xmldom';
import type { Device } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { needsExecution } from '../support/no-execution.js';
import { paperDevice } from '../support/paper-device.js';
import { makeBuffer, recorded, refuses, run, TRANSFER_DEPENDENCY } from '../support/programs.js';

const HOSTILE = '</text><script>alert("&")</script>\u0001\ud800';

function traceFrame(device: Device) {
  const buffer = makeBuffer(device, { size: 1 << 22 });
  const trace = device.startTrace();
  const cmd = recorded(device, (cmd) => {
    cmd.beginLabel('frame');
    const busy = cmd.beginBarrier(TRANSFER_DEPENDENCY, { label: 'busy' });
    cmd.beginLabel(HOSTILE);
    cmd.fillBuffer(buffer, 0, 'whole', 1);
    cmd.endLabel();
    cmd.endBarrier(busy);
    cmd.insertLabel('halfway');
    cmd.endBarrier(cmd.beginBarrier(TRANSFER_DEPENDENCY, { label: HOSTILE }));
    cmd.endLabel();
  });
  device.queue.submit([cmd]).waitSync();
  device.queue.submit([cmd]).waitSync();
  trace.stop();
  device.queue.submit([cmd]).waitSync();
  return trace;
}

onEachDriver('A trace', (open) => {
  for (const options of [
    {},
    { features: { synchronization2: false } },
    { splitBarriers: 'pipeline-barrier' },
  ] as const) {
    it(`has nested spans, and the work between the halves of barriers, with ${JSON.stringify(options)}`, () => {
      const { spans, arrows } = traceFrame(open({ ...options, hazards: true }));
      const [outer, inner] = ['frame', HOSTILE].map((label) =>
        spans.filter((span) => span.label === label),
      );
      assert.deepEqual([outer.length, inner.length, inner[0].depth], [2, 2, 1]);
      needsExecution();
      assert.ok(
        outer[0].start <= inner[0].start &&
          inner[0].start < inner[0].end &&
          inner[0].end <= outer[0].end &&
          outer[0].end < outer[1].start,
      );
      assert.deepEqual(
        arrows.slice(0, 2).map(({ label, work, isIdle }) => [label, { ...work }, isIdle]),
        [
          ['busy', { fillBuffer: 1 }, false],
          [HOSTILE, {}, true],
        ],
      );
    });
  }

  it('keeps labels as text in both exports', () => {
    const trace = traceFrame(open());
    const svg = new DOMParser({
      onError: (level, message) => assert.equal(level, 'warning', message),
    }).parseFromString(trace.toSVG(), 'image/svg+xml');
    assert.equal(svg.getElementsByTagName('script').length, 0);
    assert.ok(svg.documentElement?.textContent?.includes(HOSTILE.slice(0, -2)));
    assert.doesNotMatch(trace.toChromeTrace(), /</);
    const { traceEvents } = JSON.parse(trace.toChromeTrace()) as {
      traceEvents: { ph: string; name: string }[];
    };
    assert.deepEqual(
      traceEvents
        .filter(({ name }) => name === HOSTILE)
        .map(({ ph }) => ph)
        .join(''),
      'XXsfsf',
    );
  });
});

onEachDriver('Timestamps', (open) => {
  it('rise over work, and are read only once it is seen to finish', () => {
    const device = open();
    const [pool, buffer] = [
      device.createQueryPool({ queryCount: 2 }),
      makeBuffer(device, { size: 1 << 22 }),
    ];
    assert.throws(() => run(device, (cmd) => cmd.writeTimestamp('top-of-pipe', pool, 0)), {
      message: /resetQueryPool/,
    });
    const cmd = recorded(device, (cmd) => {
      cmd.resetQueryPool(pool);
      cmd.writeTimestamp('top-of-pipe', pool, 0);
      cmd.fillBuffer(buffer, 0, 'whole', 1);
      cmd.writeTimestamp2('all-commands', pool, 1);
    });
    const submission = device.queue.submit([cmd]);
    refuses('QUERY_NOT_AVAILABLE', () => pool.read());
    submission.waitSync();
    const [start, end] = pool.read();
    assert.ok(end > start);
    assert.equal(pool.elapsed(0, 1), Number(end - start));
  });
});

describe('Timestamps', () => {
  it('have the period and valid bits applied, across a wrap', () => {
    const raw = [0xff_ffff_fffen, 0xab0_0000_0003n];
    const readMemory = (_: number, offset: number, target: Uint8Array) =>
      target.set(new Uint8Array(new BigUint64Array(raw).buffer, offset, target.length));
    const device = paperDevice({
      timestampValidBits: 36,
      limits: { timestampPeriod: 2.5 },
      native: { readMemory },
    });
    const pool = device.createQueryPool({ queryCount: 2 });
    run(device, (cmd) => {
      cmd.resetQueryPool(pool);
      for (const query of [0, 1]) cmd.writeTimestamp2('all-commands', pool, query);
    });
    assert.deepEqual(pool.read(), [(0xf_ffff_fffen * 5n) / 2n, 7n]);
    assert.equal(pool.elapsed(0, 1), 12.5);
  });
});
