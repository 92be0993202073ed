// A small root of Debian unstable, with the current Khronos layer and Mesa: lavapipe, and the drivers
// of four GPUs over a kernel stand-in. Usage: node scripts/current-vulkan.js <driver> <command> ...
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  hasCommand,
  inRoot,
  PLATFORM,
  ROOT,
  run,
  runScript,
  say,
  SetupError,
  withScratch,
} from './setup/tools.js';

const SYSTEM = inRoot('build', 'current-vulkan');
const PACKAGES = [
  'mesa-vulkan-drivers',
  'mesa-drm-shim',
  'vulkan-validationlayers',
  'dash',
  'coreutils',
  'libatomic1',
];
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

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

export class FetchError extends SetupError {}

/**
 * With lists, a cache and an empty list of installed packages of its own, apt needs no root.
 * @param {string} scratch
 */
function download(scratch) {
  const isDebian = PLATFORM === 'linux-x64' && hasCommand('apt-get') && existsSync(KEYRING);
  const sources = ['indextargets', '--no-release-info', '--format', '$(REPO_URI)'];
  const mirror =
    isDebian &&
    run('apt-get', sources)
      .split('\n')
      .find((uri) => /\/debian\/?$/.test(uri));
  if (!mirror) throw new SetupError('It needs an x64 Debian whose apt knows a Debian mirror.');
  for (const folder of ['lists/partial', 'archives/partial', 'none'])
    mkdirSync(join(scratch, folder), { recursive: true });
  writeFileSync(
    join(scratch, 'sources.list'),
    `deb [arch=amd64 signed-by=${KEYRING}] ${mirror} unstable main\n`,
  );
  const options = [
    `Dir::Etc::SourceList=${join(scratch, 'sources.list')}`,
    `Dir::Etc::SourceParts=${join(scratch, 'none')}`,
    `Dir::State::Lists=${join(scratch, 'lists')}`,
    'Dir::State::Status=/dev/null',
    `Dir::Cache=${scratch}`,
    'Debug::NoLocking=1',
    `APT::Sandbox::User=${userInfo().username}`,
  ].flatMap((option) => ['-o', option]);
  run('apt-get', [...options, 'update']);
  run('apt-get', [
    ...options,
    'install',
    '--yes',
    '--download-only',
    '--no-install-recommends',
    ...PACKAGES,
  ]);
}

/** Unpacks the root into build/, unless it is there. Throws a `FetchError` if it cannot be had. */
export function ensureCurrentVulkan() {
  if (existsSync(SYSTEM)) return;
  say('downloading Mesa and the Khronos layer from Debian unstable into build/');
  withScratch('current-vulkan', (scratch) => {
    try {
      download(scratch);
    } catch (error) {
      throw error instanceof SetupError ? new FetchError(error.message) : error;
    }
    const unpacked = join(scratch, 'root');
    for (const name of readdirSync(join(scratch, 'archives')).filter((each) =>
      each.endsWith('.deb'),
    ))
      run('dpkg-deb', ['--extract', join(scratch, 'archives', name), unpacked]);
    for (const folder of ['bin', 'lib', 'lib64']) {
      rmSync(join(unpacked, folder), { force: true });
      symlinkSync(`usr/${folder}`, join(unpacked, folder));
    }
    renameSync(unpacked, SYSTEM);
  });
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
