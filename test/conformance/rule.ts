import type { CommandBuffer, Device, ImageOptions, OpenDeviceOptions } from '../../lib/index.js';
import { type Paper, paperDevice } from '../support/paper-device.js';
import { begun, makeBuffer, makeImage } from '../support/programs.js';

/** What a rule's program works with. */
export class World {
  readonly cmd: CommandBuffer;

  constructor(
    readonly device: Device,
    queueFamilyIndex?: number,
  ) {
    this.cmd = begun(device, { queueFamilyIndex });
  }

  event(deviceOnly = false) {
    return this.device.createEvent({ deviceOnly: deviceOnly as false });
  }

  foreignEvent() {
    return paperDevice().createEvent();
  }

  buffer() {
    return makeBuffer(this.device);
  }

  image(options?: Partial<ImageOptions>) {
    return makeImage(this.device, options);
  }

  submit(queue = this.device.queue) {
    this.cmd.end();
    return queue.submit([this.cmd]);
  }
}

/** With `bad` it breaks the rule; without, it is the nearest program that does not. */
export type Program = (world: World, bad: boolean) => unknown;

export interface Setting {
  /** For a rule that needs hardware that is not here. */
  paper?: (bad: boolean) => Paper;
  family?: (bad: boolean) => number;
  /** For a rule that any driver with these features can run. */
  features?: (bad: boolean) => OpenDeviceOptions['features'];
}

export interface Rule extends Setting {
  program: Program;
}

export const RULES = new Map<string, Rule[]>();

export function rule(code: string, program: Program, setting: Setting = {}) {
  RULES.set(`VUID-${code}`, [...(RULES.get(`VUID-${code}`) ?? []), { program, ...setting }]);
}

export function destroyedIf<T extends { destroy(): void }>(bad: boolean, object: T) {
  if (bad) object.destroy();
  return object;
}
