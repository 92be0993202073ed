/** The library's command buffers around a submission that writes queries. */
import type { Context } from '../driver/context.js';
import { LibraryCommands } from '../driver/library-commands.js';
import type { CommandBufferResource } from '../recording/recording.js';
import { writtenQueries } from '../sync/query-pool.js';
import { copiesResults, type QueryRange, resultCopies } from '../sync/query-results.js';
import { Op } from '../tape/ops.js';
import { Tape } from '../tape/tape.js';
import type { Batch } from '../tracking/batch.js';
import type { Tracker } from '../tracking/tracker.js';

function tracedQueries(buffers: readonly CommandBufferResource[]): QueryRange[] {
  return buffers
    .flatMap((buffer) => [buffer, ...buffer.data.secondaries.all()])
    .flatMap(({ data }) => data.tracer?.queries ?? []);
}

function resetsOf(ranges: readonly QueryRange[]): Tape {
  const tape = new Tape();
  for (const { pool, first, count } of ranges)
    tape.write(Op.ResetQueryPool, [tape.slotOf(pool), first, count]);
  tape.close();
  return tape;
}

/** A trace's queries are reset first, and all results are copied out last. */
export class QueryCommands {
  readonly #context: Context;
  readonly #traced: readonly QueryRange[];
  readonly #written: readonly QueryRange[];
  readonly #recorded: number[] = [];

  /** Null if the submission, which `tracker` has walked, needs none. */
  static for(
    context: Context,
    tracker: Tracker,
    buffers: readonly CommandBufferResource[],
  ): QueryCommands | null {
    const mayWrite =
      tracker.writtenPools !== null ||
      buffers.some(({ data }) => data.tracer !== null || data.secondaries.count > 0);
    return mayWrite && copiesResults(context, tracker.family)
      ? new QueryCommands(context, tracedQueries(buffers), writtenQueries(tracker))
      : null;
  }

  private constructor(context: Context, traced: QueryRange[], own: QueryRange[]) {
    this.#context = context;
    this.#traced = traced;
    this.#written = [...traced, ...own];
  }

  addTo(ids: number[], family: number): void {
    if (this.#traced.length > 0) ids.unshift(this.#record(family, resetsOf(this.#traced)));
    if (this.#written.length > 0) ids.push(this.#record(family, resultCopies(this.#written)));
  }

  markSubmitted({ queue, serial }: Batch): void {
    for (const { pool } of this.#written) pool.data.results.markUsed(queue, serial);
    this.#context.progress.afterwards(queue, serial, this.destroy.bind(this));
  }

  destroy(): void {
    for (const id of this.#recorded) this.#context.native.destroyObject(id);
  }

  #record(family: number, tape: Tape): number {
    const id = this.#context.service(LibraryCommands).record(family, tape);
    this.#recorded.push(id);
    return id;
  }
}
