/** Which held submissions some signals would let go, and what each would then come after. */
import type { Acquired, Batch, SemaphoreOperation, SemaphoreState } from '../tracking/batch.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Clock, laterOf, NO_CLOCK } from '../tracking/reach.js';

export type Signalled = Pick<SemaphoreOperation, 'semaphore' | 'value'>;

export interface Release {
  readonly batch: Batch;
  readonly acquired: readonly Acquired[];
}

/** `completion` is the work that precedes the signals. Nothing is changed. */
export function foreseeReleases(
  queues: readonly QueueState[],
  signals: readonly Signalled[],
  completion: Clock,
): Release[] {
  const seen = queues.map((queue) => queue.seen);
  const added = new Map<SemaphoreState, { value: bigint; completion: Clock }[]>();
  const promise = (list: readonly Signalled[], before: Clock): void => {
    for (const { semaphore, value } of list) {
      const known = added.get(semaphore.data) ?? [];
      added.set(semaphore.data, known);
      known.push({ value, completion: before });
    }
  };
  /** Undefined while it is unmet. */
  const awaitedBy = ({ semaphore: { data }, value }: SemaphoreOperation): Clock | undefined => {
    if (!data.isTimeline || value <= data.known) return NO_CLOCK;
    if (value <= data.promised) return data.signallerOf(value)?.completion ?? NO_CLOCK;
    return added.get(data)?.find((signal) => signal.value >= value)?.completion;
  };

  promise(signals, completion);
  const releases: Release[] = [];
  const lines = queues.map((queue) => ({ queue, next: 0, after: NO_CLOCK }));
  for (let count = -1; count < releases.length;) {
    count = releases.length;
    for (const line of lines) {
      for (; line.next < line.queue.held.length; line.next++) {
        const batch = line.queue.held[line.next];
        const awaited = batch.waits.map(awaitedBy);
        if (!awaited.every((clock) => clock !== undefined)) break;
        line.after = awaited.reduce(laterOf, laterOf(line.after, batch.completion));
        promise(batch.signals, line.after);
        // What the host has seen finish comes before whatever it signals or submits now.
        const late = batch.waits.flatMap(({ semaphore, secondScope }, index) =>
          semaphore.data.isTimeline ? [{ after: laterOf(awaited[index], seen), secondScope }] : [],
        );
        releases.push({ batch, acquired: [...batch.acquired, ...late] });
      }
    }
  }
  return releases;
}
