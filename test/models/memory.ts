// Data races, decided for each byte by looking back over every access and barrier.
import { chains, type Edge, EVERYTHING, firstScope, namedStages, secondScope } from './chains.js';

/** A cell is a byte of a buffer, or a layer of an image. */
export interface Range {
  resource: number;
  start: number;
  end: number;
}

export interface Access extends Range {
  stage: string;
  access: string;
}

export interface Barrier {
  srcStageMask: string;
  srcAccessMask: string;
  dstStageMask: string;
  dstAccessMask: string;
  /** Null for a global one. */
  range: Range | null;
  transitions: boolean;
}

type Placed<T> = T & { at: number };
type Dependency = Edge & { barrier?: Barrier; isShared?: boolean };
/** A layout transition is a write that its own barrier makes available. */
type Write = Placed<Access> & { madeBy?: Dependency };

const TRANSITION = { stage: 'loose', access: 'transition-write' };
const isWrite = ({ access }: Access) => access.endsWith('write');
const holds = (range: Range | null, resource: number, cell: number) =>
  !range || (range.resource === resource && range.start <= cell && cell < range.end);

function names(stageMask: string, accessMask: string, { stage, access }: Access) {
  const family = access.replace(/^shader-storage/, 'shader');
  return (
    namedStages(stageMask).includes(stage) &&
    [access, family, access.replace(/.*-/, 'memory-')].includes(accessMask)
  );
}

export class MemoryModel {
  now = 0;
  #accesses: Write[] = [];
  #dependencies: Dependency[] = [];
  #semaphores: Edge[] = [];

  /** The host has seen everything finish. */
  forget() {
    this.#accesses = [];
  }

  waitForSemaphore(signalledAt: number, stage: string) {
    const edge = {
      first: { at: signalledAt, stages: EVERYTHING },
      second: { at: ++this.now, stages: secondScope(stage) },
    };
    this.#semaphores.push(edge);
    this.#dependencies.push(edge);
  }

  hazardsOf(accesses: Access[]) {
    return accesses.flatMap((access) =>
      this.#hazardsOf(
        { ...access, at: this.now + 1 },
        { at: this.now + 1, stages: [access.stage, 'start'] },
      ),
    );
  }

  access(accesses: Access[]) {
    const at = ++this.now;
    this.#accesses.push(...accesses.map((access) => ({ ...access, at })));
  }

  /** The hazards of the transitions among some barriers, were they to begin now. */
  transitionHazards(barriers: Barrier[], isShared: boolean) {
    return this.#edgesOf(barriers, isShared, this.now + 1).flatMap((edge, _, call) =>
      edge.barrier.transitions
        ? this.#hazardsOf(
            { ...(edge.barrier.range as Range), ...TRANSITION, at: this.now + 1 },
            edge.first,
            edge,
            call,
          )
        : [],
    );
  }

  /** Takes the first scope now, and gives the function that places the second. */
  begin(barriers: Barrier[], isShared: boolean) {
    const at = ++this.now;
    const edges = this.#edgesOf(barriers, isShared, at);
    for (const edge of edges) {
      if (edge.barrier.transitions)
        this.#accesses.push({ ...(edge.barrier.range as Range), ...TRANSITION, at, madeBy: edge });
    }
    return () => {
      for (const edge of edges) edge.second.at = this.now + 0.5;
      this.now++;
      this.#dependencies.push(...edges);
    };
  }

  /** An event, or a legacy barrier, makes one execution dependency for all its barriers. */
  #edgesOf(barriers: Barrier[], isShared: boolean, at: number) {
    return barriers.map((barrier) => {
      const group = isShared ? barriers : [barrier];
      return {
        barrier,
        isShared,
        first: { at, stages: group.flatMap(({ srcStageMask }) => firstScope(srcStageMask)) },
        second: {
          at: Infinity,
          stages: group.flatMap(({ dstStageMask }) => secondScope(dstStageMask)),
        },
      };
    });
  }

  #hazardsOf(later: Placed<Access>, before: Edge['first'], own?: Dependency, call?: Dependency[]) {
    const hazards = new Set<string>();
    for (let cell = later.start; cell < later.end; cell++) {
      const past = this.#accesses.filter((each) => holds(each, later.resource, cell));
      const write = past.findLast(isWrite);
      const reads = isWrite(later)
        ? past.filter((each) => !isWrite(each) && each.at > (write?.at ?? 0))
        : [];
      if (reads.some((read) => !this.#precedes(read, before, own !== undefined)))
        hazards.add('HAZARD_WRITE_AFTER_READ');
      // A read in between has had the write made available, and is itself ordered.
      if (
        write &&
        reads.length === 0 &&
        !this.#isSafeAfter(write, cell, later, before, own, call)
      ) {
        hazards.add(isWrite(later) ? 'HAZARD_WRITE_AFTER_WRITE' : 'HAZARD_READ_AFTER_WRITE');
      }
    }
    return [...hazards];
  }

  /** A barrier's first scope takes work in by itself; other work needs a barrier in between. */
  #precedes(work: Placed<Access>, scope: Edge['first'], isBarrier: boolean) {
    const all = this.#dependencies;
    const from = { at: work.at, stages: [work.stage] };
    return isBarrier
      ? chains(all, from, scope)
      : all.some((edge) => chains(all, from, edge.first) && chains(all, edge.second, scope));
  }

  #isSafeAfter(
    write: Write,
    cell: number,
    later: Access,
    before: Edge['first'],
    own?: Dependency,
    call: Dependency[] = [],
  ) {
    const all = this.#dependencies;
    if (
      this.#semaphores.some((edge) => write.at < edge.first.at && chains(all, edge.second, before))
    )
      return true;
    // Transitions on one queue happen in submission order.
    if (own && write.madeBy) return true;
    const ranged = [...all, ...call].filter(
      ({ barrier }) => barrier && holds(barrier.range, write.resource, cell),
    );
    // A set makes its transitions before it signals, so all of its wait comes after them.
    const isOwn = (edge: Dependency) =>
      edge === write.madeBy || (edge.isShared && edge.first.at === write.at);
    const making = ranged.filter(
      (edge) =>
        isOwn(edge) ||
        (edge.barrier &&
          write.at < edge.first.at &&
          names(edge.barrier.srcStageMask, edge.barrier.srcAccessMask, write)),
    );
    const isAvailableTo = (edge: Dependency) =>
      (write.madeBy && chains(all, { at: write.at, stages: ['loose'] }, edge.first)) ||
      making.some(
        (each) =>
          each === edge ||
          chains(all, { at: each.second.at, stages: [...each.second.stages, 'loose'] }, edge.first),
      );
    if (own)
      return (
        isAvailableTo(own) ||
        making.some(
          (each) => own.isShared && each.first.at === own.first.at && !each.barrier?.range,
        )
      );
    return ranged.some(
      (edge) =>
        edge.barrier &&
        names(edge.barrier.dstStageMask, edge.barrier.dstAccessMask, later) &&
        isAvailableTo(edge),
    );
  }
}
