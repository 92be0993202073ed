/**
 * A queue as objects see it. Time is a device-wide count of checked commands, and a submission's
 * serial is the time at its end.
 */
export class QueueClock {
  /**
   * The newest serial that the program has seen finish. Verdicts depend on this and never on how
   * far the device has really got.
   */
  seen = 0;

  constructor(
    /** Among all queues of the device. */
    readonly index: number,
    readonly family: number,
    readonly indexInFamily: number,
  ) {}

  get name(): string {
    return `queue ${this.indexInFamily} of family ${this.family}`;
  }
}
