import { openDevice } from '../../dist/index.js';
import { chain, descriptors, newSets, readySets } from '../workloads/dispatches.js';
import { frame, materials } from '../workloads/draws.js';
import { irregular, regular } from '../workloads/transfers.js';
import { serve, timed, timedAsync } from './serve.js';

/** @type {Record<string, typeof regular>} */
const WORKLOADS = { regular, irregular, readySets, newSets, descriptors, chain, materials, frame };

const [scenario, workload, rounds, ...flags] = process.argv.slice(2);
const device = openDevice({ driver: 'system', hazards: flags.includes('hazards') });
const { queue } = device;
const { cmd, record } = WORKLOADS[workload](device, Number(rounds), flags);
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
};
await serve(samples[scenario]);
