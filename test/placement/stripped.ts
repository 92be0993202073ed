// The random programs of the hazard tests without their synchronization, and what gets placed in them.
import type { CommandBuffer, DependencyInfo, InsertedBarrier } from '../../lib/index.js';
import { type Action, bytes, type Cut, layers, type Sync, type Work } from '../hazards/actions.js';
import { raceProgram, Referee } from '../hazards/race-programs.js';
import type { Stage } from '../hazards/stage.js';
import type { Barrier } from '../models/memory.js';

export type Step = Exclude<Action, Cut>;

const ALL = ['all-commands'];
const FULL: Sync = {
  op: 'barrier',
  id: 0,
  isLegacy: true,
  barriers: [
    {
      srcStageMask: ALL,
      srcAccessMask: ['memory-write'],
      dstStageMask: ALL,
      dstAccessMask: ['memory-read', 'memory-write'],
      range: null,
      transitions: false,
    },
  ],
};

export function racesIn(actions: Action[]) {
  const referee = new Referee();
  for (const action of actions) referee.play(action);
  return referee.model.races.flat();
}

export function withFullBarriers(steps: Step[]) {
  return steps.flatMap((step) => [step, FULL]);
}

/** A subpass keeps the barriers within it, which nothing could place. */
function withoutWaits(work: Work): Work {
  if (work.op !== 'pass') return work;
  return {
    ...work,
    contents: work.contents.map((items) => items.filter(({ op }) => op !== 'wait')),
  };
}

/** A pass that races within itself is refused. */
export function isSound(step: Step) {
  return step.op !== 'pass' || racesIn([withoutWaits(step)]).length === 0;
}

/** Two programs end to end. With `keepsSome`, the first keeps its hand-written synchronization. */
export function strippedProgram(seed: number, keepsSome: boolean): Step[] {
  const [first, second] = [seed, ~seed].map(
    (each) => raceProgram(each, { hasCuts: false, setsTransition: true }).actions as Step[],
  );
  const strip = (steps: Step[]) =>
    steps.flatMap((step) => ('barriers' in step ? [] : [withoutWaits(step)]));
  return [...(keepsSome ? first : strip(first)), ...strip(second)].filter(isSound);
}

/** Gives the number of the last command of each step. */
export function recordSteps(stage: Stage, cmd: CommandBuffer, steps: Step[]) {
  let count = 0;
  const counting = new Proxy(cmd, {
    get:
      (target, name) =>
      (...args: unknown[]) => {
        count++;
        return (Reflect.get(target, name) as (...args: unknown[]) => unknown).apply(target, args);
      },
  });
  return steps.map((step) => (stage.record(counting, step), count));
}

function barriersOf(stage: Stage, dependency: DependencyInfo): Barrier[] {
  const { memoryBarriers = [], bufferMemoryBarriers = [], imageMemoryBarriers = [] } = dependency;
  const plain = (masks: object, range: Barrier['range'], transitions = false) => {
    const { srcStageMask, srcAccessMask, dstStageMask, dstAccessMask } = masks as Barrier;
    return { srcStageMask, srcAccessMask, dstStageMask, dstAccessMask, range, transitions };
  };
  return [
    ...memoryBarriers.map((each) => plain(each, null)),
    ...bufferMemoryBarriers.map(({ buffer, offset = 0, size, ...masks }) =>
      plain(masks, bytes(stage.buffers.indexOf(buffer), offset, offset + (size as number))),
    ),
    ...imageMemoryBarriers.map(({ image, subresourceRange, newLayout, ...masks }) => {
      const { baseArrayLayer = 0, layerCount } = subresourceRange ?? {};
      const range = layers(
        Number(image.label),
        baseArrayLayer,
        baseArrayLayer + (layerCount as number),
      );
      return plain(masks, range, newLayout !== undefined);
    }),
  ];
}

/** The program as the model takes it, with the inserted barriers where they say that they are. */
export function withInserted(
  stage: Stage,
  steps: Step[],
  ends: number[],
  inserted: InsertedBarrier[],
) {
  const syncs = inserted.map(({ lowering, afterCommand, beforeCommand, dependency }, index) => ({
    isSplit: lowering !== 'pipeline-barrier',
    after: ends.findIndex((end) => end >= afterCommand),
    before: ends.findIndex((end) => end >= beforeCommand),
    sync: { id: 1000 + index, isLegacy: false, barriers: barriersOf(stage, dependency) },
  }));
  return steps.flatMap((step, at): Action[] => [
    ...syncs
      .filter(({ before }) => before === at)
      .map(({ isSplit, sync }): Sync => ({ ...sync, op: isSplit ? 'wait' : 'barrier' })),
    step,
    ...syncs
      .filter(({ isSplit, after }) => isSplit && after === at)
      .map(({ sync }): Sync => ({ ...sync, op: 'set' })),
  ]);
}
