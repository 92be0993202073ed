import { createInterface } from 'node:readline';

/** @typedef {() => number | Promise<number>} Sample Runs once, and gives the nanoseconds of the timed part. */

/** @param {() => void} work */
export function timed(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) * 1e6;
}

/** @param {() => Promise<unknown>} work */
export async function timedAsync(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) * 1e6;
}

/**
 * The protocol of every contender: for each line on stdin, that many samples on a line of stdout.
 * @param {Sample} sample
 */
export async function serve(sample) {
  for await (const line of createInterface({ input: process.stdin })) {
    const samples = [];
    for (let i = 0; i < Number(line); i++) samples.push(await sample());
    console.log(`samples ${samples.join(' ')}`);
  }
  // Dawn keeps the event loop alive.
  process.exit(0);
}
