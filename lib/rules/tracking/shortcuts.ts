/**
 * The commonest way to use an event is set, matching wait, then a reset at a stage of that wait.
 * This follows that pattern in a few integers for each event, and allocates nothing. It never
 * refuses: on anything else it answers false, and the `Tracker` takes the recording over.
 */
import { Dep } from '../ops.js';
import { STAGELESS } from '../scopes.js';
import { applyTransitions, forgetTransitions, hasTransitions } from './layouts.js';
import type { Tracker } from './tracker.js';

const enum State {
  OnEntry,
  Reset,
  SetLegacy,
  Set2,
}

/** The words kept for each slot. */
const enum Field {
  State,
  /** The stage mask of a legacy set, or the position of the dependency. */
  Operand,
  /** The number of the prepared dependency that it was set with, or 0. */
  Prepared,
  /** The stages that some wait so far does not hold back. */
  NotAfterWaits,
  Count,
}

export class Shortcuts {
  /** The events that the commands so far leave set, given that all start unsignalled. */
  setCount = 0;
  #fields = new Int32Array(0);

  clear(slotCount: number): void {
    this.setCount = 0;
    this.#fields.fill(0, 0, slotCount * Field.Count);
  }

  /** The position of the dependency that an event is set with; 0 if there is none. */
  dependencyOf(slot: number): number {
    const at = this.#place(slot);
    return this.#fields[at] === (State.Set2 as number) ? this.#fields[at + Field.Operand] : 0;
  }

  /** For an event that has a dependency. */
  isSetWith(slot: number, prepared: number): boolean {
    return this.#fields[slot * Field.Count + Field.Prepared] === prepared;
  }

  setEvent(slot: number, stageMask: number): void {
    this.#set(this.#place(slot), State.SetLegacy, stageMask, 0);
  }

  setEvent2(tracker: Tracker, slot: number, dep: number, prepared: number): boolean {
    const { words } = tracker.tape;
    if (words[dep + Dep.Flags] !== 0) return false;
    const at = this.#place(slot);
    if (hasTransitions(words, dep)) {
      const state: State = this.#fields[at];
      if (state === State.Reset) applyTransitions(tracker, dep, '');
      else if (state === State.OnEntry) forgetTransitions(tracker, dep);
    }
    this.#set(at, State.Set2, dep, prepared);
    return true;
  }

  resetEvent(slot: number, firstScope: number): boolean {
    const at = this.#place(slot);
    const fields = this.#fields;
    if ((firstScope & ~fields[at + Field.NotAfterWaits]) === 0) return false;
    if (fields[at] > (State.Reset as number)) this.setCount--;
    fields[at] = State.Reset;
    return true;
  }

  /** For a wait, at `op`, whose every element points to the dependency of its set. */
  waitEvents2(words: Int32Array, op: number): void {
    for (let index = 0; index < words[op]; index++) {
      const element = op + 1 + 2 * index;
      this.#wait(words[element], words[Dep.SecondScope - words[element + 1]]);
    }
  }

  waitEvents(tracker: Tracker, op: number): boolean {
    const { words } = tracker.tape;
    const dep = op + 1 + words[op];
    let signalled = 0;
    for (let element = op + 1; element < dep; element++) {
      const at = this.#place(words[element]);
      if (this.#fields[at] !== (State.SetLegacy as number)) return false;
      signalled |= this.#fields[at + Field.Operand];
    }
    if (signalled !== words[dep + Dep.SrcStage]) return false;
    if (hasTransitions(words, dep)) applyTransitions(tracker, dep, '');
    for (let element = op + 1; element < dep; element++)
      this.#wait(words[element], words[dep + Dep.SecondScope]);
    return true;
  }

  #set(at: number, state: State, operand: number, prepared: number): void {
    const fields = this.#fields;
    if (fields[at] > (State.Reset as number)) return;
    fields[at] = state;
    fields[at + Field.Operand] = operand;
    fields[at + Field.Prepared] = prepared;
    this.setCount++;
  }

  #wait(slot: number, secondScope: number): void {
    this.#fields[slot * Field.Count + Field.NotAfterWaits] |= ~(secondScope | STAGELESS);
  }

  #place(slot: number): number {
    const at = slot * Field.Count;
    if (at >= this.#fields.length) this.#grow(at);
    return at;
  }

  #grow(at: number): void {
    const fields = new Int32Array(2 * at + 4 * Field.Count);
    fields.set(this.#fields);
    this.#fields = fields;
  }
}
