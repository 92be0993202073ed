// Real data on a software driver that the shim shows as a discrete GPU.
import assert from 'node:assert/strict';
import type {
  Buffer,
  BufferOptions,
  CommandBuffer,
  Device,
  OpenDeviceOptions,
  SubmitOptions,
} from '../../lib/index.js';
import { makeBuffer, makeImage, recorded, refuses, words, wrong } from '../support/programs.js';
import { type Shim, throughShim } from './shim.js';

const MiB = 1 << 20;
const on = (
  device: Device,
  index: number,
  record: (cmd: CommandBuffer) => void,
  options?: SubmitOptions,
) => {
  const queue = device.queues[index];
  return queue.submit([recorded(device, record, { queue })], options);
};
const inDevice = (device: Device, size: number, options?: Partial<BufferOptions>) =>
  makeBuffer(device, { size, memory: 'device', ...options });
const asWords = (bytes: Uint8Array) => [...new Uint32Array(bytes.buffer)];
const [COMPUTE_QUEUE, TRANSFER_QUEUE] = [2, 4];

throughShim('As a discrete GPU,', (getShim) => {
  let shim: Shim;
  beforeEach(() => (shim = getShim()).set('isDiscrete', 1));
  afterEach(() => assert.equal(shim.get('misuses'), 0));

  describe('opens', () => {
    const opened = (queues?: OpenDeviceOptions['queues']) =>
      shim
        .open({ queues })
        .queues.map(({ familyIndex, index }) => `${familyIndex}.${index}`)
        .join(' ');

    it('the queues asked for, and none that can run nothing', () => {
      assert.equal(opened(), '0.0 0.1 1.0 1.1 2.0');
      assert.equal(shim.get('openedQueues'), 5);
      assert.equal(opened('one-per-family'), '0.0 1.0 2.0');
      assert.equal(opened('one'), '0.0');
      assert.equal(
        opened((families) =>
          families.map(({ queueFlags }) => Number(!queueFlags.includes('graphics'))),
        ),
        '1.0 2.0',
      );
    });

    it('fewer where the driver cannot open so many', () => {
      shim.set('mostQueues', 4);
      assert.equal(opened(), '0.0 1.0 2.0');
      shim.set('mostQueues', 2);
      assert.equal(opened(), '0.0');
      assert.throws(() => opened(() => [2, 1, 0, 0]), { code: 'VK_ERROR_INITIALIZATION_FAILED' });
    });

    it('nothing for a bad choice, and no command buffer for a closed family', () => {
      refuses('VUID-VkDeviceQueueCreateInfo-queueCount-00382', () => opened(() => [3, 0, 0, 0]));
      for (const queues of ['two', () => [1], () => [0, 0, 0, 1], () => 1])
        refuses('INVALID_ARGUMENT', () => opened(wrong(queues)));
      refuses('VUID-vkCreateCommandPool-queueFamilyIndex-01937', () =>
        shim.open({ queues: 'one' }).createCommandBuffer({ queueFamilyIndex: 1 }),
      );
    });
  });

  describe('stages a copy', () => {
    const OTHER_QUEUES = { 'of its family': 1, 'of another family': COMPUTE_QUEUE };
    for (const [which, other] of Object.entries(OTHER_QUEUES)) {
      for (const method of ['read', 'download'] as const) {
        it(`for ${method}() after a slow writer on a queue ${which}`, async () => {
          const device = shim.open({ hazards: true });
          const buffer = inDevice(device, 16);
          shim.set('slowQueue', other + 1);
          on(device, other, (cmd) => cmd.fillBuffer(buffer, 0, 8, 7));
          on(device, 0, (cmd) => cmd.fillBuffer(buffer, 8, 8, 9));
          assert.deepEqual(asWords(await buffer[method]()), [7, 7, 9, 9]);
        });
      }
    }

    for (const timelineSemaphore of [true, false]) {
      for (const method of ['write', 'upload'] as const) {
        it(`for ${method}() after a slow reader, with timelines ${timelineSemaphore ? 'on' : 'off'}`, async () => {
          const device = shim.open({ features: { timelineSemaphore } });
          const buffer = inDevice(device, 4, { sharingMode: 'concurrent' });
          const copies = [makeBuffer(device), makeBuffer(device)];
          buffer.write(new Uint32Array([1]));
          shim.set('slowQueue', TRANSFER_QUEUE + 1);
          on(device, TRANSFER_QUEUE, (cmd) => cmd.copyBuffer(buffer, copies[0]));
          on(device, 0, (cmd) => cmd.copyBuffer(buffer, copies[1]));
          await buffer[method](new Uint32Array([2]));
          await device.waitIdle();
          assert.deepEqual(
            [...copies, buffer].map((each) => words(each, 1)),
            [[1], [1], [2]],
          );
          assert.equal(device.stats.semaphores, 0);
        });
      }
    }

    it('without waiting for unrelated work that a timeline holds', async () => {
      const device = shim.open();
      const [buffer, semaphore] = [
        inDevice(device, 8),
        device.createSemaphore({ type: 'timeline' }),
      ];
      on(device, 1, (cmd) => cmd.fillBuffer(buffer, 0, 4, 7));
      device.queues[1].submit([], { wait: { semaphore, value: 1 } });
      on(device, 0, (cmd) => cmd.fillBuffer(buffer, 4, 4, 9));
      assert.deepEqual(asWords(await buffer.download()), [7, 9]);
      semaphore.signal(1);
      device.queues[0].submit([], { wait: { semaphore, value: 2 } });
      assert.deepEqual(words(buffer), [7, 9]);
    });

    it('and leaves what it wrote to any family', () => {
      const device = shim.open({ hazards: true, features: { maintenance9: false } });
      const buffer = inDevice(device, 4);
      for (const queue of [COMPUTE_QUEUE, TRANSFER_QUEUE, 0]) {
        const copy = makeBuffer(device);
        buffer.write(new Uint32Array([queue]));
        assert.deepEqual(words(buffer), [queue]);
        on(device, queue, (cmd) => cmd.copyBuffer(buffer, copy)).waitSync();
        assert.deepEqual(words(copy, 1), [queue]);
      }
    });
  });

  describe('finds memory', () => {
    const roundTrip = (buffer: Buffer) => {
      buffer.write(new Uint32Array([5]), buffer.size - 4);
      assert.deepEqual(asWords(buffer.read(buffer.size - 4)), [5]);
    };

    it("in the system's heap for what is larger than the device's", () => {
      const buffer = inDevice(shim.open(), 300 * MiB);
      assert.notEqual(shim.get('lastType'), 0);
      roundTrip(buffer);
    });

    it('in the last megabytes of a heap that others have filled', () => {
      const device = shim.open();
      inDevice(device, 100 * MiB);
      inDevice(device, 100 * MiB);
      shim.set('foreignMiB', 56 - 3);
      const buffer = inDevice(device, 4096);
      assert.equal(shim.get('lastType'), 0);
      roundTrip(buffer);
    });

    it('by freeing its own empty block', () => {
      const device = shim.open();
      inDevice(device, 64 * MiB).destroy();
      assert.equal(device.stats.memoryBytes, 64 * MiB);
      inDevice(device, 200 * MiB);
      assert.deepEqual([shim.get('lastType'), device.stats.memoryBytes], [0, 200 * MiB]);
    });

    it('in another heap when the best is full, and else says so', () => {
      const device = shim.open();
      shim.set('foreignMiB', 256);
      roundTrip(inDevice(device, 4096));
      inDevice(device, 900 * MiB);
      assert.throws(() => inDevice(device, 200 * MiB), {
        code: 'VK_ERROR_OUT_OF_DEVICE_MEMORY',
        message: /No heap has room/,
      });
    });

    it('of its own for an object that needs it, and gives that back', () => {
      shim.set('needsDedicated', 1);
      const device = shim.open();
      const objects = [
        makeBuffer(device),
        makeBuffer(device),
        makeImage(device),
        makeImage(device),
      ];
      assert.equal(device.stats.memoryAllocations, 4);
      for (const object of objects) object.destroy();
      assert.equal(device.stats.memoryAllocations, 0);
    });

    it('that is cached for reading back, and coherent for all else', async () => {
      shim.set('isUncached', 1);
      const buffer = inDevice(shim.open(), 4);
      await buffer.upload(new Uint32Array([5]));
      assert.equal(shim.get('lastType'), 1);
      assert.deepEqual(asWords(await buffer.download()), [5]);
      assert.equal(shim.get('lastType'), 2);
    });

    it('for no buffer above maxBufferSize', () => {
      shim.set('maxBufferMiB', 8);
      const device = shim.open();
      inDevice(device, 8 * MiB);
      refuses(
        'VUID-VkBufferCreateInfo-size-06409',
        () => inDevice(device, 8 * MiB + 1),
        /maxBufferSize/,
      );
    });
  });

  it('reads the timestamps of a transfer queue, which cannot copy them', () => {
    const device = shim.open();
    const pool = device.createQueryPool({ queryCount: 2 });
    on(
      device,
      0,
      (cmd) => (cmd.resetQueryPool(pool), cmd.writeTimestamp2('all-commands', pool, 0)),
    ).waitSync();
    on(device, TRANSFER_QUEUE, (cmd) => cmd.writeTimestamp2('all-commands', pool, 1)).waitSync();
    const [first, second] = pool.read();
    assert.ok(first > 0n && second > first);
  });
});
