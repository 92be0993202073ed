/** Writes a tape anew, with the placed dependencies among its commands. */
import type { Site } from '../rules/command-rules.js';
import { appendAsLegacy, legacyStages } from '../rules/lowering.js';
import { nextElement } from '../tape/dependencies.js';
import { Dep, Header, Op } from '../tape/ops.js';
import type { Tape } from '../tape/tape.js';
import { EVENT, type EventResource } from '../tracking/event-track.js';
import { ALL_COMMANDS } from '../vulkan/masks.js';
import { appendDependency, barriersFor, detached, writePipelineBarrier } from './barriers.js';
import { copyOf, copyWords } from './copy-words.js';
import type { Placed } from './needs.js';

/** Tells a trace, which writes to the tape at once. */
export type NoteHalf = (placed: Placed, half: 'set' | 'wait') => void;

interface Begun {
  readonly placed: Placed;
  readonly event: EventResource;
  /** The position of its dependency, or for a legacy event the dependency. */
  dependency: number | Tape;
}

/** Far within the size of one call. */
const EVENTS_PER_CALL = 64;

export class Rewriter {
  readonly #site: Site;
  readonly #tape: Tape;
  readonly #old: Int32Array;
  readonly #hasEvents: boolean;
  readonly #isLegacy: boolean;
  readonly #note: NoteHalf | null;
  /** How far the old words have been copied. */
  #copied = 0;
  /** Where the dependency of each of the program's `setEvent2` has moved to. */
  readonly #moved = new Map<number, number>();

  constructor(site: Site, note: NoteHalf | null) {
    const { tape, owner } = site;
    this.#site = site;
    this.#tape = tape;
    this.#old = copyOf(tape);
    this.#hasEvents = tape.resources.some((resource) => resource.is(EVENT));
    this.#isLegacy = !owner.capabilities.features.synchronization2;
    this.#note = note;
  }

  /** `placed` is in the order of its consumers, and `events` has one for each that is split. */
  rewrite(placed: readonly Placed[], events: readonly EventResource[]): void {
    const tape = this.#tape;
    const begun = placed
      .filter(({ isSplit }) => isSplit)
      .map((each, index): Begun => ({ placed: each, event: events[index], dependency: 0 }));
    const sets = begun.toSorted((a, b) => a.placed.producer.index - b.placed.producer.index);
    let [nextSet, nextWait] = [0, 0];
    tape.length = 0;
    try {
      for (let next = 0; next < placed.length;) {
        const { consumer } = placed[next];
        for (
          ;
          nextSet < sets.length && sets[nextSet].placed.producer.index < consumer.index;
          nextSet++
        ) {
          this.#copyUpTo(sets[nextSet].placed.producer.end);
          this.#set(sets[nextSet]);
        }
        this.#copyUpTo(consumer.start);
        const firstWait = nextWait;
        for (; next < placed.length && placed[next].consumer === consumer; next++) {
          if (placed[next].isSplit) nextWait++;
          else this.#barrier(placed[next]);
        }
        for (let first = firstWait; first < nextWait; first += EVENTS_PER_CALL)
          this.#wait(begun.slice(first, Math.min(nextWait, first + EVENTS_PER_CALL)));
      }
      this.#copyUpTo(this.#old.length);
    } catch (error) {
      tape.words.set(this.#old);
      tape.length = this.#old.length;
      throw error;
    }
  }

  #copyUpTo(end: number): void {
    const old = this.#old;
    const from = this.#copied;
    if (end === from) return;
    const shift = this.#tape.extend(end - from) - from;
    const { words } = this.#tape;
    copyWords(old, from, end, words, from + shift);
    for (let at = from; this.#hasEvents && at < end; at += old[at] >>> Header.LengthShift) {
      const op: Op = old[at] & Header.OpMask;
      if (op === Op.SetEvent2) this.#moved.set(at + 2, at + 2 + shift);
      if (op !== Op.WaitEvents2) continue;
      for (
        let left = old[at + 1], element = at + 2;
        left > 0;
        left--, element = nextElement(old, element)
      ) {
        if (old[element + 1] < 0)
          words[element + 1 + shift] = -(this.#moved.get(-old[element + 1]) as number);
      }
    }
    this.#copied = end;
  }

  #barrier(placed: Placed): void {
    this.#note?.(placed, 'set');
    writePipelineBarrier(this.#site, barriersFor(placed.needs));
    this.#note?.(placed, 'wait');
  }

  #set(begun: Begun): void {
    const tape = this.#tape;
    const barriers = barriersFor(begun.placed.needs);
    const at = tape.op(this.#isLegacy ? Op.SetEvent : Op.SetEvent2, this.#isLegacy ? 2 : 1);
    tape.words[at] = tape.slotOf(begun.event);
    if (this.#isLegacy) {
      const { words } = (begun.dependency = detached(barriers));
      tape.words[at + 1] = legacyStages(
        this.#site,
        words[Dep.SrcStage],
        words[Dep.SrcStage + 1],
        'top-of-pipe',
      ).lo;
    } else {
      begun.dependency = appendDependency(tape, barriers);
      tape.endOp(at);
    }
    this.#note?.(begun.placed, 'set');
  }

  #wait(begun: readonly Begun[]): void {
    const tape = this.#tape;
    const isLegacy = this.#isLegacy;
    const step = isLegacy ? 1 : 2;
    const at = tape.op(isLegacy ? Op.WaitEvents : Op.WaitEvents2, 1 + step * begun.length);
    tape.words[at] = begun.length;
    begun.forEach(({ event, dependency }, index) => {
      tape.words[at + 1 + step * index] = tape.slotOf(event);
      if (typeof dependency === 'number') tape.words[at + 2 + step * index] = -dependency;
    });
    if (isLegacy) {
      appendAsLegacy(
        this.#site,
        begun.map(({ dependency }) => dependency as Tape),
      );
      tape.endOp(at);
    }
    for (const { event, placed } of begun) {
      // 'all-commands' orders the reset after the wait, and holds back nothing that follows.
      const reset = tape.op(isLegacy ? Op.ResetEvent : Op.ResetEvent2, 4);
      const { words } = tape;
      words[reset] = tape.slotOf(event);
      words[reset + 1] = ALL_COMMANDS.lo;
      words[reset + 2] = ALL_COMMANDS.hi;
      words[reset + 3] = ALL_COMMANDS.first;
      this.#note?.(placed, 'wait');
    }
  }
}
