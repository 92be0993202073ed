/** Passing the Khronos layer's messages on to the program. */
import type { NativeInstance } from '../../binding.js';
import { invalid } from '../base/errors.js';
import { show } from '../base/text.js';

/** A warning or error from the Khronos validation layer. */
export interface LayerMessage {
  /** As the layer rates it. */
  readonly severity: 'warning' | 'error';
  /** Usually a VUID. */
  readonly id: string;
  /** The text, as the layer wrote it. */
  readonly message: string;
}

/** Hears what the Khronos validation layer says. */
export type LayerHandler = (message: LayerMessage) => void;

const ERROR_SEVERITY = 0x1000;

export function readLayerHandler(value: unknown): LayerHandler | null {
  if (value === undefined || value === false) return null;
  if (typeof value === 'function') return value as LayerHandler;
  if (value !== true)
    invalid('layer', `is ${show(value)}. Pass true, or a function for the messages.`);
  return ({ message }) => {
    console.error(message);
  };
}

export function deliverMessages(instance: NativeInstance, handler: LayerHandler): void {
  for (const { severity, id, text } of instance.takeMessages()) {
    try {
      handler({ severity: severity >= ERROR_SEVERITY ? 'error' : 'warning', id, message: text });
    } catch (error) {
      // The driver has done the call by now, so the call must not appear to fail.
      queueMicrotask(() => {
        throw error;
      });
    }
  }
}

/** The same methods, each followed by the messages that it caused. */
export function withMessages<T extends object>(
  native: T,
  instance: NativeInstance,
  handler: LayerHandler,
): T {
  const methods = Object.entries(native) as [string, (...args: unknown[]) => unknown][];
  const wrapped = methods.map(([name, method]) => [
    name,
    (...args: unknown[]): unknown => {
      try {
        return method(...args);
      } finally {
        deliverMessages(instance, handler);
      }
    },
  ]);
  return Object.fromEntries(wrapped) as T;
}
