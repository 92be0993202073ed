import assert from 'node:assert/strict';
import { onEachDriver } from '../support/devices.js';
import { needsExecution } from '../support/no-execution.js';
import { paperDevice } from '../support/paper-device.js';
import { makeBuffer, recorded, refuses, run, words } from '../support/programs.js';

onEachDriver('Buffers', (open, name) => {
  it('share a few allocations, without overlapping, and give them back', () => {
    const device = open();
    const buffers = Array.from({ length: 10_000 }, (_, index) =>
      makeBuffer(device, { size: 4 + (index % 7) * 4 }),
    );
    buffers.forEach((buffer, index) => buffer.write(new Uint32Array(buffer.size / 4).fill(index)));
    assert.ok(
      buffers.every((buffer, index) => words(buffer).every((word) => word === index)),
      name,
    );
    assert.ok(device.stats.memoryAllocations <= 8);
    for (const buffer of buffers) buffer.destroy();
    assert.equal(device.stats.buffers, 0);
    assert.ok(device.stats.memoryAllocations <= 1);
    assert.deepEqual(words(makeBuffer(device, { size: 64 })), Array<number>(16).fill(0));
  });

  it('in device memory are staged both ways, whatever their usage', async () => {
    const device = open({ hazards: true });
    const buffer = device.createBuffer({ size: 10, usage: 'storage-buffer', memory: 'device' });
    buffer.write(new Uint8Array(10).fill(1));
    await buffer.upload(new Uint8Array([2, 3, 4]), 5);
    assert.deepEqual([...buffer.read(4, 5)], [1, 2, 3, 4, 1]);
    assert.deepEqual([...(await buffer.download(6))], [3, 4, 1, 1]);
    await device.waitIdle();
    assert.equal(device.stats.buffers, 1);
  });

  it('are mapped without a copy, and detached when they or the device go', () => {
    const device = open();
    const [source, target] = [makeBuffer(device), makeBuffer(device)];
    const [input, output] = [source, target].map((buffer) => new Uint32Array(buffer.map()));
    input[1] = 11;
    run(device, (cmd) => cmd.copyBuffer(source, target));
    needsExecution();
    assert.equal(output[1], 11);
    source.destroy();
    assert.deepEqual([input.length, output.length], [0, 64]);
    device.destroy();
    assert.equal(output.length, 0);
  });

  it('are freed by destroyLater() only when their work is done', async () => {
    const device = open();
    const [buffer, semaphore] = [makeBuffer(device), device.createSemaphore({ type: 'timeline' })];
    const submission = device.queue.submit(
      [recorded(device, (cmd) => cmd.fillBuffer(buffer, 0, 4, 1))],
      { wait: { semaphore, value: 1 } },
    );
    refuses('VUID-vkDestroyBuffer-buffer-00922', () => buffer.destroy(), /destroyLater/);
    buffer.destroyLater();
    assert.deepEqual([buffer.destroyed, buffer.handle, device.stats.buffers], [true, 0n, 1]);
    semaphore.signal(1);
    await submission.wait();
    assert.equal(device.stats.buffers, 0);
  });

  it('are freed by disposal too when their work is done', async () => {
    const device = open();
    const buffer = makeBuffer(device);
    const submission = device.queue.submit([
      recorded(device, (cmd) => cmd.fillBuffer(buffer, 0, 4, 1)),
    ]);
    buffer[Symbol.dispose]();
    assert.ok(buffer.destroyed);
    await submission.wait();
    assert.equal(device.stats.buffers, 0);
  });

  it('refuse a write past their end, and keep their contents', () => {
    const buffer = makeBuffer(open(), { size: 8 });
    assert.throws(() => buffer.write(new Uint32Array([1, 2]), 4), { name: 'ValidationError' });
    assert.deepEqual(words(buffer), [0, 0]);
  });
});

describe('map()', () => {
  it('says what to use where the runtime forbids external buffers', () => {
    const buffer = makeBuffer(paperDevice({ native: { mapMemory: () => null } }));
    assert.throws(() => buffer.map(), {
      code: 'NO_EXTERNAL_BUFFERS',
      message: /read\(\) and write\(\)/,
    });
  });
});
