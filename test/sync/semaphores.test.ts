import assert from 'node:assert/strict';
import type { Submission } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { needsExecution } from '../support/no-execution.js';
import { makeBuffer, recorded, refuses, words } from '../support/programs.js';

for (const synchronization2 of [true, false]) {
  onEachDriver(`Semaphores, with synchronization2 ${synchronization2 ? 'on' : 'off'},`, (open) => {
    const options = { hazards: true, features: { synchronization2 } };

    it('carry data from one submission to the next', async () => {
      const device = open(options);
      const [source, target, semaphore] = [
        makeBuffer(device),
        makeBuffer(device),
        device.createSemaphore(),
      ];
      device.queue.submit([recorded(device, (cmd) => cmd.fillBuffer(source, 0, 'whole', 4))], {
        signal: semaphore,
      });
      await device.queue
        .submit([recorded(device, (cmd) => cmd.copyBuffer(source, target))], {
          wait: { semaphore, stageMask: 'transfer' },
        })
        .wait();
      assert.equal(words(target)[0], 4);
    });

    it('refuse a binary wait that nobody signals, and a second signal', () => {
      const device = open(options);
      const semaphore = device.createSemaphore();
      const [unsignalled, twice] = synchronization2
        ? ['VUID-vkQueueSubmit2-semaphore-03873', 'VUID-vkQueueSubmit2-semaphore-03868']
        : [
            'VUID-vkQueueSubmit-pWaitSemaphores-03238',
            'VUID-vkQueueSubmit-pSignalSemaphores-00067',
          ];
      refuses(unsignalled, () => device.queue.submit([], { wait: semaphore }));
      device.queue.submit([], { signal: semaphore });
      refuses(twice, () => device.queue.submit([], { signal: semaphore }));
      device.queue.submit([], { wait: semaphore }).waitSync();
      refuses(unsignalled, () => device.queue.submit([], { wait: semaphore }));
    });

    it('hold work until the host signals', async () => {
      const device = open(options);
      const [source, target] = [makeBuffer(device), makeBuffer(device)];
      const semaphore = device.createSemaphore({ type: 'timeline', initialValue: 1 });
      const cmd = recorded(device, (cmd) => cmd.copyBuffer(source, target));
      const submission = device.queue.submit([cmd], {
        wait: { semaphore, value: 2 },
        signal: { semaphore, value: 3n },
      });
      refuses('WAIT_NEVER_ENDS', () => submission.waitSync());
      needsExecution();
      assert.throws(() => submission.waitSync(5), { code: 'VK_TIMEOUT' });
      await assert.rejects(submission.wait({ timeout: 5 }), { code: 'VK_TIMEOUT' });
      await assert.rejects(submission.wait({ signal: AbortSignal.timeout(5) }), {
        name: /Abort|Timeout/,
      });
      assert.equal(submission.isDone(), false);
      source.write(new Uint32Array([6]));
      semaphore.signal(2);
      await semaphore.wait(3);
      assert.equal(semaphore.value(), 3n);
      assert.equal(words(target)[0], 6);
      cmd.destroy();
    });

    it('have their value as soon as the submission that signals them is seen to end', async () => {
      const device = open(options);
      needsExecution();
      const semaphore = device.createSemaphore({ type: 'timeline' });
      const ways = [
        (submission: Submission) => submission.wait({ timeout: 10_000 }),
        (submission: Submission) => submission.waitSync(10_000),
        (submission: Submission) => {
          while (!submission.isDone());
        },
      ];
      // Lavapipe's fence overtakes the value once in some hundred times.
      for (let round = 0; round < 15_000; round++) {
        const [awaited, signalled] = [BigInt(2 * round + 1), BigInt(2 * round + 2)];
        const submission = device.queue.submit([], {
          wait: { semaphore, value: awaited },
          signal: { semaphore, value: signalled },
        });
        semaphore.signal(awaited);
        await ways[round % ways.length](submission);
        assert.equal(semaphore.value(), signalled);
      }
    });

    it('refuse a signal that is queued behind the wait for it', () => {
      const device = open(options);
      const semaphore = device.createSemaphore({ type: 'timeline' });
      device.queue.submit([], { wait: { semaphore, value: 1 } });
      refuses('SEMAPHORE_DEADLOCK', () =>
        device.queue.submit([], { signal: { semaphore, value: 1 } }),
      );
      refuses('VUID-VkSemaphoreSignalInfo-value-03258', () => semaphore.signal(0));
    });

    it('reject a held wait when the device is destroyed', async () => {
      const device = open(options);
      const wait = device.queue
        .submit([], { wait: { semaphore: device.createSemaphore({ type: 'timeline' }), value: 1 } })
        .wait();
      device.destroy();
      await assert.rejects(wait, { code: 'DEVICE_DESTROYED' });
    });
  });
}
