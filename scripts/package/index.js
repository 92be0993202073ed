// Usage: npm run package [-- <platform> ...]. Builds what `npm pack` carries for other platforms.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setUp } from '../setup/index.js';
import { copyNotice } from '../setup/notices.js';
import { ensureTool } from '../setup/npm-package.js';
import { PLATFORM, runScript, say, SetupError } from '../setup/tools.js';
import { CROSS_TARGETS, ensurePrebuild, ZIG } from './prebuilds.js';

/** Of what the toolchain links in. */
const NOTICES = {
  'zig.txt': 'LICENSE',
  'libcxx.txt': 'lib/libcxx/LICENSE.TXT',
  'libcxxabi.txt': 'lib/libcxxabi/LICENSE.TXT',
  'libunwind.txt': 'lib/libunwind/LICENSE.TXT',
  'mingw-w64.txt': 'lib/libc/mingw/COPYING',
  'glibc.txt': 'lib/libc/glibc/LICENSES',
};

/** @param {string[]} [platforms] */
export function buildForRelease(platforms = Object.keys(CROSS_TARGETS)) {
  if (PLATFORM !== 'linux-x64') throw new SetupError('The toolchain runs only on linux-x64.');
  const unknown = platforms.find((each) => !Object.hasOwn(CROSS_TARGETS, each));
  if (unknown !== undefined)
    throw new SetupError(`"${unknown}" is not one of ${Object.keys(CROSS_TARGETS).join(', ')}.`);
  setUp();
  for (const [file, path] of Object.entries(NOTICES)) copyNotice(join(ensureTool(ZIG), path), file);
  platforms.forEach(ensurePrebuild);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  runScript(() => {
    buildForRelease(process.argv.length > 2 ? process.argv.slice(2) : undefined);
    say('prebuilds/ is ready for `npm pack`');
  });
}
