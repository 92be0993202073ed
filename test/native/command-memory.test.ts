import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { compile, requireCompiler, SANITIZER_ENV, SANITIZERS } from './compile.js';

describe("The command pools' allocator", () => {
  it('gives aligned blocks that keep their bytes', function () {
    requireCompiler(this);
    const fuzzer = compile(
      'command_memory_fuzz',
      ['test/native/command_memory_fuzz.cpp'],
      SANITIZERS,
    );
    assert.equal(execFileSync(fuzzer, { env: SANITIZER_ENV, encoding: 'utf8' }), '0');
  });
});
