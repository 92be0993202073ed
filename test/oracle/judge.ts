// Usage: judge.ts <program> <first seed> <end seed>. Prints the library's and the layer's verdicts.
// It loads the built library with its refusals turned into notes, so that the layer sees wrong
// programs too. The driver may then crash, which is why this is a process of its own.
import assert from 'node:assert/strict';
import { writeSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import type * as Library from '../../lib/index.js';
import { Dice, PROGRAMS } from './programs.js';

const say = (fact: object) => writeSync(1, `${JSON.stringify(fact)}\n`);

const loader = Module.prototype as unknown as { _compile(text: string, file: string): unknown };
const compile = loader._compile;
let patched = 0;
loader._compile = function (text, file) {
  const lenient = text.replace(/^function refuse(?:Call)?\(code,.*\{$/gm, (head) => {
    patched++;
    return `${head} if (globalThis.noteRefusal(code, [...arguments].join(' '))) return;`;
  });
  return compile.call(this, lenient, file);
};
const { openDevice } = createRequire(import.meta.url)('../../dist/index.js') as typeof Library;
assert.equal(patched, 2);
Object.assign(globalThis, {
  noteRefusal: (refused: string, reason: string) => (
    say({ refused, reason }),
    refused.startsWith('VUID-')
  ),
});

const devices = new Map<string, Library.Device>();

function open(...off: Library.FeatureName[]) {
  const key = off.join();
  const features = { dualSrcBlend: true, ...Object.fromEntries(off.map((name) => [name, false])) };
  const layer: Library.LayerHandler = ({ severity, id, message }) => {
    if (severity === 'error') say({ objected: id, message });
  };
  if (!devices.has(key)) devices.set(key, openDevice({ driver: 'system', features, layer }));
  return devices.get(key) as Library.Device;
}

const [name, first, end] = process.argv.slice(2);
for (let seed = Number(first); seed < Number(end); seed++) {
  say({ seed });
  try {
    PROGRAMS[name as keyof typeof PROGRAMS](new Dice(seed), open);
    say({ isFinished: true });
  } catch (error) {
    say({ stopped: String(error) });
  }
}
