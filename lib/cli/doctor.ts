import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot, VERSION } from '../base/host.js';
import { PLATFORM } from '../driver/addon.js';
import { INSTALL_HINTS, VALIDATION_LAYER } from '../driver/drivers.js';
import { showMissingDriverFiles, showVariables } from '../driver/environment.js';
import type { DeviceReport, DriverReport, ProbedDriver } from './probe.js';

const PROBE = join(packageRoot(), 'dist', 'cli', 'probe.js');
const PROBE_MS = 60_000;
const TITLES = { system: 'System loader', swiftshader: 'Bundled SwiftShader' };

function probe(driver: ProbedDriver): DriverReport {
  const { stdout, signal, status } = spawnSync(process.execPath, [PROBE, driver], {
    encoding: 'utf8',
    timeout: PROBE_MS,
    killSignal: 'SIGKILL',
  });
  const line = stdout.split('\n').find((each) => each.startsWith('{"driver"'));
  if (line) return JSON.parse(line) as DriverReport;
  const problem = `The driver ${signal === 'SIGKILL' ? 'hung' : `crashed (${signal ?? `exit code ${String(status)}`})`}. Update or reinstall it.`;
  return { driver, apiVersion: null, layers: [], devices: [], problem };
}

function describeDevice({
  name,
  type,
  driverName,
  driverInfo,
  apiVersion,
  features,
  problem,
}: DeviceReport): string[] {
  const having = (has: boolean): string =>
    Object.keys(features)
      .filter((each) => features[each] === has)
      .join(', ') || 'nothing';
  return [
    `  ${name} (${type}), Vulkan ${apiVersion}`,
    `    driver: ${`${driverName} ${driverInfo}`.trim() || 'not reported'}`,
    `    has:    ${having(true)}`,
    `    lacks:  ${having(false)}`,
    `    set and wait round trip: ${problem === null ? 'ok' : `FAILED. ${problem}`}`,
  ];
}

function describeDriver({ driver, apiVersion, layers, devices, problem }: DriverReport): string[] {
  return [
    '',
    `${TITLES[driver]}: ${apiVersion === null ? 'not usable' : `Vulkan ${apiVersion}`}`,
    ...(driver === 'system' && apiVersion !== null
      ? [`  layers: ${layers.join(', ') || 'none'}`]
      : []),
    ...devices.flatMap(describeDevice),
    ...(problem === null ? [] : [`  ${problem}`]),
  ];
}

/** Prints the report, and gives the exit code: 0 if any device works. */
export function runDoctor(asJson: boolean): number {
  const drivers = [probe('system'), probe('swiftshader')];
  const working = drivers
    .flatMap(({ devices }) => devices)
    .filter(({ problem }) => problem === null);
  const advice = [
    ...[showMissingDriverFiles(), showVariables('driver', 'device', 'hazards', 'layer')].flatMap(
      (each) => each.trim() || [],
    ),
    ...(working.some(({ type }) => type !== 'cpu')
      ? []
      : ["No GPU works. If this machine has one, install its vendor's Vulkan driver."]),
    ...(drivers[0].layers.includes(VALIDATION_LAYER)
      ? []
      : [`For \`layer: true\`: ${INSTALL_HINTS.layer}`]),
  ];
  const ok = working.length > 0;
  const verdict = ok ? `Working devices: ${working.length}.` : 'Nothing works.';
  const text = [
    `vulkan-events ${VERSION}, Node ${process.version} on ${PLATFORM}`,
    ...drivers.flatMap(describeDriver),
    '',
    ...advice,
    verdict,
  ];
  console.log(
    asJson
      ? JSON.stringify(
          { ok, version: VERSION, node: process.version, platform: PLATFORM, drivers, advice },
          null,
          2,
        )
      : text.join('\n'),
  );
  return ok ? 0 : 1;
}
