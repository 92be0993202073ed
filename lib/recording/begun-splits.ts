/** The split barriers that a command buffer begins, kept to report those that nothing ends. */
import { refuseUnended, type Split } from '../sync/split-barrier.js';

export class BegunSplits {
  #current: Split[] = [];
  /** Left open by earlier recordings; this one is the last chance to end them. */
  #overdue: Split[] = [];

  add(split: Split): void {
    this.#current.push(split);
  }

  reset(): void {
    this.#overdue = [...this.#overdue, ...this.#current].filter((split) => split.isOpen);
    this.#current = [];
  }

  refuseOverdue(): void {
    refuseUnended(
      this.#overdue.splice(0).filter((split) => split.isOpen && split.endedBy === null),
    );
  }
}
