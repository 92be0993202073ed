// A small root of Debian unstable, with the current Khronos layer and Mesa: lavapipe, and the drivers
// of four GPUs over a kernel stand-in. Usage: node scripts/current-vulkan.js <driver> <command> ...
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureDebianRoot } from './debian-root.js';
import { inRoot, ROOT, runScript, SetupError } from './setup/tools.js';

const SYSTEM = inRoot('build', 'current-vulkan');
const PACKAGES = [
  'mesa-vulkan-drivers',
  'mesa-drm-shim',
  'vulkan-validationlayers',
  'dash',
  'coreutils',
  'libatomic1',
];

/**
 * @param {string} icd
 * @param {string} [kernel] The kernel driver that is stood in for.
 * @param {Record<string, string>} [chip]
 * @returns {Record<string, string>}
 */
function variablesFor(icd, kernel, chip) {
  return {
    VK_DRIVER_FILES: `/usr/share/vulkan/icd.d/${icd}_icd.json`,
    ...(kernel && { LD_PRELOAD: `/usr/lib/x86_64-linux-gnu/lib${kernel}_noop_drm_shim.so` }),
    ...chip,
  };
}

/** RADV as a Radeon RX 6800, NVK as an Ampere, Turnip as an Adreno 660, Honeykrisp as an M1. */
export const GPU_DRIVERS = {
  amd: variablesFor('radeon', 'amdgpu', { AMDGPU_GPU_ID: 'navi21' }),
  nvidia: variablesFor('nouveau', 'nouveau', { NOUVEAU_CHIPSET: '172' }),
  adreno: variablesFor('freedreno', 'freedreno', { FD_GPU_ID: '660' }),
  apple: variablesFor('asahi', 'asahi'),
};
/** @type {Record<string, Record<string, string> | undefined>} */
const DRIVERS = { ...GPU_DRIVERS, lavapipe: variablesFor('lvp') };

/** Throws a `FetchError` if the root cannot be had. */
export function ensureCurrentVulkan() {
  ensureDebianRoot(SYSTEM, { suite: 'unstable', arch: 'amd64', packages: PACKAGES });
}

/** The mounts last as long as the command, and nothing outside it sees them. */
const ENTER = `
  root=$1; shift
  while [ "$1" != -- ]; do
    if [ -d "$1" ]; then mkdir -p "$root$1"; else mkdir -p "$root$(dirname "$1")" && touch "$root$1"; fi
    mount --rbind "$1" "$root$1"
    shift
  done
  shift
  PATH=$PATH:/usr/sbin exec chroot "$root" "$@"`;

/**
 * The command line that runs `command` inside the root, with only that driver. It sees this
 * project, the temporary folder and Node.
 * @param {string} driver
 * @param {string[]} command
 * @param {Record<string, string>} [variables]
 */
export function withDriver(driver, command, variables = {}) {
  const chosen = DRIVERS[driver];
  if (!chosen) throw new SetupError(`The drivers are: ${Object.keys(DRIVERS).join(', ')}.`);
  const all = {
    PATH: `${dirname(process.execPath)}:/usr/bin`,
    XDG_RUNTIME_DIR: tmpdir(),
    CURRENT_VULKAN: '1',
    ...chosen,
    ...variables,
  };
  return [
    'unshare',
    ...(process.getuid?.() === 0 ? [] : ['--map-root-user']),
    ...['--mount', 'sh', '-ec', ENTER, 'sh', realpathSync(SYSTEM)],
    ...[ROOT, tmpdir(), '/proc', '/dev', '/sys', process.execPath, '--'],
    ...['/usr/bin/env', '-C', ROOT, '-u', 'VK_ICD_FILENAMES', '-u', 'NODE_EXTRA_CA_CERTS'],
    ...Object.entries(all).map(([name, value]) => `${name}=${value}`),
    ...command,
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  runScript(() => {
    ensureCurrentVulkan();
    const [command, ...args] = withDriver(process.argv[2], process.argv.slice(3));
    process.exitCode = spawnSync(command, args, { stdio: 'inherit' }).status ?? 1;
  });
}
