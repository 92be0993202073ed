/**
 * All that a run of draws reads of one buffer, where none of them writes any buffer. A walk can
 * mostly judge it at once, by the range that holds all of it; else it judges each read at its draw.
 */
import type { BufferResource } from '../objects/kinds.js';
import { Header } from '../tape/ops.js';
import { checkAccess, isSettled } from './ownership.js';
import type { Step, Tracker } from './tracker.js';

/** Of one read, among the numbers that the groups of a recording share. */
export const enum ReadField {
  Start,
  End,
  CommandAndCall,
  /** The position of the group's next read, or 0. */
  Next,
  Count,
}

export type ReadVisitor = (start: number, end: number, command: number, callId: number) => void;

export class ReadGroup implements Step {
  constructor(
    readonly buffer: BufferResource,
    readonly usages: number,
    private readonly numbers: readonly number[],
    private readonly first: number,
    /** The range that holds all. */
    public start: number,
    public end: number,
  ) {}

  forEach(visit: ReadVisitor): void {
    const { numbers } = this;
    let at = this.first;
    do {
      const [start, end] = [numbers[at + ReadField.Start], numbers[at + ReadField.End]];
      const commandAndCall = numbers[at + ReadField.CommandAndCall];
      if (start < end)
        visit(start, end, commandAndCall >> Header.CallShift, commandAndCall & Header.CallMask);
      at = numbers[at + ReadField.Next];
    } while (at !== 0);
  }

  run(tracker: Tracker): void {
    const { buffer, usages } = this;
    const { observer, command, callId } = tracker;
    if (tracker.queue && !isSettled(tracker, buffer, this.start, this.end)) {
      // A refusal names the command that the tracker stands at.
      this.forEach((start, end, reader, readerCall) => {
        tracker.command = reader;
        tracker.callId = readerCall;
        checkAccess(tracker, buffer, false, start, end);
      });
      tracker.command = command;
      tracker.callId = callId;
    }
    if (observer === null || observer.takeReads(this)) return;
    this.forEach((start, end, reader) => {
      if (reader === command) observer.useBuffer(buffer, usages, start, end);
      else tracker.putOff(reader, { buffer, usages, start, end });
    });
  }
}
