import { readList, Shape } from '../base/args.js';
import { leaving, refuseCall } from '../base/errors.js';
import type { CommandBuffer } from '../commands/command-buffer.js';
import type { Context } from '../driver/context.js';
import { QueueHandle } from '../driver/queue-handle.js';
import type { WaitOptions } from '../driver/waits.js';
import { readObject } from '../objects/device-object.js';
import type { Resource } from '../objects/resource.js';
import { COMMAND_BUFFER } from '../recording/recording.js';
import { submit } from '../submission/submit.js';
import { readSemaphoreOperations, type SemaphoreSubmit } from '../sync/semaphore.js';
import type { QueueState } from '../tracking/queue-state.js';
import { Submission } from './submission.js';

/** For `Queue.submit`. */
export interface SubmitOptions {
  /** The work starts only after these. */
  wait?: SemaphoreSubmit | readonly SemaphoreSubmit[];
  /** Signalled when all of the work is done. */
  signal?: SemaphoreSubmit | readonly SemaphoreSubmit[];
}

const SUBMIT_OPTIONS = new Shape('wait', 'signal');

export function waitUntilIdle(
  context: Context,
  queues: readonly QueueState[],
  options: unknown,
  vulkan: string,
): Promise<void> {
  const { progress } = context;
  return progress.waits.add('waitIdle', options, () => {
    if (context.destroyed) refuseCall(vulkan, 'the device was destroyed.');
    const targets = queues.map((queue) => ({
      queue,
      serial: queue.submitted,
      batch: queue.held.at(-1),
      after: queue.after,
    }));
    return () => {
      progress.requireUsable();
      if (!targets.every(({ queue, serial }) => progress.watch(queue, serial))) return false;
      for (const { queue, serial, batch, after } of targets)
        progress.see(queue, serial, batch?.after ?? after);
      return true;
    };
  });
}

function requireStillAlive(resource: Resource, code: string): void {
  if (resource.destroyed) refuseCall(code, `${resource.name} was destroyed during the call.`);
}

/** One of `device.queues`, which runs the command buffers submitted to it. */
export class Queue extends QueueHandle {
  readonly #context: Context;
  readonly #state: QueueState;

  /** @internal */
  constructor(context: Context, state: QueueState) {
    super(context, state);
    this.#context = context;
    this.#state = state;
  }

  /**
   * Submits command buffers as one batch. Throws at once if the work is invalid or could never
   * finish, and then nothing has changed.
   */
  submit(commandBuffers: readonly CommandBuffer[], options?: SubmitOptions): Submission {
    const context = this.#context;
    const queue = this.#state;
    const { synchronization2 } = context.capabilities.features;
    const [code, foreignCode, queueCode] = synchronization2
      ? [
          'VUID-VkCommandBufferSubmitInfo-commandBuffer-parameter',
          'VUID-vkQueueSubmit2-commonparent',
          'VUID-vkQueueSubmit2-queue-parameter',
        ]
      : [
          'VUID-VkSubmitInfo-pCommandBuffers-parameter',
          'VUID-VkSubmitInfo-commonparent',
          'VUID-vkQueueSubmit-queue-parameter',
        ];
    try {
      const buffers = readList(commandBuffers, 'commandBuffers', (each) =>
        readObject(each, COMMAND_BUFFER, context, '', code, foreignCode),
      );
      const { wait, signal } = SUBMIT_OPTIONS.readOptional(options);
      const waits = readSemaphoreOperations(wait, 'wait', context, queue);
      const signals = readSemaphoreOperations(signal, 'signal', context, queue);
      if (context.destroyed) refuseCall(queueCode, 'the device was destroyed. Open a new one.');
      for (const buffer of buffers) requireStillAlive(buffer, code);
      for (const { semaphore } of waits)
        requireStillAlive(semaphore, 'VUID-VkSemaphoreSubmitInfo-semaphore-parameter');
      for (const { semaphore } of signals)
        requireStillAlive(semaphore, 'VUID-VkSemaphoreSubmitInfo-semaphore-parameter');
      return new Submission(context.progress, submit(context, queue, buffers, waits, signals));
    } catch (error) {
      throw leaving(error, 'submit');
    }
  }

  /** Resolves when all that has been submitted to this queue so far is done. */
  waitIdle(options?: WaitOptions): Promise<void> {
    return waitUntilIdle(
      this.#context,
      [this.#state],
      options,
      'VUID-vkQueueWaitIdle-queue-parameter',
    );
  }
}
