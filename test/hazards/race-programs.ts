// Random programs that are free of races up to their last step, which may or may not be.
import { type Access, type Barrier, type Masks, MemoryModel } from '../models/memory.js';
import { PassModel } from '../models/passes.js';
import {
  type Action,
  bytes,
  COLOR_A,
  COLOR_B,
  type Cut,
  drawAccesses,
  layers,
  type Rendering,
  type Sync,
  type Transfer,
  transferAccesses,
  type Work,
} from './actions.js';
import { Dice } from './dice.js';
import { randomRendering } from './random-passes.js';

function randomTransfer(dice: Dice): Transfer {
  const op = dice.pick([
    'fill',
    'copy',
    'dispatch',
    'add',
    'clear',
    'upload',
    'download',
    'blit',
  ] as const);
  const unit = op === 'copy' ? 1 : op === 'fill' ? 4 : 16;
  const [start, end] = dice.span(64 / unit).map((edge) => edge * unit);
  const [x, y] = [dice.span(4), dice.span(2)];
  const image = dice.pick([COLOR_A, COLOR_A, COLOR_B]);
  const layer = image === COLOR_A ? dice.below(2) : 0;
  const isOptimal = dice.chance(0.6);
  return { op, buffer: dice.below(2), start, end, image, layer, x, y, isOptimal };
}

export function randomWork(dice: Dice): Work {
  return dice.chance(0.3) ? randomRendering(dice) : randomTransfer(dice);
}

const TARGETS = [
  ['copy', 'transfer-read'],
  ['copy', 'transfer-write'],
  ['clear', 'transfer-write'],
  ['compute-shader', 'shader-storage-read'],
  ['compute-shader', 'shader-storage-write'],
  ['vertex-attribute-input', 'vertex-attribute-read'],
  ['fragment-shader', 'shader-sampled-read'],
  ['early-fragment-tests', 'depth-stencil-attachment-read'],
  ['early-fragment-tests', 'depth-stencil-attachment-write'],
  ['late-fragment-tests', 'depth-stencil-attachment-write'],
  ['color-attachment-output', 'color-attachment-read'],
  ['color-attachment-output', 'color-attachment-write'],
].map(([stage, access]) => ({ stage, access }));
type Target = (typeof TARGETS)[number];

const LEGACY_NAMES: Record<string, string | undefined> = {
  copy: 'transfer',
  clear: 'transfer',
  blit: 'transfer',
  'vertex-attribute-input': 'vertex-input',
  'shader-storage-read': 'shader-read',
  'shader-sampled-read': 'shader-read',
  'shader-storage-write': 'shader-write',
};

/** One side of a barrier, mostly aimed at some of `targets`. */
function randomSide(
  dice: Dice,
  targets: readonly Target[],
  isLegacy: boolean,
): [string[], string[]] {
  if (dice.chance(0.08))
    return [[dice.pick(['top-of-pipe', 'bottom-of-pipe', 'draw-indirect'])], []];
  const chosen = dice.times(1 + dice.below(3), () =>
    dice.pick(targets.length > 0 && dice.chance(0.8) ? targets : TARGETS),
  );
  const spell = (name: string) => ((isLegacy || dice.chance(0.3)) && LEGACY_NAMES[name]) || name;
  const stages = dice.chance(0.25) ? ['all-commands'] : chosen.map(({ stage }) => spell(stage));
  const accesses = chosen
    .filter(() => dice.chance(0.85))
    .map(({ access }) => (dice.chance(0.3) ? access.replace(/.*-/, 'memory-') : spell(access)));
  return [[...new Set(stages)], [...new Set(accesses)]];
}

function randomBarrier(
  dice: Dice,
  past: readonly Access[],
  next: Work,
  isLegacy: boolean,
): Barrier {
  const named = past.filter(({ stage }) => stage !== 'loose').slice(-6);
  const [srcStageMask, srcAccessMask] = randomSide(dice, named, isLegacy);
  const ahead = next.op === 'pass' ? TARGETS.slice(5) : transferAccesses(next);
  const [dstStageMask, dstAccessMask] = randomSide(dice, ahead, isLegacy);
  const masks: Masks = { srcStageMask, srcAccessMask, dstStageMask, dstAccessMask };
  if (dice.chance(0.5)) return { ...masks, range: null, transitions: false };
  const resource = named.length > 0 && dice.chance(0.7) ? dice.pick(named).resource : dice.below(6);
  if (resource < COLOR_A) {
    const unit = dice.pick([1, 16, 64]);
    const [start, end] = dice.span(64 / unit);
    return { ...masks, range: bytes(resource, start * unit, end * unit), transitions: false };
  }
  const range = layers(resource, ...(resource === COLOR_A ? dice.span(2) : ([0, 1] as const)));
  return { ...masks, range, transitions: dice.chance(0.4) };
}

function randomCut(dice: Dice, queue: number): Cut {
  const then = dice.pick([
    'go on',
    'secondary',
    'see',
    'semaphore',
    'semaphore',
    'semaphore',
  ] as const);
  const next = dice.chance(then === 'semaphore' ? 0.7 : 0.2) ? 1 - queue : queue;
  const stage = dice.pick([
    'transfer',
    'compute-shader',
    'vertex-shader',
    'color-attachment-output',
    'all-commands',
    'all-commands',
  ]);
  const isLate = then === 'semaphore' && next !== queue && dice.chance(0.5);
  return { op: 'cut', then, queue: next, stage, isLate };
}

/** Plays actions on the model. */
export class Referee {
  readonly #waits = new Map<number, () => void>();

  constructor(
    readonly model = new MemoryModel(),
    readonly passOf = (rendering: Rendering) => new PassModel(model, rendering),
  ) {}

  play(action: Action) {
    const { model } = this;
    if (action.op === 'pass') this.#render(action);
    else if (action.op === 'cut') this.#cut(action);
    else if (action.op === 'barrier') model.begin(action.barriers, action.isLegacy)();
    else if (action.op === 'set')
      this.#waits.set(action.id, model.begin(action.barriers, true, true));
    else if (action.op === 'wait') (this.#waits.get(action.id) as () => void)();
    else model.access(transferAccesses(action as Transfer));
  }

  #cut({ then, queue, stage }: Cut) {
    const wait = then === 'semaphore' ? this.model.signal() : null;
    if (then === 'see') this.model.forget();
    this.model.queue = queue;
    wait?.(stage);
  }

  #render(rendering: Rendering) {
    const pass = this.passOf(rendering);
    for (const items of rendering.contents) {
      pass.nextSubpass();
      for (const item of items) {
        if (item.op === 'draw') pass.draw(item, drawAccesses(item));
        else this.play(item);
      }
    }
    pass.end();
  }
}

const ANY_KIND = ['READ_AFTER_WRITE', 'WRITE_AFTER_WRITE', 'WRITE_AFTER_READ'].map(
  (kind) => `HAZARD_${kind}`,
);

export interface Features {
  /** Several submissions, secondaries and queues. */
  hasCuts: boolean;
  setsTransition: boolean;
}

/** Gives the commands to run, and the kinds of race that the model finds in the last. */
export function raceProgram(seed: number, { hasCuts, setsTransition }: Features) {
  const dice = new Dice(seed);
  const referee = new Referee();
  const { model } = referee;
  const actions: Action[] = [];
  let open: (Sync & { queue: number })[] = [];
  let isSignalPending = false;
  /** A step with a race is dropped, unless it is the last. */
  const attempt = (action: Action, isLast = false) => {
    const undo = model.mark();
    referee.play(action);
    const isKept = isLast || model.races.length === 0;
    if (isKept) actions.push(action);
    else undo();
    return isKept;
  };
  const openHere = () => open.filter(({ queue }) => queue === model.queue);
  const waitOf = (set: Sync): Sync => ({ ...set, op: 'wait' });

  const synchronize = (next: Work, isLast: boolean) => {
    const [isLegacy, isSplit] = [dice.chance(0.3), !isLast && dice.chance(0.4)];
    const barriers = dice
      .times(isLegacy || isLast ? 1 : 1 + dice.below(3), () =>
        randomBarrier(dice, model.accesses, next, isLegacy),
      )
      .filter(({ range }, index, all) => {
        const isImage = range && range.resource >= COLOR_A;
        return (
          !isImage || all.findIndex((each) => each.range?.resource === range.resource) === index
        );
      })
      // A legacy wait transitions at the wait, whose hazards cannot be known at the set.
      .map((each) =>
        isSplit && (isLegacy || !setsTransition) ? { ...each, transitions: false } : each,
      );
    const sync: Sync = { op: isSplit ? 'set' : 'barrier', id: actions.length, isLegacy, barriers };
    if (attempt(sync, isLast) && isSplit) open.push({ ...sync, queue: model.queue });
  };

  for (let left = 1 + dice.below(9); left > 0; left--) {
    const work = randomWork(dice);
    while (dice.chance(0.55)) synchronize(work, false);
    if (hasCuts && dice.chance(0.2)) {
      const cut = randomCut(dice, model.queue);
      cut.isLate &&= !isSignalPending;
      isSignalPending = cut.isLate;
      attempt(cut);
    }
    for (const set of openHere().filter(() => dice.chance(0.6))) {
      const hasImages = set.barriers.some(({ range }) => range && range.resource >= COLOR_A);
      if (work.op === 'pass' && !hasImages && dice.chance(0.5))
        dice.pick(work.contents).unshift(waitOf(set));
      else attempt(waitOf(set));
      open = open.filter((each) => each !== set);
    }
    if (left === 1 && dice.chance(0.1)) synchronize(work, true);
    else attempt(work, left === 1);
  }
  // A held submission is judged against its own queue first, so another of its races may be found.
  const found = isSignalPending && model.races.length > 0 ? ANY_KIND : (model.races.at(0) ?? []);
  return { actions, hazards: found };
}
