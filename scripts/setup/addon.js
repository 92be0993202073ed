import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { VULKAN_HEADERS } from './headers.js';
import {
  hasCommand,
  inRoot,
  isFresh,
  PLATFORM,
  run,
  runTool,
  say,
  SetupError,
  unlessFresh,
} from './tools.js';

export const FILE = 'vulkan_events.node';
const BUILD = inRoot('build', 'addon');
export const NODE_API = inRoot('vendor', 'node-api');
const JOBS = String(availableParallelism());

/** Copies what an installed package needs to build without our development dependencies. */
export function vendorBuildInputs() {
  const [addonApi, headers] = ['node-addon-api', 'node-api-headers'].map((name) =>
    inRoot('node_modules', name),
  );
  cpSync(join(headers, 'include'), NODE_API, { recursive: true });
  const functions = readFileSync(join(headers, 'def', 'node_api.def'), 'utf8').match(/^[a-z]\w+/gm);
  writeFileSync(
    join(NODE_API, 'node_api_functions.inc'),
    (functions ?? []).map((name) => `NODE_API_FUNCTION(${name})\n`).join(''),
  );
  for (const name of readdirSync(addonApi).filter((each) => each.endsWith('.h')))
    cpSync(join(addonApi, name), join(NODE_API, name));
}

function compileWithCMakeAlone() {
  const settings = ['CMAKE_BUILD_TYPE=Release', `VULKAN_HEADERS=${VULKAN_HEADERS}`];
  run('cmake', ['-S', '.', '-B', BUILD, ...settings.map((each) => `-D${each}`)]);
  run('cmake', ['--build', BUILD, '--config', 'Release', '--parallel', JOBS]);
}

/**
 * What a platform's addon is made from, and where it goes.
 * @param {string} platform
 */
export function addonPaths(platform) {
  const recipe = platform === PLATFORM ? 'CMakeLists.txt' : 'scripts/package/prebuilds.js';
  return {
    inputs: ['native', recipe, 'vendor/include', 'vendor/node-api'],
    output: join('prebuilds', platform, FILE),
  };
}

/**
 * Renames it into place, so that a process that has the old one loaded keeps it whole.
 * @param {string} built
 * @param {string} platform
 */
export function installAddon(built, platform) {
  const path = inRoot(addonPaths(platform).output);
  mkdirSync(dirname(path), { recursive: true });
  copyFileSync(built, `${path}.new`);
  renameSync(`${path}.new`, path);
}

/** An addon from older sources would misread the commands, so it must never be packed. */
export function removeStalePrebuilds() {
  for (const platform of readdirSync(inRoot('prebuilds'))) {
    if (platform === PLATFORM || isFresh(`addon-${platform}`, addonPaths(platform))) continue;
    say(`removing the outdated addon for ${platform}; \`npm run package\` builds it again`);
    rmSync(inRoot('prebuilds', platform), { recursive: true });
  }
}

export function ensureAddon() {
  unlessFresh('addon', addonPaths(PLATFORM), () => {
    if (!hasCommand('cmake')) {
      throw new SetupError(
        'Building the addon needs CMake and a C++17 compiler (Debian, Ubuntu: apt-get install cmake g++ make).',
      );
    }
    say('compiling the addon');
    if (existsSync(inRoot('node_modules', 'cmake-js'))) {
      runTool('cmake-js/bin/cmake-js', [
        'rebuild',
        '--out',
        BUILD,
        '--parallel',
        JOBS,
        `--CDVULKAN_HEADERS=${VULKAN_HEADERS}`,
      ]);
    } else {
      compileWithCMakeAlone();
    }
    installAddon(join(BUILD, 'Release', FILE), PLATFORM);
  });
}
