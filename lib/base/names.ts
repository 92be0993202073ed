/** Reading Vulkan's enums and flags by their names. */
import { lengthOf } from './args.js';
import { invalid, refuse } from './errors.js';
import { show, showNames, spellingHint } from './text.js';

/** One name, several, or Vulkan's raw value. */
export type Mask<Name extends string> =
  Name | 'none' | readonly (Name | 'none')[] | number | bigint;

export function refuseName(value: unknown, path: string, what: string, names: string[]): never {
  const hint = spellingHint(typeof value === 'string' ? value : '', names);
  invalid(path, `is ${show(value)}, which is not ${what}. ${hint}`);
}

/** A raw mask as a bigint, or undefined if `value` is none. */
export function rawMask(value: unknown): bigint | undefined {
  const isRaw = typeof value === 'bigint' || Number.isSafeInteger(value);
  const mask = isRaw ? BigInt(value as number | bigint) : -1n;
  return BigInt.asUintN(64, mask) === mask ? mask : undefined;
}

/** The names of one Vulkan enum or 32-bit flag type. */
export class Names<Name extends string> {
  readonly #what: string;
  readonly #values: Map<unknown, number>;
  readonly #allBits: number;
  readonly #nameByValue: Map<number, string>;

  /** `what` completes "which is not ...". */
  constructor(what: string, values: Readonly<Record<Name, number>>) {
    this.#what = what;
    this.#values = new Map(Object.entries(values));
    this.#nameByValue = new Map(
      Object.entries<number>(values)
        .map(([name, value]) => [value, name] as const)
        .reverse(),
    );
    this.#allBits = [...this.#values.values()].reduce((all, value) => all | value, 0);
  }

  /** An enum, by name or raw value. `code` is for a raw value that has no name. */
  read(value: unknown, path: string, fallback?: number, code = 'INVALID_ARGUMENT'): number {
    const known = this.#values.get(value);
    if (known !== undefined) return known;
    if (value === undefined && fallback !== undefined) return fallback;
    if (typeof value !== 'number') refuseName(value, path, this.#what, this.#names());
    if (!this.#nameByValue.has(value)) {
      refuse(
        code,
        path,
        `is ${value}, which is not ${this.#what}. ${spellingHint('', this.#names())}`,
      );
    }
    return value;
  }

  /** A mask; left out, it is 0. `code` is for raw bits that have no name. */
  readMask(value: unknown, path: string, code = 'INVALID_ARGUMENT'): number {
    if (value === undefined) return 0;
    if (Array.isArray(value)) {
      let mask = 0;
      for (let i = 0, length = lengthOf(value, path); i < length; i++) {
        const name: unknown = value[i];
        mask |= this.#values.get(name) ?? this.#bit(name, `${path}[${i}]`);
      }
      return mask;
    }
    const raw = typeof value === 'string' ? undefined : rawMask(value);
    if (raw === undefined) return this.#bit(value, path);
    const unknown = raw & ~BigInt(this.#allBits);
    if (unknown !== 0n) {
      refuse(
        code,
        path,
        `has the bits 0x${unknown.toString(16)}, and none of them is ${this.#what}.`,
      );
    }
    return Number(raw);
  }

  nameOf(value: number): Name {
    return (this.#nameByValue.get(value) ?? String(value)) as Name;
  }

  namesOf(mask: number): Name[] {
    return this.#names().filter((name) => {
      const bit = this.#values.get(name) ?? 0;
      return (bit & (bit - 1)) === 0 && (mask & bit) !== 0;
    }) as Name[];
  }

  show(value: number): string {
    return `'${this.nameOf(value)}'`;
  }

  showMask(mask: number): string {
    return showNames(this.namesOf(mask));
  }

  #bit(name: unknown, path: string): number {
    if (name === 'none') return 0;
    return this.#values.get(name) ?? refuseName(name, path, this.#what, this.#names());
  }

  #names(): string[] {
    return [...this.#values.keys()] as string[];
  }
}

/** A table without the values that the library has no use for. */
export function omit<Table extends object, const Key extends keyof Table>(
  table: Table,
  ...keys: Key[]
): Omit<Table, Key> {
  const kept = Object.entries(table).filter(([name]) => !keys.includes(name as Key));
  return Object.fromEntries(kept) as Omit<Table, Key>;
}
