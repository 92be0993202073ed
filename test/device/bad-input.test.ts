// Puts each odd value at each place in the arguments of each method.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  type Device,
  listDevices,
  openDevice,
  ValidationError,
  VulkanError,
} from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import { wrong } from '../support/programs.js';
import { seeded } from '../support/seeded.js';
import { type Caller, callPlainly, tour } from '../support/tour.js';

interface Scene {
  original: unknown;
  device: Device;
  /** Our objects among the call's target and arguments. */
  objects: { destroy(): void }[];
}

function detached() {
  const array = new Uint32Array(4);
  structuredClone(array, { transfer: [array.buffer] });
  return array;
}

function revoked() {
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  return proxy;
}

const CONSTANTS = [
  undefined,
  null,
  true,
  NaN,
  -1,
  0,
  0.5,
  3,
  2 ** 31,
  2 ** 32,
  2 ** 53,
  Infinity,
  -1n,
  2n ** 64n,
  '',
  'whole',
  '__proto__',
  'a\0b',
  Symbol('odd'),
  () => 1,
  {},
  [],
  [[]],
  [null],
  Array(3),
  Array(2 ** 32 - 1),
  Object.create(null) as object,
  new Map(),
  new SharedArrayBuffer(8),
];
/** Each is called whenever the library reads its place. */
const ODDITIES: ((scene: Scene, reads: number) => unknown)[] = [
  ...CONSTANTS.map((value) => () => value),
  detached,
  revoked,
  ({ device }) => device,
  ({ objects }) => objects[0],
  ({ original }) =>
    typeof original === 'object' && original ? (Object.create(original) as object) : original,
  ({ original }, reads) => (reads === 0 ? original : 2 ** 40),
  ({ original, device }) => (device.destroy(), original),
  ...[0, 1, 2, 3].map(
    (index) =>
      ({ original, objects }: Scene) => (objects.at(index)?.destroy(), original),
  ),
];

const isPlain = (value: unknown): value is object =>
  Array.isArray(value) || (typeof value === 'object' && value?.constructor === Object);
const partsOf = (value: unknown): unknown[] =>
  isPlain(value) ? Object.values(value).flatMap((each) => [each, ...partsOf(each)]) : [];

/** A copy of `value` whose n-th part is a getter. */
function withGetter(
  value: unknown,
  counter: { left: number },
  get: (original: unknown) => unknown,
): unknown {
  if (!isPlain(value)) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, each] of Object.entries(value)) {
    const property =
      counter.left-- === 0 ? { get: () => get(each) } : { value: withGetter(each, counter, get) };
    Object.defineProperty(copy, key, { ...property, enumerable: true });
  }
  return copy;
}

async function countPlaces(device: Device) {
  let places = 0;
  await tour(
    device,
    (target, method, ...args) => (
      (places += partsOf(args).length),
      callPlainly(target, method, ...args)
    ),
  );
  return places;
}

async function tourWith(device: Device, place: number, oddity: number) {
  const counter = { left: place };
  let reads = 0;
  let culprit = '';
  const call: Caller = (target, method, ...args) => {
    if (counter.left < 0) return callPlainly(target, method, ...args);
    // Two billion vertices or instances are valid, and would take a software driver hours.
    if (method.startsWith('draw') && CONSTANTS[oddity] === 2 ** 31) oddity = CONSTANTS.indexOf(3);
    culprit = `${method}, part ${counter.left}, oddity ${oddity}`;
    const objects = [target, ...partsOf(args)].filter(
      (each) => typeof (each as Device | null)?.destroy === 'function',
    ) as Device[];
    return callPlainly(
      target,
      method,
      ...(withGetter(args, counter, (original) =>
        ODDITIES[oddity]({ original, device, objects }, reads++),
      ) as unknown[]),
    );
  };
  try {
    await tour(device, call);
  } catch (error) {
    assert.ok(
      error instanceof ValidationError || error instanceof VulkanError,
      `${culprit}: ${(error as Error).stack}`,
    );
  }
  try {
    device.destroy();
  } catch (error) {
    assert.equal((error as ValidationError).code, 'SPLIT_BARRIER_NOT_ENDED');
  }
}

async function fuzz(open: () => Device, runs: number) {
  const places = await countPlaces(open());
  await fc.assert(
    fc.asyncProperty(
      fc.noBias(fc.nat(places - 1)),
      fc.noBias(fc.nat(ODDITIES.length - 1)),
      (place, oddity) => tourWith(open(), place, oddity),
    ),
    { ...seeded(runs), endOnFailure: true },
  );
}

describe('Odd arguments', () => {
  it("get only the library's own errors", async function () {
    this.timeout(0);
    await fuzz(paperDevice, 1500);
  });

  it('to openDevice and listDevices do too', () => {
    for (const value of [...CONSTANTS, revoked()]) {
      const fields = [
        'driver',
        'device',
        'features',
        'hazards',
        'layer',
        'splitBarriers',
        'label',
      ].map((name) => ({ driver: 'swiftshader', [name]: value }));
      for (const options of [
        value,
        ...fields,
        { driver: { library: value } },
        { features: { events: value } },
      ]) {
        for (const call of [
          () => openDevice(wrong(options)).destroy(),
          () => listDevices(wrong(options)),
        ]) {
          try {
            call();
          } catch (error) {
            assert.ok(
              error instanceof ValidationError || error instanceof VulkanError,
              (error as Error).stack,
            );
          }
        }
      }
    }
  });
});

onEachDriver('Odd arguments', (open) => {
  it('crash nothing, and let nothing invalid through', async function () {
    this.timeout(0);
    await fuzz(open, 150);
  });
});
