import { readBoolean, readLabel, Shape } from '../base/args.js';
import { api, refuseCall } from '../base/errors.js';
import { type Context, contextOf } from '../driver/context.js';
import type { WaitOptions } from '../driver/waits.js';
import { DeviceObject } from '../objects/device-object.js';
import {
  EVENT,
  type EventResource,
  EventTrack,
  NEVER_SET,
  Signal,
} from '../tracking/event-track.js';
import {
  applyHostChange,
  checkHostReset,
  checkHostSet,
  observeStatus,
  racingChanges,
} from '../tracking/host-events.js';
import { requireFeature } from '../vulkan/capabilities.js';
import { EVENT_QUEUES } from '../vulkan/enums.js';

const EVENT_OPTIONS = new Shape('deviceOnly', 'label');
const DEVICE_ONLY_FLAG = 1;

/** Vulkan has no host wait for an event, so one that running work will set is polled. */
const FIRST_POLL_MS = 1;
const LONGEST_POLL_MS = 16;

export function newEvent(
  context: Context,
  deviceOnly: boolean,
  pooled: boolean,
  label: string,
): EventResource {
  const id = context.native.createEvent(deviceOnly ? DEVICE_ONLY_FLAG : 0);
  return context.adopt(EVENT, id, label, { deviceOnly, pooled, track: new EventTrack(NEVER_SET) });
}

export function createEvent(context: Context, options: unknown): Event {
  const fields = EVENT_OPTIONS.readOptional(options);
  const deviceOnly = readBoolean(fields.deviceOnly, 'deviceOnly');
  const label = readLabel(fields.label);
  const { capabilities } = context;
  context.requireAlive('vkCreateEvent');
  if (!capabilities.features.events) {
    refuseCall(
      'VUID-vkCreateEvent-events-04468',
      'this device has no events. Use beginBarrier() and endBarrier(), which work without.',
    );
  }
  if (
    !capabilities.queueFamilies.some(
      ({ queueFlags, queueCount }) => queueCount > 0 && queueFlags & EVENT_QUEUES,
    )
  ) {
    refuseCall(
      'VUID-vkCreateEvent-device-09672',
      'no queue of this device takes events. Use pipeline barriers.',
    );
  }
  if (deviceOnly)
    requireFeature(
      capabilities,
      'synchronization2',
      'VUID-VkEventCreateInfo-flags-parameter',
      'deviceOnly',
    );
  return new Event(newEvent(context, deviceOnly, false, label));
}

/** An event as commands take it. One that was created `deviceOnly` has no more than this. */
export abstract class DeviceEvent extends DeviceObject {
  /** Then the host can neither change it nor look at it. */
  abstract get deviceOnly(): boolean;
}

/** A VkEvent that the host can set, reset and watch too. */
export class Event extends DeviceEvent {
  readonly #event: EventResource;

  static {
    EVENT.insideOf = (event: Event) => event.#event;
  }

  /** @internal */
  constructor(event: EventResource) {
    super(event);
    this.#event = event;
  }

  /** Always false. */
  override get deviceOnly(): boolean {
    return this.#event.data.deviceOnly;
  }

  /** Signals it. Do so before submitting a wait for it: afterwards is refused. */
  set(): void {
    api('set', () => {
      this.#requireHostAccess('VUID-vkSetEvent-event-parameter', 'VUID-vkSetEvent-event-03941');
      checkHostSet(this.#event);
      this.#change(true);
    });
  }

  /** Unsignals it. Refused while a submitted wait could still need the signal. */
  reset(): void {
    api('reset', () => {
      this.#requireHostAccess('VUID-vkResetEvent-event-parameter', 'VUID-vkResetEvent-event-03823');
      checkHostReset(this.#event);
      this.#change(false);
    });
  }

  /** Does not wait. */
  isSet(): boolean {
    return api('isSet', () => {
      const isSet = this.#status();
      this.#observe(isSet);
      return isSet;
    });
  }

  /** Resolves once `isSet()` is true. A set that a reset follows at once may be missed. */
  whenSet(options?: WaitOptions): Promise<void> {
    const event = this.#event;
    const { progress } = contextOf(event);
    let timer: NodeJS.Timeout | undefined;
    let delay = FIRST_POLL_MS;
    const poll = (): boolean => {
      if (this.#status()) {
        this.#observe(true);
        return true;
      }
      const queue = event.lastQueue;
      const sets = racingChanges(event.data.track).filter(({ signal }) => signal !== Signal.None);
      const isRunning = queue && sets.some(({ time }) => !progress.hasPassed(queue, time));
      if (isRunning && !progress.watch(queue, event.lastSerial) && !timer) {
        timer = setTimeout(() => {
          timer = undefined;
          progress.onProgress();
        }, delay);
        delay = Math.min(delay * 2, LONGEST_POLL_MS);
      }
      return false;
    };
    return progress.waits
      .add('whenSet', options, () => poll)
      .finally(() => {
        clearTimeout(timer);
      });
  }

  #requireHostAccess(destroyedCode: string, deviceOnlyCode: string): void {
    const event = this.#event;
    event.requireAlive(destroyedCode);
    if (event.data.deviceOnly) {
      refuseCall(
        deviceOnlyCode,
        `${event.name} is device-only. Create it without deviceOnly to use it from the host.`,
      );
    }
  }

  #status(): boolean {
    this.#requireHostAccess(
      'VUID-vkGetEventStatus-event-parameter',
      'VUID-vkGetEventStatus-event-03940',
    );
    const { native, progress } = contextOf(this.#event);
    progress.requireUsable();
    try {
      return native.getEventStatus(this.#event.id);
    } catch (error) {
      throw progress.noteFailure(error);
    }
  }

  #observe(isSet: boolean): void {
    const { track } = this.#event.data;
    const scope = observeStatus(track, isSet);
    if (scope && track.queue) contextOf(this.#event).hazards?.hostSaw(track.queue, scope);
  }

  #change(isSet: boolean): void {
    const event = this.#event;
    const { native, hazards, progress } = contextOf(event);
    hazards?.hostChangesEvent(event, isSet);
    if (isSet) native.setEvent(event.id);
    else native.resetEvent(event.id);
    applyHostChange(event.data.track, isSet);
    progress.waits.wake();
  }
}
