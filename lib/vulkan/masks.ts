/** Stage and access masks, as two 32-bit words with everything that follows from them. */
import { lengthOf } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { rawMask, refuseName } from '../base/names.js';
import { RecentNames } from '../base/recent-names.js';
import { showNames } from '../base/text.js';
import {
  AccessAliases,
  AccessRows,
  type BitRow,
  StageAliases,
  type StageRow,
  StageRows,
} from '../generated/sync.js';
import { stagesFor2 } from './access-table.js';
import { COMMAND_ITSELF, scopesOf, stageSet } from './scopes.js';
import { type Usage, USAGES } from './usages.js';

/** A mask. Every field is the OR of its bits' fields. */
export class Bits {
  lo = 0;
  hi = 0;
  /** The `USAGES` in these stages, or with these accesses. */
  usages = 0;
  /** The rest is for stages only; see `StageScopes`. */
  first = 0;
  second = 0;
  accessed = 0;
  /** The accesses that these stages surely allow in a synchronization2 barrier. */
  allowsLo = 0;
  allowsHi = 0;

  add(other: Bits): this {
    this.lo |= other.lo;
    this.hi |= other.hi;
    this.usages |= other.usages;
    this.first |= other.first;
    this.second |= other.second;
    this.accessed |= other.accessed;
    this.allowsLo |= other.allowsLo;
    this.allowsHi |= other.allowsHi;
    return this;
  }
}

function bitOf(row: BitRow): Bits {
  const bits = new Bits();
  if (row.bit < 32) bits.lo = 1 << row.bit;
  else bits.hi = 1 << (row.bit - 32);
  return bits;
}

const MOST_CACHED_MASKS = 4096;
const RECENT_BITS = 6;
/** Multiplying by it spreads single bits over the top ones. */
const GOLDEN_RATIO = 0x9e3779b1 | 0;

/** One of the two 64-bit flag types. */
export class FlagType<Row extends BitRow> {
  readonly none: Bits;
  readonly #what: string;
  readonly #rows: readonly (readonly [Row, Bits])[];
  readonly #byName = new Map<unknown, Bits>();
  readonly #byWords = new Map<number, Map<number, Bits>>();
  /** By a hash of their words, to spare the two maps. */
  private readonly recent: Bits[];
  #cachedCount = 0;
  readonly #byValue = new Map<unknown, Bits>();

  constructor(
    what: string,
    rows: readonly Row[],
    aliases: Readonly<Record<string, string>>,
    none: Bits,
    describe: (row: Row) => Bits,
  ) {
    this.#what = what;
    this.none = none;
    this.recent = Array.from({ length: 1 << RECENT_BITS }, () => none);
    this.#rows = rows.map((row) => [row, describe(row).add(none)]);
    for (const [row, bits] of this.#rows) this.#byName.set(row.name, bits);
    for (const [alias, name] of Object.entries(aliases)) this.#byName.set(alias, this.named(name));
    this.#byName.set('none', none);
  }

  /** Left out, a mask is none. `owner` names the VUID for raw bits that Vulkan does not define. */
  read(value: unknown, owner: string, field: string): Bits {
    if (value === undefined) return this.none;
    return this.#byName.get(value) ?? this.#readOther(value, owner, field);
  }

  named(...names: string[]): Bits {
    return names.reduce((bits, name) => bits.add(this.#one(name, name)), new Bits().add(this.none));
  }

  where(keep: (row: Row) => boolean): Bits {
    return this.named(...this.#rows.filter(([row]) => keep(row)).map(([row]) => row.name));
  }

  /** The mask with these words. */
  of(lo: number, hi: number): Bits {
    const place = Math.imul(lo ^ hi, GOLDEN_RATIO) >>> (32 - RECENT_BITS);
    const recent = this.recent[place];
    if (recent.lo === lo && recent.hi === hi) return recent;
    return (this.recent[place] = this.#byWords.get(hi)?.get(lo) ?? this.#remember(lo, hi));
  }

  rowsOf(lo: number, hi: number): Row[] {
    return this.#rows.filter(([, bit]) => (bit.lo & lo) | (bit.hi & hi)).map(([row]) => row);
  }

  show(lo: number, hi: number): string {
    return showNames(this.rowsOf(lo, hi).map((row) => row.name));
  }

  #one(name: unknown, path: string): Bits {
    return (
      this.#byName.get(name) ??
      refuseName(name, path, this.#what, [...this.#byName.keys()] as string[])
    );
  }

  #readOther(value: unknown, owner: string, field: string): Bits {
    if (Array.isArray(value)) {
      const bits = new Bits().add(this.none);
      for (let i = 0, length = lengthOf(value, field); i < length; i++) {
        const name: unknown = value[i];
        bits.add(this.#byName.get(name) ?? this.#one(name, `${field}[${i}]`));
      }
      return bits;
    }
    const cached = this.#byValue.get(value);
    if (cached) return cached;
    const raw = rawMask(value);
    if (raw === undefined) return this.#one(value, field);
    const defined = this.#rows.reduce((all, [row]) => all | (1n << BigInt(row.bit)), 0n);
    if ((raw & ~defined) !== 0n) {
      refuse(
        `VUID-${owner}-${field}-parameter`,
        field,
        `has the bits 0x${(raw & ~defined).toString(16)}, and none of them is ${this.#what}.`,
      );
    }
    const bits = this.of(Number(raw & 0xffffffffn) | 0, Number(raw >> 32n) | 0);
    this.#byValue.set(value, bits);
    return bits;
  }

  #remember(lo: number, hi: number): Bits {
    if (++this.#cachedCount % MOST_CACHED_MASKS === 0) {
      this.#byWords.clear();
      this.#byValue.clear();
    }
    const bits = this.named(...this.rowsOf(lo, hi).map((row) => row.name));
    this.#byWords.set(hi, (this.#byWords.get(hi) ?? new Map<number, Bits>()).set(lo, bits));
    return bits;
  }
}

/** One mask field of one structure or command. A program mostly gives it one of a few names. */
export class MaskField extends RecentNames<Bits> {
  readonly #type: Pick<FlagType<BitRow>, 'read'>;
  readonly #owner: string;
  readonly #field: string;

  constructor(type: Pick<FlagType<BitRow>, 'read'>, owner: string, field: string) {
    super('none', type.read('none', owner, field));
    this.#type = type;
    this.#owner = owner;
    this.#field = field;
  }

  /** @inline */
  read(value: unknown): Bits {
    return (typeof value === 'string' ? this.find(value) : undefined) ?? this.readAnew(value);
  }

  private readAnew(value: unknown): Bits {
    const bits = this.#type.read(value, this.#owner, this.#field);
    if (typeof value === 'string') this.add(value, bits);
    return bits;
  }
}

function usagesWhere(test: (usage: Usage) => boolean): number {
  return USAGES.reduce((mask, usage) => (test(usage) ? mask | usage.bit : mask), 0);
}

export const accesses = new FlagType('an access', AccessRows, AccessAliases, new Bits(), (row) => {
  const usages = usagesWhere(
    ({ access }) =>
      access === row.name ||
      row.expandsTo.includes(access) ||
      row.name === (access.endsWith('-write') ? 'memory-write' : 'memory-read'),
  );
  return Object.assign(bitOf(row), { usages });
});

const allowingStages = AccessRows.map((row) => ({ stages: stagesFor2(row), bit: bitOf(row) }));
const noStage = new Bits();
noStage.first = COMMAND_ITSELF;

function allow(stage: Bits, name: string): Bits {
  for (const { stages, bit } of allowingStages) {
    if (stages && !stages.includes(name)) continue;
    stage.allowsLo |= bit.lo;
    stage.allowsHi |= bit.hi;
  }
  return stage;
}

export const stages = new FlagType(
  'a pipeline stage',
  StageRows,
  StageAliases,
  allow(noStage, 'none'),
  (row: StageRow) => {
    const scopes = scopesOf(row);
    const usages = usagesWhere(({ stage }) => (stageSet(stage) & scopes.accessed) !== 0);
    return allow(Object.assign(bitOf(row), scopes, { usages }), row.name);
  },
);

export const HOST_STAGE = stages.named('host').lo;
export const ALL_COMMANDS = stages.named('all-commands');
export const FRAMEBUFFER_STAGES = stages.named(
  'fragment-shader',
  'early-fragment-tests',
  'late-fragment-tests',
  'color-attachment-output',
).accessed;
export const GRAPHICS_STAGES = stages.named('all-graphics').accessed;
