import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ValidationError } from '../../lib/index.js';
import { paperDevice } from '../support/paper-device.js';
import { report, seeded } from '../support/seeded.js';
import { describeProgram } from './actions.js';
import { seeds } from './dice.js';
import { raceProgram } from './race-programs.js';
import { Stage } from './stage.js';

/** A set's transition vouched for another, and a wait in a pass was lost to the pass's exit. */
const ONCE_WRONG: [number][] = [[-1963729794], [-430083732]];

describe('Random programs with hazards on', () => {
  it("get the slow model's verdicts", async function () {
    this.timeout(0);
    let stage: Stage | undefined;
    const tally = new Map<string, number>();
    const count = (what: string) => tally.set(what, (tally.get(what) ?? 0) + 1);
    const property = fc.asyncProperty(seeds, async (seed) => {
      const { actions, hazards } = raceProgram(seed, { hasCuts: true, setsTransition: true });
      if (!stage || stage.isSpent) stage = new Stage(paperDevice({ hazards: true }));
      const error = await stage.perform(actions).catch((thrown: unknown) => thrown);
      const verdict = error instanceof ValidationError ? error.code : (error ?? 'accepted');
      if (!(hazards.length > 0 ? hazards : ['accepted']).includes(verdict as string))
        assert.fail(
          `The model says [${hazards.join()}], the library ${String(error)}\n${describeProgram(actions)}`,
        );
      count(verdict as string);
      if (actions.some((each) => each.op === 'pass' && each.subpasses.length > 1))
        count('with subpasses');
      if (actions.some((each) => each.op === 'pass' && each.isDynamic))
        count('with dynamic rendering');
      if (actions.some((each) => each.op === 'cut' && each.queue === 1)) count('on two queues');
      if (actions.some((each) => each.op === 'cut' && each.isLate))
        count('with a wait before its signal');
    });
    await fc.assert(property, { ...seeded(500), examples: ONCE_WRONG });
    report(500, tally);
    assert.equal(tally.size, 8);
  });
});
