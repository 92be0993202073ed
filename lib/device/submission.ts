import { api, leaving } from '../base/errors.js';
import { pollBatch, waitForBatch } from '../driver/batch-waits.js';
import type { Progress } from '../driver/progress.js';
import { readTimeout, type WaitOptions } from '../driver/waits.js';
import { Opaque } from '../objects/opaque.js';
import type { Batch } from '../tracking/batch.js';

/**
 * Submitted work. It is pending until the program has seen it finish through one of these methods
 * or through later work, however fast the device really is.
 */
export class Submission extends Opaque {
  readonly #progress: Progress;
  readonly #batch: Batch;

  /** @internal */
  constructor(progress: Progress, batch: Batch) {
    super();
    this.#progress = progress;
    this.#batch = batch;
  }

  /** Resolves when the work is done. The event loop keeps running meanwhile. */
  wait(options?: WaitOptions): Promise<void> {
    return this.#progress.waits.add(
      'wait',
      options,
      () => () => pollBatch(this.#progress, this.#batch),
    );
  }

  /** Blocks the thread until the work is done, or throws `VK_TIMEOUT` after `timeout` ms. */
  waitSync(timeout?: number): void {
    try {
      waitForBatch(this.#progress, this.#batch, 'waitSync', readTimeout(timeout));
    } catch (error) {
      throw leaving(error, 'waitSync');
    }
  }

  /** Does not wait. True counts as having seen the work finish. */
  isDone(): boolean {
    const batch = this.#batch;
    return api(
      'isDone',
      () =>
        this.#progress.isComplete(batch.queue, batch.serial) && pollBatch(this.#progress, batch),
    );
  }
}
