// Usage: npm run test:gpu-drivers [-- <driver> ...]. Runs the tests on the drivers of four GPUs, with
// and without the current layer, and on the current lavapipe.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { ensureCurrentVulkan, GPU_DRIVERS, withDriver } from './current-vulkan.js';
import { FetchError } from './debian-root.js';
import { setUp } from './setup/index.js';
import { inRoot, runScript, say } from './setup/tools.js';

/** @param {string} title */
const mocha = (title) => [
  process.execPath,
  inRoot('node_modules/mocha/bin/mocha.js'),
  '--fail-zero',
  '--timeout=60000',
  '--fgrep',
  title,
];

const chosen =
  process.argv.length > 2 ? process.argv.slice(2) : ['lavapipe', ...Object.keys(GPU_DRIVERS)];

runScript(() => {
  setUp();
  try {
    ensureCurrentVulkan();
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    say(
      `*** SKIPPED every test on GPU drivers, as they could not be fetched. ***\n${error.message}`,
    );
    process.exit(0);
  }
});

const runs = chosen.flatMap((driver) =>
  driver === 'lavapipe'
    ? [{ name: 'the current lavapipe', command: withDriver(driver, mocha(' on lavapipe')) }]
    : ['with layer', 'without layer'].map((kind) => ({
        name: `${driver}, ${kind}`,
        command: withDriver(driver, mocha(' on the GPU driver'), { GPU_RUN: kind }),
      })),
);

async function takeRuns() {
  for (let next = runs.shift(); next; next = runs.shift()) {
    const child = spawn(next.command[0], next.command.slice(1), {
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (output += String(text)));
    await once(child, 'close');
    const verdict =
      child.exitCode === 0 ? 'passed' : `FAILED (${child.signalCode ?? child.exitCode ?? ''})`;
    console.log(`=== ${next.name}: ${verdict} ===${output}`);
    if (child.exitCode !== 0) process.exitCode = 1;
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, takeRuns));
