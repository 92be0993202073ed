import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ValidationError } from '../../lib/index.js';
import { layerMessages, onDriver } from '../support/devices.js';
import { CURRENT_LAYER, hasCurrentLayer, withLayerSettings } from '../support/layer-faults.js';
import { paperDevice } from '../support/paper-device.js';
import { report, seeded } from '../support/seeded.js';
import { skipOnThisDriver } from '../support/skips.js';
import { type Action, plan, raceProgram, Stage } from './race-programs.js';

async function verdictOf(stage: Stage, actions: Action[]) {
  try {
    await stage.perform(actions);
    return 'accepted';
  } catch (error) {
    if (!(error instanceof ValidationError) || !error.code.startsWith('HAZARD')) throw error;
    return error.code;
  }
}

describe('Random programs with hazards on', () => {
  it("get the byte-by-byte model's verdicts", async function () {
    this.timeout(0);
    const stage = new Stage(paperDevice({ hazards: true }));
    const tally = new Map<string, number>();
    const property = fc.asyncProperty(raceProgram(true), async (program) => {
      const { actions, hazards } = plan(program);
      const verdict = await verdictOf(stage, actions);
      assert.ok(
        (hazards.length > 0 ? hazards : ['accepted']).includes(verdict),
        `The model says [${hazards.join()}], the library ${verdict}: ${JSON.stringify(actions)}`,
      );
      tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
    });
    await fc.assert(property, seeded(3000));
    report(3000, tally);
    assert.equal(tally.size, 4);
  });
});

const synchronizing = (actions: Action[]) => actions.filter((action) => 'id' in action);

/** Where the layer departs from the spec, with the programs in which that can show. */
const DIFFERENCES: [string, (actions: Action[], verdict: string) => boolean][] = [
  [
    // An event's scopes are the union of its barriers' scopes. The layer takes each alone.
    'several barriers in an event',
    (actions, verdict) =>
      verdict === 'accepted' &&
      synchronizing(actions).some(({ op, barriers }) => op === 'wait' && barriers.length > 1),
  ],
  [
    // An event's first scope ends at its set. The layer lets later barriers chain into it.
    'a barrier between set and wait',
    (actions, verdict) =>
      verdict !== 'accepted' &&
      synchronizing(actions).some(
        ({ op, id }, index, all) => op === 'wait' && all[index - 1].id !== id,
      ),
  ],
  [
    // Each barrier of a pipelineBarrier2 is its own dependency. The layer lets one serve another's transition.
    'a transition beside another barrier',
    (actions, verdict) =>
      verdict !== 'accepted' &&
      synchronizing(actions).some(
        ({ barriers }) => barriers.length > 1 && barriers.some((each) => each.transitions),
      ),
  ],
  [
    // Order after an earlier read makes no write visible. The layer takes it that it does.
    'a read ordered after a read',
    (actions, verdict) =>
      verdict === 'HAZARD_READ_AFTER_WRITE' &&
      actions.slice(0, -1).some(({ op }) => ['copy', 'dispatch', 'download'].includes(op)),
  ],
];

onDriver('lavapipe', 'Random programs with hazards on', (open) => {
  it("get the verdicts of the layer's synchronization validation", async function () {
    if (!hasCurrentLayer()) skipOnThisDriver(this, CURRENT_LAYER);
    this.timeout(0);
    const ours = new Stage(paperDevice({ hazards: true }));
    const settings = {
      VALIDATE_SYNC: '1',
      SYNCVAL_SHADER_ACCESSES_HEURISTIC: '1',
      ENABLE_MESSAGE_LIMIT: '0',
    };
    let theirs: Stage | undefined;
    let played = 0;
    const tally = new Map<string, number>();
    const property = fc.asyncProperty(raceProgram(false), async (program) => {
      // The spec puts a setEvent2's layout transitions at the set; the layer sees them only at the wait.
      const { actions } = plan(program, false);
      const verdict = await verdictOf(ours, actions);
      // The layer slows down as a device ages.
      if (!theirs || ++played % 200 === 0) {
        theirs?.device.destroy();
        theirs = new Stage(withLayerSettings(settings, open));
      }
      await theirs.perform(actions);
      const messages = layerMessages.splice(0);
      assert.deepEqual(
        messages.filter(({ id }) => !id.startsWith('SYNC-HAZARD')),
        [],
      );
      const agrees = (verdict === 'accepted') === (messages.length === 0);
      const outcome = agrees
        ? `both: ${verdict === 'accepted' ? 'safe' : 'race'}`
        : DIFFERENCES.find(([, applies]) => applies(actions, verdict))?.[0];
      assert.ok(
        outcome,
        `We say ${verdict}; the layer says [${messages.map(({ message }) => message).join()}]: ${JSON.stringify(actions)}`,
      );
      tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
    });
    await fc.assert(property, seeded(1000));
    report(1000, tally);
    const [safe, racy] = ['both: safe', 'both: race'].map(
      (outcome) => (tally.get(outcome) ?? 0) / seeded(1000).numRuns,
    );
    assert.ok(safe > 0.3 && racy > 0.3 && safe + racy > 0.985, JSON.stringify([...tally]));
  });
});
