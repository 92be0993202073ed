/** How far each queue has got, and what is to be done when it gets further. */
import type { NativeDevice } from '../../binding.js';
import { ValidationError, VulkanError } from '../base/errors.js';
import type { QueueClock } from '../objects/queue-clock.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Clock, timeIn } from '../tracking/reach.js';
import type { Schedule } from '../tracking/schedule.js';
import { timeoutError, Waits } from './waits.js';

/** A submission that the device may still be working on. */
interface Flight {
  readonly serial: number;
  /** What must not be collected meanwhile. */
  readonly keep: unknown;
  afterwards: (() => void)[] | null;
}

/**
 * The way from native/ back to a device. C++ holds it for good, so it points to the device only
 * while something waits; otherwise the device could never be collected.
 */
export class Doorbell {
  listener: Progress | null = null;
  readonly ring = (): void => {
    this.listener?.onProgress();
  };
}

function destroyedError(): ValidationError {
  return new ValidationError(
    'DEVICE_DESTROYED',
    'The device was destroyed before this wait could end.',
  );
}

/** How far each queue has really got, as against what the program has seen (`QueueState.seen`). */
export class Progress {
  readonly waits = new Waits(() => {
    this.#updateListening();
  });
  /** Set once the device is lost. */
  lost: VulkanError | null = null;

  readonly #native: NativeDevice;
  readonly #schedule: Schedule;
  readonly #doorbell: Doorbell;
  readonly #flights: Flight[][];
  readonly #completed: number[];
  readonly #watched: Set<number>[];
  #isClosed = false;
  #isKeptAlive = false;
  /** Cleanups that should run soon after their work ends, even if nothing waits for it. */
  #eagerCount = 0;

  constructor(native: NativeDevice, schedule: Schedule, doorbell: Doorbell) {
    this.#native = native;
    this.#schedule = schedule;
    this.#doorbell = doorbell;
    this.#flights = schedule.queues.map(() => []);
    this.#completed = schedule.queues.map(() => 0);
    this.#watched = schedule.queues.map(() => new Set());
  }

  add(queue: QueueState, serial: number, keep: unknown, completed: number): void {
    this.#flights[queue.index].push({ serial, keep, afterwards: null });
    this.#advance(queue, completed);
  }

  /** Runs `action` once the submission `serial` is found complete. */
  afterwards(queue: QueueClock, serial: number, action: () => void): void {
    const flight = this.#flights[queue.index].findLast((each) => each.serial <= serial);
    if (flight?.serial === serial) (flight.afterwards ??= []).push(action);
    else action();
  }

  /** The same for several submissions, and without the program having to look. */
  eagerlyAfter(uses: [QueueClock, number][], action: () => void): void {
    let left = uses.length + 1;
    const countDown = (): void => {
      if (--left > 0) return;
      this.#eagerCount--;
      this.#updateListening();
      action();
    };
    this.#eagerCount++;
    for (const [queue, serial] of uses) {
      this.afterwards(queue, serial, countDown);
      this.watch(queue, serial);
    }
    this.#updateListening();
    countDown();
  }

  /** Whether `serial` is known complete; if not, waits will be woken when it is. */
  watch(queue: QueueClock, serial: number): boolean {
    if (serial <= this.#completed[queue.index]) return true;
    const watched = this.#watched[queue.index];
    if (!watched.has(serial) && !this.#isClosed && !this.lost) {
      this.#native.watch(queue.index, serial);
      watched.add(serial);
    }
    return false;
  }

  /** Whether the command at `time` is known to have run. */
  hasPassed(queue: QueueClock, time: number): boolean {
    return time <= this.#completed[queue.index];
  }

  /** Asks the driver. */
  isComplete(queue: QueueState, serial: number): boolean {
    if (serial <= this.#completed[queue.index]) return true;
    this.requireUsable();
    this.#refresh(queue);
    return serial <= this.#completed[queue.index];
  }

  waitSync(call: string, queue: QueueState, serial: number, timeout: number): void {
    if (serial <= this.#completed[queue.index]) return;
    this.requireUsable();
    if (timeout === Infinity) this.#schedule.checkCanFinish(queue, serial);
    let isDone: boolean;
    try {
      isDone = this.#native.waitSync(queue.index, serial, timeout);
    } catch (error) {
      throw this.noteFailure(error);
    }
    if (!isDone) throw timeoutError(call, timeout);
    queue.seen = Math.max(queue.seen, serial);
    this.#advance(queue, serial);
  }

  /** The program has seen `serial` finish, and with it all that it waited for. */
  see(queue: QueueState, serial: number, after: Clock): void {
    if (serial > queue.seen) queue.seen = serial;
    if (after.length === 0) return;
    for (const other of this.#schedule.queues) {
      const time = timeIn(after, other.index);
      // That work is done, but its fence may trail its semaphores.
      if (time > other.seen && !this.#isClosed) this.waitSync('wait', other, time, Infinity);
      other.seen = Math.max(other.seen, time);
    }
  }

  requireUsable(): void {
    if (this.lost) throw new VulkanError(this.lost.code, this.lost.message);
    if (this.#isClosed) throw destroyedError();
  }

  /** Passes a driver's error on, having failed all waits if it was the loss of the device. */
  noteFailure(error: unknown): unknown {
    if (error instanceof VulkanError && error.code === 'VK_ERROR_DEVICE_LOST' && !this.lost) {
      this.lost = error;
      this.#eagerCount = 0;
      this.waits.failAll(error);
      this.#updateListening();
    }
    return error;
  }

  onProgress(): void {
    if (this.#isClosed || this.lost) return;
    try {
      for (const queue of this.#schedule.queues) {
        if (this.#watched[queue.index].size > 0) this.#refresh(queue);
      }
      this.waits.wake();
    } catch (error) {
      for (const watched of this.#watched) watched.clear();
      this.waits.failAll(error);
    }
  }

  /** Before the device goes: lets its work end, and runs what was to follow. */
  finish(): void {
    try {
      for (const queue of this.#schedule.queues) {
        const serial = queue.held.at(0)?.start ?? queue.submitted;
        const last = this.#flights[queue.index].findLast((flight) => flight.serial <= serial);
        if (last) this.waitSync('destroy', queue, last.serial, Infinity);
      }
      this.waits.wake();
    } catch (error) {
      this.waits.failAll(error);
    }
  }

  /** After the device has gone. */
  close(): void {
    this.#isClosed = true;
    this.#eagerCount = 0;
    for (const flights of this.#flights) flights.length = 0;
    this.waits.failAll(destroyedError());
    this.#updateListening();
  }

  #refresh(queue: QueueState): void {
    let completed: number;
    try {
      completed = this.#native.completed(queue.index);
    } catch (error) {
      // The thread drops its watches when it fails.
      this.#watched[queue.index].clear();
      this.waits.failAll(error);
      throw this.noteFailure(error);
    }
    this.#advance(queue, completed);
  }

  #advance(queue: QueueState, completed: number): void {
    if (completed <= this.#completed[queue.index]) return;
    this.#completed[queue.index] = completed;
    const flights = this.#flights[queue.index];
    const watched = this.#watched[queue.index];
    const wasWatched = watched.size > 0;
    while (flights.length > 0 && flights[0].serial <= completed) {
      const { serial, afterwards } = flights.shift() as Flight;
      if (wasWatched) watched.delete(serial);
      if (afterwards) for (const action of afterwards) action();
    }
  }

  #updateListening(): void {
    const { isBusy } = this.waits;
    this.#doorbell.listener = isBusy || this.#eagerCount > 0 ? this : null;
    if (isBusy !== this.#isKeptAlive) this.#native.keepAlive((this.#isKeptAlive = isBusy));
  }
}
