/** Gathers the uses of one command, so that all are checked before any is added to a history. */
import type { ImageResource } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import type { Span, TexelBox } from '../objects/subresources.js';
import { NOT_ATOMIC, USAGES, Use, WRITES } from '../vulkan/usages.js';
import { type Access, firstUsage, Role } from './access.js';
import type { AccessChecker } from './checker.js';
import { rowsPerSubresource } from './rows.js';

const STORAGE = Use.vertex.atomic | Use.fragment.atomic | Use.compute.atomic;

/** By usage: the write of the same stage and kind, which leaves nothing for that read to add. */
const IMPLYING_WRITE = USAGES.map(
  ({ stage, access }) =>
    USAGES.find(
      (other) =>
        other.stage === stage &&
        other.access !== access &&
        other.access === access.replace(/read$/, 'write'),
    )?.bit ?? 0,
);

export class CommandUses {
  readonly #newAccess: (usage: number, role: Role, box: TexelBox | null) => Access;
  #count = 0;
  readonly #resources: Resource[] = [];
  readonly #accesses: Access[] = [];
  /** Start, end, and whether it goes into the history. */
  readonly #numbers: number[] = [];

  constructor(newAccess: (usage: number, role: Role, box: TexelBox | null) => Access) {
    this.#newAccess = newAccess;
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** The role `Plain` stands for any use through a descriptor or by a transfer. */
  add(
    resource: Resource,
    usages: number,
    start: number,
    end: number,
    role: Role,
    box: TexelBox | null,
  ): void {
    if (start >= end) return;
    this.#addEach(resource, usages, usages & ~(WRITES | NOT_ATOMIC), start, end, role, box);
    this.#addEach(resource, usages, usages & WRITES, start, end, role, box);
  }

  addImage(
    image: ImageResource,
    usages: number,
    spans: readonly Span[],
    role: Role,
    box: TexelBox | null,
  ): void {
    const rows = rowsPerSubresource(image);
    const across = box && takesWholeRows(box) ? null : box;
    for (const { start, end } of spans) {
      if (!box) {
        this.add(image, usages, start * rows, end * rows, role, null);
        continue;
      }
      const [top, bottom] = [box.low[1], Math.min(box.high[1], rows)];
      for (let first = start * rows; first < end * rows; first += rows)
        this.add(image, usages, first + top, first + bottom, role, across);
    }
  }

  judge(checker: AccessChecker): void {
    const count = this.#count;
    const resources = this.#resources;
    const accesses = this.#accesses;
    const numbers = this.#numbers;
    this.#count = 0;
    // Reads first: what mends a stale read mostly orders the command's writes too.
    for (let i = 0; i < 2 * count; i++) {
      const at = i < count ? i : i - count;
      if (accesses[at].isWrite === i >= count)
        checker.check(resources[at], numbers[3 * at], numbers[3 * at + 1], accesses[at]);
    }
    for (let i = 0; i < count; i++) {
      if (numbers[3 * i + 2] !== 0)
        checker.record(resources[i], numbers[3 * i], numbers[3 * i + 1], accesses[i]);
    }
  }

  #addEach(
    resource: Resource,
    all: number,
    some: number,
    start: number,
    end: number,
    role: Role,
    box: TexelBox | null,
  ): void {
    for (let rest = some; rest !== 0; rest &= rest - 1) {
      const usage = firstUsage(rest);
      const bit = 1 << usage;
      const isAtomic = (bit & STORAGE) !== 0 && (all & NOT_ATOMIC) === 0;
      const own = isAtomic ? Role.Atomic : bit === Use.inputRead ? Role.Input : role;
      const at = this.#count++;
      this.#resources[at] = resource;
      this.#accesses[at] = this.#accessFor(at, usage, own, box);
      this.#numbers[3 * at] = start;
      this.#numbers[3 * at + 1] = end;
      this.#numbers[3 * at + 2] = (all & IMPLYING_WRITE[usage]) === 0 ? 1 : 0;
    }
  }

  /** Neighbours that share an access can be joined in a history. */
  #accessFor(at: number, usage: number, role: Role, box: TexelBox | null): Access {
    for (let back = Math.max(0, at - 2); back < at; back++) {
      const other = this.#accesses[back];
      if (other.usage === usage && other.role === role && other.box === box) return other;
    }
    return this.#newAccess(usage, role, box);
  }
}

function takesWholeRows({ low, high }: TexelBox): boolean {
  return low[0] === 0 && low[2] === 0 && high[0] === Infinity && high[2] === Infinity;
}
