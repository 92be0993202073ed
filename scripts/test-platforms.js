// Usage: npm run test:platforms [-- <mocha's options>]. Builds every addon, packs them, and tests
// that tarball under Wine and qemu.
import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { tryToInstall } from './debian.js';
import { buildForRelease } from './package/index.js';
import { hasCommand, inRoot, runNpm, runScript, runTool, SetupError } from './setup/tools.js';

const WORK = inRoot('build', 'platforms');
const COMMANDS = ['wine', 'wineserver', 'Xvfb', 'qemu-aarch64', 'llvm-objdump'];
const PACKAGES = [
  'wine',
  'wine64',
  'xvfb',
  'qemu-user',
  'llvm',
  'libvulkan1',
  'mesa-vulkan-drivers',
];

runScript(() => {
  buildForRelease();
  if (!COMMANDS.every(hasCommand)) tryToInstall(PACKAGES, 'to test the addons of other platforms');
  if (!COMMANDS.every(hasCommand))
    throw new SetupError(`This needs the Debian packages ${PACKAGES.join(' ')}.`);
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
  runNpm(['pack', '--ignore-scripts', '--pack-destination', WORK]);
  renameSync(join(WORK, readdirSync(WORK)[0]), join(WORK, 'package.tgz'));
  const args = ['--config', 'test/platforms/mocharc.json', ...process.argv.slice(2)];
  runTool('mocha/bin/mocha.js', args, { show: true });
});
