/** Turns commands into accesses and dependencies. */
import type { BufferResource, ImageResource } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { type Span, spansOf } from '../objects/subresources.js';
import {
  dstUsagesAt,
  firstBufferBarrier,
  firstImageBarrier,
  imageAt,
  isTransfer,
  nextBarrier,
  resourceAt,
  srcUsagesAt,
  stagesAt,
  subresourcesAt,
} from '../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../tape/ops.js';
import type { Tape } from '../tape/tape.js';
import type { Change, EventResource } from '../tracking/event-track.js';
import type { ImageUse } from '../tracking/layouts.js';
import type { Observer } from '../tracking/observer.js';
import { type Clock, laterOf, NO_CLOCK } from '../tracking/reach.js';
import type { ReadGroup } from '../tracking/read-group.js';
import type {
  AttachmentEffects,
  PassTransition,
  SubpassPlan,
  Surface,
  SurfaceUse,
} from '../tracking/subpass-plan.js';
import { Use, WRITES } from '../vulkan/usages.js';
import { AccessMaker, type Cursor } from './access-maker.js';
import {
  type Access,
  type Command,
  PassInstance,
  type Point,
  Role,
  STAGELESS_USAGE,
} from './access.js';
import { globalUsages, rangesAt } from './barrier-parts.js';
import { AccessChecker, type Transition, type Venue } from './checker.js';
import { Write } from './history.js';
import { type Ordering, withPoint } from './ordering.js';
import type { ReadLog } from './read-log.js';
import { rowsPerSubresource } from './rows.js';
import { SubpassOrderings } from './subpass-ordering.js';
import { CommandUses } from './uses.js';

/** What a follower tells its venue besides conflicts, and what it keeps there. */
export interface FollowedVenue extends Venue {
  readonly readLog: ReadLog;
  onSurfaceUse?(image: ImageResource, usages: number): void;
  scopeOf(change: Change): Clock;
  setScope(change: Change, scope: Clock): void;
  /** `clock` has what precedes the set or reset, which `access` stands for. */
  onEventChange(event: EventResource, isSet: boolean, clock: Clock, access: Access): void;
  onDependency(command: Command, dep: number, signal: Change | null, event: Resource | null): void;
}

interface OpenPass {
  readonly instance: PassInstance;
  plan: SubpassPlan;
  readonly orderings: SubpassOrderings | null;
  /** The keys of the surfaces that it has written. */
  readonly written: Set<number>;
  /** Its waits, which also hold back what follows the pass. */
  readonly waits: { tape: Tape; dep: number; clock: Clock }[];
}

export class Follower implements Observer {
  readonly checker: AccessChecker;
  readonly maker: AccessMaker;
  private readonly cursor: Cursor;
  private readonly venue: FollowedVenue;
  private readonly ordering: Ordering;
  private readonly uses: CommandUses;
  private pass: OpenPass | null = null;

  constructor(cursor: Cursor, venue: FollowedVenue, ordering: Ordering) {
    this.cursor = cursor;
    this.venue = venue;
    this.ordering = ordering;
    this.checker = new AccessChecker(venue, ordering);
    this.maker = new AccessMaker(cursor, venue.queue, venue.readLog, ordering, this.checker);
    this.uses = new CommandUses(this.maker, this.checker);
    cursor.time++;
  }

  useBuffer(
    buffer: BufferResource,
    usages: number,
    start: number,
    end: number,
    role = Role.Plain,
  ): void {
    this.uses.add(buffer, usages, start, end, role, null);
  }

  takeReads(group: ReadGroup): boolean {
    return this.maker.setGroupAside(group);
  }

  useImage({ image, usages, spans, box }: ImageUse): void {
    this.uses.addImage(image, usages, spans, Role.Plain, box);
  }

  useAttachments({ writtenColors, blendedColors, depth, stencil }: AttachmentEffects): void {
    const { plan } = this.pass as OpenPass;
    plan.colors.forEach((surface, index) => {
      const write = (writtenColors >> index) & 1 ? Use.colorWrite : 0;
      this.#useSurface(surface, write | ((blendedColors >> index) & 1 ? Use.colorRead : 0));
    });
    this.#useSurface(plan.depth, depth);
    this.#useSurface(plan.stencil, stencil);
  }

  endCommand(): void {
    if (!this.uses.isEmpty) this.uses.judge();
    else if (!this.maker.hasSetAside) return;
    this.maker.tick();
  }

  beginSubpass(plan: SubpassPlan): void {
    this.endCommand();
    const pass = (this.pass ??= this.#openPass(plan));
    const { orderings } = pass;
    pass.plan = plan;
    this.maker.moveTo(pass.instance, plan.index);
    if (orderings) {
      orderings.advance();
      this.checker.ordering = orderings.current;
      for (const each of plan.entering) this.#transitionAttachment(orderings, each);
      orderings.enter();
    }
    this.#useTogether(plan.loads, Role.Load);
  }

  endSubpass(): void {
    this.endCommand();
    const { plan, orderings, written, instance, waits } = this.pass as OpenPass;
    this.#useTogether(plan.resolves, Role.Raster);
    this.#useTogether(
      plan.stores.filter(({ surface, isNone }) => !isNone || written.has(surface.key)),
      Role.Store,
    );
    if (!plan.isLast) return;
    if (orderings) {
      for (const each of plan.leaving) this.#transitionAttachment(orderings, each);
      orderings.leave(this.cursor.time);
      this.maker.tick();
    }
    instance.isOpen = false;
    this.pass = null;
    this.maker.moveTo(null, -1);
    this.checker.ordering = this.ordering;
    for (const { tape, dep, clock } of waits) this.#depend(tape, dep, clock, false, false);
  }

  barrier(dep: number): void {
    this.endCommand();
    const { tape } = this.cursor;
    const { words } = tape;
    const isLegacy = (words[dep + Dep.Traits] & Trait.Legacy) !== 0;
    const shared = isLegacy ? this.checker.ordering.capture(words[dep + Dep.FirstScope]) : null;
    this.venue.onDependency(this.maker.command, dep, null, null);
    this.#depend(tape, dep, shared, true, true);
  }

  set(event: EventResource, change: Change, firstScope: number, dep: number): void {
    this.endCommand();
    const { tape } = this.cursor;
    const { words } = tape;
    const before = this.ordering.capture(firstScope);
    const access = this.maker.newAccess(STAGELESS_USAGE, Role.Plain, null);
    this.venue.onEventChange(event, true, before, access);
    let clock = before;
    if (dep > 0 && words[dep + Dep.ImageCount] > 0) {
      const globalSrc = globalUsages(words, dep, srcUsagesAt);
      const end = dep + words[dep + Dep.Length];
      for (let at = firstImageBarrier(words, dep); at < end; at += Barrier.ImageSize) {
        if (!this.#transitions(tape, at)) continue;
        this.maker.tick();
        const point = this.ordering.addSetTransition(this.cursor.time);
        this.#transitionBarrier(tape, at, before, srcUsagesAt(words, at) | globalSrc, 0, point);
        clock = withPoint(clock, point.klass, point.time);
      }
    }
    while (clock.length <= access.klass) clock.push(0);
    clock[access.klass] = this.cursor.time;
    this.venue.setScope(change, clock);
    this.maker.tick();
  }

  reset(event: EventResource, change: Change, firstScope: number): void {
    this.endCommand();
    const clock = this.ordering.capture(firstScope);
    this.venue.setScope(change, clock);
    this.venue.onEventChange(
      event,
      false,
      clock,
      this.maker.newAccess(STAGELESS_USAGE, Role.Plain, null),
    );
    this.maker.tick();
  }

  wait(
    events: readonly EventResource[],
    signals: readonly Change[],
    dep: number,
    makesTransitions: boolean,
  ): void {
    this.endCommand();
    const { tape } = this.cursor;
    let clock = NO_CLOCK;
    let latest = 0;
    for (let index = 0; index < signals.length; index++) {
      const scope = this.venue.scopeOf(signals[index]);
      clock = index === 0 ? scope : laterOf(clock, scope);
      if (signals[index].time > signals[latest].time) latest = index;
    }
    this.venue.onDependency(this.maker.command, dep, signals[latest], events[latest]);
    this.#depend(tape, dep, clock, makesTransitions, false);
    if (this.pass?.orderings) this.pass.waits.push({ tape, dep, clock });
  }

  get isInPass(): boolean {
    return this.pass !== null;
  }

  #openPass(plan: SubpassPlan): OpenPass {
    const instance = new PassInstance();
    const orderings =
      plan.edges &&
      new SubpassOrderings(this.ordering, instance, plan.edges, this.venue.creditsRenderPasses);
    return { instance, plan, orderings, written: new Set(), waits: [] };
  }

  #useSurface(surface: Surface | undefined, usages: number, role = Role.Raster): void {
    if (!surface || usages === 0) return;
    if (usages & WRITES) this.pass?.written.add(surface.key);
    this.venue.onSurfaceUse?.(surface.image, usages);
    this.uses.addImage(surface.image, usages, surface.spans, role, null);
  }

  #useTogether(uses: readonly SurfaceUse[], role: Role): void {
    for (const { surface, usages } of uses) this.#useSurface(surface, usages, role);
    this.endCommand();
  }

  #transitionAttachment(orderings: SubpassOrderings, transition: PassTransition): void {
    const clock = orderings.clockBefore(transition);
    const point = orderings.place(transition, this.cursor.time);
    const access = this.maker.newAccess(STAGELESS_USAGE, Role.Transition, null);
    const write = new Write(access, { point, next: null }, 0, access.turn, null);
    this.#transition(transition.image, transition.spans, { write, clock, srcUsages: 0 });
    this.maker.tick();
  }

  /** An acquire repeats a transition that its release has made. */
  #transitions(tape: Tape, at: number): boolean {
    const { words } = tape;
    if (words[at + Barrier.OldLayout] === words[at + Barrier.NewLayout]) return false;
    const from = words[at + Barrier.SrcFamily];
    return !isTransfer(tape, at) || from === this.cursor.family || from < 0;
  }

  #transitionBarrier(
    tape: Tape,
    at: number,
    clock: Clock,
    srcUsages: number,
    dstUsages: number,
    point: Point,
  ): void {
    const image = imageAt(tape, at);
    const access = this.maker.newAccess(STAGELESS_USAGE, Role.Plain, null);
    const write = new Write(access, { point, next: null }, dstUsages, access.turn, null);
    const spans = spansOf(image.data, subresourcesAt(tape, at));
    this.#transition(image, spans, { write, clock, srcUsages });
  }

  #transition(image: ImageResource, spans: readonly Span[], transition: Transition): void {
    const rows = rowsPerSubresource(image);
    for (const { start, end } of spans)
      this.checker.transition(image, start * rows, end * rows, transition);
  }

  /**
   * With a `shared` clock, one execution dependency spans all the barriers. Without, each has its
   * own. Either way they do not chain with each other, so all clocks are captured first.
   */
  #depend(
    tape: Tape,
    dep: number,
    shared: Clock | null,
    makesTransitions: boolean,
    isPipelineBarrier: boolean,
  ): void {
    const { words } = tape;
    const { ordering } = this.checker;
    const pass = this.pass?.orderings ? this.pass : null;
    // An event was set before the pass, so it takes the queue's writes and not the subpass's.
    const source = pass?.orderings && !isPipelineBarrier ? pass.orderings.entry : ordering;
    const ownSubpass = pass && isPipelineBarrier ? pass.plan.index : -1;
    const { queue } = this.venue;
    const buffers = firstBufferBarrier(words, dep);
    const images = firstImageBarrier(words, dep);
    const first = dep + Dep.HeadSize;
    const last = dep + words[dep + Dep.Length];
    // Within one dependency, a transition lies between the halves of the global barriers too.
    const globalSrc = shared ? globalUsages(words, dep, srcUsagesAt) : 0;
    const globalDst = shared ? globalUsages(words, dep, dstUsagesAt) : 0;
    const clocks: Clock[] = [];
    if (shared) ordering.reach.extend(shared, words[dep + Dep.SecondScope]);
    else
      for (let at = first; at < last; at = nextBarrier(words, dep, at))
        clocks.push(ordering.capture(stagesAt(words, at + Barrier.SrcStage).first));

    for (let at = first, index = 0; at < last; at = nextBarrier(words, dep, at), index++) {
      const clock = shared ?? clocks[index];
      const second = shared
        ? words[dep + Dep.SecondScope]
        : stagesAt(words, at + Barrier.DstStage).second;
      const srcUsages = srcUsagesAt(words, at);
      const dstUsages = dstUsagesAt(words, at);
      if (at < buffers) {
        ordering.makeVisible(source.makeAvailable(clock, srcUsages), second, dstUsages);
        continue;
      }
      if (!shared) ordering.reach.extend(clock, second);
      this.maker.tick();
      const { time } = this.cursor;
      const point = pass
        ? ordering.addShowingPoint(second, dstUsages, time, pass.instance)
        : ordering.addPoint(second, time);
      if (at >= images && makesTransitions && this.#transitions(tape, at)) {
        this.#transitionBarrier(
          tape,
          at,
          clock,
          srcUsages | globalSrc,
          dstUsages | globalDst,
          point,
        );
        continue;
      }
      const { turn } = this.maker;
      for (const { start, end } of rangesAt(tape, at, at >= images)) {
        const barrier = { queue, turn, start, end, srcUsages, dstUsages, clock, point, ownSubpass };
        this.checker.barrier(resourceAt(tape, at), barrier);
      }
    }
    this.maker.tick();
  }
}
