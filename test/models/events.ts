// The rules of events, decided by looking back over everything that has happened.
import {
  chains,
  type Edge,
  EVERYTHING,
  firstScope,
  namedStages,
  type Scope,
  secondScope,
} from './chains.js';

export type Pair = [src: string, dst: string];
export type Command =
  | { op: 'set'; event: number; stage: string }
  | { op: 'set2'; event: number; pairs: Pair[] }
  | { op: 'reset' | 'reset2'; event: number; stage: string }
  | { op: 'wait'; events: number[]; src: string[]; dst: string }
  | { op: 'wait2'; events: number[]; dependencies: Pair[][] }
  | { op: 'barrier' | 'barrier2'; pairs: Pair[] };

type DeviceSignal = { queue: number; first: Scope } & (
  { kind: 'set'; stage: string } | { kind: 'set2'; pairs: Pair[] }
);
export type Signal = DeviceSignal | { kind: 'host' } | null;
const HOST: Signal = { kind: 'host' };

interface Happening {
  event: number;
  queue: number;
  at: number;
}

export class EventModel {
  now = 0;
  /** By queue. */
  seen = [0, 0];
  edges: (Edge & { queue: number })[] = [];
  uses: Happening[] = [];
  waits: (Happening & { isLegacy: boolean; stages: string[] })[] = [];
  /** With the states that the event could have just before. */
  changes: (Happening & { signal: Signal; before: Signal[] })[] = [];
  /** By event: the signals that it may have once all submitted work is done. */
  states: Signal[][] = [[null], [null], [null]];
  lastHostChange = [0, 0, 0];
  /** Whether a reset has followed a wait by other means than a stage that both name. */
  hasIndirectReset = false;

  copy() {
    const fields = Object.entries(this).map(([name, value]) => [
      name,
      Array.isArray(value) ? [...(value as unknown[])] : (value as unknown),
    ]);
    return Object.assign(new EventModel(), Object.fromEntries(fields)) as EventModel;
  }

  pending<T extends Happening>(list: T[], event: number) {
    return list.filter((each) => each.event === event && each.at > this.seen[each.queue]);
  }

  signalOf(event: number) {
    return this.states[event].length === 1 ? this.states[event][0] : null;
  }

  waitForSemaphore(queue: number, signalledAt: number, stage: string) {
    this.edges.push({
      queue,
      first: { at: signalledAt, stages: EVERYTHING },
      second: { at: ++this.now, stages: secondScope(stage) },
    });
  }

  /** Gives the rules that the call breaks; if there are none, it takes effect. */
  host(event: number, signal: 'set' | 'reset') {
    const waits = this.pending(this.waits, event);
    if (waits.length > 0)
      return waits.map(({ isLegacy }) =>
        signal === 'set' ? '09543' : isLegacy ? '03821' : '03822',
      );
    const pending = this.pending(this.changes, event);
    const own = signal === 'set' ? HOST : null;
    // The call may fall before any of the pending changes, or after them all.
    const outcomes = [...pending.map(({ before }) => before), this.states[event]].flatMap(
      (states, position) =>
        states.map((state) =>
          [own, ...pending.slice(position).map((change) => change.signal)].reduce(changed, state),
        ),
    );
    this.states[event] = [...new Set(outcomes)];
    this.lastHostChange[event] = ++this.now;
    return [];
  }

  /** Gives the rules that the first faulty command breaks, after which the model is of no use. */
  run(queue: number, commands: Command[]) {
    for (const command of commands) {
      const events =
        'events' in command ? command.events : 'event' in command ? [command.event] : [];
      const isShared = events.some((event) =>
        this.pending(this.uses, event).some((use) => use.queue !== queue),
      );
      const at = ++this.now;
      const faults = [...(isShared ? ['03867'] : []), ...this.#apply(queue, at, command)];
      if (faults.length > 0) return faults;
      this.uses.push(...events.map((event) => ({ event, queue, at })));
    }
    return [];
  }

  #apply(queue: number, at: number, command: Command): string[] {
    switch (command.op) {
      case 'set':
        return this.#change(command.event, queue, at, {
          kind: 'set',
          stage: command.stage,
          queue,
          first: { at, stages: firstScope(command.stage) },
        });
      case 'set2': {
        const first = { at, stages: command.pairs.flatMap(([src]) => firstScope(src)) };
        return this.#change(command.event, queue, at, {
          kind: 'set2',
          pairs: command.pairs,
          queue,
          first,
        });
      }
      case 'reset':
      case 'reset2': {
        const edges = this.edges.filter((edge) => edge.queue === queue);
        const codes = command.op === 'reset' ? ['03835', '03834'] : ['03832', '03831'];
        const isNamedBy = ({ stages }: Scope) =>
          namedStages(command.stage).some((stage) => stages.includes(stage));
        this.hasIndirectReset ||= !this.pending(this.waits, command.event).every(isNamedBy);
        const unordered = this.pending(this.waits, command.event).filter(
          (wait) => !chains(edges, wait, { at, stages: firstScope(command.stage) }),
        );
        return [
          ...unordered.map(({ isLegacy }) => codes[Number(isLegacy)]),
          ...this.#change(command.event, queue, at, null),
        ];
      }
      case 'wait': {
        const signals = command.events.map((event) => this.signalOf(event));
        const stages = new Set(
          signals.map((signal) => (signal?.kind === 'set' ? signal.stage : signal?.kind)),
        );
        return [
          ...(stages.size === new Set(command.src).size &&
          command.src.every((stage) => stages.has(stage))
            ? []
            : ['01158']),
          ...(stages.has('set2') ? ['03847'] : []),
          ...command.events.flatMap((event) =>
            this.#wait(event, queue, at, secondScope(command.dst), true),
          ),
        ];
      }
      case 'wait2':
        return command.events.flatMap((event, index) => {
          const pairs = command.dependencies[index];
          return [
            ...pairingFaults(this.signalOf(event), pairs),
            ...this.#wait(
              event,
              queue,
              at,
              pairs.flatMap(([, dst]) => secondScope(dst)),
              false,
            ),
          ];
        });
      default:
        for (const [src, dst] of command.pairs)
          this.edges.push({
            queue,
            first: { at, stages: firstScope(src) },
            second: { at, stages: secondScope(dst) },
          });
        return [];
    }
  }

  #change(event: number, queue: number, at: number, signal: Signal) {
    this.changes.push({ event, queue, at, signal, before: this.states[event] });
    this.states[event] = [...new Set(this.states[event].map((state) => changed(state, signal)))];
    return [];
  }

  #wait(event: number, queue: number, at: number, stages: string[], isLegacy: boolean) {
    const signal = this.signalOf(event);
    this.waits.push({ event, queue, at, isLegacy, stages: [...stages, 'loose'] });
    if (!signal || signal.kind === 'host') return [];
    this.edges.push({ queue, first: signal.first, second: { at, stages } });
    return signal.queue === queue ? [] : ['EVENT_CROSS_QUEUE'];
  }
}

/** A set of a signalled event does nothing. */
function changed(state: Signal, signal: Signal) {
  return signal && (state ?? signal);
}

function pairingFaults(signal: Signal, pairs: Pair[]) {
  const isFromHost = pairs.every(([src]) => src === 'host' || src === 'none');
  if (!signal) return [isFromHost && pairs.some(([src]) => src === 'host') ? '03840' : '03841'];
  if (signal.kind === 'host') return isFromHost ? [] : ['03839'];
  if (signal.kind === 'set') return ['03837'];
  return JSON.stringify(signal.pairs) === JSON.stringify(pairs) ? [] : ['10788'];
}
