import { nested, readLabel, readList, Shape } from '../base/args.js';
import { api, invalid, refuse, refuseCall } from '../base/errors.js';
import { type Mask, Names, rawMask } from '../base/names.js';
import { show } from '../base/text.js';
import { pollBatch, waitForBatch } from '../driver/batch-waits.js';
import { type Context, contextOf } from '../driver/context.js';
import type { WaitOptions } from '../driver/waits.js';
import { DeviceObject, readObject, resourceOf } from '../objects/device-object.js';
import {
  SEMAPHORE,
  type SemaphoreOperation,
  type SemaphoreResource,
  SemaphoreState,
} from '../tracking/batch.js';
import type { QueueState } from '../tracking/queue-state.js';
import { requireFeature } from '../vulkan/capabilities.js';
import { ALL_COMMANDS, type Bits, HOST_STAGE, stages } from '../vulkan/masks.js';
import type { DeviceStage2 } from './barrier-types.js';

/** For `Device.createSemaphore`. */
export interface SemaphoreOptions {
  /** Left out: `'binary'`. */
  type?: 'binary' | 'timeline';
  /** For a timeline. */
  initialValue?: number | bigint;
  /** Names it in errors. */
  label?: string;
}

/** A binary semaphore, or VkSemaphoreSubmitInfo. */
export type SemaphoreSubmit =
  | Semaphore
  | {
      semaphore: Semaphore;
      /** For a timeline. */
      value?: number | bigint;
      /** For a wait, the stages it holds back; left out, all. A signal always follows all stages. */
      stageMask?: Mask<DeviceStage2>;
    };

const SEMAPHORE_OPTIONS = new Shape('type', 'initialValue', 'label');
const SUBMIT_INFO = new Shape('semaphore', 'value', 'stageMask');
const semaphoreTypes = new Names('a semaphore type', { binary: 0, timeline: 1 });
const NONE: readonly SemaphoreOperation[] = [];

function readValue(value: unknown, path: string): bigint {
  return (
    rawMask(value) ??
    invalid(path, `is ${show(value)}. Pass a whole number or bigint from 0 to 2^64 - 1.`)
  );
}

export function createSemaphore(context: Context, options: unknown): Semaphore {
  const { type, initialValue, label: labelValue } = SEMAPHORE_OPTIONS.readOptional(options);
  const isTimeline = semaphoreTypes.read(type, 'type', 0) === 1;
  const value = initialValue === undefined ? 0n : readValue(initialValue, 'initialValue');
  const label = readLabel(labelValue);
  if (isTimeline) {
    requireFeature(
      context.capabilities,
      'timelineSemaphore',
      'VUID-VkSemaphoreTypeCreateInfo-timelineSemaphore-03252',
      'type',
    );
  } else if (value !== 0n) {
    refuse(
      'VUID-VkSemaphoreTypeCreateInfo-semaphoreType-03279',
      'initialValue',
      "is only for type: 'timeline'.",
    );
  }
  context.requireAlive('vkCreateSemaphore');
  return new TimelineSemaphore(newSemaphore(context, isTimeline, value, label));
}

export function newSemaphore(
  context: Context,
  isTimeline: boolean,
  value: bigint,
  label: string,
): SemaphoreResource {
  const id = context.native.createSemaphore(isTimeline, value);
  return context.adopt(SEMAPHORE, id, label, new SemaphoreState(isTimeline, value));
}

function readStages(value: unknown, isWait: boolean, context: Context, queue: QueueState): Bits {
  if (value === undefined) return ALL_COMMANDS;
  const mask = stages.read(value, 'VkSemaphoreSubmitInfo', 'stageMask');
  let code = isWait ? 'VUID-vkQueueSubmit2-stageMask-03870' : 'VUID-vkQueueSubmit2-stageMask-03869';
  if (context.capabilities.features.synchronization2 || !isWait) {
    context.masks.checkStages2(mask, 'VkSemaphoreSubmitInfo', 'stageMask');
  } else {
    code = 'VUID-vkQueueSubmit-pWaitDstStageMask-00066';
    context.masks.checkLegacyStages(mask, 'VkSubmitInfo', 'pWaitDstStageMask');
  }
  if (mask.lo & HOST_STAGE) {
    refuse(
      'VUID-VkSubmitInfo-pWaitDstStageMask-00078',
      'stageMask',
      "has 'host', which a queue does not run. Leave it out.",
    );
  }
  context.families[queue.family].checkStages(mask.lo, mask.hi, code, 'stageMask');
  // Only a signal after all stages lets a host that sees it treat the work as finished.
  return isWait ? mask : ALL_COMMANDS;
}

export function readSemaphoreOperations(
  list: unknown,
  path: 'wait' | 'signal',
  context: Context,
  queue: QueueState,
): readonly SemaphoreOperation[] {
  if (list === undefined) return NONE;
  const read = (element: unknown): SemaphoreOperation => {
    const isBare = resourceOf(element) !== undefined;
    const {
      semaphore: object,
      value,
      stageMask,
    } = SUBMIT_INFO.read(isBare ? { semaphore: element } : element);
    const code = 'VUID-VkSemaphoreSubmitInfo-semaphore-parameter';
    const semaphore = readObject(object, SEMAPHORE, context, isBare ? '' : 'semaphore', code);
    if (semaphore.data.isTimeline && value === undefined) {
      invalid('', `is the timeline ${semaphore.name} with no value. Pass { semaphore, value }.`);
    }
    const given = value === undefined ? 0n : readValue(value, 'value');
    if (!semaphore.data.isTimeline && given !== 0n)
      invalid(
        'value',
        `is given, but ${semaphore.name} is binary. Create it with type: 'timeline'.`,
      );
    const { lo, hi, second } = readStages(stageMask, path === 'wait', context, queue);
    return { semaphore, value: given, stageLo: lo, stageHi: hi, secondScope: second };
  };
  return Array.isArray(list) ? readList(list, path, read) : [nested(path, () => read(list))];
}

/** Orders submissions, on one queue or across queues. */
export abstract class Semaphore extends DeviceObject {
  /** Only a timeline semaphore has a value. */
  abstract get type(): 'binary' | 'timeline';
}

/** A counter that submissions and the host can both raise and wait for. */
export class TimelineSemaphore extends Semaphore {
  readonly #semaphore: SemaphoreResource;

  /** @internal */
  constructor(semaphore: SemaphoreResource) {
    super(semaphore);
    this.#semaphore = semaphore;
  }

  /** Always `'timeline'`. */
  override get type(): 'binary' | 'timeline' {
    return this.#semaphore.data.isTimeline ? 'timeline' : 'binary';
  }

  /** The counter now. The submissions that it shows finished count as seen. */
  value(): bigint {
    return api('value', () => {
      this.#requireTimeline(
        'VUID-vkGetSemaphoreCounterValue-semaphore-parameter',
        'VUID-vkGetSemaphoreCounterValue-semaphore-03255',
      );
      const { data, id } = this.#semaphore;
      const { native, progress } = contextOf(this.#semaphore);
      progress.requireUsable();
      let value: bigint;
      try {
        value = native.getSemaphoreCounterValue(id);
      } catch (error) {
        throw progress.noteFailure(error);
      }
      const reached = data.signals.findLast((signal) => signal.value <= value);
      if (reached) waitForBatch(progress, reached.batch, 'value', Infinity);
      return value;
    });
  }

  /** Raises the value from the host. */
  signal(value: number | bigint): void {
    api('signal', () => {
      const target = readValue(value, 'value');
      const semaphore = this.#semaphore;
      const { native, schedule, progress, hazards } = contextOf(semaphore);
      const check = (): void => {
        this.#requireTimeline(
          'VUID-VkSemaphoreSignalInfo-semaphore-parameter',
          'VUID-VkSemaphoreSignalInfo-semaphore-03257',
        );
        schedule.checkHostSignal(semaphore, target);
      };
      const signal = (): void => {
        native.signalSemaphore(semaphore.id, target);
      };
      if (hazards) {
        hazards.hostSignals({ semaphore, value: target }, check, signal);
      } else {
        check();
        signal();
      }
      schedule.commitHostSignal(this.#semaphore, target);
      progress.waits.wake();
    });
  }

  /** Resolves once the counter is `value` or more. */
  wait(value: number | bigint, options?: WaitOptions): Promise<void> {
    const { data } = this.#semaphore;
    const { progress } = contextOf(this.#semaphore);
    return progress.waits.add('wait', options, () => {
      const target = readValue(value, 'value');
      // Every signal goes through this library, so the wait is one for the right submission.
      return () => {
        this.#requireTimeline(
          'VUID-VkSemaphoreWaitInfo-pSemaphores-parameter',
          'VUID-VkSemaphoreWaitInfo-pSemaphores-03256',
        );
        progress.requireUsable();
        data.retire();
        if (target <= data.known) return true;
        const signal = data.signals.at(data.indexFrom(target));
        return signal !== undefined && pollBatch(progress, signal.batch);
      };
    });
  }

  #requireTimeline(destroyedCode: string, binaryCode: string): void {
    const semaphore = this.#semaphore;
    semaphore.requireAlive(destroyedCode);
    if (!semaphore.data.isTimeline)
      refuseCall(binaryCode, `${semaphore.name} is binary. Create it with type: 'timeline'.`);
  }
}
