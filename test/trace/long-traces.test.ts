import assert from 'node:assert/strict';
import { DOMParser } from '@xmldom/xmldom';
import type { Device } from '../../lib/index.js';
import { TraceWindow } from '../../lib/trace/window.js';
import { onEachDriver } from '../support/devices.js';
import { needsExecution } from '../support/no-execution.js';
import { paperDevice } from '../support/paper-device.js';
import {
  makeBuffer,
  recorded,
  refuses,
  run,
  TRANSFER_DEPENDENCY,
  wrong,
} from '../support/programs.js';

const PASSES = Array.from({ length: 20 }, (_, index) => `pass ${index}`);
/** Two for each label, and one for each pass's fills. */
const MARKS_PER_FRAME = 2 + 3 * PASSES.length;

function runFrames(device: Device, count: number) {
  const buffer = makeBuffer(device);
  for (let frame = 0; frame < count; frame++) {
    run(device, (cmd) => {
      cmd.beginLabel(`frame ${frame}`);
      for (const pass of PASSES) {
        cmd.beginLabel(pass);
        for (let fill = 0; fill < 3; fill++) cmd.fillBuffer(buffer, 0, 4, fill);
        cmd.endLabel();
      }
      cmd.endLabel();
    });
  }
}

/** A device whose clock rises by a microsecond from each query to the next. */
function tickingDevice() {
  let clock = 0n;
  const readMemory = (_id: number, _offset: number, target: Uint8Array) => {
    const ticks = new BigUint64Array(target.buffer);
    for (let query = 0; query < 42; query++) ticks[query] = clock += 1000n;
  };
  return paperDevice({ native: { readMemory } });
}

function textsOf(svg: string) {
  const texts = new DOMParser().parseFromString(svg, 'image/svg+xml').getElementsByTagName('text');
  return Array.from(texts, ({ textContent }) => textContent);
}

onEachDriver('A trace that stays on', (open) => {
  it('keeps its newest submissions, whole and in order', () => {
    const device = open();
    const trace = device.startTrace({ maxMarks: 3.5 * MARKS_PER_FRAME });
    runFrames(device, 8);
    assert.equal(trace.droppedSubmissions, 5);
    needsExecution();
    assert.deepEqual(
      trace.spans.map(({ label }) => label),
      [5, 6, 7].flatMap((frame) => [`frame ${frame}`, ...PASSES]),
    );
  });

  it('reads finished work while later work cannot run', async () => {
    const device = open();
    const trace = device.startTrace();
    const semaphore = device.createSemaphore({ type: 'timeline' });
    const submit = (label: string, value: bigint) =>
      device.queue.submit([recorded(device, (cmd) => cmd.insertLabel(label))], {
        wait: { semaphore, value },
      });
    needsExecution();
    const [first, second] = [submit('first', 1n), submit('second', 2n)];
    semaphore.signal(1n);
    await first.wait();
    assert.deepEqual(
      trace.spans.map(({ label }) => label),
      ['first'],
    );
    semaphore.signal(2n);
    await second.wait();
    assert.equal(trace.spans.length, 2);
  });

  it("counts work on the right side of a secondary's marks", () => {
    const device = open();
    const [buffer, event] = [makeBuffer(device), device.createEvent()];
    const trace = device.startTrace();
    const sets = recorded(device, (cmd) => cmd.setEvent2(event, TRANSFER_DEPENDENCY), {
      level: 'secondary',
    });
    run(device, (cmd) => {
      cmd.fillBuffer(buffer, 0, 4, 0);
      cmd.executeCommands([sets]);
      for (const offset of [4, 8]) cmd.fillBuffer(buffer, offset, 4, 0);
      cmd.waitEvents2([event], [TRANSFER_DEPENDENCY]);
    });
    assert.deepEqual(
      trace.arrows.map(({ work }) => work),
      [{ fillBuffer: 2 }],
    );
  });
});

describe('A trace that stays on', () => {
  it('follows a narrow counter through its wraps, also those of an idle spell', () => {
    const window = new TraceWindow(1, 1);
    const times = [0, 20e9, 45e9, 70e9, 400e9];
    const read = (time: number) => window.timeOf(BigInt(time + 5) % 2n ** 36n, 36, time + 1e7);
    assert.deepEqual(times.map(read), times);
  });

  it('names every pass in a small picture, of one frame or of hundreds', () => {
    const device = tickingDevice();
    const trace = device.startTrace();
    runFrames(device, 300);
    const whole = trace.toSVG();
    const range = trace.spans.find(({ label }) => label === 'frame 7');
    const one = trace.toSVG({ range, width: 600 });
    const labelsOf = (svg: string) =>
      textsOf(svg).filter((text) => /^(frame|pass)/.test(text ?? ''));
    assert.deepEqual(labelsOf(whole), ['frame #', ...PASSES]);
    assert.deepEqual(labelsOf(one), ['frame 7', ...PASSES]);
    assert.ok(textsOf(whole).includes('300 × 1 µs') && textsOf(one).includes('41 µs'));
    assert.match(one, /^<svg [^>]*width="600"/);
    assert.ok(whole.length < 200_000);
  });

  it('refuses a window, a range or a width that makes no sense', () => {
    const device = paperDevice();
    refuses('INVALID_ARGUMENT', () => device.startTrace({ maxMarks: 0 }));
    const trace = device.startTrace();
    for (const options of [
      { width: 10 },
      { range: { start: 2, end: 1 } },
      { range: wrong([0, 1]) },
    ])
      refuses('INVALID_ARGUMENT', () => trace.toSVG(options));
    assert.doesNotMatch(trace.toSVG() + trace.toSVG({ range: { end: -1 } }), /NaN|Infinity/);
  });
});
