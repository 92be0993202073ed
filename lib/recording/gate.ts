/** Which calls a command buffer takes right now, kept as `Mode` bits so that one AND decides. */
import { Mode } from '../tape/calls.js';

const PLACE = Mode.Inside | Mode.Outside | Mode.Suspended | Mode.OnlySecondaries;

export class Gate {
  mode: number;
  readonly #fixed: number;

  /** `fixed` has the modes that follow from the device, the queue family and the level. */
  constructor(fixed: number) {
    this.#fixed = fixed;
    this.mode = fixed | Mode.NotRecording;
  }

  get hasWork(): boolean {
    return this.isIn(Mode.HasWork);
  }

  isIn(modes: number): boolean {
    return (this.mode & modes) !== 0;
  }

  reset(): void {
    this.mode = this.#fixed;
  }

  close(): void {
    this.mode |= Mode.NotRecording;
  }

  closeForGood(): void {
    this.mode |= Mode.NotRecording | Mode.Destroyed;
  }

  setPlace(modes: number): void {
    this.mode = (this.mode & ~PLACE) | modes;
  }

  setQuery(modes: number): void {
    this.mode = (this.mode & ~(Mode.InQuery | Mode.InSubpassQuery)) | modes;
  }

  /** For work that a secondary brings. */
  noteWork(): void {
    this.mode |= Mode.HasWork;
  }

  enter(): void {
    this.mode |= Mode.Busy;
  }

  leave(): void {
    this.mode &= ~Mode.Busy;
  }
}
