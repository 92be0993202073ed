/** How objects whose state is all private print, and compare. */
import type { InspectOptions } from 'node:util';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const SERIAL = Symbol('serial');
/** The properties that are worth printing, of whichever class has them. None asks the driver. */
const SHOWN = [
  'label',
  'viewType',
  'format',
  'extent',
  'mipLevels',
  'arrayLayers',
  'samples',
  'size',
  'usage',
  'memory',
  'bindPoint',
  'level',
  'state',
  'queryType',
  'queryCount',
  'lowering',
  'familyIndex',
  'index',
  'flags',
  'image',
  'destroyed',
];
let madeCount = 0;

function isWorthShowing(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value === 0 || Boolean(value);
}

/**
 * The base of the library's classes. An object prints with its label and description, and is deeply
 * equal only to itself.
 */
export abstract class Opaque {
  /** @internal Test runners see no private field. They compare either this, or the tag. */
  readonly [SERIAL] = ++madeCount;

  /** Its class, and a number that no other object has. */
  get [Symbol.toStringTag](): string {
    return `${this.constructor.name} ${this[SERIAL]}`;
  }

  /** @internal */
  [INSPECT](
    depth: number,
    options: InspectOptions,
    inspect: (value: unknown, options: InspectOptions) => string,
  ): string {
    const { name } = this.constructor;
    if (depth < 0 || !Object.hasOwn(this, SERIAL)) return `[${name}]`;
    const entries = SHOWN.map((key) => [key, Reflect.get(this, key) as unknown] as const);
    const shown = Object.fromEntries(entries.filter(([, value]) => isWorthShowing(value)));
    return `${name} ${inspect(shown, { ...options, depth })}`;
  }
}
