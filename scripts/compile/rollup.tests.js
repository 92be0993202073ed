// The library inlined as for users, but with an entry for each module, since tests reach inside.
import { relative, sep } from 'node:path';
import { filesUnder, inRoot } from '../setup/tools.js';
import { inlineTagged } from './inline.js';

const MODULES = inRoot('build', 'js-with-enums');

/** @type {import('rollup').RollupOptions} */
export default {
  input: Object.fromEntries(
    filesUnder(MODULES)
      .map((path) => /** @type {const} */ ([relative(MODULES, path).replaceAll(sep, '.'), path]))
      .filter(([name]) => name.endsWith('.js') && !name.startsWith('cli')),
  ),
  external: /^node:/,
  plugins: [{ name: 'inlining', renderChunk: inlineTagged }],
  output: {
    // All lie two folders below the package root, like lib/base/host.ts, which looks for it.
    dir: inRoot('build', 'inlined'),
    manualChunks: () => 'library',
    entryFileNames: '[name]',
    chunkFileNames: '[name].js',
  },
};
