/**
 * Finds what a finished recording lacks. It is followed as the hazard tracker would follow it, and
 * each race that turns up becomes a need, which from then on counts as met.
 */
import type { Cell } from '../base/journal.js';
import type { RangeMap } from '../base/range-map.js';
import { ImageLayouts } from '../generated/enums.js';
import { Access, Role, STAGELESS_USAGE } from '../hazards/access.js';
import type { Conflict } from '../hazards/checker.js';
import { type FollowedVenue, Follower } from '../hazards/follower.js';
import { Write } from '../hazards/history.js';
import { Ordering } from '../hazards/ordering.js';
import { ReadLog } from '../hazards/read-log.js';
import { refuseHazard } from '../hazards/report.js';
import { rowsPerSubresource } from '../hazards/rows.js';
import { type BufferResource, IMAGE, type ImageResource } from '../objects/kinds.js';
import { QueueClock } from '../objects/queue-clock.js';
import type { Resource } from '../objects/resource.js';
import { Calls } from '../tape/calls.js';
import type { Tape } from '../tape/tape.js';
import type { Change, EventResource } from '../tracking/event-track.js';
import type { ImageUse } from '../tracking/layouts.js';
import { type Clock, NO_CLOCK } from '../tracking/reach.js';
import type { ReadGroup } from '../tracking/read-group.js';
import { Tracker, UNKNOWN_LAYOUT } from '../tracking/tracker.js';
import { walkPart } from '../tracking/walk.js';
import { NOT_ATOMIC, WRITES } from '../vulkan/usages.js';
import { Entry } from './entry.js';
import { Grouping } from './grouping.js';
import { Known } from './known.js';
import {
  ANY_STAGE,
  callOf,
  endOfCommand,
  endOfPass,
  isBareState,
  masksOf,
  Need,
  type Placed,
  type Unit,
} from './needs.js';
import {
  meets,
  type Mismatch,
  mismatchesOf,
  otherAspectOf,
  refuseSecondLayout,
} from './subresource-runs.js';
import { Units } from './units.js';

const [OWN_QUEUE, OUTSIDE] = [0, 1].map((index) => new QueueClock(index, 0, 0));
const BEFORE_RECORDING = new Access(
  { queue: OUTSIDE, callId: 0, commandBuffer: '', number: 0, source: undefined },
  STAGELESS_USAGE,
  1,
  0,
  Role.Plain,
  null,
  -1,
  null,
);

const READ_LOG = new ReadLog();

export interface Plan {
  readonly placed: Placed[];
  readonly entry: Entry;
}

export interface PlanOptions {
  readonly family: number;
  readonly canSplit: boolean;
  /** Whether the program's handler decides on races that no barrier can be placed for. */
  readonly leavesRaces: boolean;
}

export function planBarriers(tape: Tape, options: PlanOptions): Plan {
  try {
    return new Planner(tape, options).plan();
  } finally {
    READ_LOG.clear();
  }
}

/** A follower that also tells its planner what is used. */
class UseFollower extends Follower {
  planner!: Planner;

  override useBuffer(buffer: BufferResource, usages: number, start: number, end: number): void {
    this.planner.noteUse(buffer, usages);
    super.useBuffer(
      buffer,
      usages,
      start,
      end,
      this.planner.isGuessing ? Role.Guessed : Role.Plain,
    );
  }

  override takeReads(group: ReadGroup): boolean {
    this.planner.noteUse(group.buffer, group.usages);
    return super.takeReads(group);
  }

  override useImage(use: ImageUse): void {
    if (this.planner.bringToLayout(use)) super.useImage(use);
  }

  override endCommand(): void {
    super.endCommand();
    this.planner.meetNeeds();
  }
}

class Planner implements FollowedVenue {
  readonly queue = OWN_QUEUE;
  readonly journal = null;
  readonly seen = [0, 0];
  readonly readLog = READ_LOG;
  /** The Khronos layer follows only some of what they order, and would report the rest. */
  readonly creditsRenderPasses = false;
  /** Whatever meets this write needs something on entry. */
  readonly firstWrite = new Write(BEFORE_RECORDING, null, 0, 0, null);

  private readonly tape: Tape;
  readonly #options: PlanOptions;
  private readonly tracker: Tracker;
  readonly #ordering = new Ordering();
  readonly #follower: UseFollower;
  readonly #entry = new Entry();
  /** By slot. */
  private readonly known: (Known | undefined)[];
  readonly #grouping: Grouping;
  private readonly units = new Units();
  /** The transitions placed so far, by the access that stands for each. */
  readonly #transitions = new Map<Access, { need: Need; unit: Unit }>();
  /** Of the current unit. */
  readonly #needs: Need[] = [];
  private readonly unmet: Conflict[] = [];
  #transition: Need | null = null;

  constructor(tape: Tape, options: PlanOptions) {
    this.tape = tape;
    this.#options = options;
    this.known = tape.resources.map(() => undefined);
    this.#grouping = new Grouping(options.canSplit);
    this.tracker = new Tracker(options.family, tape);
    this.tracker.placesBarriers = true;
    this.tracker.assumedSets = new Set();
    this.tracker.time = BEFORE_RECORDING.time;
    this.tracker.observer = this.#follower = new UseFollower(this.tracker, this, this.#ordering);
    this.#follower.planner = this;
  }

  plan(): Plan {
    const tracker = this.tracker;
    const { units } = this;
    const { words, length } = this.tape;
    for (let from = 0; from < length;) {
      let last = from;
      if (this.#follower.isInPass) {
        last = endOfPass(words, from, length);
      } else {
        let command = tracker.command;
        for (; last + 1 < length && isBareState(words[last], words[last + 1]); last++) command++;
        units.noteStart(last, command + Number(callOf(words[last]) !== 0), tracker.time);
      }
      const to = endOfCommand(words, last, length);
      walkPart(tracker, from, to);
      if (units.current && !this.#follower.isInPass) this.#endUnit(units.current, to);
      from = to;
    }
    return { placed: this.#grouping.placed, entry: this.#entry };
  }

  /** What a secondary does with buffers may have been guessed by the call that runs it. */
  get isGuessing(): boolean {
    return this.tracker.callId === Calls.executeCommands.id;
  }

  cellOf(resource: Resource): Known {
    const known = this.known[this.tape.slotOf(resource)];
    return known !== undefined && known.unit === this.units.current ? known : this.meet(resource);
  }

  pastOf(): null {
    return null;
  }

  scopeOf(change: Change): Clock {
    return change.scope;
  }

  setScope(change: Change, scope: Clock): void {
    change.scope = scope;
  }

  onEventChange(): void {
    // The order of sets and resets is the program's own affair.
  }

  onDependency(
    _command: unknown,
    _dep: number,
    signal: Change | null,
    event: Resource | null,
  ): void {
    const waitedFor = event as EventResource | null;
    if (waitedFor && signal && this.tracker.assumedSets?.has(signal) && !waitedFor.data.pooled)
      this.#entry.events.add(waitedFor);
  }

  onWrite(resource: Resource, access: Access): void {
    const { footprint } = this.cellOf(resource);
    footprint.changes = true;
    if (!this.#transition) footprint.all |= 1 << access.usage;
  }

  /** A read of what the recording has not written is set aside, and meets nothing. */
  noteUse(resource: Resource, usages: number): void {
    const { footprint } = this.cellOf(resource);
    footprint.all |= usages & ~NOT_ATOMIC;
    if (!footprint.changes) footprint.first |= usages & ~NOT_ATOMIC & ~WRITES;
  }

  onSurfaceUse(image: ImageResource, usages: number): void {
    this.noteUse(image, usages);
  }

  /** Gives false for a use that cannot be meant: one in a bindless array, of a pass's own target. */
  bringToLayout(use: ImageUse): boolean {
    const { image } = use;
    const known = this.cellOf(image);
    const layouts = (known.layouts ??= this.tracker.layoutsOf(image));
    const isThere = use.layout === UNKNOWN_LAYOUT || use.isPlainlyIn(layouts.value);
    if (!isThere && !this.#changeLayout(known, layouts, use)) return false;
    const { uses } = known;
    if (uses.length === 0 || uses[uses.length - 1] !== use) uses.push(use);
    if (use.usages === 0) known.lastAttached = known.unit;
    this.noteUse(image, use.usages);
    return true;
  }

  onConflict(conflict: Conflict): void {
    const { resource, earlier, later } = conflict;
    const known = this.cellOf(resource);
    const unit = known.unit as Unit;
    const transition =
      earlier.usage === STAGELESS_USAGE ? this.#transitions.get(earlier) : undefined;
    if (earlier === BEFORE_RECORDING) {
      if (!this.#transition) known.footprint.first |= 1 << later.usage;
    } else if (this.#transition) {
      this.#followWith(this.#transition, earlier, transition);
    } else if (transition) {
      // The barrier that makes a transition shows it to every later use.
      transition.need.dst |= 1 << later.usage;
      if (!transition.need.later) transition.need.nameLater(later);
      this.unmet.push(conflict);
    } else if (earlier.time < unit.time) {
      this.#addNeed(known, conflict);
      this.unmet.push(conflict);
    } else if (later.pass && earlier.pass === later.pass && !this.#isLeftAlone(conflict)) {
      refuseHazard(conflict, []);
    }
  }

  /** Tells the model of the barriers that the last command has been found to need. */
  meetNeeds(): void {
    if (this.unmet.length === 0) return;
    const { checker } = this.#follower;
    for (const { resource, start, end, earlier, later } of this.unmet) {
      if (earlier.isWrite && later.usage !== STAGELESS_USAGE)
        checker.show(resource, start, end, earlier, later.usage);
      if (earlier.usage === STAGELESS_USAGE) continue;
      const { second } = masksOf(1 << later.usage).stage;
      this.#ordering.reach.extendClass(earlier.klass, earlier.time, second);
    }
    while (this.unmet.length > 0) this.unmet.pop();
  }

  #isLeftAlone({ earlier, later }: Conflict): boolean {
    const { id } = Calls.executeCommands;
    return (
      this.#options.leavesRaces || earlier.command.callId === id || later.command.callId === id
    );
  }

  /** At its first use in a unit. */
  private meet(resource: Resource): Known {
    const known = (this.known[this.tape.slotOf(resource)] ??= new Known(
      this.#entry.footprintOf(resource),
    ));
    known.unit = this.units.current ?? this.units.begin();
    known.need = null;
    while (known.uses.length > 0) known.uses.pop();
    return known;
  }

  #endUnit(unit: Unit, position: number): void {
    const needs = this.#needs;
    this.units.end(unit, position, this.tracker.command);
    if (needs.length > 0) this.#grouping.add(unit, needs);
    while (needs.length > 0) needs.pop();
  }

  #addNeed(known: Known, conflict: Conflict): void {
    const { resource, earlier, later } = conflict;
    const rows = resource.is(IMAGE) ? rowsPerSubresource(resource) : 1;
    const [start, end] = [Math.floor(conflict.start / rows), Math.ceil(conflict.end / rows)];
    const producer = this.units.at(earlier.time);
    let need = known.need;
    const joins =
      need &&
      (need.producer === producer
        ? !resource.is(IMAGE) || (need.start <= end && start <= need.end)
        : need.src === 1 << earlier.usage && need.start <= end && start <= need.end);
    if (!need || !joins) {
      need = new Need(resource, start, end, producer, null);
      need.nameEarlier(earlier);
      need.nameLater(later);
      known.need = need;
      this.#needs.push(need);
    }
    if (producer.index > need.producer.index) {
      need.producer = producer;
      need.nameEarlier(earlier);
    }
    need.start = Math.min(need.start, start);
    need.end = Math.max(need.end, end);
    need.src |= 1 << earlier.usage;
    need.dst |= 1 << later.usage;
  }

  #changeLayout(known: Known, layouts: Cell<RangeMap<number>>, use: ImageUse): boolean {
    const { image } = use;
    const mismatches = mismatchesOf(layouts.value, use);
    for (const mismatch of mismatches) {
      const rival =
        mismatch.from !== UNKNOWN_LAYOUT && known.uses.some((each) => meets(each, mismatch));
      if (rival && use.isOptional) return false;
      if (rival) refuseSecondLayout(use, mismatch);
    }
    for (const mismatch of mismatches) {
      const { start, end, from } = mismatch;
      const other = otherAspectOf(image, mismatch);
      const discards = use.overwrites && !other;
      for (const part of other ? [mismatch, other] : [mismatch])
        layouts.value = layouts.value.with(part.start, part.end, use.layout);
      if (from === UNKNOWN_LAYOUT)
        known.footprint.layouts.push({ start, end, layout: use.layout, discards });
      else this.#placeTransition(known, use, mismatch, discards ? ImageLayouts.undefined : from);
    }
    return true;
  }

  #placeTransition(known: Known, use: ImageUse, mismatch: Mismatch, from: number): void {
    const { image, layout } = use;
    const unit = known.unit as Unit;
    if (unit.index === 0) refuseSecondLayout(use, mismatch);
    const attached =
      known.lastAttached === unit ? this.units.all[unit.index - 1] : known.lastAttached;
    const need = new Need(image, mismatch.start, mismatch.end, attached ?? this.units.all[0], {
      from,
      to: layout,
    });
    const access = this.#follower.maker.newAccess(STAGELESS_USAGE, Role.Plain, null);
    const write = new Write(access, null, 0, access.turn, null);
    const rows = rowsPerSubresource(image);
    const other = otherAspectOf(image, mismatch);
    this.#transition = need;
    for (const { start, end } of other ? [mismatch, other] : [mismatch])
      this.#follower.checker.transition(image, start * rows, end * rows, {
        write,
        clock: NO_CLOCK,
        srcUsages: 0,
        meetsAll: true,
      });
    this.#transition = null;
    this.#follower.maker.tick();
    if (need.producer === unit) refuseSecondLayout(use, mismatch);
    // With no access to chain with, it follows the barrier on entry only if that holds back all.
    if (need.src === 0) known.footprint.first |= ANY_STAGE;
    this.#transitions.set(access, { need, unit });
    this.#needs.push(need);
  }

  /** Puts a transition after an access, or after a transition placed before. */
  #followWith(need: Need, earlier: Access, placed: { need: Need; unit: Unit } | undefined): void {
    const producer = placed?.unit ?? this.units.at(earlier.time);
    need.src |= placed ? ANY_STAGE : 1 << earlier.usage;
    if (need.earlier && producer.index < need.producer.index) return;
    need.nameEarlier(earlier);
    if (producer.index > need.producer.index) need.producer = producer;
  }
}
