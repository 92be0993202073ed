// What a render pass or a dynamic rendering does, told to the memory model as the spec words it.
import { firstScope, secondScope } from './chains.js';
import type { Access, Dependency, Masks, MemoryModel, Range, Slot } from './memory.js';

export const EXTERNAL = -1;

export interface Attachment extends Range {
  isDepth: boolean;
  loadOp: 'load' | 'clear' | 'dont-care';
  storeOp: 'store' | 'dont-care' | 'none';
  initialLayout: string;
  finalLayout: string;
}

/** Numbers are indices of attachments. */
export interface Subpass {
  color?: number;
  resolve?: number;
  depth?: number;
  input?: number;
  /** By attachment; undefined for one that it does not use. */
  layouts: (string | undefined)[];
}

export interface SubpassDependency extends Masks {
  src: number;
  dst: number;
}

export interface Pass {
  isDynamic: boolean;
  attachments: Attachment[];
  subpasses: Subpass[];
  dependencies: SubpassDependency[];
}

export interface Draw {
  color: 'none' | 'write' | 'blend';
  depth: 'none' | 'test' | 'write';
  testsEarly: boolean;
  readsInput: boolean;
}

type Test = (dependency: SubpassDependency) => boolean;

/** An automatic layout transition, and the dependencies that it lies within. */
export interface Transition {
  attachment: number;
  isAfter: Test;
  isBefore: Test;
}

const COLOR = 'color-attachment-output';
const WRITES = ['color-attachment-write', 'depth-stencil-attachment-write'];
const READS = ['color-attachment-read', 'depth-stencil-attachment-read', 'input-attachment-read'];

export const usersOf = ({ subpasses }: Pass, attachment: number) =>
  subpasses.flatMap(({ layouts }, index) => (layouts[attachment] ? [index] : []));

function withImplicit(pass: Pass) {
  const all = pass.dependencies.filter(({ src, dst }) => src !== dst);
  const lacks = (src: number, dst: number) =>
    !all.some((each) => each.src === src && each.dst === dst);
  pass.attachments.forEach(({ initialLayout, finalLayout }, index) => {
    const users = usersOf(pass, index);
    const [first, last] = [users[0], users[users.length - 1]];
    if (pass.subpasses[first].layouts[index] !== initialLayout && lacks(EXTERNAL, first)) {
      const second = { dstStageMask: ['all-commands'], dstAccessMask: [...READS, ...WRITES] };
      all.push({ src: EXTERNAL, dst: first, srcStageMask: [], srcAccessMask: [], ...second });
    }
    if (pass.subpasses[last].layouts[index] !== finalLayout && lacks(last, EXTERNAL)) {
      const first = { srcStageMask: ['all-commands'], srcAccessMask: WRITES };
      all.push({ src: last, dst: EXTERNAL, ...first, dstStageMask: [], dstAccessMask: [] });
    }
  });
  return all;
}

export class PassModel {
  protected readonly model: MemoryModel;
  protected readonly pass: Pass;
  protected readonly declared: SubpassDependency[];
  readonly #made = new Map<SubpassDependency, Dependency>();
  /** Filled as the dependencies come to be. */
  readonly #awaiting: [Dependency[], Test][] = [];
  readonly #written = new Set<number>();
  readonly #start: Slot;
  #subpass = EXTERNAL;

  constructor(model: MemoryModel, pass: Pass) {
    this.model = model;
    this.pass = pass;
    this.declared = pass.isDynamic ? [] : withImplicit(pass);
    this.#start = model.slot();
    this.#addDependenciesFrom(EXTERNAL);
  }

  nextSubpass() {
    if (this.#subpass !== EXTERNAL) this.#endSubpass();
    const index = ++this.#subpass;
    this.#cross(index);
    this.model.place = { pass: this, subpass: index };
    const { resolve } = this.pass.subpasses[index];
    this.access(
      this.pass.attachments.flatMap(({ isDepth, loadOp }, attachment) => {
        if (usersOf(this.pass, attachment)[0] !== index) return [];
        if (this.pass.isDynamic && attachment === resolve) return [];
        const stage = isDepth ? 'early-fragment-tests' : COLOR;
        return [this.#use(attachment, 'load', stage, loadOp === 'load' ? 'read' : 'write')];
      }),
    );
  }

  draw({ color, depth, testsEarly, readsInput }: Draw, others: Access[]) {
    const subpass = this.pass.subpasses[this.#subpass];
    const tests = testsEarly ? 'early-fragment-tests' : 'late-fragment-tests';
    const made = [...others];
    if (subpass.color !== undefined && color !== 'none')
      made.push(this.#use(subpass.color, 'raster', COLOR, 'write'));
    if (subpass.color !== undefined && color === 'blend')
      made.push(this.#use(subpass.color, 'raster', COLOR, 'read'));
    if (subpass.depth !== undefined && depth !== 'none')
      made.push(this.#use(subpass.depth, 'raster', tests, 'read'));
    if (subpass.depth !== undefined && depth === 'write')
      made.push(this.#use(subpass.depth, 'raster', tests, 'write'));
    if (subpass.input !== undefined && readsInput) {
      const use = this.#use(subpass.input, 'input', 'fragment-shader', 'read');
      made.push({ ...use, access: 'input-attachment-read' });
    }
    this.access(made);
  }

  end() {
    this.#endSubpass();
    this.#cross(this.pass.subpasses.length);
    this.model.place = {};
  }

  #use(attachment: number, kind: Access['kind'], stage: string, way: 'read' | 'write'): Access {
    const { resource, cells, isDepth } = this.pass.attachments[attachment];
    if (way === 'write') this.#written.add(attachment);
    const access = `${isDepth ? 'depth-stencil' : 'color'}-attachment-${way}`;
    return { resource, cells, stage, access, kind };
  }

  #endSubpass() {
    const index = this.#subpass;
    const { color, resolve } = this.pass.subpasses[index];
    if (color !== undefined && resolve !== undefined)
      this.access([
        this.#use(color, 'raster', COLOR, 'read'),
        this.#use(resolve, 'raster', COLOR, 'write'),
      ]);
    this.access(
      this.pass.attachments.flatMap(({ isDepth, storeOp }, attachment) => {
        if (usersOf(this.pass, attachment).at(-1) !== index) return [];
        if (this.pass.isDynamic && attachment === resolve) return [];
        if (storeOp === 'none' && !this.storesWhatIsWritten(attachment)) return [];
        return [this.#use(attachment, 'store', isDepth ? 'late-fragment-tests' : COLOR, 'write')];
      }),
    );
    this.#addDependenciesFrom(index);
  }

  #addDependenciesFrom(src: number) {
    const { queue, index } = this.#start;
    const isIn = (subpass: number) => (slot: Slot) =>
      slot.pass === this && slot.subpass === subpass;
    const isEarlier = (slot: Slot) => slot.queue === queue && slot.index <= index;
    const isLater = (slot: Slot) =>
      slot.queue === queue && slot.index > index && slot.pass !== this;
    for (const declared of this.declared.filter((each) => each.src === src)) {
      const { dst, srcStageMask, dstStageMask } = declared;
      const dependency = this.model.depend(declared, null, {
        has: src === EXTERNAL ? isEarlier : isIn(src),
        stages: ['start', ...srcStageMask.flatMap(firstScope)],
      });
      dependency.second = {
        has: dst === EXTERNAL ? isLater : isIn(dst),
        stages: ['loose', ...dstStageMask.flatMap(secondScope)],
      };
      dependency.to = { ...dependency.from, pass: this, subpass: dst === EXTERNAL ? src : dst };
      this.#made.set(declared, dependency);
      for (const [list, test] of this.#awaiting) if (test(declared)) list.push(dependency);
    }
  }

  leadsTo(from: number, to: number): boolean {
    return (
      from === to ||
      (from !== EXTERNAL &&
        this.declared.some(({ src, dst }) => src === from && this.leadsTo(dst, to)))
    );
  }

  protected access(accesses: Access[]) {
    this.model.access(accesses);
  }

  protected storesWhatIsWritten(attachment: number) {
    return this.#written.has(attachment);
  }

  /** One past the last subpass stands for the way out. */
  protected transitionsInto(index: number): Transition[] {
    const { attachments, subpasses } = this.pass;
    const isExit = index === subpasses.length;
    return attachments.flatMap(({ initialLayout, finalLayout }, attachment): Transition[] => {
      const layoutIn = (subpass: number) => subpasses[subpass].layouts[attachment];
      const users = usersOf(this.pass, attachment);
      const earlier = users.filter((each) => each < index);
      const later = users.filter((each) => each >= index);
      const from = earlier.length > 0 ? layoutIn(earlier[earlier.length - 1]) : initialLayout;
      const to = isExit ? finalLayout : layoutIn(index);
      if (!to || from === to) return [];
      const leaving = earlier.slice(earlier.findLastIndex((each) => layoutIn(each) !== from) + 1);
      const entering = later.filter((_, i) =>
        later.slice(0, i + 1).every((each) => layoutIn(each) === to),
      );
      const isAfter: Test = ({ src, dst }) => {
        if (isExit) return leaving.includes(src);
        if (earlier.length === 0) return dst === index || (src === EXTERNAL && users.includes(dst));
        return dst === index || (leaving.includes(src) && this.leadsTo(dst, index));
      };
      const isBefore: Test = ({ src, dst }) =>
        isExit ? dst === EXTERNAL && users.includes(src) : entering.includes(dst);
      return [{ attachment, isAfter, isBefore }];
    });
  }

  #cross(index: number) {
    if (this.pass.isDynamic) return;
    const where = (test: Test) =>
      [...this.#made].filter(([each]) => test(each)).map(([, made]) => made);
    // A transition is in the pass, but in none of its subpasses.
    this.model.place = { pass: this, subpass: -1 - index };
    this.model.access(
      this.transitionsInto(index).map(({ attachment, isAfter, isBefore }) => {
        const before = where(isBefore);
        this.#awaiting.push([before, isBefore]);
        const range = this.pass.attachments[attachment];
        return this.model.transition(range, where(isAfter), before, 'automatic');
      }),
    );
  }
}
