// Steers test/native/shim/.
import { copyFileSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SWIFTSHADER } from '../../lib/driver/drivers.js';
import { listDevices, openDevice, type OpenDeviceOptions } from '../../lib/index.js';
import {
  closeLater,
  type DriverName,
  requireDriver,
  SOFTWARE_DRIVERS,
} from '../support/devices.js';
import { compile, requireCompiler } from './compile.js';

const FIELDS = [
  'failAt',
  'failWith',
  'calls',
  'live',
  'isLost',
  'isIncoherent',
  'badRanges',
  'hasNoDevice',
  'minorVersion',
  'labels',
  'instances',
  // Heaps of 256 MiB and 1 GiB; two graphics, two compute, a transfer and a sparse queue.
  'isDiscrete',
  // Its position in device.queues, from 1.
  'slowQueue',
  'mostQueues',
  'openedQueues',
  // How much of the device's heap other programs hold.
  'foreignMiB',
  // As on Arm, no type is both coherent and cached.
  'isUncached',
  'needsDedicated',
  'lastType',
  'misuses',
  'driverID',
  'maxBufferMiB',
] as const;
type Field = (typeof FIELDS)[number];

let instanceCount = 0;

export class Shim {
  readonly #folder = mkdtempSync(join(tmpdir(), 'vulkan-shim-'));
  readonly #control = openSync(join(this.#folder, 'control'), 'w+');
  readonly #options: OpenDeviceOptions;

  constructor(name: DriverName) {
    // A copy is loaded afresh, and so can have another target.
    const driver = { library: join(this.#folder, 'shim.so') };
    copyFileSync(
      compile(
        'shim.so',
        ['test/native/shim/shim.cpp'],
        ['-shared', '-fPIC', '-fno-gnu-unique', '-ldl'],
      ),
      driver.library,
    );
    this.reset();
    process.env.SHIM_CONTROL = join(this.#folder, 'control');
    process.env.SHIM_TARGET = name === 'lavapipe' ? 'libvulkan.so.1' : SWIFTSHADER.paths[0];
    listDevices({ driver });
    this.#options = { driver, device: ({ type }) => type === 'cpu' };
  }

  list() {
    return listDevices({ driver: this.#options.driver });
  }

  open(options?: OpenDeviceOptions) {
    return closeLater(openDevice({ ...this.#options, ...options }));
  }

  /** The library keeps an instance for as long as Vulkan's variables stay the same. */
  withNewInstance<T>(open: () => T) {
    process.env.VK_SHIM_INSTANCE = String(++instanceCount);
    try {
      return open();
    } finally {
      delete process.env.VK_SHIM_INSTANCE;
    }
  }

  get(field: Field) {
    const value = new Int32Array(1);
    readSync(this.#control, value, 0, 4, FIELDS.indexOf(field) * 4);
    return value[0];
  }

  set(field: Field, value: number) {
    writeSync(this.#control, new Int32Array([value]), 0, 4, FIELDS.indexOf(field) * 4);
  }

  reset() {
    for (const field of FIELDS) this.set(field, 0);
  }

  remove() {
    rmSync(this.#folder, { recursive: true });
  }
}

export function throughShim(title: string, body: (shim: () => Shim) => void) {
  for (const name of SOFTWARE_DRIVERS) {
    describe(`${title} ${name}`, () => {
      let shim: Shim | undefined;
      before(function () {
        requireDriver(this, name, false);
        requireCompiler(this);
        shim = new Shim(name);
      });
      beforeEach(() => shim?.reset());
      after(() => shim?.remove());
      body(() => shim as Shim);
    });
  }
}
