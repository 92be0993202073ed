/** The promises that wait for a device, with their timeouts and abort signals. */
import { Shape } from '../base/args.js';
import { invalid, leaving, VulkanError } from '../base/errors.js';
import { show } from '../base/text.js';

/** For every asynchronous wait. */
export interface WaitOptions {
  /** Milliseconds. When they pass, the wait fails with the VulkanError `VK_TIMEOUT`. */
  timeout?: number;
  /** Ends the wait, not the work, with the reason of the abort. */
  signal?: AbortSignal;
}

const WAIT_OPTIONS = new Shape('timeout', 'signal');
const LONGEST_TIMER = 0x7fffffff;

export function readTimeout(value: unknown): number {
  if (value === undefined) return Infinity;
  if (typeof value !== 'number' || !(value >= 0))
    invalid('timeout', `is ${show(value)}. Pass milliseconds, 0 or more.`);
  return value;
}

export function timeoutError(call: string, timeout: number): VulkanError {
  return new VulkanError(
    'VK_TIMEOUT',
    `${call}: not done after ${timeout} ms. Wait again, or for longer.`,
  );
}

function readSignal(value: unknown): AbortSignal | undefined {
  if (value === undefined) return undefined;
  try {
    // The getter refuses lookalikes that `instanceof` would let through.
    Reflect.get(AbortSignal.prototype, 'aborted', value);
    if (value instanceof AbortSignal) return value;
  } catch {
    // Reported below.
  }
  invalid('signal', `is ${show(value)}. Pass an AbortSignal.`);
}

interface Wait {
  /** True when the wait is over; throws to fail it. */
  readonly poll: () => boolean;
  readonly settle: (failure?: { error: unknown }) => void;
}

/** The asynchronous waits of one device. Each is asked again whenever something has happened. */
export class Waits {
  readonly #waits = new Set<Wait>();
  readonly #onBusy: (isBusy: boolean) => void;

  constructor(onBusy: (isBusy: boolean) => void) {
    this.#onBusy = onBusy;
  }

  get isBusy(): boolean {
    return this.#waits.size > 0;
  }

  /** `prepare` checks the call and gives its `poll`. Bad arguments reject; nothing is thrown. */
  add(call: string, options: unknown, prepare: () => () => boolean): Promise<void> {
    return new Promise((resolve, reject: (error: unknown) => void) => {
      try {
        const fields = WAIT_OPTIONS.readOptional(options);
        const timeout = readTimeout(fields.timeout);
        const signal = readSignal(fields.signal);
        const poll = prepare();
        if (signal?.aborted) reject(signal.reason);
        else if (poll()) resolve();
        else this.#suspend(call, poll, timeout, signal, resolve, reject);
      } catch (error) {
        reject(leaving(error, call));
      }
    });
  }

  wake(): void {
    if (this.#waits.size === 0) return;
    for (const wait of [...this.#waits]) this.#poll(wait);
  }

  failAll(error: unknown): void {
    for (const wait of [...this.#waits]) wait.settle({ error });
  }

  #poll(wait: Wait): void {
    try {
      if (this.#waits.has(wait) && wait.poll()) wait.settle();
    } catch (error) {
      wait.settle({ error });
    }
  }

  #suspend(
    call: string,
    poll: () => boolean,
    timeout: number,
    signal: AbortSignal | undefined,
    resolve: () => void,
    reject: (error: unknown) => void,
  ): void {
    let timer: NodeJS.Timeout | undefined;
    const onAbort = (): void => {
      wait.settle({ error: signal?.reason });
    };
    const wait: Wait = {
      poll,
      settle: (failure) => {
        if (!this.#waits.delete(wait)) return;
        clearTimeout(timer);
        signal?.removeEventListener('abort', onAbort);
        if (this.#waits.size === 0) this.#onBusy(false);
        if (failure) reject(leaving(failure.error, call));
        else resolve();
      },
    };
    if (timeout <= LONGEST_TIMER) {
      // After the I/O phase, so that work that finished while the loop was busy is not a timeout.
      timer = setTimeout(() => {
        setImmediate(() => {
          this.#poll(wait);
          wait.settle({ error: timeoutError(call, timeout) });
        });
      }, timeout);
    }
    signal?.addEventListener('abort', onAbort);
    if (this.#waits.add(wait).size === 1) this.#onBusy(true);
  }
}
