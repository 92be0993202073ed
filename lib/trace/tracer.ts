/** Timestamps and marks that recordings carry while a trace is on, and their way into the trace. */
import { VulkanError } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { type Recording, TraceSocket } from '../recording/recording.js';
import type { Tracing } from '../recording/tracing.js';
import { newQueryPool, type QueryPoolResource } from '../sync/query-pool.js';
import { type QueryRange, readResults } from '../sync/query-results.js';
import { type Call, Mode } from '../tape/calls.js';
import { Header, Op } from '../tape/ops.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { Step, Tracker } from '../tracking/tracker.js';
import { stages } from '../vulkan/masks.js';

export type MarkKind = 'begin' | 'end' | 'instant' | 'set' | 'split' | 'wait' | 'work';

/** Something that happened on a queue. */
export interface Mark {
  readonly kind: MarkKind;
  readonly name: string;
  readonly queue: QueueState;
  /** Pairs a set with its waits: the event, or the split barrier. */
  readonly key: object | null;
  /** Undefined until its submission is complete, and where no timestamp could be written. */
  ticks: bigint | undefined;
  isComplete: boolean;
}

const QUERIES_PER_POOL = 256;
const AFTER_ALL_WORK = stages.named('bottom-of-pipe').lo;
const ACTIONS = /^(fill|update|copy|blit|clear|dispatch|draw|beginRender)/;

/** The device's side: the running trace, and query pools to lend. */
export class Tracer {
  /** Null while no trace is running. */
  marks: Mark[] | null = null;
  readonly #context: Context;
  readonly #sparePools: QueryPoolResource[] = [];

  constructor(context: Context) {
    this.#context = context;
    context.service(TraceSocket).attach = (recording) =>
      this.marks && new RecordingTracer(this, recording);
  }

  lendPool(recording: Recording): QueryPoolResource {
    const pool = this.#sparePools.pop() ?? newQueryPool(this.#context, QUERIES_PER_POOL, 'trace');
    recording.loans.add(() => this.#sparePools.push(pool));
    return pool;
  }
}

interface Timestamp {
  readonly pool: QueryPoolResource;
  readonly query: number;
  /** The position of its op. */
  readonly at: number;
  isWritten: boolean;
}

interface Draft {
  readonly kind: MarkKind;
  readonly name: string;
  readonly key: object | null;
}

class RecordingTracer implements Tracing {
  queries: QueryRange[] = [];
  readonly #pools: QueryPoolResource[] = [];
  readonly #tracer: Tracer;
  readonly #recording: Recording;
  readonly #canTime: boolean;
  /** Marks of the call being recorded, which may yet be refused. */
  #drafts: Draft[] = [];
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
    this.#drafts.push({ kind, name, key: null });
  }

  noteSet(key: object, name: string, isSplit: boolean): void {
    this.#drafts.push({ kind: isSplit ? 'split' : 'set', name, key });
  }

  noteWait(key: object): void {
    this.#drafts.push({ kind: 'wait', name: '', key });
  }

  discardCall(): void {
    this.#drafts = [];
  }

  /** After each call that was accepted. */
  noteCall(call: Call): void {
    const recording = this.#recording;
    if (ACTIONS.test(call.name))
      recording.note(this.#step({ kind: 'work', name: call.name, key: null }, null));
    if (recording.place.resumes) this.#unwriteLeading();
    const drafts = this.#drafts.splice(0);
    const query = drafts.length > 0 ? this.#writeTimestamp() : null;
    for (const draft of drafts) recording.note(this.#step(draft, query));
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

  #step({ kind, name, key }: Draft, query: Timestamp | null): Step {
    const { progress } = this.#recording.owner;
    const tracer = this.#tracer;
    return {
      run({ queue, batch, journal }: Tracker): void {
        const { marks } = tracer;
        if (!queue || !batch || !marks) return;
        journal.onCommit(() => {
          const mark: Mark = { kind, name, queue, key, ticks: undefined, isComplete: false };
          marks.push(mark);
          progress.afterwards(queue, batch.serial, () => {
            mark.isComplete = true;
            if (query?.isWritten) mark.ticks = readTicksOrNothing(query, queue.family);
          });
        });
      },
    };
  }
}

/** A trace must not fail the wait that happens to complete it. */
function readTicksOrNothing({ pool, query }: Timestamp, family: number): bigint | undefined {
  try {
    return readResults({ pool, first: query, count: 1 }, family)[0];
  } catch (error) {
    if (error instanceof VulkanError) return undefined;
    throw error;
  }
}
