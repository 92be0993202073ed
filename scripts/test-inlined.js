// The suite imports the source, but users get a bundle in which hot functions are inlined. This
// runs the suite on such a bundle.
import { rmSync } from 'node:fs';
import { setUp } from './setup/index.js';
import { inRoot, run, runScript, runTool } from './setup/tools.js';

const MODULES = inRoot('build', 'js-with-enums');

runScript(() => {
  setUp();
  for (const folder of [MODULES, inRoot('build', 'inlined')])
    rmSync(folder, { recursive: true, force: true });
  const options = ['--outDir', MODULES, '--declarationDir', MODULES, '--preserveConstEnums'];
  run(process.execPath, ['scripts/compile/typescript.js', ...options]);
  runTool('rollup/dist/bin/rollup', ['--config', 'scripts/compile/rollup.tests.js', '--silent']);
  const args = ['--require', 'test/support/inlined.ts', ...process.argv.slice(2)];
  run(process.execPath, ['scripts/test.js', ...args], { show: true });
});
