// What runs under Wine and qemu, and what is left out. Each run prints the latter.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { filesUnder, inRoot, ROOT } from '../../scripts/setup/tools.js';

/** Their tests on lavapipe run, without the Khronos layer. */
const TESTS = [
  'test/commands',
  'test/examples',
  'test/passes',
  'test/resources',
  'test/sync',
  'test/tracking/event-programs.test.ts',
  'test/process/lives.test.ts',
];

/** A test file or example is left out if its text matches, or that of a file that it imports. */
const FILES_LEFT_OUT: [text: RegExp, lack: string][] = [
  [/['"]koffi['"]/, 'koffi, which is installed only for this machine'],
  [/\/native\/(shim|compile)\.js/, 'a C++ compiler'],
  [/from 'vulkan-events\/glsl'/, 'a GLSL compiler'],
];

/** A test whose full title matches is left out. Add one here, with what it lacks. */
export const TESTS_LEFT_OUT: [title: RegExp, lack: string][] = [
  [/does not spin while it waits/, 'the CPU time of a process that no emulator shares'],
];

const textOf = (path: string) => readFileSync(inRoot(path), 'utf8');

/** The file and those that it reaches by relative imports, the library's aside. */
function withImports(path: string) {
  const all = new Set([path]);
  for (const each of all) {
    for (const [, name] of textOf(each).matchAll(/(?:from|import) '(\.[^']+)\.js'/g)) {
      const file = ['js', 'ts']
        .map((ending) => join(dirname(each), `${name}.${ending}`))
        .find((candidate) => existsSync(inRoot(candidate)));
      if (file && !file.startsWith('lib')) all.add(file);
    }
  }
  return [...all];
}

function runnable(folders: string[], isWanted: (path: string) => boolean) {
  return folders
    .flatMap((folder) => filesUnder(inRoot(folder)))
    .map((path) => relative(ROOT, path))
    .filter(isWanted)
    .filter((path) => {
      const texts = withImports(path).map(textOf).join('\n');
      const lack = FILES_LEFT_OUT.find(([text]) => text.test(texts))?.[1];
      if (lack) console.log(`  *** LEFT OUT of emulation: ${path}, which needs ${lack}. ***`);
      return !lack;
    });
}

export const TEST_FILES = runnable(TESTS, (path) => path.endsWith('.test.ts'));
export const EXAMPLES = runnable(
  ['examples'],
  (path) => path.endsWith('.js') && textOf(path).includes('openDevice('),
);

for (const [title, lack] of TESTS_LEFT_OUT)
  console.log(`  *** LEFT OUT of emulation: "${title.source}", which needs ${lack}. ***`);
