import { mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { crc32, deflateSync } from 'node:zlib';

/** @param {string} name */
export function shader(name) {
  return readFileSync(new URL(`shaders/${name}.spv`, import.meta.url));
}

/**
 * Whether a module is the program that was started, not one that was imported.
 * @param {string} url
 */
export function isMain(url) {
  return process.argv.length > 1 && realpathSync(process.argv[1]) === fileURLToPath(url);
}

/**
 * @param {string} name
 * @param {string | Uint8Array} contents
 */
export function save(name, contents) {
  mkdirSync('out', { recursive: true });
  writeFileSync(`out/${name}`, contents);
  console.log(`Wrote:   out/${name}`);
}

/**
 * @param {string} type
 * @param {Uint8Array} data
 */
function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/**
 * A square PNG. The examples have no dependencies, so that they run from the installed package.
 * @param {Uint8Array} rgba
 * @param {number} size
 */
export function png(rgba, size) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  header.writeUInt32BE(size, 0);
  header.writeUInt32BE(size, 4);
  const unfiltered = Buffer.alloc(1);
  const rows = Array.from({ length: size }, (_, y) => [
    unfiltered,
    rgba.subarray(y * size * 4, (y + 1) * size * 4),
  ]);
  const pixels = deflateSync(Buffer.concat(rows.flat()));
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', header),
    chunk('IDAT', pixels),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
