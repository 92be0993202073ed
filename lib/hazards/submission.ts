/** Turns the commands of one submission into accesses and dependencies. */
import { refuseCall } from '../base/errors.js';
import type { BufferResource, ImageResource } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { type Span, spansOf } from '../objects/subresources.js';
import {
  bufferEndAt,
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
import { read64 } from '../tape/tape.js';
import { type Change, type EventResource, Signal } from '../tracking/event-track.js';
import type { Observer } from '../tracking/observer.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Clock, laterOf, NO_CLOCK, timeIn } from '../tracking/reach.js';
import type { Tracker } from '../tracking/tracker.js';
import { STAGELESS } from '../vulkan/scopes.js';
import { NOT_ATOMIC, WRITES } from '../vulkan/usages.js';
import { AccessChecker } from './accesses.js';
import type { Access, Command } from './history.js';
import { firstUsage, type Ordering, STAGELESS_USAGE } from './ordering.js';
import { type Logged, showCommand, suggestionFor } from './report.js';

/** The last set and reset of an event. */
interface EventHistory {
  readonly set: Access | null;
  readonly reset: Access | null;
}

const NO_EVENT_HISTORY: EventHistory = { set: null, reset: null };
let submissions = 0;
let subpasses = 0;

export class SubmissionObserver implements Observer {
  readonly #tracker: Tracker;
  readonly #queue: QueueState;
  readonly #ordering: Ordering;
  readonly #log: Logged[];
  readonly #checker: AccessChecker;
  #command: Command | null = null;
  #commandSerial = -1;
  #subpass = 0;

  constructor(tracker: Tracker, ordering: Ordering, log: Logged[]) {
    this.#tracker = tracker;
    this.#queue = tracker.queue as QueueState;
    this.#ordering = ordering;
    this.#log = log;
    this.#checker = new AccessChecker(tracker, ordering, log, ++submissions);
  }

  useBuffer(buffer: BufferResource, usages: number, start: number, end: number): void {
    this.#use(buffer, usages, start, end, 0);
  }

  useImage(
    image: ImageResource,
    usages: number,
    spans: readonly Span[],
    isAttachment: boolean,
  ): void {
    for (const { start, end } of spans)
      this.#use(image, usages, start, end, isAttachment ? this.#subpass : 0);
  }

  beginSubpass(): void {
    this.#subpass = ++subpasses;
    // One call may end a subpass and begin the next, and those two can race.
    this.#commandSerial = -1;
  }

  barrier(dep: number): void {
    const { words } = this.#tracker.tape;
    const isLegacy = (words[dep + Dep.Traits] & Trait.Legacy) !== 0;
    this.#depend(dep, isLegacy ? this.#ordering.capture(words[dep + Dep.FirstScope]) : null, true);
    this.#remember(dep, null, null);
  }

  set(event: EventResource, change: Change, firstScope: number): void {
    const { words } = this.#tracker.tape;
    let clock: Clock = this.#ordering.capture(firstScope);
    this.#changeEvent(event, true, clock);
    if (change.result === change && change.signal === Signal.Synchronization2) {
      const dep = change.operand;
      const before = clock;
      const globalSrc = globalUsages(words, dep, srcUsagesAt);
      for (
        let at = firstImageBarrier(words, dep);
        at < dep + words[dep + Dep.Length];
        at += Barrier.ImageSize
      ) {
        if (!this.#transitions(at)) continue;
        const point = this.#ordering.addPoint(0, ++this.#tracker.time);
        this.#transition(at, before, srcUsagesAt(words, at) | globalSrc, 0, point);
        clock = withPoint(clock, point.klass, point.time);
      }
    }
    change.scope = withPoint(clock, this.#ordering.stageClass[STAGELESS_USAGE], this.#tracker.time);
  }

  reset(event: EventResource, change: Change, firstScope: number): void {
    change.scope = this.#ordering.capture(firstScope);
    this.#changeEvent(event, false, change.scope);
  }

  wait(
    events: readonly EventResource[],
    signals: readonly Change[],
    dep: number,
    makesTransitions: boolean,
  ): void {
    let clock = NO_CLOCK;
    for (const signal of signals)
      clock = clock === NO_CLOCK ? signal.scope : laterOf(clock, signal.scope);
    this.#depend(dep, clock, makesTransitions);
    const latest =
      signals.length === 1
        ? 0
        : signals.indexOf(signals.reduce((a, b) => (b.time > a.time ? b : a)));
    this.#remember(dep, signals[latest], events[latest]);
  }

  #current(): Command {
    const { tape, command, callId, commandCount } = this.#tracker;
    if (this.#commandSerial !== commandCount || !this.#command) {
      this.#commandSerial = commandCount;
      const source = command < tape.sources.length ? tape.sources[command] : undefined;
      this.#command = {
        queue: this.#queue,
        callId,
        commandBuffer: tape.name,
        number: command,
        source,
      };
    }
    return this.#command;
  }

  #access(usage: number, isWrite: boolean, subpass: number): Access {
    const time = ++this.#tracker.time;
    this.#ordering.noteWork(usage, time, isWrite);
    return { command: this.#current(), usage, time, subpass };
  }

  #use(resource: Resource, usages: number, start: number, end: number, subpass: number): void {
    for (let rest = usages & ~(WRITES | NOT_ATOMIC); rest !== 0; rest &= rest - 1) {
      this.#checker.read(resource, start, end, this.#access(firstUsage(rest), false, subpass));
    }
    for (let rest = usages & WRITES; rest !== 0; rest &= rest - 1) {
      this.#checker.write(resource, start, end, this.#access(firstUsage(rest), true, subpass));
    }
  }

  #remember(dep: number, signal: Change | null, event: Resource | null): void {
    const { tape, time } = this.#tracker;
    this.#log.push({ command: this.#current(), time, tape, dep, signal, event });
  }

  /** An acquire repeats a transition that its release has made. */
  #transitions(at: number): boolean {
    const { tape, family } = this.#tracker;
    const { words } = tape;
    if (words[at + Barrier.OldLayout] === words[at + Barrier.NewLayout]) return false;
    return (
      !isTransfer(tape, at) ||
      words[at + Barrier.SrcFamily] === family ||
      words[at + Barrier.SrcFamily] < 0
    );
  }

  #transition(
    at: number,
    clock: Clock,
    srcUsages: number,
    dstUsages: number,
    point: { klass: number; time: number },
  ): void {
    const { tape } = this.#tracker;
    const image = imageAt(tape, at);
    const access = {
      command: this.#current(),
      usage: STAGELESS_USAGE,
      time: point.time,
      subpass: 0,
    };
    const transition = { access, clock, srcUsages, dstUsages, point };
    this.#ordering.noteWork(STAGELESS_USAGE, point.time, false);
    for (const { start, end } of spansOf(image.data, subresourcesAt(tape, at)))
      this.#checker.transition(image, start, end, transition);
  }

  /**
   * With a `shared` clock, one execution dependency spans all the barriers. Without, each has its
   * own. Either way they do not chain with each other, so all clocks are captured first.
   */
  #depend(dep: number, shared: Clock | null, makesTransitions: boolean): void {
    const { tape } = this.#tracker;
    const { words } = tape;
    const ordering = this.#ordering;
    const buffers = firstBufferBarrier(words, dep);
    const images = firstImageBarrier(words, dep);
    const end = dep + words[dep + Dep.Length];
    // Within one dependency, a transition lies between the halves of the global barriers too.
    const globalSrc = shared ? globalUsages(words, dep, srcUsagesAt) : 0;
    const globalDst = shared ? globalUsages(words, dep, dstUsagesAt) : 0;
    const clocks: Clock[] = [];
    if (shared) ordering.reach.extend(shared, words[dep + Dep.SecondScope]);
    else
      for (let at = dep + Dep.HeadSize; at < end; at = nextBarrier(words, dep, at))
        clocks.push(ordering.capture(stagesAt(words, at + Barrier.SrcStage).first));

    for (
      let at = dep + Dep.HeadSize, index = 0;
      at < end;
      at = nextBarrier(words, dep, at), index++
    ) {
      const clock = shared ?? clocks[index];
      const second = shared
        ? words[dep + Dep.SecondScope]
        : stagesAt(words, at + Barrier.DstStage).second;
      const [srcUsages, dstUsages] = [srcUsagesAt(words, at), dstUsagesAt(words, at)];
      if (at < buffers) {
        ordering.reach.extend(
          ordering.makeVisible(clock, srcUsages, dstUsages),
          second | STAGELESS,
        );
        continue;
      }
      if (!shared) ordering.reach.extend(clock, second);
      const point = ordering.addPoint(second, ++this.#tracker.time);
      if (at >= images && makesTransitions && this.#transitions(at)) {
        this.#transition(at, clock, srcUsages | globalSrc, dstUsages | globalDst, point);
      } else if (at >= images) {
        for (const { start, end: stop } of spansOf(
          imageAt(tape, at).data,
          subresourcesAt(tape, at),
        )) {
          this.#checker.barrier(resourceAt(tape, at), {
            queue: this.#queue,
            start,
            end: stop,
            srcUsages,
            dstUsages,
            clock,
            point,
          });
        }
      } else {
        const start = read64(words, at + Barrier.Offset);
        this.#checker.barrier(resourceAt(tape, at), {
          queue: this.#queue,
          start,
          end: bufferEndAt(tape, at),
          srcUsages,
          dstUsages,
          clock,
          point,
        });
      }
    }
  }

  /** Two resets may race freely; any other pair decides the event's state or its signal. */
  #changeEvent(event: EventResource, isSet: boolean, clock: Clock): void {
    const history = (event.history.value as EventHistory | null) ?? NO_EVENT_HISTORY;
    if (!event.data.pooled) {
      this.#checkOrdered(event, history.set, 'set', clock);
      if (isSet) this.#checkOrdered(event, history.reset, 'reset', clock);
    }
    const access = this.#access(STAGELESS_USAGE, false, 0);
    this.#tracker.journal.set(
      event.history,
      isSet ? { set: access, reset: history.reset } : { set: history.set, reset: access },
    );
  }

  #checkOrdered(event: EventResource, earlier: Access | null, verb: string, clock: Clock): void {
    if (!earlier || earlier.time <= earlier.command.queue.seen) return;
    const ordering = this.#ordering;
    if (ordering.covers(clock, STAGELESS_USAGE, earlier.time)) return;
    if (ordering.hasAcquired && timeIn(clock, ordering.queueClass(this.#queue)) >= earlier.time)
      return;
    // It is no longer pending once isSet() has shown its change.
    if (!event.data.track.pending?.some(({ time }) => time <= earlier.time)) return;
    refuseCall(
      'HAZARD_EVENT_RACE',
      `a race on ${event.name}, which may end up in either state.\n` +
        `  Earlier: ${showCommand(earlier.command)} ${verb}s it.\n` +
        `  Later: ${showCommand(this.#current())}, with no execution dependency on that.\n` +
        "  Record error.suggestion, a barrier from 'all-commands', between them.",
      '',
      suggestionFor(STAGELESS_USAGE, STAGELESS_USAGE),
    );
  }
}

/** What a dependency's global barriers lend to its image barriers. */
function globalUsages(words: Int32Array, dep: number, read: typeof srcUsagesAt): number {
  if (words[dep + Dep.ImageCount] === 0) return 0;
  let usages = 0;
  for (let at = dep + Dep.HeadSize; at < firstBufferBarrier(words, dep); at += Barrier.MemorySize)
    usages |= read(words, at);
  return usages;
}

function withPoint(clock: Clock, klass: number, time: number): Clock {
  const copy = [...clock];
  while (copy.length <= klass) copy.push(0);
  copy[klass] = time;
  return copy;
}
