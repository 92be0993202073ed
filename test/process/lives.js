// Usage: node --expose-gc lives.js <life> <device options as JSON>
// Each life prints "ok" if it gets as far as it should, and must then end by itself.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { openDevice } from 'vulkan-events';

const [life, options] = process.argv.slice(2);
const open = () => openDevice(JSON.parse(options));
const ok = () => console.log('ok');

/** Submits work that takes a while. */
function work(device, submitOptions) {
  const buffer = device.createBuffer({ size: 16, usage: 'storage-buffer' });
  const pipeline = device.createComputePipeline({
    code: readFileSync(new URL('../shaders/spin.comp.spv', import.meta.url)),
  });
  const event = device.createEvent();
  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.bindPipeline(pipeline);
  cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [buffer])]);
  cmd.dispatch(300);
  cmd.setEvent(event, 'compute-shader');
  cmd.end();
  buffer.map();
  return device.queue.submit([cmd], submitOptions);
}

function heldWork(device, semaphore = device.createSemaphore({ type: 'timeline' })) {
  return work(device, { wait: { semaphore, value: 1 } });
}

/** Leaves it open, with parts of it in the hands of another thread. */
function recordLong(device) {
  const buffer = device.createBuffer({ size: 4, usage: 'transfer-dst' });
  const cmd = device.createCommandBuffer();
  cmd.begin();
  for (let i = 0; i < 20_000; i++) cmd.fillBuffer(buffer, 0, 4, i);
}

function compiling(count) {
  const device = open();
  const code = readFileSync(new URL('../shaders/scale.comp.spv', import.meta.url));
  return Array.from({ length: count }, (_, FACTOR) =>
    device.createComputePipelineAsync({ code, specialization: { FACTOR } }),
  );
}

async function collect() {
  for (let round = 0; round < 5; round++) {
    globalThis.gc();
    await sleep(5);
  }
}

function startWorker(name) {
  return new Worker(new URL(import.meta.url), { argv: [name, options] });
}

const LIVES = {
  'exits with live objects': () => (work(open()).waitSync(), ok()),
  'exits with work in flight': () => (work(open()), ok()),
  'exits with work that a timeline holds for ever': () => (heldWork(open()), ok()),
  'exits by process.exit under a wait': () => {
    work(open()).wait();
    heldWork(open()).wait();
    ok();
    process.exit(0);
  },
  'exits by an uncaught error under a wait': () => {
    work(open()).wait();
    ok();
    throw new Error('expected');
  },
  'reads timestamps and a trace while other work is held': () => {
    const device = open();
    const [pool, cmd, trace] = [
      device.createQueryPool({ queryCount: 1 }),
      device.createCommandBuffer(),
      device.startTrace(),
    ];
    cmd.begin();
    cmd.beginLabel('span');
    cmd.resetQueryPool(pool);
    cmd.writeTimestamp2('all-commands', pool, 0);
    cmd.endLabel();
    cmd.end();
    const submission = device.queue.submit([cmd]);
    heldWork(device);
    submission.waitSync();
    assert.deepEqual([pool.read().length, trace.spans.length], [1, 1]);
    ok();
  },
  'keeps the memory of a mapping that a stream has moved': async () => {
    const device = open();
    const create = () => device.createBuffer({ size: 1 << 20, usage: 'storage-buffer' });
    const [buffer, neighbour] = [create(), create()];
    const stream = new globalThis.ReadableStream({
      type: 'bytes',
      pull({ byobRequest }) {
        byobRequest.view.fill(7);
        byobRequest.respond(buffer.size);
      },
    });
    const { value: moved } = await stream
      .getReader({ mode: 'byob' })
      .read(new Uint8Array(buffer.map()));
    assert.equal(new Uint8Array(buffer.map())[5], 7);
    buffer.destroy();
    const successor = create();
    moved.fill(9);
    assert.deepEqual([successor.read(5, 1)[0], neighbour.read(5, 1)[0]], [0, 0]);
    device.destroy();
    await collect();
    assert.equal(moved[5], 9);
    ok();
  },
  'is kept alive by a pending wait': () => work(open()).wait().then(ok),
  'is not kept alive by a wait that timed out or was aborted': async () => {
    const device = open();
    const held = heldWork(device);
    await assert.rejects(held.wait({ timeout: 10 }), { code: 'VK_TIMEOUT' });
    await assert.rejects(held.wait({ signal: AbortSignal.timeout(10) }));
    await assert.rejects(device.createEvent().whenSet({ timeout: 10 }), { code: 'VK_TIMEOUT' });
    ok();
  },
  'survives destroy() under waits': async () => {
    const device = open();
    const [running, held] = [work(device).wait(), heldWork(device).wait()];
    device.destroy();
    await Promise.all([running, assert.rejects(held, { code: 'DEVICE_DESTROYED' })]);
    ok();
  },
  'leaves the thread pool free while it waits': async () => {
    const device = open();
    const semaphore = device.createSemaphore({ type: 'timeline' });
    const waits = Array.from({ length: 8 }, () =>
      device.queue.submit([], { wait: { semaphore, value: 1 } }).wait(),
    );
    await (await import('node:fs/promises')).stat('.');
    semaphore.signal(1);
    await Promise.all(waits);
    ok();
  },
  'does not spin while it waits': async () => {
    const device = open();
    await work(device).wait();
    recordLong(device);
    const event = device.createEvent();
    const waits = [event.whenSet(), device.createSemaphore({ type: 'timeline' }).wait(1)];
    await sleep(100);
    const before = process.resourceUsage();
    await sleep(500);
    const after = process.resourceUsage();
    // Polling would show as wake-ups, and spinning as a whole core; load changes neither.
    assert.ok(after.voluntaryContextSwitches - before.voluntaryContextSwitches < 25);
    assert.ok(
      after.userCPUTime + after.systemCPUTime - before.userCPUTime - before.systemCPUTime < 100_000,
    );
    device.destroy();
    await Promise.allSettled(waits);
    ok();
  },
  'lets objects be collected while pending, and frees them afterwards': async () => {
    const device = open();
    const semaphore = device.createSemaphore({ type: 'timeline' });
    heldWork(device, semaphore);
    await collect();
    assert.equal(device.stats.buffers, 1);
    semaphore.signal(1);
    await device.waitIdle();
    device.queue.submit([], { signal: { semaphore, value: 2 } }).waitSync();
    // A descriptor set, and so its buffer, is held for its first half second.
    await sleep(600);
    await collect();
    const { buffers, events, descriptorSets } = device.stats;
    assert.deepEqual([buffers, events, descriptorSets], [0, 0, 0]);
    ok();
  },
  'lets devices be collected before their objects, or with work': async () => {
    const buffer = open().createBuffer({ size: 4, usage: 'transfer-dst' });
    const bytes = new Uint8Array(open().createBuffer({ size: 4, usage: 'transfer-dst' }).map());
    work(open());
    heldWork(open());
    recordLong(open());
    await collect();
    bytes[0] = 7;
    buffer.write(bytes);
    assert.equal(buffer.read()[0], 7);
    ok();
  },
  'runs workers with their own devices, one terminated mid-wait': async () => {
    const workers = ['held', 'busy', 'done', 'done'].map(startWorker);
    const exits = workers.map((worker) => once(worker, 'exit'));
    await Promise.all(
      workers.slice(0, 2).map((worker) => once(worker, 'message').then(() => worker.terminate())),
    );
    assert.deepEqual((await Promise.all(exits)).flat(), [1, 1, 0, 0]);
    await work(open()).wait();
    ok();
  },
  'waits for a pipeline that nothing else keeps it alive for': () => void compiling(1)[0].then(ok),
  'exits by process.exit while pipelines compile': () => (compiling(20), ok(), process.exit(0)),
  'outlives a worker that was ended while pipelines compile': async () => {
    const worker = startWorker('compiling');
    await once(worker, 'message');
    await worker.terminate();
    ok();
  },
  'exits by process.exit amid a long recording': () => (recordLong(open()), ok(), process.exit(0)),
  'outlives a worker that was ended amid a long recording': async () => {
    const worker = startWorker('recording');
    await once(worker, 'message');
    await worker.terminate();
    ok();
  },
  'exits by process.exit while a worker is busy': async () => {
    await once(startWorker('busy'), 'message');
    ok();
    process.exit(0);
  },
};

const WORKERS = {
  done: () => work(open()).wait(),
  held: () => (heldWork(open()).wait(), parentPort.postMessage('waiting')),
  compiling: () => (compiling(50), parentPort.postMessage('waiting')),
  recording: () => {
    const device = open();
    for (;;) {
      recordLong(device);
      parentPort.postMessage('waiting');
    }
  },
  busy: () => {
    const device = open();
    for (;;) {
      const submission = work(device);
      parentPort.postMessage('waiting');
      submission.waitSync();
    }
  },
};

if (life === undefined) console.log(JSON.stringify(Object.keys(LIVES)));
else await (isMainThread ? LIVES : WORKERS)[life]();
