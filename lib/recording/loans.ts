/** What a recording has borrowed from the device's pools, such as events and queries. */
export class Loans {
  #returns: (() => void)[] = [];

  get isEmpty(): boolean {
    return this.#returns.length === 0;
  }

  /** `giveBack` runs once this recording can never run again. */
  add(giveBack: () => void): void {
    this.#returns.push(giveBack);
  }

  /** Forgets the loans, and gives the function that returns them all. */
  take(): () => void {
    const returns = this.#returns;
    this.#returns = [];
    return () => {
      for (const giveBack of returns) giveBack();
    };
  }

  reset(): void {
    if (!this.isEmpty) this.take()();
  }
}
