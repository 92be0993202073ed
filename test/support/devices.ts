import assert from 'node:assert/strict';
import {
  type Device,
  type LayerMessage,
  openDevice,
  type OpenDeviceOptions,
  VulkanError,
} from '../../lib/index.js';
import { stopAtDeviceData } from './no-execution.js';
import { skipForLackOf } from './skips.js';

export type Open = (options?: OpenDeviceOptions) => Device;

export const DRIVER_OPTIONS = {
  lavapipe: { driver: 'system', device: 'llvmpipe' },
  SwiftShader: { driver: 'swiftshader' },
  'the GPU driver': { driver: 'system' },
} as const;
export type DriverName = keyof typeof DRIVER_OPTIONS;
export const SOFTWARE_DRIVERS = ['lavapipe', 'SwiftShader'] as const;

/** Set by scripts/test-gpu-drivers.js. */
export const GPU_RUN = process.env.GPU_RUN;

// Loaded both by require and by import, this would keep messages where the hooks never look.
const LOADED = Symbol.for('test devices');
assert.ok(!(LOADED in globalThis), 'The tests were loaded twice; see .mocharc.json');
Object.assign(globalThis, { [LOADED]: true });

const opened: Device[] = [];
/** A test that expects messages takes them out. Any that are left fail it. */
export const layerMessages: LayerMessage[] = [];

export function closeLater(device: Device) {
  opened.push(device);
  return device;
}

export function closeDevices() {
  for (const device of opened.splice(0)) device.destroy();
  const messages = layerMessages.splice(0).map(({ message }) => message);
  assert.deepEqual(messages, [], 'The Khronos layer spoke');
}

/** Older layers advise against the 'general' layout, which is valid. */
const ADVICE = /For optimal performance .* instead of GENERAL/;

/** The kernel stand-in finishes held work at once, so the layer takes its awaited value as reached. */
const STAND_IN_FAULT = 'VUID-VkSemaphoreSignalInfo-value-03258';

function isExcused({ id, message }: LayerMessage) {
  return ADVICE.test(message) || (GPU_RUN !== undefined && id === STAND_IN_FAULT);
}

function optionsFor(name: DriverName, withLayer: boolean): OpenDeviceOptions {
  return {
    ...DRIVER_OPTIONS[name],
    layer: withLayer && ((message) => isExcused(message) || layerMessages.push(message)),
  };
}

const problems = new Map<string, string>();

export function requireDriver(test: Mocha.Context, name: DriverName, withLayer: boolean) {
  const what = withLayer ? `${name} and the Khronos validation layer` : name;
  if (!problems.has(what)) {
    try {
      openDevice(optionsFor(name, withLayer)).destroy();
      problems.set(what, '');
    } catch (error) {
      if (!(error instanceof VulkanError)) throw error;
      problems.set(what, error.message);
    }
  }
  if (problems.get(what)) skipForLackOf(test, `${what} (${problems.get(what) ?? ''})`);
}

export function onDriver(
  name: DriverName,
  title: string,
  body: (open: Open, name: DriverName) => void,
  withLayer = name === 'lavapipe',
) {
  // Under Wine and qemu (test/platforms) there is no layer.
  if (process.env.EMULATED) withLayer = false;
  describe(`${title} on ${name}`, function () {
    beforeEach(function () {
      requireDriver(this, name, withLayer);
    });
    const open: Open = (options) =>
      closeLater(openDevice({ ...optionsFor(name, withLayer), ...options }));
    body(open, name);
    if (name === 'the GPU driver') stopAtDeviceData(this);
  });
}

/** Lavapipe always has the layer. SwiftShader is used without the loader, unless it needs that too. */
export function onEachDriver(
  title: string,
  body: (open: Open, name: DriverName) => void,
  layerOnBoth = false,
) {
  if (GPU_RUN) return onDriver('the GPU driver', title, body, GPU_RUN === 'with layer');
  onDriver('lavapipe', title, body);
  onDriver('SwiftShader', title, body, layerOnBoth);
}
