/** Gathers what draws read of buffers into a `ReadGroup` for each buffer, usage and stretch. */
import type { BufferResource } from '../objects/kinds.js';
import { Header } from '../tape/ops.js';
import { ReadField, ReadGroup } from '../tracking/read-group.js';
import type { Recording } from './recording.js';

interface OpenGroup {
  readonly group: ReadGroup;
  readonly stretch: number;
  /** The position of its last read. */
  last: number;
  /** That of the same buffer for another usage. */
  readonly sibling: OpenGroup | undefined;
}

export class DrawReads {
  /** They serve one recording after another. */
  private readonly numbers: number[] = [];
  private length = 0;
  private bySlot: (OpenGroup | undefined)[] = [];

  add(
    recording: Recording,
    buffer: BufferResource,
    usages: number,
    start: number,
    end: number,
  ): void {
    const { numbers, bySlot, length: at } = this;
    const { command, callId } = recording.tracker;
    this.length = at + ReadField.Count;
    if (at === numbers.length) numbers.push(0, 0, 0, 0);
    numbers[at + ReadField.Start] = start;
    numbers[at + ReadField.End] = end;
    numbers[at + ReadField.CommandAndCall] = (command << Header.CallShift) | callId;
    numbers[at + ReadField.Next] = 0;

    const slot = recording.tape.slotOf(buffer);
    const stretch = recording.stretch.current();
    const newest =
      slot < bySlot.length && bySlot[slot]?.stretch === stretch ? bySlot[slot] : undefined;
    let open = newest;
    while (open !== undefined && open.group.usages !== usages) open = open.sibling;
    if (open === undefined) {
      const group = new ReadGroup(buffer, usages, numbers, at, start, end);
      recording.note(group);
      while (bySlot.length < slot) bySlot.push(undefined);
      bySlot[slot] = { group, stretch, last: at, sibling: newest };
      return;
    }
    const { group } = open;
    numbers[open.last + ReadField.Next] = at;
    open.last = at;
    if (start < group.start) group.start = start;
    if (end > group.end) group.end = end;
  }

  /** Empties the reads of the last command, which was refused. */
  dropCommand(command: number): void {
    const { numbers } = this;
    for (
      let at = this.length - ReadField.Count;
      at >= 0 && numbers[at + ReadField.CommandAndCall] >> Header.CallShift === command;
      at -= ReadField.Count
    )
      numbers[at + ReadField.End] = numbers[at + ReadField.CommandAndCall] = 0;
  }

  reset(): void {
    this.length = 0;
    if (this.bySlot.length > 0) this.bySlot = [];
  }
}
