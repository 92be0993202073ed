/** Run by `doctor` in a process of its own for each driver, since a broken one may crash or hang. */
import { VulkanError } from '../base/errors.js';
import type { Device } from '../device/device.js';
import { listDevices, openDevice } from '../device/open.js';
import { openLibrary, SWIFTSHADER, SYSTEM } from '../driver/drivers.js';
import { type DeviceInfo, showVersion } from '../driver/physical-device.js';

export type ProbedDriver = 'system' | 'swiftshader';

export interface DeviceReport extends Pick<
  DeviceInfo,
  'name' | 'type' | 'driverName' | 'driverInfo' | 'apiVersion'
> {
  readonly features: Readonly<Record<string, boolean>>;
  /** Null if a set and its wait carried data through. */
  readonly problem: string | null;
}

export interface DriverReport {
  readonly driver: ProbedDriver;
  /** Of the loader, or of a driver that is used without one. */
  readonly apiVersion: string | null;
  readonly layers: readonly string[];
  readonly devices: readonly DeviceReport[];
  readonly problem: string | null;
}

const EVENT_FEATURES = [
  'events',
  'synchronization2',
  'timelineSemaphore',
  'dynamicRendering',
  'maintenance8',
  'maintenance9',
] as const;
const PATTERN = 0x600df00d;
const ROUND_TRIP_MS = 10_000;

function roundTrip(device: Device): void {
  const [source, target] = [0, 1].map(() =>
    device.createBuffer({ size: 4, usage: ['transfer-src', 'transfer-dst'] }),
  );
  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.fillBuffer(source, 0, 'whole', PATTERN);
  const barrier = cmd.beginBarrier({
    memoryBarriers: [
      {
        srcStageMask: 'transfer',
        srcAccessMask: 'transfer-write',
        dstStageMask: 'transfer',
        dstAccessMask: 'transfer-read',
      },
    ],
  });
  cmd.endBarrier(barrier);
  cmd.copyBuffer(source, target);
  cmd.end();
  device.queue.submit([cmd]).waitSync(ROUND_TRIP_MS);
  if (new Uint32Array(target.read().buffer)[0] !== PATTERN)
    throw new Error('The data did not arrive.');
}

function problemOf(work: () => void): string | null {
  try {
    work();
    return null;
  } catch (error) {
    return error instanceof VulkanError ? error.message : String(error);
  }
}

function probeDevice(
  driver: ProbedDriver,
  { index, name, type, driverName, driverInfo, apiVersion, features }: DeviceInfo,
): DeviceReport {
  const problem = problemOf(() => {
    const device = openDevice({ driver, device: index, hazards: false, layer: false });
    roundTrip(device);
    device.destroy();
  });
  return {
    name,
    type,
    driverName,
    driverInfo,
    apiVersion,
    features: Object.fromEntries(EVENT_FEATURES.map((each) => [each, features[each]])),
    problem,
  };
}

function probe(driver: ProbedDriver): DriverReport {
  const report = {
    driver,
    apiVersion: null as string | null,
    layers: [] as string[],
    devices: [] as DeviceReport[],
  };
  const problem = problemOf(() => {
    const { apiVersion, layers } = openLibrary(
      driver === 'system' ? SYSTEM : SWIFTSHADER,
    ).describe();
    Object.assign(report, { apiVersion: showVersion(apiVersion), layers });
    report.devices = listDevices({ driver }).map((info) => probeDevice(driver, info));
    // For its message, which says what to install.
    if (report.devices.length === 0)
      openDevice({ driver, device: 0, hazards: false, layer: false });
  });
  return { ...report, problem };
}

// On a line of its own, since drivers print too.
console.log(`\n${JSON.stringify(probe(process.argv[2] as ProbedDriver))}`);
