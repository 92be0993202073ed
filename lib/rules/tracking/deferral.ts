/**
 * A command buffer that sets, waits for and resets its events all by itself has a simple summary:
 * it needs them unsignalled, and leaves them so. Its verdict is then known without a walk, and the
 * walk would only add facts that stop mattering once the submission has been seen to finish. So it
 * is put off until something needs those facts, which often nothing does.
 */
import { BUFFER, EVENT } from '../kinds.js';
import { Tape } from '../tape.js';
import type { Batch } from './batch.js';
import { Signal } from './event-track.js';
import { Tracker } from './tracker.js';

const NO_TAPE = new Tape();

/** Whether the real state is what a self-contained tape needs. */
export function meetsSummary(
  { resources }: Tape,
  family: number,
  notesBufferUse: boolean,
): boolean {
  for (let slot = 0; slot < resources.length; slot++) {
    const resource = resources[slot];
    if (resource.is(EVENT)) {
      if (resource.data.track.state.signal !== Signal.None || resource.pendingQueue) return false;
    } else if (notesBufferUse && resource.is(BUFFER)) {
      if (!resource.data.holders.value.isAll(0, resource.data.size, family)) return false;
    }
  }
  return true;
}

/** At most one submission of a device is put off: the next submit settles it. */
export class Deferral {
  #batch: Batch | null = null;
  #tape = NO_TAPE;

  /** The batch must have reserved a unit of time for each word of the tape. */
  defer(batch: Batch, tape: Tape): void {
    this.#batch = batch;
    this.#tape = tape;
  }

  /** Call it before anything reads the state of an event or of a queue's chains. */
  settle(): void {
    const batch = this.#batch;
    if (!batch) return;
    const tape = this.#tape;
    this.#batch = null;
    this.#tape = NO_TAPE;
    if (batch.isSeen) return;
    const tracker = new Tracker(batch.queue.family, NO_TAPE, batch);
    tracker.walk(tape);
    tracker.commit();
  }
}
