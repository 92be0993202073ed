// Where the Khronos layer's synchronization validation departs from the spec. Each fault is built
// into a copy of the slow model, and excuses a difference only if that copy gives the layer's verdict.
import {
  type Access,
  type Dependency,
  holds,
  isImplied,
  isIn,
  isWrite,
  type Made,
  MemoryModel,
  screens,
  type Slot,
} from '../models/memory.js';
import { EXTERNAL, PassModel, type Transition, usersOf } from '../models/passes.js';
import type { Action, DrawCall, Rendering } from './actions.js';
import { Referee } from './race-programs.js';

const FAULTS = [
  'sees no blend or depth test',
  'ignores the colour write mask',
  'puts every depth write at the late tests',
  'sees no attachment access in a secondary',
  "never stores with 'none'",
  'keeps rasterization order across subpasses and passes',
  'orders a load or store only within its subpass',
  'gives a transition only direct dependencies',
  "applies a pass's dependencies to just what their subpass touches",
  "takes each of an event's barriers alone",
  'chains a barrier between set and wait into the event',
  "lets one barrier serve another's transition",
  'makes a write visible by order after a read',
  'takes an atomic for a read',
  'forgets a read when the same draw writes',
  'carries visibility on into later subpasses',
  "leaves a transition with no destination stage out of 'all-commands'",
] as const;
type Fault = (typeof FAULTS)[number];

const isFixedFunction = ({ kind }: Made) =>
  kind === 'load' || kind === 'raster' || kind === 'store';
const inSubpass = (slot: Slot, place?: Slot) =>
  slot.pass === place?.pass &&
  (slot.subpass === place?.subpass || slot.subpass === -1 - (place?.subpass ?? NaN));
const areUnconnected = ({ slot: a }: Made, { slot: b }: Made) =>
  a.pass !== undefined &&
  a.pass === b.pass &&
  !(a.pass as PassModel).leadsTo(a.subpass as number, b.subpass as number);

class FaultyMemory extends MemoryModel {
  constructor(readonly has: (fault: Fault) => boolean) {
    super();
    this.joinsScopes = !has("takes each of an event's barriers alone");
    this.isImplied = (earlier, later) => {
      if (
        has('keeps rasterization order across subpasses and passes') &&
        isFixedFunction(earlier) &&
        !areUnconnected(earlier, later) &&
        (later.kind === 'input'
          ? earlier.kind === 'load'
          : isFixedFunction(later) && !(earlier.kind === 'store' && later.kind === 'load'))
      )
        return true;
      const isApart = earlier.slot.subpass !== later.slot.subpass;
      return (
        isImplied(earlier, later) &&
        !(isApart && has('orders a load or store only within its subpass'))
      );
    };
    this.screens = (earlier, between, later) =>
      screens(earlier, between, later) ||
      (has('forgets a read when the same draw writes') &&
        between.slot === earlier.slot &&
        isWrite(between) &&
        !isWrite(earlier)) ||
      this.#screensByRead(earlier, between, later);
  }

  override access(accesses: Parameters<MemoryModel['access']>[0]) {
    if (!this.has('takes an atomic for a read')) return super.access(accesses);
    const kept = accesses.filter((each) => each.kind !== 'atomic' || !isWrite(each));
    super.access(
      kept.map((each) => (each.kind === 'atomic' ? { ...each, kind: undefined } : each)),
    );
  }

  override depend(...[masks, range, first]: Parameters<MemoryModel['depend']>) {
    const isLeftOut = this.has(
      "leaves a transition with no destination stage out of 'all-commands'",
    );
    const stages = first.stages.filter((stage) => !isLeftOut || stage !== 'loose');
    return super.depend(masks, range, { ...first, stages });
  }

  override begin(...[barriers, isShared, isSet]: Parameters<MemoryModel['begin']>) {
    const count = this.dependencies.length;
    const finish = super.begin(barriers, isShared, isSet);
    const made = this.dependencies.slice(count);
    if (!isShared && this.has("lets one barrier serve another's transition")) {
      for (const { before, resource, cells } of this.accesses) {
        if (before?.some((each) => made.includes(each)))
          before.push(...made.filter(({ range }) => holds(range, resource, cells[0])));
      }
    }
    return () => {
      const between = this.dependencies.filter(({ to }) => to && to.index > made[0].from.index);
      for (const each of this.has('chains a barrier between set and wait into the event')
        ? made
        : []) {
        const chains = ({ second }: Dependency) =>
          second?.stages.some((stage) => each.first.stages.includes(stage));
        each.sources.push(...between.filter(chains));
      }
      finish();
    };
  }

  protected override holding(later: Made, cell: number) {
    const isInherited = ({ to, second }: Dependency) =>
      to?.pass !== undefined &&
      to.pass === later.slot.pass &&
      (to.pass as PassModel).leadsTo(to.subpass as number, later.slot.subpass as number) &&
      second?.stages.includes(later.stage);
    const inherits = !later.after && this.has('carries visibility on into later subpasses');
    const holding = [
      ...super.holding(later, cell),
      ...(inherits ? this.dependencies.filter(isInherited) : []),
    ];
    if (!this.has("applies a pass's dependencies to just what their subpass touches"))
      return holding;
    const isOver = ({ to }: Dependency) => to?.pass !== undefined && to.pass !== later.slot.pass;
    const lasting = this.dependencies.filter(
      (each) => !later.after && isOver(each) && each.second?.stages.includes(later.stage),
    );
    return [...holding, ...lasting].filter(
      (each) => !isOver(each) || this.#touches(each, later, cell),
    );
  }

  protected override sourcesOf(dependency: Dependency, later: Made, cell: number) {
    if (!this.has("applies a pass's dependencies to just what their subpass touches"))
      return dependency.sources;
    return dependency.sources.filter(
      (each) =>
        !each.to?.pass ||
        each.to.pass === dependency.to?.pass ||
        each.to.pass === later.slot.pass ||
        this.#touches(each, later, cell),
    );
  }

  #touches({ to }: Dependency, { resource }: Made, cell: number) {
    return this.accesses.some((each) => holds(each, resource, cell) && inSubpass(each.slot, to));
  }

  #screensByRead(earlier: Made, between: Made, later: Made) {
    if (isWrite(between) || isWrite(later) || between.slot.index <= earlier.slot.index)
      return false;
    if (this.has('keeps rasterization order across subpasses and passes'))
      if (isFixedFunction(between) && (isFixedFunction(later) || later.kind === 'input'))
        return true;
    return (
      this.has('makes a write visible by order after a read') &&
      this.chained(this.holding(later, between.cells[0]), later, between.cells[0]).some(
        ({ first }) => isIn(first, between),
      )
    );
  }
}

class FaultyPass extends PassModel {
  constructor(
    readonly memory: FaultyMemory,
    rendering: Rendering,
  ) {
    super(memory, rendering);
  }

  override draw(...[draw, others]: Parameters<PassModel['draw']>) {
    const { has } = this.memory;
    const seen = { ...draw } as DrawCall;
    if (has('ignores the colour write mask') && seen.color === 'none') seen.color = 'write';
    if (has('sees no blend or depth test') && seen.color === 'blend') seen.color = 'write';
    if (has('sees no blend or depth test') && seen.depth === 'test') seen.depth = 'none';
    if (has('puts every depth write at the late tests')) seen.testsEarly = false;
    if (
      has('sees no attachment access in a secondary') &&
      (this.pass as Rendering).style === 'secondary'
    )
      seen.color = seen.depth = 'none';
    super.draw(seen, others);
  }

  protected override access(accesses: Access[]) {
    const isTest = ({ kind, access }: Access) =>
      kind === 'raster' && access === 'depth-stencil-attachment-read';
    super.access(
      accesses.filter((each) => !(isTest(each) && this.memory.has('sees no blend or depth test'))),
    );
  }

  protected override storesWhatIsWritten(attachment: number) {
    return !this.memory.has("never stores with 'none'") && super.storesWhatIsWritten(attachment);
  }

  protected override transitionsInto(index: number): Transition[] {
    if (!this.memory.has('gives a transition only direct dependencies'))
      return super.transitionsInto(index);
    const { attachments, subpasses } = this.pass;
    const dst = index === subpasses.length ? EXTERNAL : index;
    const sources = this.declared.filter((each) => each.dst === index && each.src !== EXTERNAL);
    return attachments.flatMap(({ initialLayout, finalLayout }, attachment) => {
      const users = usersOf(this.pass, attachment);
      const layoutIn = (subpass: number) =>
        subpass === EXTERNAL ? initialLayout : subpasses[subpass].layouts[attachment];
      const to = dst === EXTERNAL ? finalLayout : layoutIn(index);
      const isFresh = users[0] === index || sources.length === 0;
      const from =
        dst === EXTERNAL
          ? users.slice(-1)
          : [...(isFresh ? [EXTERNAL] : []), ...sources.map(({ src }) => src)];
      return from
        .filter((src) => to && layoutIn(src) && layoutIn(src) !== to)
        .map((src): Transition => {
          const isOwn: Transition['isAfter'] = (each) => each.src === src && each.dst === dst;
          return { attachment, isAfter: isOwn, isBefore: isOwn };
        });
    });
  }
}

/** Whether a model's races are what the layer has reported, first of all. */
export function agrees(races: string[][], reported: string[]) {
  return races.length === 0
    ? reported.length === 0
    : races[0].some((kind) => reported.includes(kind));
}

/** The fault that accounts for the layer's reports, if one or several do. */
export function explain(actions: Action[], reported: string[]) {
  const accountsFor = (faults: readonly Fault[]) => {
    const memory = new FaultyMemory((fault) => faults.includes(fault));
    const referee = new Referee(memory, (rendering) => new FaultyPass(memory, rendering));
    for (const action of actions) referee.play(action);
    return agrees(memory.races, reported);
  };
  const alone = FAULTS.find((fault) => accountsFor([fault]));
  if (alone) return alone;
  const pairs = FAULTS.flatMap((one, index) => FAULTS.slice(0, index).map((other) => [one, other]));
  return [FAULTS, ...pairs].some(accountsFor) ? 'several of these at once' : undefined;
}
