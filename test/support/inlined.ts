/** For `npm run test:inlined`: the tests' imports from lib/ get the bundle in build/inlined/. */
import assert from 'node:assert/strict';
import { register } from 'node:module';

register('./resolve-inlined.js', import.meta.url);

const { CommandBuffer } = await import('../../lib/index.js');
assert.doesNotMatch(String(CommandBuffer.prototype.dispatch), /\.run\(/, 'nothing was inlined');
