import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { filesUnder, inRoot, runNpm } from '../../scripts/setup/tools.js';
import { WORK } from './hosts.js';

export const TARBALL = join(WORK, 'package.tgz');
/** Inside the checkout, so that the tests find their own dependencies above it. */
export const PROJECT = join(WORK, 'my project é');
export const INSTALLED = join(PROJECT, 'node_modules', 'vulkan-events');

export function install() {
  if (existsSync(INSTALLED)) return;
  mkdirSync(PROJECT);
  writeFileSync(join(PROJECT, 'package.json'), '{ "type": "module" }');
  runNpm(['install', TARBALL], PROJECT);
}

/**
 * Puts the tests and the sources that they import into the installed package, so that they use its
 * addon. As JavaScript, since tsx needs a native program.
 */
export function addTests() {
  if (existsSync(join(INSTALLED, 'test'))) return;
  const compilerOptions = {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ES2022,
    isolatedModules: true,
    useDefineForClassFields: false,
  };
  for (const folder of ['lib', 'test', 'scripts']) {
    cpSync(inRoot(folder), join(INSTALLED, folder), { recursive: true });
    for (const path of filesUnder(join(INSTALLED, folder))) {
      if (!/(?<!\.d)\.ts$/.test(path)) continue;
      const { outputText } = ts.transpileModule(readFileSync(path, 'utf8'), { compilerOptions });
      writeFileSync(path.replace(/ts$/, 'js'), outputText);
    }
  }
}
