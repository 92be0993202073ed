import { openDevice } from '../../dist/index.js';
import { irregular, regular } from '../workloads.js';
import { serve, timed, timedAsync } from './serve.js';

const [scenario, rounds, ...flags] = process.argv.slice(2);
const device = openDevice({ driver: 'system', hazards: flags.includes('hazards') });
const { queue } = device;
const { cmd, record } = (flags.includes('irregular') ? irregular : regular)(
  device,
  Number(rounds),
  flags.includes('prepared'),
);
record();

/** @type {Record<string, import('./serve.js').Sample>} */
const samples = {
  record: () => timed(record),
  resubmit: () =>
    timed(() => {
      queue.submit([cmd]).waitSync();
    }),
  empty: () =>
    timed(() => {
      queue.submit([]).waitSync();
    }),
  'empty-async': () => timedAsync(() => queue.submit([]).wait()),
  'record-submit': () => {
    const start = performance.now();
    record();
    const submission = queue.submit([cmd]);
    const time = (performance.now() - start) * 1e6;
    submission.waitSync();
    return time;
  },
  'record-finish': () =>
    timedAsync(() => {
      record();
      return queue.submit([cmd]).wait();
    }),
  // Not a time. The young generation is made large enough that nothing is collected meanwhile.
  allocation: () => {
    const before = process.memoryUsage().heapUsed;
    record();
    return process.memoryUsage().heapUsed - before;
  },
};
await serve(samples[scenario]);
