/** What the last three names stood for. Comparing with them is quicker than a look into a map. */
export class RecentNames<Value> {
  private secondName: string;
  private thirdName: string;
  private second: Value;
  private third: Value;

  constructor(
    private firstName: string,
    private first: Value,
  ) {
    this.secondName = this.thirdName = firstName;
    this.second = this.third = first;
  }

  /** @inline */
  protected find(name: string): Value | undefined {
    if (name === this.firstName) return this.first;
    if (name === this.secondName) return this.second;
    return name === this.thirdName ? this.third : undefined;
  }

  protected add(name: string, value: Value): void {
    this.thirdName = this.secondName;
    this.third = this.second;
    this.secondName = this.firstName;
    this.second = this.first;
    this.firstName = name;
    this.first = value;
  }
}
