/** Waiting for one submission, after which the program counts as having seen it finish. */
import type { Batch } from '../tracking/batch.js';
import type { Progress } from './progress.js';

/** Polls for the end of a submission, and counts it as seen once it has come. */
export function pollBatch(progress: Progress, batch: Batch): boolean {
  if (!progress.watch(batch.queue, batch.serial)) {
    progress.requireUsable();
    return false;
  }
  progress.see(batch.queue, batch.serial, batch.after);
  return true;
}

export function waitForBatch(
  progress: Progress,
  batch: Batch,
  call: string,
  timeout: number,
): void {
  progress.waitSync(call, batch.queue, batch.serial, timeout);
  progress.see(batch.queue, batch.serial, batch.after);
}
