import { readFileSync } from 'node:fs';

/** @param {string} name */
export function shader(name) {
  return readFileSync(new URL(`../shaders/${name}.spv`, import.meta.url));
}
