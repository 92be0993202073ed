import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { tryToInstall } from './debian.js';
import { setUp } from './setup/index.js';
import { filesUnder, hasCommand, inRoot, ROOT, runScript, say } from './setup/tools.js';

const CLANG_TOOLS = ['clang-format', 'clang-tidy'];
const cpp = ['native', 'test/native', 'bench/contenders']
  .flatMap((folder) => filesUnder(inRoot(folder)))
  .filter((path) => /\.(cpp|h)$/.test(path) && !path.includes('generated'));
const COMPILER_FLAGS = [
  '-std=c++17',
  '-DVK_NO_PROTOTYPES',
  '-DNAPI_VERSION=8',
  '-DNAPI_CPP_EXCEPTIONS',
  '-Inative',
  '-isystem',
  'vendor/include',
  '-isystem',
  'vendor/node-api',
];

/** @param {string} script */
const tool = (script) => [process.execPath, inRoot('node_modules', script)];

const checks = [
  [...tool('eslint/bin/eslint.js'), '--max-warnings', '0'],
  [...tool('typescript/bin/tsc'), '--project', 'tsconfig.json', '--noEmit'],
  [...tool('typescript/bin/tsc'), '--project', 'tsconfig.tools.json'],
  [...tool('dependency-cruiser/bin/dependency-cruise.mjs'), 'lib'],
  [...tool('prettier/bin/prettier.cjs'), '--check', '--log-level', 'warn', '.'],
  ['clang-format', '--dry-run', '--Werror', ...cpp],
  ...cpp
    .filter((path) => path.endsWith('.cpp'))
    .map((path) => [
      'clang-tidy',
      '--quiet',
      path,
      '--',
      ...COMPILER_FLAGS,
      '-fno-caret-diagnostics',
    ]),
];

async function takeChecks() {
  for (let check = checks.shift(); check; check = checks.shift()) {
    const [command, ...args] = check;
    const child = spawn(command, args, { cwd: ROOT, stdio: 'inherit' });
    await once(child, 'exit');
    if (child.exitCode !== 0) process.exitCode = 1;
  }
}

runScript(() => {
  setUp();
  if (!CLANG_TOOLS.every(hasCommand)) tryToInstall(CLANG_TOOLS, 'to check the C++');
});
await Promise.all(Array.from({ length: availableParallelism() }, takeChecks));
say(process.exitCode ? 'the linters found problems' : 'the linters found nothing');
