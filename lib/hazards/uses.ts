/** Gathers the uses of one command, so that all are checked before any is added to a history. */
import type { ImageResource } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import type { Span, TexelBox } from '../objects/subresources.js';
import { NOT_ATOMIC, USAGES, Use, WRITES } from '../vulkan/usages.js';
import type { AccessMaker } from './access-maker.js';
import { type Access, firstUsage, Role } from './access.js';
import type { AccessChecker } from './checker.js';
import type { History } from './history.js';
import { rowsPerSubresource } from './rows.js';

const STORAGE = Use.vertex.atomic | Use.fragment.atomic | Use.compute.atomic;
const INPUT_READ = Use.inputRead;

/** By usage: the write of the same stage and kind, which leaves nothing for that read to add. */
const IMPLYING_WRITE = USAGES.map(({ stage, access }) => {
  const write = access.replace(/read$/, 'write');
  return (
    USAGES.find((each) => each.stage === stage && each.access === write && write !== access)?.bit ??
    0
  );
});

interface Gathered {
  resource: Resource;
  history: History;
  start: number;
  end: number;
  access: Access;
  isRecorded: boolean;
}

export class CommandUses {
  private readonly maker: AccessMaker;
  private readonly checker: AccessChecker;
  /** The first `#count` are this command's; the objects serve again for the next. */
  private readonly gathered: Gathered[] = [];
  private count = 0;
  private last: Access | null = null;

  constructor(maker: AccessMaker, checker: AccessChecker) {
    this.maker = maker;
    this.checker = checker;
  }

  get isEmpty(): boolean {
    return this.last === null;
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
    const history = this.checker.historyOf(resource);
    if (
      history.isQuiet &&
      (usages & (WRITES | INPUT_READ)) === 0 &&
      role === Role.Plain &&
      box === null
    ) {
      for (let rest = usages & ~NOT_ATOMIC; rest !== 0; rest &= rest - 1)
        this.maker.setAside(history, start, end, firstUsage(rest));
    } else {
      this.gather(resource, history, usages, start, end, role, box);
    }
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
    for (let i = 0; i < spans.length; i++) {
      const { start, end } = spans[i];
      if (!box) {
        this.add(image, usages, start * rows, end * rows, role, null);
        continue;
      }
      const [top, bottom] = [box.low[1], Math.min(box.high[1], rows)];
      for (let first = start * rows; first < end * rows; first += rows)
        this.add(image, usages, first + top, first + bottom, role, across);
    }
  }

  judge(): void {
    const count = this.count;
    const gathered = this.gathered;
    const checker = this.checker;
    this.count = 0;
    this.last = null;
    // Reads first: what mends a stale read mostly orders the command's writes too.
    for (let i = 0; i < count; i++) {
      const { resource, history, start, end, access } = gathered[i];
      if (!access.isWrite && !history.isQuiet) checker.check(resource, history, start, end, access);
    }
    for (let i = 0; i < count; i++) {
      const { resource, history, start, end, access } = gathered[i];
      if (access.isWrite) checker.check(resource, history, start, end, access);
    }
    for (let i = 0; i < count; i++) {
      const { history, start, end, access, isRecorded } = gathered[i];
      if (isRecorded) checker.record(history, start, end, access);
    }
  }

  private gather(
    resource: Resource,
    history: History,
    usages: number,
    start: number,
    end: number,
    role: Role,
    box: TexelBox | null,
  ): void {
    for (let rest = usages & ~NOT_ATOMIC; rest !== 0; rest &= rest - 1) {
      const usage = firstUsage(rest);
      const bit = 1 << usage;
      const isAtomic = (bit & STORAGE) !== 0 && (usages & NOT_ATOMIC) === 0;
      const access = this.accessFor(
        usage,
        isAtomic ? Role.Atomic : bit === INPUT_READ ? Role.Input : role,
        box,
      );
      const isRecorded = (usages & IMPLYING_WRITE[usage]) === 0;
      if (this.count === this.gathered.length) {
        this.gathered.push({ resource, history, start, end, access, isRecorded });
      } else {
        const use = this.gathered[this.count];
        use.resource = resource;
        use.history = history;
        use.start = start;
        use.end = end;
        use.access = access;
        use.isRecorded = isRecorded;
      }
      this.count++;
    }
  }

  /** Neighbours that share an access can be joined in a history. */
  private accessFor(usage: number, role: Role, box: TexelBox | null): Access {
    const last = this.last;
    if (last?.usage === usage && last.role === role && last.box === box) return last;
    return (this.last = this.maker.newAccess(usage, role, box));
  }
}

function takesWholeRows({ low, high }: TexelBox): boolean {
  return low[0] === 0 && low[2] === 0 && high[0] === Infinity && high[2] === Infinity;
}
