/**
 * Reads of a resource that race with nothing so far. Most are seen to finish before anything
 * writes, so they are only listed.
 */
import type { QueueClock } from '../objects/queue-clock.js';
import type { Access } from './access.js';
import type { Moment, ReadKind, ReadLog } from './read-log.js';

/** Those of one submission. */
class Run {
  /** Positions in the log. */
  first = -1;
  last = -1;
  time = 0;

  constructor(
    readonly log: ReadLog,
    readonly queue: QueueClock,
    public start: number,
    public end: number,
  ) {}

  /** Its log may then have gone on to other reads. */
  get isSeen(): boolean {
    return this.time <= this.queue.seen;
  }
}

/** Beyond this many pending submissions, a list would cost each new one more than it saves. */
const MOST_RUNS = 8;

export class ReadsAside {
  private runs: Run[];
  private own: Run | null = null;

  constructor(earlier: ReadsAside | undefined) {
    this.runs = earlier ? earlier.runs.filter((run) => !run.isSeen) : [];
  }

  get isEmpty(): boolean {
    return this.runs.length === 0;
  }

  get isLong(): boolean {
    return this.runs.length > MOST_RUNS;
  }

  add(
    log: ReadLog,
    start: number,
    end: number,
    kind: ReadKind,
    moment: Moment,
    turn: number,
  ): void {
    let run = this.own;
    if (run === null)
      this.runs.push((run = this.own = new Run(log, kind.first.command.queue, start, end)));
    run.last = log.add(start, end, kind, moment, turn, run.last);
    if (run.first < 0) run.first = run.last;
    run.time = moment.time;
    if (start < run.start) run.start = start;
    if (end > run.end) run.end = end;
  }

  mayTouch(start: number, end: number): boolean {
    return this.runs.some((run) => run.start < end && start < run.end && !run.isSeen);
  }

  /** Hands over those from before a turn of this submission, oldest first. */
  drain(beforeTurn: number, take: (start: number, end: number, access: Access) => void): void {
    const { own } = this;
    for (const run of this.runs)
      if (run !== own && !run.isSeen) run.log.forEach(run.first, Infinity, take);
    if (own !== null) own.first = own.log.forEach(own.first, beforeTurn, take);
    if (own?.first === -1) this.own = null;
    this.runs = this.own === null ? [] : [this.own];
  }
}
