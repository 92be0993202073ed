// Usage: npm run reference [-- --check]. It writes docs/reference/ and the reports of the public
// API in api/, or with --check fails if they are out of date.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { filesUnder, inRoot, run, runScript, SetupError, withScratch } from './setup/tools.js';

const ENTRY_POINTS = {
  'vulkan-events': 'dist/index.d.ts',
  'vulkan-events-glsl': 'dist/glsl/index.d.ts',
};

/** @param {string} folder */
function writeReports(folder) {
  mkdirSync(folder);
  for (const [reportFileName, entry] of Object.entries(ENTRY_POINTS)) {
    const config = ExtractorConfig.prepare({
      configObject: {
        projectFolder: inRoot(),
        mainEntryPointFilePath: inRoot(entry),
        newlineKind: 'lf',
        compiler: { tsconfigFilePath: inRoot('tsconfig.json') },
        apiReport: {
          enabled: true,
          reportFileName,
          reportFolder: folder,
          reportTempFolder: folder,
          includeForgottenExports: true,
        },
      },
      configObjectFullPath: undefined,
      packageJsonFullPath: inRoot('package.json'),
    });
    Extractor.invoke(config, {
      localBuild: true,
      messageCallback: (message) => (message.handled = true),
    });
  }
}

/** @param {string} folder */
function writeReference(folder) {
  run(process.execPath, [inRoot('node_modules', 'typedoc', 'bin', 'typedoc'), '--out', folder]);
}

/** @type {(committed: string, fresh: string) => string[]} */
const differing = (committed, fresh) => {
  const textOf = (/** @type {string} */ path) =>
    existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r', '');
  const names = new Set(
    [committed, fresh].flatMap((folder) =>
      filesUnder(folder).map((path) => relative(folder, path)),
    ),
  );
  return [...names].filter((name) => textOf(join(committed, name)) !== textOf(join(fresh, name)));
};

const OUTPUTS = /** @type {const} */ ([
  [
    'api',
    writeReports,
    'The public API has changed. Programs written for the last release must keep working.',
  ],
  ['docs/reference', writeReference, 'The reference is out of date.'],
]);

runScript(() => {
  for (const [path, write, problem] of OUTPUTS) {
    withScratch('reference', (scratch) => {
      const fresh = join(scratch, 'fresh');
      write(fresh);
      if (process.argv.includes('--check')) {
        const names = differing(inRoot(path), fresh);
        if (names.length > 0)
          throw new SetupError(
            `${problem} Run \`npm run reference\`, and review ${path}/: ${names.join(', ')}.`,
          );
      } else {
        rmSync(inRoot(path), { recursive: true, force: true });
        cpSync(fresh, inRoot(path), { recursive: true });
      }
    });
  }
});
