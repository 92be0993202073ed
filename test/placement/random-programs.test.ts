import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { CommandBuffer, Submission } from '../../lib/index.js';
import { describeProgram, EXTENT } from '../hazards/actions.js';
import { Dice, seeds } from '../hazards/dice.js';
import { fitsSecondary, Stage } from '../hazards/stage.js';
import {
  racesAmong,
  withSynchronizationValidation,
} from '../hazards/synchronization-validation.js';
import { layerMessages, onDriver } from '../support/devices.js';
import { CURRENT_LAYER, hasCurrentLayer } from '../support/layer-faults.js';
import { paperDevice } from '../support/paper-device.js';
import { fullBarrier, makeBuffer, transition } from '../support/programs.js';
import { report, seeded } from '../support/seeded.js';
import { skipOnThisDriver } from '../support/skips.js';
import {
  isSound,
  racesIn,
  recordSteps,
  type Step,
  strippedProgram,
  withFullBarriers,
  withInserted,
} from './stripped.js';

const AUTO = { barriers: 'auto' } as const;

/** In these, what a secondary was guessed to write hid a real write. */
const ONCE_WRONG: [number][] = [[2084221921], [-771819038]];

const isRenderPass = (step: Step) => step.op === 'pass' && !step.isDynamic;

function counter() {
  const tally = new Map<string, number>();
  return { tally, count: (what: string) => tally.set(what, (tally.get(what) ?? 0) + 1) };
}

function recordAuto(stage: Stage, steps: Step[]) {
  const cmd = stage.begun('primary', AUTO);
  const ends = recordSteps(stage, cmd, steps);
  cmd.end();
  return { cmd, ends };
}

describe('Random programs with automatic barriers', () => {
  it('have no race by the slow model, and need nearly all that is placed', async function () {
    this.timeout(0);
    const stage = new Stage(paperDevice());
    const { tally, count } = counter();
    const property = fc.asyncProperty(seeds, async (seed) => {
      const isMixed = seed % 4 === 0;
      const steps = strippedProgram(seed, isMixed);
      stage.namesOptimalLayouts = !isMixed;
      const { cmd, ends } = recordAuto(stage, steps);
      const inserted = cmd.insertedBarriers;
      const program = withInserted(stage, steps, ends, inserted);
      const races = racesIn(program);
      if (races.length > 0) assert.fail(`${races.join()} in\n${describeProgram(program)}`);
      stage.device.queue.submit([cmd]);
      await stage.tidy();
      for (const { lowering } of inserted) count(lowering);
      const kind = steps.some(isRenderPass) ? 'beside a render pass object' : 'removed';
      // A transition is needed for its layout, whether or not anything would race.
      for (const left of seed % 5 === 1 ? inserted : []) {
        const rest = inserted.filter((each) => each !== left);
        if (racesIn(withInserted(stage, steps, ends, rest)).length > 0) count(`${kind}: a race`);
        else if (left.dependency.imageMemoryBarriers?.some(({ newLayout }) => newLayout))
          count(`${kind}: a wrong layout`);
        else count(`${kind}: no harm`);
      }
    });
    await fc.assert(property, { ...seeded(200), examples: ONCE_WRONG });
    report(200, tally);
    const neededPerSpare = (kind: string) =>
      ((tally.get(`${kind}: a race`) ?? 0) + (tally.get(`${kind}: a wrong layout`) ?? 0)) /
      (tally.get(`${kind}: no harm`) ?? 1);
    assert.ok(
      (tally.get('synchronization2') ?? 0) > 100 &&
        neededPerSpare('removed') > 4 &&
        neededPerSpare('beside a render pass object') > 1.5,
      JSON.stringify([...tally]),
    );
  });

  for (const synchronization2 of [true, false]) {
    const title = synchronization2 ? '' : ', with legacy commands';
    it(`have none across submissions, secondaries and hand-written work${title}`, async function () {
      this.timeout(0);
      const stage = new Stage(paperDevice({ hazards: true, features: { synchronization2 } }));
      const { device, images } = stage;
      const property = fc.asyncProperty(seeds, async (seed) => {
        const dice = new Dice(seed);
        const steps = strippedProgram(seed, false);
        const again = { simultaneousUse: true };
        const buffers: CommandBuffer[] = [];
        while (steps.length > 0) {
          const part = steps.splice(0, 1 + dice.below(4));
          const [primary, secondary] = [dice.chance(0.75), dice.chance(0.75)];
          const cmd = stage.begun('primary', { ...again, ...(primary && AUTO) });
          const into =
            fitsSecondary(part) && (!primary || dice.chance(0.4))
              ? stage.begun('secondary', { ...again, ...((secondary || !primary) && AUTO) })
              : cmd;
          const isByHand = into === cmd ? !primary : primary && !secondary;
          stage.namesOptimalLayouts = !isByHand;
          // Hand-written work waits for all before it, and leaves its own end open.
          if (isByHand) for (const image of images) transition(into, image, 'undefined', 'general');
          if (isByHand) fullBarrier(into);
          recordSteps(stage, into, isByHand ? withFullBarriers(part).slice(0, -1) : part);
          into.end();
          if (into !== cmd) {
            cmd.executeCommands([into]);
            cmd.end();
          }
          buffers.push(cmd);
        }
        const submissions: Submission[] = [];
        for (const frame of [buffers.slice(), buffers.slice()]) {
          while (frame.length > 0) {
            submissions.push(device.queue.submit(frame.splice(0, 1 + dice.below(2))));
            if (dice.chance(0.15)) dice.pick(submissions).waitSync();
          }
        }
        await stage.tidy();
      });
      await fc.assert(property, seeded(40));
    });
  }
});

/** With nothing that Vulkan leaves undefined. Render pass objects need pipelines of their own. */
function repeatable(steps: Step[], keepsRenderPasses: boolean): Step[] {
  return steps.flatMap((step): Step[] => {
    if (step.op !== 'pass') return [step];
    const attachments = step.attachments.map((each) => ({
      ...each,
      loadOp: each.loadOp === 'dont-care' ? ('clear' as const) : each.loadOp,
      storeOp: 'store' as const,
    }));
    const defined = { ...step, attachments };
    return (step.isDynamic || keepsRenderPasses) && isSound(defined) ? [defined] : [];
  });
}

onDriver(
  'lavapipe',
  'Random programs with automatic barriers',
  (open) => {
    it('give the data of a run with a full barrier after every command', async function () {
      this.timeout(0);
      const stage = new Stage(open());
      const { device, buffers, images } = stage;
      const size = 4 * EXTENT.width * EXTENT.height;
      const results = makeBuffer(device, { size: 128 + 4 * size });
      const [start, finish] = [0, 1].map(() => device.createCommandBuffer());
      start.begin();
      buffers.forEach((buffer, index) =>
        start.updateBuffer(
          buffer,
          0,
          new Uint8Array(64).map((_, at) => at * 3 + index),
        ),
      );
      for (const image of images) {
        transition(start, image, 'undefined', 'general');
        if (image.format === 'd32-sfloat')
          start.clearDepthStencilImage(image, 'general', { depth: 0.4 });
        else start.clearColorImage(image, 'general', { float32: [0.2, 0.4, 0.6, 0.8] });
      }
      fullBarrier(start);
      start.end();
      finish.begin(AUTO);
      buffers.forEach((buffer, index) =>
        finish.copyBuffer(buffer, results, [{ dstOffset: 64 * index, size: 64 }]),
      );
      [0, 2, 3].forEach((layers, index) =>
        finish.copyImageToBuffer(images[index], 'general', results, [
          { bufferOffset: 128 + layers * size },
        ]),
      );
      finish.end();
      const resultOf = (cmd: CommandBuffer) => {
        device.queue.submit([start, cmd, finish]).waitSync();
        return Buffer.from(results.read()).toString('hex');
      };
      const outcomes = new Set<string>();
      const property = fc.asyncProperty(seeds, async (seed) => {
        const steps = repeatable(strippedProgram(seed, false), seed % 8 === 0);
        stage.namesOptimalLayouts = false;
        const byHand = stage.begun();
        recordSteps(stage, byHand, withFullBarriers(steps));
        byHand.end();
        stage.namesOptimalLayouts = true;
        const expected = resultOf(byHand);
        assert.equal(resultOf(recordAuto(stage, steps).cmd), expected);
        if (outcomes.size < 100) outcomes.add(expected);
        await stage.tidy();
      });
      await fc.assert(property, seeded(40));
      assert.ok(outcomes.size > 30);
    });
  },
  false,
);

/** The layer takes a masked draw for a write. */
function unmasked(step: Step): Step {
  if (step.op !== 'pass') return step;
  const contents = step.contents.map((items) =>
    items.map((item) =>
      item.op === 'draw' && item.color === 'none' ? { ...item, color: 'write' as const } : item,
    ),
  );
  return { ...step, contents };
}

/** The layer can miss that a load writes an input, and then holds its read against an older write. */
function loadingInputs(step: Step): Step {
  if (step.op !== 'pass') return step;
  const attachments = step.attachments.map((each, index) =>
    step.subpasses.some(({ input }) => input === index) && each.loadOp !== 'load'
      ? { ...each, loadOp: 'load' as const, initialLayout: 'general' as const }
      : each,
  );
  return { ...step, attachments };
}

async function layerReports(stage: Stage, steps: Step[], isAutomatic: boolean) {
  stage.namesOptimalLayouts = isAutomatic;
  const cmd = stage.begun('primary', isAutomatic ? AUTO : undefined);
  recordSteps(stage, cmd, steps);
  cmd.end();
  await stage.tidy();
  return racesAmong(layerMessages.splice(0), steps);
}

onDriver('lavapipe', 'Random programs with automatic barriers', (open) => {
  it("leave the layer's synchronization validation silent", async function () {
    if (!hasCurrentLayer()) skipOnThisDriver(this, CURRENT_LAYER);
    this.timeout(0);
    let stage: Stage | undefined;
    let played = 0;
    const { tally, count } = counter();
    const property = fc.asyncProperty(seeds, async (seed) => {
      if (!stage || ++played % 200 === 0) {
        stage?.device.destroy();
        stage = new Stage(withSynchronizationValidation(open));
      }
      const steps: Step[] = [];
      for (const step of strippedProgram(seed, false).map(unmasked).filter(isSound)) {
        // No barrier outside a pass could silence what the layer says of that pass alone.
        const isKept =
          step.op !== 'pass' || (await layerReports(stage, [step], false)).length === 0;
        if (isKept) steps.push(step);
        if (step.op === 'pass') count(isKept ? 'passes kept' : 'passes left out');
      }
      const reports = await layerReports(stage, steps, true);
      if (reports.length > 0) {
        count('a missed load');
        const program = describeProgram(steps);
        assert.deepEqual(new Set(reports), new Set(['HAZARD_READ_AFTER_WRITE']), program);
        assert.deepEqual(await layerReports(stage, steps.map(loadingInputs), true), [], program);
      }
      if ((await layerReports(stage, steps, false)).length > 0) count('racy with nothing placed');
    });
    await fc.assert(property, seeded(200));
    report(200, tally);
    assert.ok((tally.get('racy with nothing placed') ?? 0) > 0.7 * seeded(200).numRuns);
    assert.ok((tally.get('a missed load') ?? 0) <= 0.005 * seeded(200).numRuns);
    assert.ok((tally.get('passes kept') ?? 0) > 5 * (tally.get('passes left out') ?? 0));
  });
});
