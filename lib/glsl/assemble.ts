/**
 * Puts the source, its defines and its includes into one text. So every compiler treats them alike,
 * nothing of the user's goes on a command line, and each line of an error is known.
 */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readEntries } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import { show } from '../base/text.js';
import { decode, type Line, linesOf } from './text.js';

const MOST_LINES = 1_000_000;
const INCLUDE = /^ *# *include *(?:"([^"]+)"|<([^>]+)>)$/;
/** Work that is done here. A #line would also make an error quote the wrong text. */
const NOT_PASSED_ON =
  /^ *# *(line\b|extension +GL_(GOOGLE_(include|cpp_style_line)_directive|ARB_shading_language_include)\b)/;

function readDefineValue(value: unknown, path: string): string {
  if (value === true) return '1';
  if (typeof value === 'number' && Number.isFinite(value)) return String(value);
  if (typeof value !== 'string')
    invalid(path, `is ${show(value)}. Pass a string, a finite number or a boolean.`);
  if (/[\n\r\0]|\\\s*$|\/[*/]/.test(value))
    invalid(path, `is ${show(value)}. Pass one line, with no comment and no backslash at its end.`);
  return value;
}

export function readDefines(value: unknown): Line[] {
  if (value === undefined) return [];
  if (Array.isArray(value))
    invalid('defines', 'is an array. Pass an object, such as { SIZE: 64 }.');
  return readEntries(value, 'defines', '{ SIZE: 64 }').flatMap(([name, each]) => {
    if (!/^[A-Za-z_]\w*(\([\w, ]*\))?$/.test(name))
      invalid('defines', `has the key ${show(name)}. Use a name of letters, digits and _.`);
    if (each === false) return [];
    const code = `#define ${name} ${readDefineValue(each, `defines.${name}`)}`;
    return { file: `defines.${name}`, line: 1, text: code, code };
  });
}

/** How a line changes the nesting of conditions. */
function stepOf({ code }: Line): number {
  return /^ *# *if/.test(code) ? 1 : /^ *# *endif/.test(code) ? -1 : 0;
}

/** Whether the whole file is inside `#ifndef X`, `#define X` ... `#endif`. */
function hasGuard(lines: Line[]): boolean {
  const used = lines.filter(({ code }) => code !== '');
  const start = used.slice(0, 2).map(({ code }) => code);
  if (!/^ *# *ifndef +(\w+)\n *# *define +\1\b/.test(start.join('\n'))) return false;
  let depth = 0;
  const end = used.findIndex(
    (each) => (depth += stepOf(each)) === 0 || (depth === 1 && /^ *# *el/.test(each.code)),
  );
  return end === used.length - 1;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

class Assembly {
  readonly lines: Line[] = [];
  readonly #includePaths: string[];
  /** The files that are being included, and whether each has a guard. */
  readonly #open = new Map<string, boolean>();
  /** Guarded files that were included under no condition: once more would add nothing. */
  readonly #settled = new Set<string>();

  constructor(includePaths: string[]) {
    this.#includePaths = includePaths;
  }

  /** `depth` counts the conditions around these lines, guards aside. */
  add(lines: Line[], depth: number): void {
    for (const line of lines) {
      depth += stepOf(line);
      const include = INCLUDE.exec(line.code);
      if (include) this.#include(line, include.at(1) ?? include[2], depth);
      else this.lines.push(NOT_PASSED_ON.test(line.code) ? { ...line, code: '' } : line);
    }
    if (this.lines.length > MOST_LINES)
      refuse('LIMIT_EXCEEDED', 'source', `has over ${MOST_LINES} lines with its includes.`);
  }

  #include(from: Line, name: string, depth: number): void {
    // The line may be one that a condition leaves out, so it is the compiler that refuses it.
    const fail = (problem: string): void => {
      this.lines.push({ ...from, code: `#error ${problem}` });
    };
    const beside = from.file === '' || from.code.endsWith('>') ? [] : [dirname(from.file)];
    const found = [...beside, ...this.#includePaths]
      .map((folder) => resolve(folder, name.replaceAll('\\', '/')))
      .find(isFile);
    if (found === undefined) {
      fail('This file was not found. Add its folder to includePaths');
      return;
    }
    const path = realpathSync(found);
    if (this.#settled.has(path) || this.#open.get(path)) return;
    if (this.#open.has(path)) {
      fail('This file includes itself. Give it an include guard');
      return;
    }
    const lines = linesOf(decode(readFileSync(path)), found);
    const isGuarded = hasGuard(lines);
    if (isGuarded && depth === 0) this.#settled.add(path);
    this.#open.set(path, isGuarded);
    this.add(lines, depth - Number(isGuarded));
    this.#open.delete(path);
  }
}

export function assemble(source: string, defines: Line[], includePaths: string[]): Line[] {
  const assembly = new Assembly(includePaths);
  assembly.add(linesOf(source, ''), 0);
  // GLSL for ES wants its #version on the very first line.
  const lines = assembly.lines.slice(assembly.lines.findIndex(({ code }) => code !== ''));
  const version = lines.findIndex(({ code }) => /^ *# *version\b/.test(code));
  if (version < 0) {
    const mend = /^[^\n;]+\.\w+$/.test(source)
      ? "Pass a file's text or bytes, not its path."
      : 'Begin it with #version 450.';
    invalid('source', `has no #version line. ${mend}`);
  }
  return lines.toSpliced(version + 1, 0, ...defines);
}
