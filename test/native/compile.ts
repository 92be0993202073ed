import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { hasCommand, inRoot, run, unlessFresh } from '../../scripts/setup/tools.js';
import { skipForLackOf } from '../support/skips.js';

const COMPILER = process.env.CXX ?? 'c++';

export function requireCompiler(test: Mocha.Context) {
  if (!hasCommand(COMPILER)) skipForLackOf(test, 'a C++ compiler');
}

export const SANITIZERS = ['-g', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
/** The leak check needs ptrace, which containers often forbid. */
export const SANITIZER_ENV = { ASAN_OPTIONS: 'detect_leaks=0' };

/** Builds a test's C++ unless it is up to date, and gives the path of the result. */
export function compile(name: string, sources: string[], flags: string[]) {
  const output = `build/test/${name}`;
  unlessFresh(
    name,
    { inputs: [...sources.map(dirname), 'native', 'test/native/compile.ts'], output },
    () => {
      mkdirSync(inRoot('build', 'test'), { recursive: true });
      run(COMPILER, [
        '-std=c++17',
        '-DVK_NO_PROTOTYPES',
        '-Inative',
        '-Ivendor/include',
        ...sources,
        ...flags,
        '-o',
        output,
      ]);
    },
  );
  return inRoot(output);
}
