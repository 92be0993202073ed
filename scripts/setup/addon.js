import { copyFileSync, cpSync, existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { VULKAN_HEADERS } from './headers.js';
import {
  hasCommand,
  inRoot,
  PLATFORM,
  run,
  runTool,
  say,
  SetupError,
  unlessFresh,
} from './tools.js';

const FILE = 'vulkan_events.node';
const BUILD = inRoot('build', 'addon');
const NODE_API = inRoot('vendor', 'node-api');
const JOBS = String(availableParallelism());

/** Copies what an installed package needs to build without our development dependencies. */
export function vendorBuildInputs() {
  const [addonApi, headers] = ['node-addon-api', 'node-api-headers'].map((name) =>
    inRoot('node_modules', name),
  );
  cpSync(join(headers, 'include'), NODE_API, { recursive: true });
  cpSync(join(headers, 'def', 'node_api.def'), join(NODE_API, 'node_api.def'));
  for (const name of readdirSync(addonApi).filter((each) => each.endsWith('.h')))
    cpSync(join(addonApi, name), join(NODE_API, name));
  cpSync(join(addonApi, 'LICENSE.md'), inRoot('vendor', 'licenses', 'node-addon-api.txt'));
  cpSync(join(headers, 'LICENSE'), inRoot('vendor', 'licenses', 'node-api-headers.txt'));
  // TypeScript's licence file is the plain Apache text, which SwiftShader and the headers are under.
  cpSync(
    inRoot('node_modules', 'typescript', 'LICENSE.txt'),
    inRoot('vendor', 'licenses', 'Apache-2.0.txt'),
  );
}

function compileWithCMakeAlone() {
  const library = join(BUILD, 'node.lib');
  const windows = [
    `CMAKE_JS_NODELIB_DEF=${join(NODE_API, 'node_api.def')}`,
    `CMAKE_JS_NODELIB_TARGET=${library}`,
    `CMAKE_JS_LIB=${library}`,
  ];
  const settings = [
    'CMAKE_BUILD_TYPE=Release',
    `CMAKE_JS_INC=${NODE_API}`,
    `VULKAN_HEADERS=${VULKAN_HEADERS}`,
    ...(process.platform === 'win32' ? windows : []),
  ];
  run('cmake', ['-S', '.', '-B', BUILD, ...settings.map((each) => `-D${each}`)]);
  run('cmake', ['--build', BUILD, '--config', 'Release', '--parallel', JOBS]);
}

export function ensureAddon() {
  const folder = join('prebuilds', PLATFORM);
  unlessFresh(
    'addon',
    {
      inputs: ['native', 'CMakeLists.txt', 'vendor/include', 'vendor/node-api'],
      output: join(folder, FILE),
    },
    () => {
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
      // Renamed into place, so that a process that has the old one loaded keeps it whole.
      mkdirSync(inRoot(folder), { recursive: true });
      copyFileSync(join(BUILD, 'Release', FILE), inRoot(folder, `${FILE}.new`));
      renameSync(inRoot(folder, `${FILE}.new`), inRoot(folder, FILE));
    },
  );
}
