import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

describe('The short compute script', () => {
  it('prints its sums, and the barrier that was placed for it', () => {
    const script = fileURLToPath(new URL('../../examples/script.js', import.meta.url));
    const [sums, reason] = execFileSync(process.execPath, [script], { encoding: 'utf8' }).split(
      '\n',
    );
    assert.equal(sums, '5 25');
    assert.match(reason, /dispatch .* writes it, then dispatch .* reads it/);
  });
});
