import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { ensureAddon, removeStalePrebuilds, vendorBuildInputs } from './addon.js';
import { ensureVulkanHeaders } from './headers.js';
import { ensureNotices } from './notices.js';
import { ensureNativeOps } from './ops.js';
import { ensureSwiftShader } from './swiftshader.js';
import { filesUnder, inRoot, run, runNpm, runTool, say, unlessFresh } from './tools.js';

/**
 * @param {string} path
 * @returns {{ version?: string, packages?: Record<string, { version?: string, optional?: boolean }> }}
 */
function readJson(path) {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-return
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
}

/**
 * Installs a folder's locked dependencies, unless they are all there.
 * @param {string} folder
 */
export function ensureDependencies(folder) {
  const { packages = {} } = readJson(inRoot(folder, 'package-lock.json'));
  const isInstalled = Object.entries(packages).every(
    ([path, { version, optional }]) =>
      path === '' ||
      optional === true ||
      readJson(inRoot(folder, path, 'package.json')).version === version,
  );
  if (isInstalled) return;
  say(`installing the dependencies of ${folder === '.' ? 'the project' : folder}`);
  runNpm(['ci', '--include=dev', '--ignore-scripts'], inRoot(folder));
}

/** The types in dist/ are CommonJS, and so cannot name a file outside it, which is an ES module. */
function moveBindingTypes() {
  for (const path of filesUnder(inRoot('dist')).filter((each) => each.endsWith('.d.ts')))
    writeFileSync(path, readFileSync(path, 'utf8').replace(/\/\.\.(\/binding\.js['"])/g, '$1'));
  copyFileSync(inRoot('binding.d.ts'), inRoot('dist', 'binding.d.ts'));
}

function ensureJavaScript() {
  unlessFresh(
    'dist',
    {
      inputs: [
        'lib',
        'binding.d.ts',
        'tsconfig.json',
        'rollup.config.js',
        'scripts/compile',
        'package-lock.json',
      ],
      output: 'dist/index.js',
    },
    () => {
      say('compiling TypeScript');
      rmSync(inRoot('dist'), { recursive: true, force: true });
      run(process.execPath, ['scripts/compile/typescript.js']);
      // An import cycle is a warning.
      runTool('rollup/dist/bin/rollup', ['--config', '--failAfterWarnings']);
      moveBindingTypes();
    },
  );
}

/** Makes a checkout, or an installed package, ready to run. Steps that are done are skipped. */
export function setUp() {
  const isCheckout = existsSync(inRoot('lib'));
  if (isCheckout) {
    ensureDependencies('.');
    vendorBuildInputs();
    ensureNotices();
    ensureJavaScript();
    ensureNativeOps();
  }
  ensureVulkanHeaders();
  ensureAddon();
  if (isCheckout) removeStalePrebuilds();
  ensureSwiftShader();
}
