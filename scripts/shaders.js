// Rebuilds each committed .spv from the GLSL beside it.
import { basename, dirname } from 'node:path';
import { filesUnder, hasCommand, inRoot, run, runScript, SetupError } from './setup/tools.js';

/** The tests read one shader as each of these tools and targets writes it. */
const FLAVOURS = {
  'glslc-optimized': ['glslc', '-O'],
  'glslc-debug': ['glslc', '-g'],
  'glslc-vulkan1.3': ['glslc', '--target-env=vulkan1.3'],
  'glslang-stripped': ['glslangValidator', '-V', '-g0'],
  'glslang-debug': ['glslangValidator', '-V', '-gVS'],
};

runScript(() => {
  if (!hasCommand('glslangValidator') || !hasCommand('glslc')) {
    throw new SetupError(
      'This needs glslangValidator and glslc (Debian: apt-get install glslang-tools glslc).',
    );
  }
  // Debian 12's compiler is too old for the folder "newer".
  const isNewer = !/Glslang Version: \d+:1[0-2]\./.test(run('glslangValidator', ['--version']));
  const sources = ['bench/shaders', 'examples/shaders', 'test/shaders']
    .flatMap((folder) => filesUnder(inRoot(folder)))
    .filter((path) => /\.(comp|vert|frag)$/.test(path))
    .filter((path) => isNewer || basename(dirname(path)) !== 'newer');
  for (const source of sources) {
    // Relative names keep this machine's paths out of the debug information.
    const [cwd, name] = [dirname(source), basename(source)];
    run('glslangValidator', ['-V', '--target-env', 'vulkan1.1', name, '-o', `${name}.spv`], {
      cwd,
    });
    for (const [flavour, [command, ...args]] of name === 'scale.comp'
      ? Object.entries(FLAVOURS)
      : []) {
      run(command, [...args, name, '-o', `${name}.${flavour}.spv`], { cwd });
    }
  }
});
