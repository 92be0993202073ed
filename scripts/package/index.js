// Usage: npm run package [-- <platform> ...]. Builds what `npm pack` carries for other platforms.
import { fileURLToPath } from 'node:url';
import { setUp } from '../setup/index.js';
import { PLATFORM, runScript, say, SetupError } from '../setup/tools.js';
import { CROSS_TARGETS, ensurePrebuild } from './prebuilds.js';

/** @param {string[]} [platforms] */
export function buildForRelease(platforms = Object.keys(CROSS_TARGETS)) {
  if (PLATFORM !== 'linux-x64') throw new SetupError('The toolchain runs only on linux-x64.');
  const unknown = platforms.find((each) => !Object.hasOwn(CROSS_TARGETS, each));
  if (unknown !== undefined)
    throw new SetupError(`"${unknown}" is not one of ${Object.keys(CROSS_TARGETS).join(', ')}.`);
  setUp();
  platforms.forEach(ensurePrebuild);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  runScript(() => {
    buildForRelease(process.argv.length > 2 ? process.argv.slice(2) : undefined);
    say('prebuilds/ is ready for `npm pack`');
  });
}
