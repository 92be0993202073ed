import { spawnSync } from 'node:child_process';
import { tryToInstall } from './debian.js';
import { setUp } from './setup/index.js';
import { hasCommand, ROOT, runScript, runTool } from './setup/tools.js';

/** In a child, since a loader that has been opened does not notice what is installed later. */
function hasLavapipeAndLayer() {
  const probe =
    "require('vulkan-events').openDevice({ driver: 'system', device: 'llvmpipe', layer: true }).destroy()";
  return (
    spawnSync(process.execPath, ['--eval', probe], { cwd: ROOT, stdio: 'ignore' }).status === 0
  );
}

runScript(() => {
  setUp();
  // The suite itself says what it has to skip, and under CI fails instead.
  if (!hasLavapipeAndLayer())
    tryToInstall(
      ['libvulkan1', 'mesa-vulkan-drivers', 'vulkan-validationlayers'],
      'to test on lavapipe with the Khronos layer',
    );
  if (!['glslc', 'glslangValidator'].every(hasCommand))
    tryToInstall(['glslc', 'glslang-tools'], 'to test compileGLSL with each compiler');
  runTool('mocha/bin/mocha.js', process.argv.slice(2), { show: true });
});
