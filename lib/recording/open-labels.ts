/** Counts a recording's open labels. A primary may close those of an earlier one, and go below 0. */
export class OpenLabels {
  #count = 0;

  get hasAny(): boolean {
    return this.#count > 0;
  }

  open(): void {
    this.#count++;
  }

  close(): void {
    this.#count--;
  }

  reset(): void {
    this.#count = 0;
  }
}
