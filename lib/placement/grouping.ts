/** Turns the needs of each unit into as few dependencies as hold back nothing more. */
import { STAGELESS } from '../vulkan/scopes.js';
import { masksOf, type Need, type Placed, scopeOfUsages, type Unit } from './needs.js';

/** Of the dependencies between two sets of stages, the one that covers the most work. */
interface Widest {
  readonly src: number;
  readonly dst: number;
  placed: Placed | null;
  covers: number;
}

export class Grouping {
  readonly placed: Placed[] = [];
  readonly #canSplit: boolean;
  /** By source and destination scope. They have 30 bits, so a pair does not fit a number. */
  readonly #widest = new Map<number, Map<number, Widest>>();
  #lastWidest: Widest | null = null;

  constructor(canSplit: boolean) {
    this.#canSplit = canSplit;
  }

  add(consumer: Unit, needs: Need[]): void {
    if (needs.length > 1) needs.sort((a, b) => b.producer.index - a.producer.index);
    const first = this.placed.length;
    let current: Placed | null = null;
    let firstScope = 0;
    let oldest = consumer.index;
    // From the nearest producer back. `oldest` ends the unbroken run of producers before `current`.
    for (const need of needs) {
      if (this.#joinsEarlier(need)) continue;
      const { producer, src } = need;
      const isNext = producer.index >= oldest - 1;
      const isCovered = (scopeOfUsages(src) & ~firstScope & ~STAGELESS) === 0 && src > 0;
      const joins: boolean =
        current !== null &&
        (!this.#canSplit ||
          producer === current.producer ||
          isCovered ||
          (isNext && !current.isSplit));
      if (current && joins) {
        current.needs.push(need);
      } else {
        current = { producer, consumer, needs: [need], isSplit: this.#canSplit && !isNext };
        this.placed.push(current);
        firstScope = 0;
      }
      if (isNext) oldest = producer.index;
      if (needs.length > 1) firstScope |= masksOf(src).stage.first;
    }
    for (let index = first; index < this.placed.length; index++) this.#remember(this.placed[index]);
  }

  #remember(placed: Placed): void {
    const covers = placed.isSplit ? placed.producer.index : placed.consumer.index - 1;
    for (const need of placed.needs) {
      const widest = this.#widestFor(need);
      if (widest.covers >= covers) continue;
      widest.placed = placed;
      widest.covers = covers;
    }
  }

  #widestFor(need: Need): Widest {
    const [src, dst] = [scopeOfUsages(need.src), scopeOfUsages(need.dst)];
    if (this.#lastWidest?.src === src && this.#lastWidest.dst === dst) return this.#lastWidest;
    let byDst = this.#widest.get(src);
    if (!byDst) this.#widest.set(src, (byDst = new Map<number, Widest>()));
    let widest = byDst.get(dst);
    if (!widest) byDst.set(dst, (widest = { src, dst, placed: null, covers: -1 }));
    return (this.#lastWidest = widest);
  }

  /** An earlier dependency may order the very same stages already, and lack only the barrier. */
  #joinsEarlier(need: Need): boolean {
    const known = need.change ? null : this.#widestFor(need);
    if (!known?.placed || known.covers < need.producer.index) return false;
    const { needs } = known.placed;
    const last = needs[needs.length - 1];
    const isAlike =
      last.resource === need.resource && last.src === need.src && last.dst === need.dst;
    if (isAlike && !last.change && last.start <= need.end && need.start <= last.end) {
      last.start = Math.min(last.start, need.start);
      last.end = Math.max(last.end, need.end);
    } else if (needs.length < MOST_BARRIERS) {
      needs.push(need);
    } else {
      return false;
    }
    return true;
  }
}

/** Keeps a dependency that grows far within the size of one call. */
const MOST_BARRIERS = 4096;
