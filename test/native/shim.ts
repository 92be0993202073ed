// Steers test/native/shim/.
import { copyFileSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SWIFTSHADER } from '../../lib/driver/drivers.js';
import { listDevices, openDevice, type OpenDeviceOptions } from '../../lib/index.js';
import { closeLater, type DriverName } from '../support/devices.js';
import { compile } from './compile.js';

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
] as const;
type Field = (typeof FIELDS)[number];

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

  open(options?: OpenDeviceOptions) {
    return closeLater(openDevice({ ...this.#options, ...options }));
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
