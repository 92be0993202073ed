// New projects outside the checkout, and the tools that people use in them.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inRoot, run, unlessFresh } from '../../scripts/setup/tools.js';

/** No compiler on the path, and no driver for a loader to find. */
export const BARE_MACHINE = {
  PATH: '',
  VK_DRIVER_FILES: '/none.json',
  VK_ICD_FILENAMES: '/none.json',
};

export const SCRATCH = mkdtempSync(join(tmpdir(), 'vulkan-events-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true }));

let packed: string | undefined;

export function tarball() {
  if (packed) return packed;
  const folder = join(SCRATCH, 'packed');
  mkdirSync(folder);
  run('npm', ['pack', '--pack-destination', folder]);
  return (packed = join(folder, readdirSync(folder)[0]));
}

export function emptyProject(name: string, manifest: object = { type: 'module' }) {
  const cwd = join(SCRATCH, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest));
  return cwd;
}

export function newProject(name: string, source = tarball(), manifest?: object) {
  const cwd = emptyProject(name, manifest);
  run('npm', ['install', '--no-audit', '--no-fund', source], { cwd });
  return cwd;
}

/** The path of a file in one of the packages that tools/package.json pins. */
export function tool(path: string) {
  const folder = join('build', 'tools', 'runners');
  const [manifest, output] = [join('test', 'package', 'tools'), join(folder, 'node_modules')];
  unlessFresh('runners', { inputs: [manifest], output }, () => {
    cpSync(inRoot(manifest), inRoot(folder), { recursive: true });
    const options = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
    run('npm', ['ci', ...options], { cwd: inRoot(folder) });
  });
  return inRoot(folder, 'node_modules', path);
}
