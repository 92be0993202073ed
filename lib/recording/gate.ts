/** Which calls a command buffer takes right now, kept as `Mode` bits so that one AND decides. */
import { Mode } from '../tape/calls.js';

const PLACE = Mode.Inside | Mode.Outside | Mode.Suspended | Mode.OnlySecondaries;

export class Gate {
  readonly #fixed: number;
  #mode: number;
  /** The OR of `forbidden` over all calls so far. */
  #callKinds = 0;

  /** `fixed` has the modes that follow from the device, the queue family and the level. */
  constructor(fixed: number) {
    this.#fixed = fixed;
    this.#mode = fixed | Mode.NotRecording;
  }

  get mode(): number {
    return this.#mode;
  }

  /** Whether an action or synchronization command has been recorded. */
  get hasWork(): boolean {
    return (this.#callKinds & Mode.Suspended) !== 0;
  }

  isIn(modes: number): boolean {
    return (this.#mode & modes) !== 0;
  }

  reset(): void {
    this.#mode = this.#fixed;
    this.#callKinds = 0;
  }

  close(): void {
    this.#mode |= Mode.NotRecording;
  }

  closeForGood(): void {
    this.#mode |= Mode.NotRecording | Mode.Destroyed;
  }

  setPlace(modes: number): void {
    this.#mode = (this.#mode & ~PLACE) | modes;
  }

  setQuery(modes: number): void {
    this.#mode = (this.#mode & ~(Mode.InQuery | Mode.InSubpassQuery)) | modes;
  }

  /** For work that a secondary brings. */
  noteWork(): void {
    this.#callKinds |= Mode.Suspended;
  }

  enter(): void {
    this.#mode |= Mode.Busy;
  }

  /** `forbidden` is that of the call if it was accepted, else 0. */
  leave(forbidden: number): void {
    this.#mode &= ~Mode.Busy;
    this.#callKinds |= forbidden;
  }
}
