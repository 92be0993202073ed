// Random programs of events, and a player that holds the library's verdicts against the model's.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  type CommandBuffer,
  type Device,
  type Event,
  type Submission,
  type TimelineSemaphore,
  ValidationError,
} from '../../lib/index.js';
import { type Command, EventModel, type Pair } from '../models/events.js';
import { wrong } from '../support/programs.js';

const LEGACY_STAGES = [
  'transfer',
  'compute-shader',
  'vertex-shader',
  'fragment-shader',
  'draw-indirect',
  'top-of-pipe',
  'bottom-of-pipe',
  'all-commands',
];
const stage = fc.constantFrom(...LEGACY_STAGES);
const stage2 = fc.constantFrom(...LEGACY_STAGES, 'copy', 'clear', 'none');
const event = fc.nat(2);
const events = fc.uniqueArray(event, { minLength: 1, maxLength: 2 });
const pairs = fc.array(fc.tuple(stage2, stage2), { minLength: 1, maxLength: 2 });
const op = <Name extends string>(...names: Name[]) => fc.constantFrom(...names);

/** `pair` becomes the wait that suits the events as they then are, or else a set. */
type Wish =
  Command | { op: 'pair'; events: number[]; pairs: Pair[]; stage: string; isLegacy: boolean };

const wish: fc.Arbitrary<Wish> = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.record({ op: op('pair'), events, pairs, stage, isLegacy: fc.boolean() }),
  },
  { weight: 3, arbitrary: fc.record({ op: op('reset', 'reset2'), event, stage }) },
  { weight: 1, arbitrary: fc.record({ op: op('reset2'), event, stage: stage2 }) },
  {
    weight: 2,
    arbitrary: fc.record({ op: op('barrier'), pairs: fc.tuple(fc.tuple(stage, stage)) }),
  },
  { weight: 3, arbitrary: fc.record({ op: op('barrier2'), pairs }) },
  {
    weight: 2,
    arbitrary: fc.oneof(
      fc.record({ op: op('set'), event, stage }),
      fc.record({ op: op('set2'), event, pairs }),
      fc.record({
        op: op('wait'),
        events,
        src: fc.tuple(op('host', ...LEGACY_STAGES)),
        dst: stage,
      }),
      fc.record({
        op: op('wait2'),
        events: fc.tuple(event),
        dependencies: fc.tuple(fc.oneof(pairs, fc.tuple(fc.tuple(op('host'), stage)))),
      }),
    ),
  },
);

/** An inner list is a secondary, and a number picks an earlier command buffer to submit again. */
const primary = fc.array(
  fc.oneof({ weight: 8, arbitrary: wish }, fc.array(wish, { maxLength: 4 })),
  { maxLength: 8 },
);
const step = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      op: op('submit'),
      buffers: fc.array(fc.oneof({ weight: 3, arbitrary: primary }, fc.nat(9)), {
        minLength: 1,
        maxLength: 2,
      }),
      queue: fc.constantFrom(0, 0, 0, 0, 1),
      semaphore: fc.option(fc.record({ of: fc.nat(9), stage }), { freq: 2 }),
      prepares: fc.boolean(),
    }),
  },
  { weight: 2, arbitrary: fc.record({ op: op('set', 'reset'), event }) },
  { weight: 2, arbitrary: fc.record({ op: op('see'), of: fc.nat(9) }) },
);
export const program = fc.array(step, { minLength: 1, maxLength: 10, size: 'max' });
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

function grant(wanted: Wish, model: EventModel): Command {
  if (wanted.op !== 'pair') return wanted;
  const { pairs, stage, isLegacy } = wanted;
  const unset = wanted.events.find((event) => !model.signalOf(event));
  if (unset !== undefined)
    return isLegacy ? { op: 'set', event: unset, stage } : { op: 'set2', event: unset, pairs };
  const signals = wanted.events.map((event) => model.signalOf(event));
  const kinds = new Set(signals.map((signal) => signal?.kind));
  if (kinds.has('set') && kinds.has('set2'))
    return grant({ ...wanted, events: wanted.events.slice(1) }, model);
  if (kinds.has('set') || (isLegacy && !kinds.has('set2'))) {
    return {
      op: 'wait',
      events: wanted.events,
      src: signals.map((signal) => (signal?.kind === 'set' ? signal.stage : 'host')),
      dst: stage,
    };
  }
  return {
    op: 'wait2',
    events: wanted.events,
    dependencies: signals.map((signal) =>
      signal?.kind === 'set2' ? signal.pairs : [['host', stage]],
    ),
  };
}

function refusalOf(call: () => unknown) {
  try {
    call();
    return null;
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return error;
  }
}

export class Player {
  /** How often each verdict was given. */
  readonly tally = new Map<string, number>();
  hasSecondaries = false;
  #model = new EventModel();
  #events: Event[] = [];
  #made: { destroy(): void }[] = [];
  #recorded: { cmd: CommandBuffer; commands: Command[] }[] = [];
  #submitted: { submission: Submission; queue: number; at: number; value: number }[] = [];
  #prepares = false;
  #hasRefusedSubmit = false;
  readonly #timelines: TimelineSemaphore[];
  #value = 0;

  constructor(
    readonly device: Device,
    readonly runs: boolean,
  ) {
    this.#timelines = [0, 1].map(() => device.createSemaphore({ type: 'timeline' }));
  }

  /** The model stops at a fault, but the layer has seen all of a refused recording. */
  get mayHaveIndirectReset() {
    return this.#model.hasIndirectReset || this.#hasRefusedSubmit;
  }

  play(steps: Step[]) {
    this.hasSecondaries = this.#hasRefusedSubmit = false;
    this.#model = new EventModel();
    this.#events = [0, 1, 2].map(() => this.device.createEvent());
    this.#made = [...this.#events];
    this.#recorded = [];
    this.#submitted = [];
    try {
      for (const each of steps) this.#take(each);
    } finally {
      for (const { submission } of this.#submitted) submission.waitSync(20_000);
    }
    this.#events.forEach((event, index) => {
      const possible = this.#model.states[index].map((signal) => signal !== null);
      if (this.runs)
        assert.ok(possible.includes(event.isSet()), `Event ${index} ended in the wrong state`);
    });
    for (const object of this.#made.reverse()) object.destroy();
  }

  #take(step: Step) {
    const model = this.#model;
    if (step.op === 'submit') {
      this.#submit(step);
    } else if (step.op === 'see') {
      const earlier = this.#submitted.at(step.of % this.#submitted.length);
      earlier?.submission.waitSync(20_000);
      if (earlier) model.seen[earlier.queue] = Math.max(model.seen[earlier.queue], earlier.at);
    } else if (
      model
        .pending(model.changes, step.event)
        .every(({ at }) => at > model.lastHostChange[step.event])
    ) {
      // The model places one host call among pending changes, not several.
      this.#compare(
        model.host(step.event, step.op),
        refusalOf(() => this.#events[step.event][step.op]()),
      );
    }
  }

  count(verdict: string) {
    this.tally.set(verdict, (this.tally.get(verdict) ?? 0) + 1);
  }

  #compare(faults: string[], refusal: ValidationError | null) {
    const agreed = refusal
      ? faults.find((code) => refusal.code.endsWith(code))
      : faults.length === 0 && 'accepted';
    assert.ok(
      agreed,
      `The model says [${faults.join()}]; the library says ${refusal ? `${refusal.code}: ${refusal.message}` : 'nothing'}`,
    );
    this.count(agreed);
  }

  #submit(step: Step & { op: 'submit' }) {
    const queue = step.queue % this.device.queues.length;
    const start = this.#model.copy();
    const sameQueue = this.#submitted.filter((each) => each.queue === queue);
    const awaited = step.semaphore && sameQueue.at(step.semaphore.of % sameQueue.length);
    if (awaited && step.semaphore) start.waitForSemaphore(queue, awaited.at, step.semaphore.stage);
    const commands: Command[] = [];
    const after = (more: Command[]) => {
      const model = start.copy();
      return { model, faults: model.run(queue, [...commands, ...more]) };
    };
    this.#prepares = step.prepares;
    const buffers = step.buffers.flatMap((buffer) => {
      const recording =
        typeof buffer === 'number'
          ? this.#recorded.at(buffer % this.#recorded.length)
          : this.#record(buffer, 'primary', after);
      commands.push(...(recording?.commands ?? []));
      if (recording && typeof buffer !== 'number') this.#recorded.push(recording);
      return recording?.cmd ?? [];
    });
    const { model, faults } = after([]);
    const semaphore = this.#timelines[queue];
    const value = ++this.#value;
    const wait = awaited
      ? { semaphore, value: awaited.value, stageMask: wrong(step.semaphore?.stage) }
      : [];
    const refusal = refusalOf(() => {
      const submission = this.device.queues[queue].submit(buffers, {
        wait,
        signal: { semaphore, value },
      });
      this.#submitted.push({ submission, queue, at: ++model.now, value });
      this.#model = model;
    });
    this.#hasRefusedSubmit ||= refusal !== null;
    this.#compare(faults, refusal);
  }

  /** A call that is refused while recording is left out, and must have been a fault. */
  #record(
    wishes: (Wish | Wish[])[],
    level: 'primary' | 'secondary',
    after: (more: Command[]) => { model: EventModel; faults: string[] },
  ) {
    const cmd = this.device.createCommandBuffer({ level });
    const commands: Command[] = [];
    cmd.begin({ simultaneousUse: true });
    for (const each of wishes) {
      const secondary = Array.isArray(each)
        ? this.#record(each, 'secondary', (more) => after([...commands, ...more]))
        : null;
      this.hasSecondaries ||= secondary !== null;
      const added: Command[] = secondary?.commands ?? [grant(each as Wish, after(commands).model)];
      const refusal = refusalOf(() =>
        secondary ? cmd.executeCommands([secondary.cmd]) : this.#encode(cmd, added[0]),
      );
      if (refusal) {
        assert.notDeepEqual(
          after([...commands, ...added]).faults,
          [],
          `Refused too early: ${refusal.message}`,
        );
        this.count('refused while recording');
      } else {
        commands.push(...added);
      }
    }
    cmd.end();
    this.#made.push(cmd);
    return { cmd, commands };
  }

  #dependency(pairs: Pair[]) {
    const info = {
      memoryBarriers: pairs.map(([srcStageMask, dstStageMask]) => ({ srcStageMask, dstStageMask })),
    };
    return wrong(this.#prepares ? this.device.createDependency(wrong(info)) : info);
  }

  #encode(cmd: CommandBuffer, command: Command) {
    const events = this.#events;
    switch (command.op) {
      case 'set':
        return cmd.setEvent(events[command.event], wrong(command.stage));
      case 'set2':
        return cmd.setEvent2(events[command.event], this.#dependency(command.pairs));
      case 'reset':
        return cmd.resetEvent(events[command.event], wrong(command.stage));
      case 'reset2':
        return cmd.resetEvent2(events[command.event], wrong(command.stage));
      case 'wait':
        return cmd.waitEvents(
          command.events.map((event) => events[event]),
          wrong({ srcStageMask: command.src, dstStageMask: command.dst }),
        );
      case 'wait2':
        return cmd.waitEvents2(
          command.events.map((event) => events[event]),
          command.dependencies.map((pairs) => this.#dependency(pairs)),
        );
      case 'barrier':
        return cmd.pipelineBarrier(
          wrong({ srcStageMask: command.pairs[0][0], dstStageMask: command.pairs[0][1] }),
        );
      case 'barrier2':
        return cmd.pipelineBarrier2(this.#dependency(command.pairs));
    }
  }
}
