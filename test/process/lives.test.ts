import assert from 'node:assert/strict';
import { spawnToEnd } from '../support/child.js';
import { DRIVER_OPTIONS, onEachDriver } from '../support/devices.js';
import { needsExecution } from '../support/no-execution.js';

const live = (...args: string[]) =>
  spawnToEnd(process.execPath, ['--expose-gc', 'test/process/lives.js', ...args], {
    timeout: process.env.EMULATED ? 240_000 : 30_000,
  });
const lives = JSON.parse(live().stdout) as string[];

onEachDriver('A process', (_, name) => {
  for (const life of lives) {
    it(life, () => {
      if (/timed out|mid-wait/.test(life)) needsExecution();
      const { ending, stdout, stderr } = live(life, JSON.stringify(DRIVER_OPTIONS[name]));
      assert.deepEqual(
        { ending, stdout },
        { ending: life.includes('uncaught') ? 1 : 0, stdout: 'ok' },
        `${ending}: ${stderr}`,
      );
    });
  }
});
