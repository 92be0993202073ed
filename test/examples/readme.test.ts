import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { inRoot } from '../../scripts/setup/tools.js';

describe('The README', () => {
  it('has two programs, which print what their comments say', () => {
    const programs = [
      ...readFileSync(inRoot('README.md'), 'utf8').matchAll(/```js\r?\n([^]*?)```/g),
    ];
    assert.equal(programs.length, 2);
    for (const [, input] of programs) {
      const output = execFileSync(process.execPath, ['--input-type=module'], {
        input,
        cwd: inRoot(),
        encoding: 'utf8',
      });
      assert.equal(output.trim(), /console\.log.*\/\/ (.*)/.exec(input)?.[1]);
    }
  });
});
