/** Makes the accesses of a walk, each with its command, its time and its classes. */
import type { QueueClock } from '../objects/queue-clock.js';
import type { TexelBox } from '../objects/subresources.js';
import type { Tape } from '../tape/tape.js';
import type { ReadGroup } from '../tracking/read-group.js';
import { NOT_ATOMIC, USAGES } from '../vulkan/usages.js';
import {
  Access,
  type Command,
  firstUsage,
  type PassInstance,
  Role,
  STAGELESS_USAGE,
} from './access.js';
import type { AccessChecker } from './checker.js';
import type { History } from './history.js';
import type { Ordering } from './ordering.js';
import type { ReadKind, ReadLog } from './read-log.js';

/** Where a walk over commands stands. */
export interface Cursor {
  tape: Tape;
  command: number;
  callId: number;
  commandCount: number;
  time: number;
  readonly family: number;
}

let turns = 0;
const NO_READ_KINDS = USAGES.map((): ReadKind | null => null);

export class AccessMaker {
  turn = ++turns;
  private pass: PassInstance | null = null;
  private subpass = -1;
  private lastCommand: Command | null = null;
  private commandCount = -1;
  /** By usage: the kind of the reads that are set aside in this subpass, or outside any. */
  private readKinds = NO_READ_KINDS.slice();
  private turnOfLastAside = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly queue: QueueClock,
    private readonly log: ReadLog,
    /** The queue's. In a render pass object, the checker has another. */
    private readonly ordering: Ordering,
    private readonly checker: AccessChecker,
  ) {}

  /** Whether a read has been set aside since the last tick. */
  get hasSetAside(): boolean {
    return this.turnOfLastAside === this.turn;
  }

  /** Null and -1 for outside a pass. */
  moveTo(pass: PassInstance | null, subpass: number): void {
    this.pass = pass;
    this.subpass = subpass;
    this.readKinds = NO_READ_KINDS.slice();
  }

  /** What follows is no longer at once with what came before. */
  tick(): void {
    this.cursor.time++;
    this.turn = ++turns;
  }

  get command(): Command {
    const command = this.lastCommand;
    const cursor = this.cursor;
    return command !== null &&
      this.commandCount === cursor.commandCount &&
      command.callId === cursor.callId
      ? command
      : this.newCommand();
  }

  newAccess(usage: number, role: Role, box: TexelBox | null): Access {
    const { time } = this.cursor;
    const { pass } = this;
    const access = new Access(this.command, usage, time, this.turn, role, pass, this.subpass, box);
    const isWrite = access.isWrite && usage !== STAGELESS_USAGE;
    access.klass = this.ordering.noteWork(usage, time, isWrite);
    if (isWrite) access.availableClass = this.ordering.availableClassOf(usage);
    if (this.checker.ordering !== this.ordering && role !== Role.Transition) {
      const subpass = this.checker.ordering;
      access.local = subpass.noteWork(usage, time, isWrite);
      access.localAvailableClass = subpass.availableClassOf(usage);
    }
    return access;
  }

  /** For a read that races with nothing so far. */
  setAside(history: History, start: number, end: number, usage: number): void {
    const { cursor, ordering } = this;
    const log = this.log;
    const { sources } = cursor.tape;
    let kind = this.readKinds[usage];
    if (kind?.sources !== sources)
      kind = this.readKinds[usage] = log.addKind(
        this.newAccess(usage, Role.Plain, null),
        sources,
        null,
      );
    ordering.noteWork(usage, cursor.time, false);
    if (this.checker.ordering !== ordering)
      this.checker.ordering.noteWork(usage, cursor.time, false);
    history.aside.add(log, start, end, kind, cursor, (this.turnOfLastAside = this.turn));
  }

  /** Gives false, and sets none aside, if one of them may race. */
  setGroupAside(group: ReadGroup): boolean {
    const { buffer, start, end } = group;
    const { cursor, checker } = this;
    const log = this.log;
    const history = checker.historyOf(buffer);
    const accesses: Access[] = [];
    for (let rest = group.usages & ~NOT_ATOMIC; rest !== 0; rest &= rest - 1)
      accesses.push(this.newAccess(firstUsage(rest), Role.Plain, null));
    if (
      !history.isQuiet &&
      !accesses.every((access) => checker.isClear(buffer, history, start, end, access))
    )
      return false;
    this.turnOfLastAside = this.turn;
    for (const access of accesses)
      history.aside.add(
        log,
        start,
        end,
        log.addKind(access, cursor.tape.sources, group),
        cursor,
        this.turn,
      );
    return true;
  }

  private newCommand(): Command {
    const { tape, command, callId, commandCount } = this.cursor;
    const source = command < tape.sources.length ? tape.sources[command] : undefined;
    this.commandCount = commandCount;
    return (this.lastCommand = {
      queue: this.queue,
      callId,
      commandBuffer: tape.name,
      number: command,
      source,
    });
  }
}
