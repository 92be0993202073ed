/**
 * The reads that one walk sets aside, as plain numbers. A frame has thousands, and as objects they
 * would cost most of its time in garbage collection.
 */
import type { QueueClock } from '../objects/queue-clock.js';
import { Header } from '../tape/ops.js';
import type { ReadGroup } from '../tracking/read-group.js';
import { Access } from './access.js';

/** What many reads have in common: all but the command and the time of the first. */
export interface ReadKind {
  readonly index: number;
  readonly first: Access;
  /** Of the commands on their tape. */
  readonly sources: readonly (object | undefined)[];
  /** If a read of this kind stands for all of a group's. */
  readonly group: ReadGroup | null;
}

/** Where a walk stands. */
export interface Moment {
  readonly time: number;
  readonly command: number;
  readonly callId: number;
}

const enum Field {
  Start,
  End,
  Time,
  Turn,
  CommandAndCall,
  Kind,
  /** The position of the next read of the same resource, or 0. */
  Next,
  Count,
}

export class ReadLog {
  lastTime = 0;
  private readonly numbers: number[] = [];
  private length = 0;
  private kinds: ReadKind[] = [];

  /** Nothing may need its reads any more. */
  clear(): this {
    this.lastTime = this.length = 0;
    if (this.kinds.length > 0) this.kinds = [];
    return this;
  }

  addKind(first: Access, sources: ReadKind['sources'], group: ReadGroup | null): ReadKind {
    const kind = { index: this.kinds.length, first, sources, group };
    this.kinds.push(kind);
    return kind;
  }

  /** Gives its position. `previous` is that of the resource's last read, or -1. */
  add(
    start: number,
    end: number,
    kind: ReadKind,
    moment: Moment,
    turn: number,
    previous: number,
  ): number {
    const { numbers, length: at } = this;
    this.length = at + Field.Count;
    if (at === numbers.length) numbers.push(0, 0, 0, 0, 0, 0, 0);
    numbers[at + Field.Start] = start;
    numbers[at + Field.End] = end;
    numbers[at + Field.Time] = this.lastTime = moment.time;
    numbers[at + Field.Turn] = turn;
    numbers[at + Field.CommandAndCall] = (moment.command << Header.CallShift) | moment.callId;
    numbers[at + Field.Kind] = kind.index;
    numbers[at + Field.Next] = 0;
    if (previous >= 0) numbers[previous + Field.Next] = at;
    return at;
  }

  /**
   * The reads of one resource from `first` on, as far as they were made before a turn. Gives the
   * position of the next, or -1. Those that were made at once share an access.
   */
  forEach(
    first: number,
    beforeTurn: number,
    take: (start: number, end: number, access: Access) => void,
  ): number {
    const { numbers } = this;
    let access: Access | undefined;
    let at = first;
    do {
      if (numbers[at + Field.Turn] >= beforeTurn) return at;
      const kind = this.kinds[numbers[at + Field.Kind]];
      const commandAndCall = numbers[at + Field.CommandAndCall];
      if (kind.group) {
        kind.group.forEach((start, end, command, callId) => {
          take(start, end, this.accessAt(at, kind, command, callId));
        });
      } else {
        if (access?.turn !== numbers[at + Field.Turn] || access.usage !== kind.first.usage)
          access = this.accessAt(
            at,
            kind,
            commandAndCall >> Header.CallShift,
            commandAndCall & Header.CallMask,
          );
        take(numbers[at + Field.Start], numbers[at + Field.End], access);
      }
      at = numbers[at + Field.Next];
    } while (at !== 0);
    return -1;
  }

  private accessAt(
    at: number,
    { first, sources }: ReadKind,
    number: number,
    callId: number,
  ): Access {
    const { numbers } = this;
    const {
      usage,
      role,
      pass,
      subpass,
      command: { queue, commandBuffer },
    } = first;
    const source = number < sources.length ? sources[number] : undefined;
    const command = { queue, callId, commandBuffer, number, source };
    const access = new Access(
      command,
      usage,
      numbers[at + Field.Time],
      numbers[at + Field.Turn],
      role,
      pass,
      subpass,
      null,
    );
    access.klass = first.klass;
    access.local = first.local;
    return access;
  }
}

/** Enough for the frames that are in flight at once. */
const MOST_KEPT = 4;

/** The logs of one queue, each used again once its reads have been seen to finish. */
export class ReadLogs {
  readonly #kept: ReadLog[] = [];

  take({ seen }: QueueClock): ReadLog {
    // All of them, since a log keeps buffers from being collected.
    const log = this.#kept
      .filter(({ lastTime }) => lastTime <= seen)
      .map((each) => each.clear())
      .at(0);
    if (log) return log;
    const made = new ReadLog();
    if (this.#kept.unshift(made) > MOST_KEPT) this.#kept.pop();
    return made;
  }
}
