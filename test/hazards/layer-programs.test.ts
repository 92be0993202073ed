import assert from 'node:assert/strict';
import fc from 'fast-check';
import { type LayerMessage, ValidationError } from '../../lib/index.js';
import { layerMessages, onDriver } from '../support/devices.js';
import { CURRENT_LAYER, hasCurrentLayer } from '../support/layer-faults.js';
import { paperDevice } from '../support/paper-device.js';
import { report, seeded } from '../support/seeded.js';
import { skipOnThisDriver } from '../support/skips.js';
import type { Action } from './actions.js';
import { seeds } from './dice.js';
import { explain } from './layer-differences.js';
import { raceProgram } from './race-programs.js';
import { Stage } from './stage.js';
import { racesAmong, withSynchronizationValidation } from './synchronization-validation.js';

const UNEXPLAINED = 'no known fault of the layer';

async function verdictOf(stage: Stage, actions: Action[]) {
  try {
    await stage.perform(actions);
    return 'accepted';
  } catch (error) {
    if (!(error instanceof ValidationError) || !error.code.startsWith('HAZARD')) throw error;
    return error.code;
  }
}

/** The layer judges one command buffer as it is recorded, so nothing need run. */
async function messagesFor(stage: Stage, actions: Action[]): Promise<LayerMessage[]> {
  const cmd = stage.begun();
  for (const action of actions) if (action.op !== 'cut') stage.record(cmd, action);
  cmd.end();
  await stage.tidy();
  return layerMessages.splice(0);
}

onDriver('lavapipe', 'Random programs with hazards on', (open) => {
  it("get the verdicts of the layer's synchronization validation", async function () {
    if (!hasCurrentLayer()) skipOnThisDriver(this, CURRENT_LAYER);
    this.timeout(0);
    const ours = new Stage(paperDevice({ hazards: true }));
    let theirs: Stage | undefined;
    let played = 0;
    const tally = new Map<string, number>();
    const property = fc.asyncProperty(seeds, async (seed) => {
      // The spec puts a setEvent2's layout transitions at the set; the layer sees them only at the wait.
      const { actions, hazards } = raceProgram(seed, { hasCuts: false, setsTransition: false });
      const verdict = await verdictOf(ours, actions);
      // The layer slows down as a device ages.
      if (!theirs || ++played % 200 === 0) {
        theirs?.device.destroy();
        theirs = new Stage(withSynchronizationValidation(open));
      }
      const kinds = racesAmong(await messagesFor(theirs, actions), actions);
      let outcome: string;
      if (verdict === 'accepted' && kinds.length === 0) outcome = 'both: safe';
      else if (kinds.includes(verdict)) outcome = 'both: the same kind of race';
      else if (hazards.some((kind) => kinds.includes(kind)))
        outcome = 'both: a race, of a command that has two kinds';
      else outcome = explain(actions, kinds) ?? UNEXPLAINED;
      if (outcome === UNEXPLAINED && process.env.RUNS) console.log(`Unexplained: program ${seed}`);
      tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
    });
    await fc.assert(property, seeded(500));
    report(500, tally);
    const share = (outcome: string) => (tally.get(outcome) ?? 0) / seeded(500).numRuns;
    const [safe, racy] = [share('both: safe'), share('both: the same kind of race')];
    const isClose = safe > 0.3 && racy > 0.25 && safe + racy > 0.88 && share(UNEXPLAINED) <= 0.004;
    assert.ok(isClose, JSON.stringify([...tally]));
  });
});
