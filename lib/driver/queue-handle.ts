/** A queue as an argument, for the floors below the one that can submit. */
import { refuse } from '../base/errors.js';
import { show } from '../base/text.js';
import { Opaque } from '../objects/opaque.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type QueueFlag, queueFlags } from '../vulkan/enums.js';
import type { Context } from './context.js';

/** Reads a `queue` option. */
export let readQueue: (value: unknown, context: Context) => QueueState;

/** Names a queue. Every one of `device.queues` is one. */
export abstract class QueueHandle extends Opaque {
  /** The index of its family in `device.info.queueFamilies`. */
  readonly familyIndex: number;
  /** Its index within that family. */
  readonly index: number;
  /** What its family can do. */
  readonly flags: readonly QueueFlag[];
  readonly #context: Context;
  readonly #state: QueueState;

  static {
    readQueue = (value, context) => {
      const isQueue = typeof value === 'object' && value !== null && #state in value;
      if (isQueue && value.#context === context) return value.#state;
      refuse(
        'INVALID_ARGUMENT',
        'queue',
        `is ${isQueue ? "another device's" : show(value)}. Pass one of device.queues.`,
      );
    };
  }

  /** @internal */
  constructor(context: Context, state: QueueState) {
    super();
    this.#context = context;
    this.#state = state;
    this.familyIndex = state.family;
    this.index = state.indexInFamily;
    this.flags = queueFlags.namesOf(context.families[state.family].flags);
  }

  /** The VkQueue; 0n once the device is destroyed. */
  get handle(): bigint {
    return this.#context.destroyed ? 0n : this.#context.native.queueHandle(this.#state.index);
  }
}
