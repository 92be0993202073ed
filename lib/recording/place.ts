/** Where a recording stands among render passes: inside one, outside, or in a suspension. */
import type { Inheritance } from '../../binding.js';
import type { Resource } from '../objects/resource.js';
import type { Pass, Suspension } from '../passes/pass.js';
import { Mode } from '../tape/calls.js';
import { ActiveQuery } from './active-query.js';
import type { Gate } from './gate.js';
import type { PassSummary } from './suspension.js';

/** What a secondary that continues a render pass is begun with. */
export interface Continuation {
  readonly pass: Pass;
  readonly native: Inheritance;
  readonly objects: readonly Resource[];
}

export class Place implements PassSummary {
  readonly query: ActiveQuery;
  readonly #gate: Gate;
  #pass: Pass | null = null;
  #suspension: Suspension | null = null;
  #resumes: Suspension | null = null;
  #hasPass = false;
  #continuation: Continuation | null = null;
  #deferredChecks: ((pass: Pass) => void)[] = [];
  #afterPass: (() => void)[] = [];

  constructor(gate: Gate) {
    this.#gate = gate;
    this.query = new ActiveQuery(gate);
  }

  /** The render pass instance that is going on. */
  get pass(): Pass | null {
    return this.#pass;
  }

  get suspension(): Suspension | null {
    return this.#suspension;
  }

  get resumes(): Suspension | null {
    return this.#resumes;
  }

  get hasPass(): boolean {
    return this.#hasPass;
  }

  get hasWork(): boolean {
    return this.#gate.hasWork;
  }

  get continuation(): Continuation | null {
    return this.#continuation;
  }

  reset(continuation: Continuation | null): void {
    this.#continuation = continuation;
    this.query.set(null);
    this.#resumes = null;
    this.#hasPass = false;
    this.#deferredChecks = [];
    this.#afterPass = [];
    this.#move(continuation?.pass ?? null, null);
  }

  enter(pass: Pass, resumes = this.#resumes): void {
    this.#resumes = resumes;
    this.#hasPass = true;
    this.#move(pass, null);
  }

  leave(suspension: Suspension | null): void {
    this.#move(null, suspension);
    for (const record of this.#afterPass.splice(0)) record();
  }

  /** Goes on from where the secondaries that it has just executed leave off. */
  advanceTo({ suspension, resumes, hasPass, hasWork }: PassSummary): void {
    this.#resumes = resumes;
    this.#hasPass = hasPass;
    if (hasWork) this.#gate.noteWork();
    this.#move(this.#pass, suspension);
  }

  /** Records now, or else as soon as the current pass has ended. */
  outsidePass(record: () => void): void {
    if (this.#pass) this.#afterPass.push(record);
    else record();
  }

  /** For a secondary, which learns its attachments only when a primary executes it. */
  deferCheck(check: (pass: Pass) => void): void {
    this.#deferredChecks.push(check);
  }

  runDeferredChecks(pass: Pass): void {
    for (const check of this.#deferredChecks) check(pass);
  }

  #move(pass: Pass | null, suspension: Suspension | null): void {
    this.#pass = pass;
    this.#suspension = suspension;
    const where = pass
      ? Mode.Inside | (pass.onlySecondaries ? Mode.OnlySecondaries : 0)
      : Mode.Outside;
    this.#gate.setPlace(where | (suspension ? Mode.Suspended : 0));
  }
}
