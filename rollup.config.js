// The library is built as CommonJS, which Jest needs, and `import` gets a wrapper around that same
// copy. As one module it loads three times faster, and V8 folds its constants.
import { inlineTagged } from './scripts/compile/inline.js';

const PUBLIC = { index: 'build/js/index.js', glsl: 'build/js/glsl/index.js' };

/**
 * A bundle that is an ES module has no `require` for Node's own modules.
 * @type {import('rollup').Plugin}
 */
const builtinsWithoutRequire = {
  name: 'builtins-without-require',
  renderChunk: (code) =>
    code.replace(/\brequire\(('node:[\w/]+')\)/g, 'process.getBuiltinModule($1)'),
};

/** @type {import('rollup').Plugin} */
const inlining = { name: 'inlining', renderChunk: inlineTagged };

/** @type {import('rollup').Plugin} */
const wrappersForImport = {
  name: 'wrappers-for-import',
  generateBundle(_, bundle) {
    const emit = (/** @type {string} */ fileName, /** @type {string} */ source) =>
      this.emitFile({ type: 'asset', fileName, source });
    emit('package.json', '{ "type": "commonjs" }\n');
    for (const name of Object.keys(PUBLIC)) {
      const chunk = /** @type {import('rollup').OutputChunk} */ (bundle[`${name}.js`]);
      const names = chunk.exports.join(', ');
      emit(`${name}.mjs`, `import all from './${name}.js';\nexport const { ${names} } = all;\n`);
      emit(`${name}.d.mts`, `export * from './${name}.js';\n`);
      if (name !== 'index') emit(`${name}.d.ts`, `export * from './${name}/index.js';\n`);
    }
  },
};

/** @type {import('rollup').RollupOptions} */
export default {
  input: {
    ...PUBLIC,
    'cli/doctor': 'build/js/cli/doctor.js',
    'cli/probe': 'build/js/cli/probe.js',
  },
  external: /^node:/,
  plugins: [builtinsWithoutRequire, inlining, wrappersForImport],
  output: {
    dir: 'dist',
    format: 'cjs',
    generatedCode: { preset: 'es2015', symbols: false },
    // Two folders below the package root, like lib/base/host.ts, which looks for it.
    chunkFileNames: 'shared/[name].js',
    manualChunks: (id) =>
      /[\\/]js[\\/](cli[\\/]|glsl[\\/]|index\.js)/.test(id) ? null : 'library',
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  },
};
