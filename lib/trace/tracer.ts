/** Timestamps and marks that recordings carry while a trace is on, and their way into the trace. */
import type { Context } from '../driver/context.js';
import { type Recording, TraceSocket } from '../recording/recording.js';
import type { Tracing } from '../recording/tracing.js';
import { newQueryPool, type QueryPoolResource } from '../sync/query-pool.js';
import type { QueryRange } from '../sync/query-results.js';
import { type Call, Calls, CALLS_BY_ID, Mode } from '../tape/calls.js';
import { Header, Op } from '../tape/ops.js';
import type { Batch } from '../tracking/batch.js';
import type { Step, Tracker } from '../tracking/tracker.js';
import { stages } from '../vulkan/masks.js';
import { type Mark, type Timestamp, traceSubmission } from './submitted-marks.js';
import { MarkKind, type TraceWindow } from './window.js';

const QUERIES_PER_POOL = 256;
const AFTER_ALL_WORK = stages.named('bottom-of-pipe').lo;
const ACTIONS = /^(fill|update|copy|blit|resolve|generate|clear|dispatch|draw|beginRender|native)/;
const IS_ACTION = CALLS_BY_ID.map(({ name }) => ACTIONS.test(name));
const LABEL_KINDS = { begin: MarkKind.Begin, end: MarkKind.End, instant: MarkKind.Instant };

/** The device's side: the running trace, and query pools to lend. */
export class Tracer {
  /** Null while no trace is running. */
  window: TraceWindow | null = null;
  readonly #context: Context;
  readonly #sparePools: QueryPoolResource[] = [];
  readonly #keys = new WeakMap<object, number>();
  readonly #gathered = new WeakMap<Batch, Mark[]>();
  #keyCount = 0;

  constructor(context: Context) {
    this.#context = context;
    context.service(TraceSocket).attach = (recording) =>
      this.window && new RecordingTracer(this, recording);
  }

  lendPool(recording: Recording): QueryPoolResource {
    const pool =
      this.#sparePools.pop() ?? newQueryPool(this.#context, 'timestamp', QUERIES_PER_POOL, 'trace');
    recording.loans.add(() => this.#sparePools.push(pool));
    return pool;
  }

  numberOf(key: object): number {
    if (!this.#keys.has(key)) this.#keys.set(key, ++this.#keyCount);
    return this.#keys.get(key) as number;
  }

  /** Adds `mark` to each submission that runs the step. */
  stepOf(mark: Mark): Step {
    return {
      run: (tracker) => {
        this.#marksOf(tracker)?.push(mark);
      },
    };
  }

  #marksOf({ batch, journal }: Tracker): Mark[] | undefined {
    const { window } = this;
    if (!batch || !window) return undefined;
    if (!this.#gathered.has(batch)) {
      const marks: Mark[] = [];
      this.#gathered.set(batch, marks);
      journal.onCommit(() => {
        this.#gathered.delete(batch);
        traceSubmission(this.#context, window, batch, marks);
      });
    }
    return this.#gathered.get(batch);
  }
}

class RecordingTracer implements Tracing {
  queries: QueryRange[] = [];
  readonly #pools: QueryPoolResource[] = [];
  readonly #tracer: Tracer;
  readonly #recording: Recording;
  readonly #canTime: boolean;
  /** Marks of the call being recorded, which may yet be refused. */
  #drafts: Mark[] = [];
  /** By call id: the marks that count the work since the last mark of another kind. */
  readonly #work = new Map<number, Mark>();
  #queryCount = 0;
  /** The first queries, whose timestamps had to be taken out again. */
  #unwrittenCount = 0;
  readonly #beforeWork: Timestamp[] = [];

  constructor(tracer: Tracer, recording: Recording) {
    const { owner, family, lifecycle, gate } = recording;
    this.#tracer = tracer;
    this.#recording = recording;
    // Two runs at once would write the same queries; a transfer queue cannot reset them.
    this.#canTime =
      owner.capabilities.queueFamilies[family.index].timestampValidBits > 0 &&
      !lifecycle.isSimultaneous &&
      !gate.isIn(Mode.NoGraphicsOrCompute);
  }

  noteLabel(kind: 'begin' | 'end' | 'instant', name: string): void {
    this.#drafts.push({ kind: LABEL_KINDS[kind], name, value: 0, timestamp: null });
  }

  noteSet(key: object, name: string, isSplit: boolean): void {
    const kind = isSplit ? MarkKind.Split : MarkKind.Set;
    this.#drafts.push({ kind, name, value: this.#tracer.numberOf(key), timestamp: null });
  }

  noteWait(key: object): void {
    const value = this.#tracer.numberOf(key);
    this.#drafts.push({ kind: MarkKind.Wait, name: '', value, timestamp: null });
  }

  discardCall(): void {
    this.#drafts = [];
  }

  /** After each call that was accepted. */
  noteCall(call: Call): void {
    const recording = this.#recording;
    if (IS_ACTION[call.id]) this.#countWork(call);
    if (recording.place.resumes && this.#beforeWork.length > 0) this.#unwriteLeading();
    // A secondary may bring marks of its own.
    // Automatic barriers may come to stand between any two commands.
    if (call === Calls.executeCommands || (recording.automatic.isOn && !recording.pass))
      this.#work.clear();
    this.writeMarks();
  }

  writeMarks(): void {
    const recording = this.#recording;
    if (this.#drafts.length === 0) return;
    this.#work.clear();
    const timestamp = this.#writeTimestamp();
    for (const mark of this.#drafts.splice(0)) {
      mark.timestamp = timestamp;
      recording.note(this.#tracer.stepOf(mark));
    }
  }

  /** At `end()`: a command buffer with no work may be submitted in the middle of a suspension. */
  finish(): void {
    const { hasPass, hasWork } = this.#recording.place;
    if (!hasPass && !hasWork) this.#unwriteLeading();
    this.queries = this.#pools.flatMap((pool, index) => {
      const [first, end] = [this.#unwrittenCount, this.#queryCount].map((count) =>
        Math.min(Math.max(count - index * QUERIES_PER_POOL, 0), QUERIES_PER_POOL),
      );
      return first < end ? [{ pool, first, count: end - first }] : [];
    });
  }

  #writeTimestamp(): Timestamp | null {
    const recording = this.#recording;
    if (!this.#canTime || recording.gate.isIn(Mode.Suspended | Mode.OnlySecondaries)) return null;
    if (this.#queryCount === this.#pools.length * QUERIES_PER_POOL)
      this.#pools.push(this.#tracer.lendPool(recording));
    const pool = this.#pools[this.#pools.length - 1];
    const query = this.#queryCount++ % QUERIES_PER_POOL;
    const written = { pool, query, at: recording.tape.length, isWritten: true };
    recording.tape.write(Op.WriteTimestamp, [AFTER_ALL_WORK, recording.tape.slotOf(pool), query]);
    if (!recording.place.hasPass && !recording.pass && !recording.place.hasWork)
      this.#beforeWork.push(written);
    return written;
  }

  /** A timestamp is work too, so none may stand between a suspended rendering and its resumption. */
  #unwriteLeading(): void {
    const { words } = this.#recording.tape;
    for (const written of this.#beforeWork.splice(0)) {
      words[written.at] = (words[written.at] & ~Header.OpMask) | Op.FirstNote;
      written.isWritten = false;
      this.#unwrittenCount++;
    }
  }

  #countWork({ id, name }: Call): void {
    let mark = this.#work.get(id);
    if (!mark) {
      this.#work.set(id, (mark = { kind: MarkKind.Work, name, value: 0, timestamp: null }));
      this.#recording.note(this.#tracer.stepOf(mark));
    }
    mark.value++;
  }
}
