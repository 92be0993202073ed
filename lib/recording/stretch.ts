/** Numbers for the parts of a recording within which a check need not be made again. */
import type { Context } from '../driver/context.js';
import { Mode } from '../tape/calls.js';
import type { Gate } from './gate.js';

/** No two stretches or eras, in any recording, have one number. */
let lastNumber = 0;

export class Stretch {
  /** Like a stretch, but it lasts until the recording ends or something in it is taken back. */
  era = 0;
  /** The modes in which each dispatch or draw is a stretch of its own. */
  private endingModes: number = Mode.StretchEnded;
  private number = 0;
  private destroyCount = -1;

  constructor(
    private readonly gate: Gate,
    private readonly owner: Context,
  ) {}

  /**
   * Names a run of dispatches or draws with only state commands between them. What one of them has
   * checked and noted holds for the others.
   * @inline
   */
  current(): number {
    return (this.gate.mode & this.endingModes) === 0 &&
      this.destroyCount === this.owner.destroyCount
      ? this.number
      : this.start();
  }

  end(): void {
    this.destroyCount = -1;
  }

  /** What the next dispatch or draw touches is checked and noted anew. */
  endEra(): void {
    this.era = ++lastNumber;
    this.end();
  }

  /** The hazard tracker orders each dispatch, but takes a subpass as a whole. */
  reset(notesEachUse: boolean): void {
    this.endingModes = Mode.StretchEnded | (notesEachUse ? Mode.Outside : 0);
    this.endEra();
  }

  private start(): number {
    this.gate.mode &= ~Mode.StretchEnded;
    this.destroyCount = this.owner.destroyCount;
    return (this.number = ++lastNumber);
  }
}
