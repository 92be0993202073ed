/**
 * Readers for arguments from plain JavaScript. Each takes a value that was read once, and gives
 * back one that no getter or proxy can change afterwards.
 */
import { types } from 'node:util';
import { invalid, refuse, within, withinElement } from './errors.js';
import { Limit } from './limits.js';
import { show, spellingHint } from './text.js';

const NO_FIELDS = Object.freeze(Object.create(null) as object);

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The fields that an argument object may have. */
export class Shape<Field extends string> {
  private readonly names: readonly Field[];
  /** The name that was last given in each place. A program mostly writes its literals alike. */
  private readonly expected: Field[];

  constructor(...names: Field[]) {
    this.names = names;
    this.expected = [...names];
  }

  /** Refuses unknown fields. Destructure the result, so that each field is read once. @inline */
  read(value: unknown, path = ''): Readonly<Record<Field, unknown>> {
    if (typeof value !== 'object' || value === null) this.refuseValue(value, path);
    const { expected } = this;
    let count = 0;
    for (const key in value) {
      if (count >= expected.length || expected[count] !== key) this.expect(key, count, value, path);
      count++;
    }
    if (count === 0) this.checkEmpty(value, path);
    return value as Record<Field, unknown>;
  }

  readOptional(value: unknown, path = ''): Readonly<Record<Field, unknown>> {
    return value === undefined ? (NO_FIELDS as Record<Field, unknown>) : this.read(value, path);
  }

  private expect(key: string, place: number, value: object, path: string): void {
    const names = this.names;
    let position = 0;
    while (position < names.length && names[position] !== key) position++;
    if (position === names.length) this.refuseKey(key, value, path);
    this.expected[place] = names[position];
  }

  private refuseKey(key: string, value: object, path: string): never {
    if (Array.isArray(value) || ArrayBuffer.isView(value)) this.refuseValue(value, path);
    const name = /^\w{1,80}$/.test(key) ? key : `[${show(key)}]`;
    invalid(path ? `${path}.${name}` : name, `is not a field. ${spellingHint(key, this.names)}`);
  }

  /** A Map, a Promise or one of our objects has no keys either, and must not pass for `{}`. */
  private checkEmpty(value: object, path: string): void {
    if (!isPlain(value) && !this.names.some((name) => name !== 'label' && name in value)) {
      this.refuseValue(value, path);
    }
  }

  private refuseValue(value: unknown, path: string): never {
    invalid(path, `is ${show(value)}. Pass a plain object: { ${this.names.join(', ')} }.`);
  }
}

/** Runs a reader of a nested argument. */
export function nested<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw within(error, path);
  }
}

/** @inline */
export function lengthOf(value: unknown, path: string): number {
  const length: unknown = Array.isArray(value) ? value.length : undefined;
  return isUint(length) && length <= (Limit.ListLength as number)
    ? length
    : refuseList(value, length, path);
}

function refuseList(value: unknown, length: unknown, path: string): never {
  if (!isUint(length)) invalid(path, `is ${show(value)}. Pass an array.`);
  refuse('LIMIT_EXCEEDED', path, `has ${length} elements; the limit is ${Limit.ListLength}.`);
}

export function readList<T>(
  value: unknown,
  path: string,
  read: (element: unknown, index: number) => T,
): T[] {
  const length = lengthOf(value, path);
  const results: T[] = [];
  try {
    while (results.length < length) {
      results.push(read((value as unknown[])[results.length], results.length));
    }
  } catch (error) {
    throw withinElement(error, path, results.length);
  }
  return results;
}

export function readOptionalList<T>(
  value: unknown,
  path: string,
  read: (element: unknown, index: number) => T,
): T[] {
  return value === undefined ? [] : readList(value, path, read);
}

export function requireTable(
  value: unknown,
  path: string,
  example: string,
): asserts value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || !isPlain(value))
    invalid(path, `is ${show(value)}. Pass a plain object, such as ${example}.`);
}

/** An object or array used as a table. Entries that are undefined count as left out. */
export function readEntries(value: unknown, path: string, example: string): [string, unknown][] {
  if (Array.isArray(value)) lengthOf(value, path);
  else requireTable(value, path, example);
  return Object.entries(value).filter(([, each]) => each !== undefined);
}

/** @inline */
export function requireSome(length: number, code: string, path: string): void {
  if (length === 0) refuseEmpty(code, path);
}

function refuseEmpty(code: string, path: string): never {
  refuse(code, path, 'is empty. Pass at least one element.');
}

function refuseNumber(value: unknown, path: string, wanted: string): never {
  invalid(path, `is ${show(value)}. Pass ${wanted}.`);
}

/** @inline */
export function isUint(value: unknown): value is number {
  return typeof value === 'number' && value >>> 0 === value;
}

/** @inline */
export function readUint(value: unknown, path: string, fallback?: number): number {
  const given = value === undefined ? fallback : value;
  return typeof given === 'number' && given >>> 0 === given ? given >>> 0 : refuseUint(value, path);
}

export function refuseUint(value: unknown, path: string): never {
  refuseNumber(value, path, 'a whole number from 0 to 4294967295');
}

export function readInt(value: unknown, path: string, fallback?: number): number {
  if (typeof value === 'number' && (value | 0) === value) return value | 0;
  if (value === undefined && fallback !== undefined) return fallback;
  refuseNumber(value, path, 'a whole number that fits 32 bits');
}

/** A byte offset or size. @inline */
export function readSize(value: unknown, path: string, fallback?: number): number {
  const given = value === undefined ? fallback : value;
  return typeof given === 'number' && given >>> 0 === given ? given : readLargeSize(value, path);
}

function readLargeSize(value: unknown, path: string): number {
  if (typeof value === 'number' && value > 0 && Number.isSafeInteger(value)) return value;
  refuseNumber(value, path, 'a whole number of bytes, 0 or more');
}

/** VK_WHOLE_SIZE and VK_REMAINING_*, which are all ones at any width. */
export const WHOLE = -1;

/** @inline */
export function readSizeOrWhole(value: unknown, path: string): number {
  if (typeof value === 'number' && value >>> 0 === value) return value;
  return value === undefined || value === 'whole' ? WHOLE : readLargeSize(value, path);
}

export function readFloat(value: unknown, path: string, fallback?: number): number {
  if (typeof value === 'number' && Number.isFinite(Math.fround(value))) return value;
  if (value === undefined && fallback !== undefined) return fallback;
  refuseNumber(value, path, 'a finite number');
}

export function readBoolean(value: unknown, path: string, fallback = false): boolean {
  if (value === undefined) return fallback;
  if (typeof value !== 'boolean') invalid(path, `is ${show(value)}. Pass true or false.`);
  return value;
}

export function readText(value: unknown, path: string, fallback?: string): string {
  if (value === undefined && fallback !== undefined) return fallback;
  if (typeof value !== 'string') invalid(path, `is ${show(value)}. Pass a string.`);
  if (value.length > (Limit.LabelLength as number)) {
    refuse(
      'LIMIT_EXCEEDED',
      path,
      `has ${value.length} characters; the limit is ${Limit.LabelLength}.`,
    );
  }
  return value;
}

/** For an object that has no other options. */
export interface LabelOptions {
  /** Names it in errors, and in debuggers. */
  label?: string;
}

export function readLabel(value: unknown): string {
  return readText(value, 'label', '');
}

/** Bytes as people hold them. */
export type Bytes = ArrayBufferView | ArrayBufferLike;

/** A view, not a copy: read it after the other arguments, whose getters could change it. */
export function readBytes(value: unknown, path: string): Uint8Array {
  if (!ArrayBuffer.isView(value) && !types.isAnyArrayBuffer(value)) {
    invalid(path, `is ${show(value)}. Pass a typed array, a DataView or an ArrayBuffer.`);
  }
  try {
    if (!ArrayBuffer.isView(value)) return new Uint8Array(value, 0, value.byteLength);
    const { buffer, byteOffset, byteLength } = value;
    if (types.isAnyArrayBuffer(buffer)) return new Uint8Array(buffer, byteOffset, byteLength);
  } catch {
    // Both a detached buffer and a view beyond a shrunken one end up below.
  }
  invalid(path, 'is detached from its memory. Pass data that has not been transferred or freed.');
}
