// Over the kernel stand-in, a GPU's driver executes nothing. There a test goes as far as its first
// look at what the device would have produced; all before that, and the layer's silence, count.
import { Queue } from '../../lib/device/queue.js';
import { Buffer } from '../../lib/resources/buffer.js';
import { Image } from '../../lib/resources/image.js';
import { Event } from '../../lib/sync/event.js';
import { QueryPool } from '../../lib/sync/query-pool.js';

let hasSubmitted = false;
let hasLooked = false;
let stoppedCount = 0;

type Methods = Record<string, (...args: unknown[]) => unknown>;

function after(prototype: object, name: string, then: (result: unknown) => unknown) {
  const original = (prototype as Methods)[name];
  (prototype as Methods)[name] = function (...args) {
    return then(original.apply(this, args));
  };
}

/** For a test that is about to depend on the device's work in some other way: on work being
 * held back, say, or on a new event's memory being zeroed as a real kernel has it. */
export function needsExecution() {
  if (!process.env.GPU_RUN) return;
  hasLooked = true;
  throw new Error('The device executes nothing.');
}

if (process.env.GPU_RUN) {
  const stop = (result: unknown) =>
    result instanceof Promise ? result.then(needsExecution) : needsExecution();
  const stopIfSubmitted = (result: unknown) => (hasSubmitted ? stop(result) : result);
  after(Queue.prototype, 'submit', (result) => ((hasSubmitted = true), result));
  after(Buffer.prototype, 'read', stopIfSubmitted);
  after(Buffer.prototype, 'download', stop);
  after(Buffer.prototype, 'upload', (result) => ((hasSubmitted = true), result));
  after(Image.prototype, 'download', stop);
  after(Image.prototype, 'upload', (result) => ((hasSubmitted = true), result));
  after(Event.prototype, 'isSet', stopIfSubmitted);
  after(
    Event.prototype,
    'whenSet',
    (wait) => (
      (wait as Promise<void>).catch(() => undefined),
      hasSubmitted ? needsExecution() : wait
    ),
  );
  for (const name of ['read', 'elapsed']) after(QueryPool.prototype, name, stop);
}

export function stopAtDeviceData(suite: Mocha.Suite) {
  suite.eachTest((test) => {
    const body = test.fn as Mocha.AsyncFunc;
    test.fn = async function (this: Mocha.Context) {
      hasSubmitted = hasLooked = false;
      try {
        await body.call(this);
      } catch (error) {
        if (!(hasLooked as boolean)) throw error;
        stoppedCount++;
      }
    };
  });
}

export function reportStops() {
  if (stoppedCount > 0)
    console.log(
      `\n  ${stoppedCount} tests ran only up to their first look at the device's results.`,
    );
}
