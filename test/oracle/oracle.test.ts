import assert from 'node:assert/strict';
import { spawnToEnd } from '../support/child.js';
import { onDriver } from '../support/devices.js';
import { CURRENT_LAYER, hasCurrentLayer } from '../support/layer-faults.js';
import { report, seeded } from '../support/seeded.js';
import { skipOnThisDriver } from '../support/skips.js';
import { PROGRAMS } from './programs.js';

interface Trial {
  seed: number;
  /** The library's first refusal, and the layer's first error. */
  refused?: string;
  reason?: string;
  objected?: string;
  message?: string;
  isFinished?: boolean;
  stopped?: string;
}

const RUNS = 100;
/** A broadcast from a varying invocation, and some members in the padding of the one before. */
const LAYER_LACKS = /-06277 |starts before \d+, .* That needs/;
const env = {
  ...process.env,
  VK_LAYER_ENABLE_MESSAGE_LIMIT: 'false',
  // Its cache of valid shaders does not know which features were on.
  VK_LAYER_CHECK_SHADERS_CACHING: 'false',
};

function trialsOf(program: string) {
  const { seed, numRuns } = seeded(RUNS);
  const trials: Trial[] = [];
  while (trials.length < numRuns) {
    const before = trials.length;
    const range = [before, numRuns].map((count) => String(seed * 1e6 + count));
    const args = ['--import', 'tsx', 'test/oracle/judge.ts', program, ...range];
    const { stdout, stderr } = spawnToEnd(process.execPath, args, {
      env,
      timeout: 0,
      maxBuffer: 1 << 30,
    });
    for (const line of stdout.split('\n').filter((each) => each.startsWith('{'))) {
      const fact = JSON.parse(line) as Trial;
      trials.push('seed' in fact ? fact : { ...(fact as Trial), ...trials.pop() });
    }
    assert.ok(trials.length > before, stderr);
  }
  return trials;
}

function verdictOf({ refused, reason = '', objected, isFinished }: Trial) {
  if (!refused) return objected || !isFinished ? 'wrongly accepted' : 'both accept';
  if (objected) return 'both refuse';
  if (LAYER_LACKS.test(reason)) return 'refused by a rule that the layer lacks';
  return isFinished ? 'wrongly refused' : 'refused, and cannot be forced';
}

onDriver('lavapipe', 'The Khronos layer', () => {
  for (const program of Object.keys(PROGRAMS)) {
    it(`agrees with the library on random programs: ${program}`, function () {
      if (!hasCurrentLayer()) skipOnThisDriver(this, CURRENT_LAYER);
      this.timeout(0);
      const trials = trialsOf(program);
      const tally = new Map<string, number>();
      for (const verdict of trials.map(verdictOf))
        tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
      report(RUNS, tally);
      const wrong = trials.filter((trial) => verdictOf(trial).startsWith('wrongly'));
      const kinds = new Map(wrong.map((trial) => [`${trial.refused} ${trial.objected}`, trial]));
      assert.equal(kinds.size, 0, JSON.stringify([...kinds.values()]));
      for (const verdict of ['both accept', 'both refuse'])
        assert.ok((tally.get(verdict) ?? 0) > trials.length / 10, `Too few where ${verdict}`);
    });
  }
});
