// Small shaders written in the tests themselves. The compiler is the npm one, so all machines agree.
import { findCompiler } from '../../lib/glsl/compilers.js';
import {
  instructionsOf,
  withInstructions,
  type Words,
} from '../../scripts/load-shaders/write-spirv.js';

const compiled = new Map<string, Uint32Array>();

function compile(stage: 'compute' | 'vertex' | 'fragment', source: string, target = '1.1') {
  const text = `#version 450\n${source.replace(/#use (\w+)/g, '\n#extension GL_$1 : require\n')}\n`;
  const key = stage + target + text;
  if (!compiled.has(key)) {
    const job = { text, stage, target: `vulkan${target}` as 'vulkan1.1' };
    const outcome = findCompiler(['@webgpu/glslang'], stage).run(job) as Uint8Array | string;
    if (typeof outcome === 'string') throw new Error(`${outcome}\n${text}`);
    compiled.set(key, new Uint32Array(outcome.buffer));
  }
  return compiled.get(key) as Uint32Array;
}

/** In each, `#use EXT_x` stands for a whole `#extension` line. */
export const comp = (source: string, target?: string) => compile('compute', source, target);
export const vert = (source: string) => compile('vertex', source);
export const frag = (source: string) => compile('fragment', source);

/** `edit` gives an instruction's replacement, or null to drop it. */
export function edited(code: Uint32Array, edit: (op: number, words: Words) => Words | null) {
  const kept = instructionsOf(code).flatMap((words) => edit(words[0] & 0xffff, words) ?? []);
  return Uint32Array.from([...code.subarray(0, 5), ...kept]);
}

/** `add` is given the entry point's id. */
export function adding(code: Uint32Array, add: (main: number) => Words[]) {
  const entry = instructionsOf(code).find(([first]) => (first & 0xffff) === 15) as Words;
  return withInstructions(code, add(entry[2]));
}
