/** A place for state that a refused call must leave as it was. */
export interface Cell<T> {
  value: T;
}

/** Changes made in place, with what it takes to undo them. */
export class Journal {
  /** A cell, its old value, the next cell... */
  private readonly entries: unknown[] = [];
  private afterCommit: (() => void)[] = [];
  /** Whether there is anything to commit. */
  isOpen = false;

  set<T>(cell: Cell<T>, value: T): void {
    if (cell.value === value) return;
    this.entries.push(cell, cell.value);
    this.isOpen = true;
    cell.value = value;
  }

  /** For effects that cannot be undone. */
  onCommit(effect: () => void): void {
    this.afterCommit.push(effect);
    this.isOpen = true;
  }

  commit(): void {
    if (!this.isOpen) return;
    const effects = this.afterCommit;
    this.clear();
    for (let i = 0; i < effects.length; i++) effects[i]();
  }

  rollback(): void {
    for (let i = this.entries.length - 2; i >= 0; i -= 2) {
      (this.entries[i] as Cell<unknown>).value = this.entries[i + 1];
    }
    this.clear();
  }

  private clear(): void {
    // Popping keeps the array's room, which a new array or a length of 0 would not.
    while (this.entries.length > 0) this.entries.pop();
    if (this.afterCommit.length > 0) this.afterCommit = [];
    this.isOpen = false;
  }
}
