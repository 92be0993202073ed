// How to start a contender on each driver.
import { ensureCurrentVulkan, withDriver } from '../scripts/current-vulkan.js';
import { VULKAN_HEADERS } from '../scripts/setup/headers.js';
import { inRoot, PLATFORM, run } from '../scripts/setup/tools.js';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

/** @import { Contender } from './race.js' */

export const DRIVER_NAMES = {
  amd: 'Radeon',
  nvidia: 'NVIDIA',
  adreno: 'Adreno',
  apple: 'Apple',
  lavapipe: 'lavapipe',
};

const PLAIN = inRoot('build', 'bench', 'plain');
const SWIFTSHADER = inRoot('vendor', 'swiftshader', PLATFORM, 'icd.json');

export function prepareDrivers() {
  ensureCurrentVulkan();
  mkdirSync(dirname(PLAIN), { recursive: true });
  run('c++', [
    '-std=c++17',
    '-O3',
    '-DVK_NO_PROTOTYPES',
    '-isystem',
    VULKAN_HEADERS,
    'bench/contenders/plain/main.cpp',
    '-o',
    PLAIN,
    '-ldl',
  ]);
}

/**
 * @param {string} driver
 * @param {string[]} command
 * @param {Record<string, string>} [variables]
 */
export function commandOn(driver, command, variables = {}) {
  if (driver !== 'swiftshader') return withDriver(driver, command, variables);
  return ['env', `VK_DRIVER_FILES=${SWIFTSHADER}`, `VK_ICD_FILENAMES=${SWIFTSHADER}`, ...command];
}

/**
 * @param {string} driver
 * @param {string} script
 */
export function outputOf(driver, script) {
  const [command, ...args] = commandOn(driver, [
    process.execPath,
    inRoot('bench', 'contenders', script),
  ]);
  return run(command, args);
}

/**
 * @typedef {object} Entry
 * @property {'plain' | 'ours' | 'nvk' | 'dawn'} [who]
 * @property {string} [scenario]
 * @property {number} [rounds]
 * @property {string[]} [flags]
 * @property {Record<string, string>} [variables]
 * @property {number} [batch]
 * @property {boolean} [hasOneCore] Else it has all of the machine's.
 */

/** @type {Record<string, string | undefined>} */
const requests = {};

/**
 * Its samples are for one round.
 * @param {string} driver
 * @param {string} workload
 * @param {Entry} [entry]
 * @returns {Contender}
 */
export function contender(driver, workload, entry = {}) {
  const { who = 'ours', scenario = 'record', rounds = 1000, flags = [], variables } = entry;
  const args = [scenario, workload, String(rounds)];
  const command =
    who === 'plain'
      ? [PLAIN, ...args, (requests[driver] ??= outputOf(driver, 'device-request.js'))]
      : [process.execPath, inRoot('bench', 'contenders', `${who}.js`), ...args, ...flags];
  return {
    command: [
      ...(entry.hasOneCore ? ['taskset', '-c', '0'] : []),
      ...commandOn(driver, command, variables),
    ],
    per: rounds,
    batch: entry.batch ?? Math.ceil(20_000 / rounds),
  };
}
