/** From SPIR-V as people hold it to words in this machine's byte order. */
import { readBytes } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Limit } from '../base/limits.js';

const MAGIC = 0x07230203;
const SWAPPED_MAGIC = 0x03022307;
export const HEADER_WORDS = 5;
const COMPILE_HINT =
  'Compile it first, with `glslc shader.comp -o shader.spv` or `glslangValidator -V`';

export function refuseSpirv(predicate: string): never {
  refuse('VUID-VkShaderModuleCreateInfo-pCode-08737', 'code', `${predicate}.`);
}

function whatTextIs(text: string): string {
  if (/^\W*(; SPIR-V|OpCapability)/.test(text))
    return 'SPIR-V assembly. Assemble it first, with spirv-as';
  if (/0x07230203/.test(text))
    return 'SPIR-V written out as hexadecimal text. Compile to a binary file instead';
  if (/#\s*version|void\s+main|layout\s*\(/.test(text)) return `GLSL source. ${COMPILE_HINT}`;
  return `text. If it is shader source: ${COMPILE_HINT.replace('C', 'c')}`;
}

function refuseForeign(bytes: Uint8Array): never {
  const start = Buffer.from(bytes.subarray(0, 4096));
  // Dropping zeros lets UTF-16 text read like any other.
  const text = start.toString('latin1').replaceAll('\0', '');
  const readable = text.replace(/[^\t\n\r -~]/g, '').length;
  const cause =
    readable > 0.8 * text.length && readable > 0.3 * start.length
      ? whatTextIs(text)
      : 'something else: it does not start with the magic number. If it is the `.buffer` of a Node Buffer, pass the Buffer itself';
  refuse('VUID-VkShaderModuleCreateInfo-pCode-07912', 'code', `is not SPIR-V but ${cause}.`);
}

/** Gives a copy. */
export function readSpirvWords(value: unknown): Uint32Array {
  if (typeof value === 'string') {
    const isSource = /#\s*version|void\s+main/.test(value.slice(0, 4096)) && !value.includes('\0');
    const cause = isSource
      ? whatTextIs(value.slice(0, 4096))
      : 'a string. Pass the bytes of a .spv file: readFileSync(path), with no encoding';
    refuse('INVALID_ARGUMENT', 'code', `is not SPIR-V but ${cause}.`);
  }
  const bytes = readBytes(value, 'code');
  if (bytes.length === 0)
    refuse(
      'VUID-VkShaderModuleCreateInfo-codeSize-01085',
      'code',
      'is empty. Pass the bytes of a .spv file.',
    );
  if (bytes.length > (Limit.SpirvBytes as number))
    refuse(
      'LIMIT_EXCEEDED',
      'code',
      `has ${bytes.length} bytes; the limit is ${Limit.SpirvBytes}.`,
    );
  const words = new Uint32Array(Math.ceil(bytes.length / 4));
  const copy = Buffer.from(words.buffer);
  copy.set(bytes);
  if (words[0] === SWAPPED_MAGIC) copy.swap32();
  if (words[0] !== MAGIC && bytes.length >= 4) refuseForeign(bytes);
  if (bytes.length % 4 !== 0) {
    refuse(
      'VUID-VkShaderModuleCreateInfo-codeSize-08735',
      'code',
      `has ${bytes.length} bytes, which is not whole words. The file is truncated, or was saved as text.`,
    );
  }
  if (words.length <= HEADER_WORDS) refuseSpirv('is truncated: it ends within its header');
  return words;
}
