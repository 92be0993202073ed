/** From a file as an editor saved it to lines of code without comments. */
import { types } from 'node:util';
import { readBytes } from '../base/args.js';
import { invalid } from '../base/errors.js';
import { show } from '../base/text.js';

/** A line of a source file. */
export interface Line {
  /** The path of an included file, `defines.NAME`, or empty for the source itself. */
  readonly file: string;
  readonly line: number;
  /** As it was written. */
  readonly text: string;
  /** As the compiler gets it. */
  readonly code: string;
}

const SPIRV_MAGIC = [0x03, 0x02, 0x23, 0x07];
const STRING_OR_COMMENT = /"[^"\n]*"|\/\/(?:\\\n|[^\n])*|\/\*[^]*?\*\//g;

/**
 * Code is ASCII, so UTF-16 without a mark shows in its zero bytes, and a legacy code page can
 * garble only comments.
 */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0)
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0)
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  return new TextDecoder().decode(bytes);
}

export function readSource(value: unknown): string {
  let text: string;
  if (typeof value === 'string') {
    text = value;
  } else {
    if (!ArrayBuffer.isView(value) && !types.isAnyArrayBuffer(value))
      invalid('source', `is ${show(value)}. Pass GLSL as a string, or the bytes of a file.`);
    const bytes = readBytes(value, 'source');
    if (SPIRV_MAGIC.every((byte, index) => bytes[index] === byte))
      invalid('source', 'is SPIR-V already. Pass it to the pipeline as it is.');
    text = decode(bytes);
  }
  if (text.includes('\0'))
    invalid(
      'source',
      'has zero bytes. Read a UTF-16 file without an encoding; save others as UTF-8.',
    );
  return text;
}

/** Keeps the count of lines. A directive goes on after a comment, even one of several lines. */
function withoutComments(text: string): string {
  return text.replace(STRING_OR_COMMENT, (match, offset: number) => {
    if (match.startsWith('"')) return match;
    const breaks = match.split('\n').length - 1;
    if (breaks === 0) return ' ';
    const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset);
    const continues = match.startsWith('/*') && /^\s*#/.test(before);
    return ` ${(continues ? '\\\n' : '\n').repeat(breaks)}`;
  });
}

export function linesOf(saved: string, file: string): Line[] {
  // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z.
  const text = saved.replace(/\ufeff|\x1a\s*$/g, '').replace(/\r*\n|\r/g, '\n');
  // Code that is pasted from a web page is often indented with other spaces.
  const code = withoutComments(text)
    .replace(/[^\S\n]/g, ' ')
    .split('\n');
  return text.split('\n').map((each, index) => ({
    file,
    line: index + 1,
    text: each,
    code: code[index].trimEnd(),
  }));
}
