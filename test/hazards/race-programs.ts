// Random programs that are free of races up to their last access, which may or may not be.
import fc from 'fast-check';
import type { Buffer, CommandBuffer, Device, Image, Pipeline } from '../../lib/index.js';
import { type Access, type Barrier, MemoryModel, type Range } from '../models/memory.js';
import {
  begun,
  makeBuffer,
  makeImage,
  run,
  shader,
  transition,
  wrong,
} from '../support/programs.js';

/** Resources 0 and 1 are buffers. */
const IMAGE = 2;
const op = <Name extends string>(name: Name) => fc.constant(name);
const span = (cells: number, unit: number) =>
  fc
    .tuple(fc.nat(cells - 1), fc.nat(cells - 1))
    .map(([a, b]) => ({ start: Math.min(a, b) * unit, end: (Math.max(a, b) + 1) * unit }));
const inBuffer = (unit: number) =>
  fc.tuple(fc.nat(1), span(64 / unit, unit)).map(([resource, range]) => ({ resource, ...range }));
const inImage = span(2, 1).map((range) => ({ resource: IMAGE, ...range }));

const work = fc.oneof(
  fc.record({ op: op('fill'), range: inBuffer(4) }),
  fc.record({ op: op('copy'), range: inBuffer(1) }),
  fc.record({ op: op('dispatch'), range: inBuffer(16) }),
  fc.record({ op: op('clear'), range: inImage }),
  fc.record({ op: op('download'), range: inImage }),
);
type Work = typeof work extends fc.Arbitrary<infer Value> ? Value : never;

const ACCESSES_BY_STAGE = {
  'all-commands': [
    'memory-write',
    'memory-read',
    'transfer-write',
    'transfer-read',
    'shader-write',
    'shader-read',
    'none',
  ],
  transfer: ['transfer-write', 'transfer-read', 'memory-write', 'none'],
  'compute-shader': ['shader-write', 'shader-read', 'memory-read', 'none'],
  'draw-indirect': ['none'],
  'top-of-pipe': ['none'],
  'bottom-of-pipe': ['none'],
  copy: ['transfer-write', 'transfer-read', 'none'],
  clear: ['transfer-write', 'none'],
};
const masks = Object.entries(ACCESSES_BY_STAGE).flatMap(([stage, accesses]) =>
  accesses.map((access) => [stage, access]),
);
const useful = (suffix: RegExp) =>
  fc.oneof(fc.constantFrom(...masks), {
    weight: 3,
    arbitrary: fc.constantFrom(...masks.filter(([, access]) => suffix.test(access))),
  });
const barrier = fc
  .tuple(
    useful(/write/),
    useful(/write|read/),
    fc.oneof(fc.constant(null), fc.constant(null), inBuffer(16), inBuffer(1), inImage),
    fc.boolean(),
  )
  .map(
    ([
      [srcStageMask, srcAccessMask],
      [dstStageMask, dstAccessMask],
      range,
      transitions,
    ]): Barrier => ({
      srcStageMask,
      srcAccessMask,
      dstStageMask,
      dstAccessMask,
      range,
      transitions: transitions && range?.resource === IMAGE,
    }),
  );
const sync = fc.record({
  op: op('sync'),
  isSplit: fc.boolean(),
  isLegacy: fc.boolean(),
  barriers: fc.array(barrier, { minLength: 1, maxLength: 3 }),
});
const cut = fc.record({
  op: op('cut'),
  then: fc.constantFrom('go on', 'secondary', 'see', 'transfer', 'compute-shader', 'all-commands'),
});
const end = fc.record({ op: op('end'), of: fc.nat(3) });

export function raceProgram(hasCuts: boolean) {
  const step = fc.oneof(
    { weight: 6, arbitrary: work },
    { weight: 6, arbitrary: sync },
    { weight: 4, arbitrary: end },
    { weight: Number(hasCuts), arbitrary: cut },
  );
  return fc.tuple(
    fc.array(step, { maxLength: 24, size: 'max' }),
    fc.oneof({ weight: 5, arbitrary: work }, sync),
  );
}
export type RaceProgram =
  ReturnType<typeof raceProgram> extends fc.Arbitrary<infer Value> ? Value : never;
type Sync = typeof sync extends fc.Arbitrary<infer Value> ? Value : never;

function accessesOf({ op, range }: Work): Access[] {
  const other = { ...range, resource: 1 - range.resource };
  const copyWrite = { stage: 'copy', access: 'transfer-write' };
  const copyRead = { ...range, stage: 'copy', access: 'transfer-read' };
  if (op === 'copy') return [copyRead, { ...other, ...copyWrite }];
  if (op === 'download')
    return [copyRead, { resource: 0, start: range.start * 4, end: range.end * 4, ...copyWrite }];
  if (op !== 'dispatch') return [{ ...range, stage: 'clear', access: 'transfer-write' }];
  return [
    { ...range, stage: 'compute-shader', access: 'shader-storage-read' },
    { ...other, stage: 'compute-shader', access: 'shader-storage-write' },
  ];
}

/** What the command can express: one barrier an image, and for a legacy one a single pair of stages. */
function expressible({ barriers, isLegacy }: Sync, isLast: boolean) {
  const kept = barriers.filter(
    (each, index) =>
      each.range?.resource !== IMAGE ||
      barriers.findIndex(({ range }) => range?.resource === IMAGE) === index,
  );
  const usable = isLast ? kept.slice(0, 1) : kept;
  if (!isLegacy) return usable;
  const legacy = (stage: string) => (stage === 'copy' || stage === 'clear' ? 'transfer' : stage);
  return [
    {
      ...usable[0],
      srcStageMask: legacy(usable[0].srcStageMask),
      dstStageMask: legacy(usable[0].dstStageMask),
    },
  ];
}

export type Action =
  | Work
  | { op: 'cut'; then: string }
  | { op: 'set' | 'wait' | 'barrier'; id: number; isLegacy: boolean; barriers: Barrier[] };

/** Gives the commands to run, and the hazards that the model finds in the last. */
export function plan([steps, last]: RaceProgram, setsTransition = true) {
  const model = new MemoryModel();
  const actions: Action[] = [];
  const open: { action: Action & { id: number }; finish: (() => void) | null }[] = [];
  let hazards: string[] = [];
  for (const step of [...steps, last]) {
    if (step.op === 'cut') {
      actions.push(step);
      if (step.then === 'see') model.forget();
      else if (step.then !== 'go on' && step.then !== 'secondary')
        model.waitForSemaphore(++model.now, step.then);
    } else if (step.op === 'end') {
      for (const { action, finish } of open.splice(step.of % (open.length || 1), 1)) {
        actions.push({ ...action, op: 'wait' });
        finish?.();
      }
    } else if (step.op === 'sync') {
      const { isLegacy } = step;
      const isSplit = step.isSplit && step !== last;
      // A legacy wait transitions at the wait, whose hazards cannot be known at the set.
      const barriers = expressible(step, step === last).map((each) =>
        isSplit && (isLegacy || !setsTransition) ? { ...each, transitions: false } : each,
      );
      hazards = model.transitionHazards(barriers, isSplit);
      if (hazards.length > 0 && step !== last) continue;
      const action = {
        op: isSplit ? 'set' : 'barrier',
        id: actions.length,
        isLegacy,
        barriers,
      } as const;
      actions.push(action);
      const finish = model.begin(barriers, isSplit);
      if (isSplit) open.push({ action, finish });
      else finish();
    } else {
      hazards = model.hazardsOf(accessesOf(step));
      if (hazards.length > 0 && step !== last) continue;
      actions.push(step);
      model.access(accessesOf(step));
    }
  }
  return { actions, hazards };
}

export class Stage {
  readonly #buffers: Buffer[];
  readonly #image: Image;
  readonly #pipeline: Pipeline;

  constructor(readonly device: Device) {
    this.#buffers = [0, 1].map(() => makeBuffer(device, { size: 64 }));
    this.#image = makeImage(device, { extent: { width: 1, height: 1 }, arrayLayers: 2 });
    this.#pipeline = device.createComputePipeline({ code: shader('copy.comp') });
    run(device, (cmd) => transition(cmd, this.#image, 'undefined', 'general'));
  }

  /** Throws what the library throws. */
  async perform(actions: Action[]) {
    const { device } = this;
    const made: { destroy(): void }[] = [];
    const keep = <T extends { destroy(): void }>(object: T) => (made.push(object), object);
    const events = actions.map(({ op }) => op === 'set' && keep(device.createEvent()));
    let primary = keep(begun(device));
    let cmd = primary;
    let wait: never[] = [];
    const submit = (signal: never[]) => {
      cmd.end();
      if (cmd !== primary) {
        primary.executeCommands([cmd]);
        primary.end();
      }
      return device.queue.submit([primary], { wait, signal });
    };
    try {
      for (const action of actions) {
        if (action.op !== 'cut') {
          if ('range' in action) this.#work(cmd, action, keep);
          else this.#synchronize(cmd, action, wrong(events[action.id]));
          continue;
        }
        const semaphore = ['go on', 'secondary', 'see'].includes(action.then)
          ? null
          : keep(device.createSemaphore());
        const submission = submit(semaphore ? [wrong(semaphore)] : []);
        if (action.then === 'see') submission.waitSync();
        wait = semaphore ? [wrong({ semaphore, stageMask: action.then })] : [];
        primary = keep(begun(device));
        cmd = action.then === 'secondary' ? keep(begun(device, { level: 'secondary' })) : primary;
      }
      submit([]);
    } finally {
      await device.waitIdle();
      for (const object of made.reverse()) object.destroy();
    }
  }

  #work(
    cmd: CommandBuffer,
    { op, range: { resource, start, end } }: Work,
    keep: <T extends { destroy(): void }>(object: T) => T,
  ) {
    const [buffer, other] = [this.#buffers[resource], this.#buffers[1 - resource]];
    const size = end - start;
    const layers = { baseArrayLayer: start, layerCount: size };
    if (op === 'fill') cmd.fillBuffer(buffer, start, size, 1);
    else if (op === 'copy')
      cmd.copyBuffer(buffer, other, [{ srcOffset: start, dstOffset: start, size }]);
    else if (op === 'clear')
      cmd.clearColorImage(this.#image, 'general', { float32: [1, 1, 1, 1] }, [layers]);
    else if (op === 'download')
      cmd.copyImageToBuffer(this.#image, 'general', this.#buffers[0], [
        { bufferOffset: start * 4, imageSubresource: layers },
      ]);
    else {
      cmd.bindPipeline(this.#pipeline);
      cmd.bindDescriptorSets(0, [
        keep(
          this.#pipeline.createDescriptorSet(0, [
            { buffer, offset: start, size },
            { buffer: other, offset: start, size },
          ]),
        ),
      ]);
      cmd.dispatch(size / 4);
    }
  }

  #target(range: Range | null, transitions: boolean) {
    if (!range) return ['memoryBarriers', {}] as const;
    const { resource, start, end } = range;
    if (resource !== IMAGE)
      return [
        'bufferMemoryBarriers',
        { buffer: this.#buffers[resource], offset: start, size: end - start },
      ] as const;
    const subresourceRange = { baseArrayLayer: start, layerCount: end - start };
    return [
      'imageMemoryBarriers',
      {
        image: this.#image,
        subresourceRange,
        oldLayout: transitions ? 'undefined' : 'general',
        newLayout: 'general',
      },
    ] as const;
  }

  #synchronize(
    cmd: CommandBuffer,
    { op, isLegacy, barriers }: Action & { id: number },
    event: never,
  ) {
    const info: Record<string, unknown> = {};
    for (const { range, transitions, srcStageMask, dstStageMask, ...accesses } of barriers) {
      const [list, fields] = this.#target(range, transitions);
      const stages = { srcStageMask, dstStageMask };
      info[list] = [
        ...((info[list] ?? []) as object[]),
        { ...fields, ...accesses, ...(isLegacy ? {} : stages) },
      ];
      if (isLegacy) Object.assign(info, stages);
    }
    if (op === 'barrier') cmd[isLegacy ? 'pipelineBarrier' : 'pipelineBarrier2'](wrong(info));
    else if (!isLegacy && op === 'set') cmd.setEvent2(event, info);
    else if (!isLegacy) cmd.waitEvents2([event], [info]);
    else if (op === 'set') cmd.setEvent(event, wrong(info.srcStageMask));
    else cmd.waitEvents([event], wrong(info));
  }
}
