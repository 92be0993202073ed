/**
 * The order that semaphores put submissions in, and what the program has seen finish.
 *
 * A timeline wait may be submitted before its signal. Such a submission is "held", with all behind
 * it on its queue, until a host signal or another submission promises the value.
 */
import { refuse, refuseCall } from '../base/errors.js';
import type { Capabilities } from '../vulkan/capabilities.js';
import { EVERYTHING } from '../vulkan/scopes.js';
import {
  Batch,
  type SemaphoreOperation,
  type SemaphoreResource,
  type SemaphoreState,
} from './batch.js';
import type { QueueState } from './queue-state.js';
import { laterOf, NO_CLOCK } from './reach.js';

const CODES = {
  unsignalledWait: [
    'VUID-vkQueueSubmit-pWaitSemaphores-03238',
    'VUID-vkQueueSubmit2-semaphore-03873',
  ],
  signalledTwice: [
    'VUID-vkQueueSubmit-pSignalSemaphores-00067',
    'VUID-vkQueueSubmit2-semaphore-03868',
  ],
  notRising: ['VUID-VkSubmitInfo-pSignalSemaphores-03242', 'VUID-VkSubmitInfo2-semaphore-03882'],
  belowOwnWait: ['VUID-VkSubmitInfo-pSignalSemaphores-03242', 'VUID-VkSubmitInfo2-semaphore-03881'],
  signalTooFar: ['VUID-VkSubmitInfo-pSignalSemaphores-03244', 'VUID-VkSubmitInfo2-semaphore-03883'],
  waitTooFar: ['VUID-VkSubmitInfo-pWaitSemaphores-03243', 'VUID-VkSubmitInfo2-semaphore-03884'],
};

export class Schedule {
  time = 0;
  readonly #generation: number;
  readonly #largestStep: number;

  constructor(
    capabilities: Capabilities,
    readonly queues: readonly QueueState[],
  ) {
    this.#generation = Number(capabilities.features.synchronization2);
    this.#largestStep = capabilities.maxTimelineSemaphoreValueDifference;
  }

  /** Checks the semaphores of a submission. Nothing changes until `commit`. */
  plan(
    queue: QueueState,
    waits: readonly SemaphoreOperation[],
    signals: readonly SemaphoreOperation[],
  ): Batch {
    const batch = new Batch(queue, this.time, waits, signals);
    batch.isHeld = queue.held.length > 0;
    if (waits.length + signals.length === 0) return batch;
    waits.forEach((wait, index) => {
      this.#planWait(batch, wait, index);
    });
    batch.isHeld ||= batch.unmetWait !== undefined;
    signals.forEach((signal, index) => {
      this.#checkSignal(batch, signal, index);
    });
    const mayBeNeeded = signals.some(
      ({ semaphore, value }) => value > 0n && value <= semaphore.data.awaited,
    );
    if (batch.isHeld && mayBeNeeded) this.#checkProgress(batch);
    return batch;
  }

  commit(batch: Batch, serial: number): void {
    const { queue } = batch;
    this.time = queue.submitted = batch.serial = serial;
    queue.after = batch.after;
    if (queue.lateAcquired.length > 0) queue.lateAcquired = [];
    for (const { semaphore, value } of batch.waits) {
      const state = semaphore.data;
      semaphore.markUsed(queue, serial);
      if (batch.isHeld && value > state.awaited) state.awaited = value;
      if (state.isTimeline) continue;
      state.signals = [];
      state.lastWaiter = batch;
    }
    for (const { semaphore, value } of batch.signals) {
      semaphore.markUsed(queue, serial);
      semaphore.data.signals.splice(semaphore.data.indexFrom(value), 0, { value, batch });
    }
    if (batch.isHeld) {
      queue.held.push(batch);
    } else if (batch.signals.length > 0) {
      promise(batch);
      this.#release();
    }
  }

  checkHostSignal(semaphore: SemaphoreResource, value: bigint): void {
    const state = semaphore.data;
    state.retire();
    if (value <= state.known) {
      const predicate = `is ${value}, but ${semaphore.name} has reached ${state.known}. Values must rise.`;
      refuse('VUID-VkSemaphoreSignalInfo-value-03258', 'value', predicate);
    }
    if (state.signals.length > 0 && value >= state.signals[0].value) {
      refuse(
        'VUID-VkSemaphoreSignalInfo-value-03259',
        'value',
        `is ${value}, but a pending submission will set ${semaphore.name} to ${state.signals[0].value}. Wait for that first.`,
      );
    }
    if (value <= state.promised) {
      refuse(
        'VUID-VkSemaphoreSignalInfo-value-03258',
        'value',
        `is ${value}, but a submission may already have set ${semaphore.name} to ${state.promised}. Values must rise.`,
      );
    }
    this.#checkStep(state, value, 'VUID-VkSemaphoreSignalInfo-value-03260', 'value');
  }

  commitHostSignal({ data }: SemaphoreResource, value: bigint): void {
    data.known = data.promised = value;
    this.#release();
  }

  /** For a blocking wait, which leaves nobody to signal. */
  checkCanFinish(queue: QueueState, serial: number): void {
    const wait = queue.isHeld(serial) ? queue.held[0].unmetWait : undefined;
    if (!wait) return;
    refuseCall(
      'WAIT_NEVER_ENDS',
      `work on ${queue.name} waits for ${wait.semaphore.name} to reach ${wait.value}, which nothing ` +
        'will signal while this call blocks. Signal it first, or use the asynchronous form.',
    );
  }

  #planWait(batch: Batch, wait: SemaphoreOperation, index: number): void {
    const { semaphore, value, secondScope } = wait;
    const state = semaphore.data;
    state.retire();
    const signaller = state.signallerOf(value);
    if (state.isTimeline) {
      this.#checkStep(state, value, CODES.waitTooFar[this.#generation], `wait[${index}].value`);
    } else if (
      !signaller ||
      signaller.isHeld ||
      batch.waits.findIndex((w) => w.semaphore === semaphore) < index
    ) {
      const fact = signaller?.isHeld
        ? 'whose signal is held by a timeline value not yet signalled'
        : 'which no earlier submission leaves signalled';
      refuse(
        CODES.unsignalledWait[this.#generation],
        `wait[${index}]`,
        `is ${semaphore.name}, ${fact}, so the wait might never end. Submit the signal first, or use a timeline semaphore.`,
      );
    }
    if (!signaller) return;
    const after = signaller.completion;
    batch.after = laterOf(batch.after, after);
    batch.acquired = [...batch.acquired, { after, secondScope }];
  }

  #checkSignal(batch: Batch, { semaphore, value }: SemaphoreOperation, index: number): void {
    const state = semaphore.data;
    state.retire();
    const fail = (codes: string[], predicate: string): never =>
      refuse(codes[this.#generation], `signal[${index}]`, `is ${semaphore.name}, ${predicate}.`);
    const isRepeated = batch.signals.findIndex((each) => each.semaphore === semaphore) < index;
    const ownWaits = batch.waits.filter((each) => each.semaphore === semaphore);
    if (!state.isTimeline) {
      const isUnsignalled =
        state.signals.length === 0 && (!state.lastWaiter || batch.comesAfter(state.lastWaiter));
      if (isRepeated || !(isUnsignalled || ownWaits.length > 0)) {
        fail(
          CODES.signalledTwice,
          'which may still be signalled. Order a wait for it before this signal',
        );
      }
      return;
    }
    if (isRepeated)
      fail(CODES.notRising, 'which this submission already signals. Keep the higher value only');
    if (ownWaits.some((wait) => wait.value >= value)) {
      fail(
        CODES.belowOwnWait,
        `and ${value} is not above the value that the submission waits for. Signal a higher one`,
      );
    }
    const position = state.indexFrom(value);
    const later = state.signals
      .slice(position)
      .find((each) => each.value === value || batch.comesAfter(each.batch));
    if (value <= state.promised || later) {
      fail(
        CODES.notRising,
        `which reaches ${later?.value ?? state.promised} first, so ${value} would not be a rise. Signal a higher value`,
      );
    }
    const earlier = position > 0 ? state.signals[position - 1] : undefined;
    if (earlier && !batch.isHeld && !batch.comesAfter(earlier.batch)) {
      fail(
        CODES.notRising,
        `which another queue may set to ${earlier.value} after this. Wait for that value here`,
      );
    }
    this.#checkStep(state, value, CODES.signalTooFar[this.#generation], `signal[${index}].value`);
  }

  #checkStep(state: SemaphoreState, value: bigint, code: string, path: string): void {
    if (value - state.known <= this.#largestStep) return;
    refuse(
      code,
      path,
      `is ${value}, more than this device's limit of ${this.#largestStep} above ${state.known}.`,
    );
  }

  /** Plays the held submissions out, with the host signalling all that it is allowed to. */
  #checkProgress(added: Batch): void {
    const lines = this.queues.map((queue) =>
      queue === added.queue ? [...queue.held, added] : [...queue.held],
    );
    const unplayed = new Set(lines.flat());
    const isBlocked = ({ semaphore, value }: SemaphoreOperation): boolean =>
      value > semaphore.data.promised &&
      (semaphore.data.signals.some(
        (signal) => signal.value <= value && unplayed.has(signal.batch),
      ) ||
        (unplayed.has(added) &&
          added.signals.some((signal) => signal.semaphore === semaphore && signal.value <= value)));
    for (let before = -1; unplayed.size !== before;) {
      before = unplayed.size;
      for (const line of lines) {
        while (line.length > 0 && !line[0].waits.some(isBlocked))
          unplayed.delete(line.shift() as Batch);
      }
    }
    const stuck = [...unplayed].flatMap((batch) => batch.waits).find(isBlocked);
    if (!stuck) return;
    refuseCall(
      'SEMAPHORE_DEADLOCK',
      `a submission waits for ${stuck.semaphore.name} to reach ${stuck.value}, and the signal it needs ` +
        'is queued behind that very wait. Submit the signal first, or on a queue that is not waiting.',
      'signal',
    );
  }

  #release(): void {
    for (let isMoving = true; isMoving;) {
      isMoving = false;
      for (const queue of this.queues) {
        while (queue.held.length > 0 && !queue.held[0].unmetWait) {
          releaseOldest(queue);
          isMoving = true;
        }
      }
    }
  }
}

function promise(batch: Batch): void {
  for (const { semaphore, value } of batch.signals) {
    if (value > semaphore.data.promised) semaphore.data.promised = value;
  }
}

function releaseOldest(queue: QueueState): void {
  const batch = queue.held.shift() as Batch;
  batch.isHeld = false;
  for (const { semaphore, value } of batch.waits) {
    const signaller = semaphore.data.isTimeline ? semaphore.data.signallerOf(value) : undefined;
    batch.after = laterOf(batch.after, signaller?.completion ?? NO_CLOCK);
  }
  if (queue.held.length > 0) queue.held[0].after = laterOf(queue.held[0].after, batch.after);
  if (batch.after.length > 0) {
    queue.after = laterOf(queue.after, batch.after);
    // The barriers since were judged without it, so it counts for every stage.
    queue.lateAcquired = [{ after: batch.after, secondScope: EVERYTHING, isLate: true }];
  }
  promise(batch);
}
