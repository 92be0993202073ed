/** Cuts a recording into units as it is followed. */
import type { Unit } from './needs.js';

export class Units {
  readonly all: Unit[] = [];
  /** The one that is being followed, which becomes one at its first use. */
  current: Unit | null = null;
  #position = 0;
  #command = 0;
  #time = 0;

  /** Where the next one would begin. */
  noteStart(position: number, command: number, time: number): void {
    this.#position = position;
    this.#command = command;
    this.#time = time;
  }

  begin(): Unit {
    const unit = {
      index: this.all.length,
      start: this.#position,
      end: 0,
      firstCommand: this.#command,
      lastCommand: 0,
      time: this.#time,
    };
    this.all.push(unit);
    return (this.current = unit);
  }

  end(unit: Unit, position: number, command: number): void {
    unit.end = position;
    unit.lastCommand = command;
    this.current = null;
  }

  /** The one in which an access was made at this time. Mostly that is a recent one. */
  at(time: number): Unit {
    const { all } = this;
    let high = all.length - 1;
    let low = high;
    for (let step = 1; low > 0 && all[low].time > time; step *= 2) {
      high = low - 1;
      low = Math.max(0, low - step);
    }
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (all[middle].time <= time) low = middle;
      else high = middle - 1;
    }
    return all[low];
  }
}
