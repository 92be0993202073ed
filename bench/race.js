// Runs contenders side by side: each in a process of its own, taking turns, with one running at a time.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { ROOT, run } from '../scripts/setup/tools.js';

/**
 * @typedef {object} Contender
 * @property {string[]} command
 * @property {number} per What a sample is divided by: its number of rounds, say.
 * @property {number} batch Samples a turn.
 */

/** A shorter race could fall within one spell of V8's compiler, or of the machine's other users. */
const LEAST_MS = 4000;

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** @param {Contender} contender */
function start({ command, per, batch }) {
  const child = spawn(command[0], command.slice(1), {
    cwd: ROOT,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async turn() {
      child.stdin.write(`${batch}\n`);
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        if (line.value.startsWith('samples '))
          return line.value
            .split(' ')
            .slice(1)
            .map((each) => Number(each) / per);
        // A workload that the layer complains of would time its error messages.
        if (/Validation Error/.test(line.value)) throw new Error(line.value);
      }
      throw new Error(`${command.join(' ')} ended early.`);
    },
    /** Its other threads stay free. */
    keepMainThreadOnFirstCore() {
      run('taskset', ['-pc', '0', String(child.pid)]);
    },
    async stop() {
      child.stdin.end();
      await once(child, 'exit');
    },
  };
}

/**
 * The median of each contender's samples.
 * @template {string} Name
 * @param {Record<Name, Contender>} contenders
 * @param {number} turns The least number.
 * @param {number} warmUpTurns
 */
export async function race(contenders, turns, warmUpTurns = 8) {
  const entries = /** @type {[Name, Contender][]} */ (Object.entries(contenders));
  const runners = entries.map(([name, contender]) => ({
    name,
    ...start(contender),
    samples: /** @type {number[]} */ ([]),
  }));
  let deadline = 0;
  for (let turn = -warmUpTurns; turn < turns || performance.now() < deadline; turn++) {
    if (turn === 0) deadline = performance.now() + LEAST_MS;
    for (const runner of runners) {
      const samples = await runner.turn();
      // On a shared machine one core can be much slower than the next, so all get the same one.
      // By now each has started its threads, which would otherwise be kept there too.
      if (turn === -warmUpTurns) runner.keepMainThreadOnFirstCore();
      if (turn >= 0) runner.samples.push(...samples);
    }
  }
  for (const runner of runners) await runner.stop();
  return /** @type {Record<Name, number>} */ (
    Object.fromEntries(runners.map(({ name, samples }) => [name, median(samples)]))
  );
}
