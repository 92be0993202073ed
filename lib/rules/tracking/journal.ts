/** A place for state that a refused call must leave as it was. */
export interface Cell<T> {
  value: T;
}

/** Changes made in place, with what it takes to undo them. */
export class Journal {
  /** A cell, its old value, the next cell... */
  #entries: unknown[] = [];
  #afterCommit: (() => void)[] = [];
  #isEmpty = true;

  set<T>(cell: Cell<T>, value: T): void {
    if (cell.value === value) return;
    this.#entries.push(cell, cell.value);
    this.#isEmpty = false;
    cell.value = value;
  }

  /** For effects that cannot be undone. */
  onCommit(effect: () => void): void {
    this.#afterCommit.push(effect);
    this.#isEmpty = false;
  }

  commit(): void {
    if (this.#isEmpty) return;
    const effects = this.#afterCommit;
    this.#clear();
    for (const effect of effects) effect();
  }

  rollback(): void {
    for (let i = this.#entries.length - 2; i >= 0; i -= 2) {
      (this.#entries[i] as Cell<unknown>).value = this.#entries[i + 1];
    }
    this.#clear();
  }

  #clear(): void {
    this.#entries = [];
    this.#afterCommit = [];
    this.#isEmpty = true;
  }
}
