/**
 * Ordering inside a render pass object, whose subpasses have no submission order among them.
 *
 * Each subpass has an `Ordering` of its own, which starts from the queue's as the pass found it
 * and takes in only the dependencies into that subpass. Their classes are numbered from the end
 * of the queue's, and are forgotten with the pass. What leaves it is a point for each exit.
 */
import { type Clock, laterOf, NO_CLOCK } from '../tracking/reach.js';
import { EXTERNAL, type PassTransition, type SubpassEdge } from '../tracking/subpass-plan.js';
import { GRAPHICS_STAGES } from '../vulkan/masks.js';
import { COMMAND_ITSELF, STAGELESS } from '../vulkan/scopes.js';
import type { PassInstance, Point } from './access.js';
import { type Ordering, withPoint } from './ordering.js';

export class SubpassOrderings {
  /** The queue's ordering as the pass began. */
  readonly entry: Ordering;
  readonly #queue: Ordering;
  readonly #pass: PassInstance;
  readonly #edges: readonly SubpassEdge[];
  readonly #isCredited: boolean;
  readonly #subpasses: Ordering[] = [];
  /** What precedes the second half of each dependency: its first half, and transitions. */
  readonly #firstHalves = new Map<SubpassEdge, Clock>();
  readonly #transitions = new Map<SubpassEdge, Clock>();

  /** Unless `isCredited`, its dependencies order only its own accesses and transitions. */
  constructor(
    queue: Ordering,
    pass: PassInstance,
    edges: readonly SubpassEdge[],
    isCredited: boolean,
  ) {
    this.#isCredited = isCredited;
    this.#queue = queue;
    this.#pass = pass;
    this.#edges = edges;
    this.entry = queue.copy();
  }

  get current(): Ordering {
    return this.#subpasses[this.#subpasses.length - 1];
  }

  /** Starts the next subpass. Its transitions come next, and then `enter`. */
  advance(): void {
    this.#subpasses.push(this.entry.forSubpass(this.#subpasses.at(-1) ?? this.entry));
  }

  clockBefore({ after }: PassTransition): Clock {
    return after.reduce((clock, edge) => laterOf(clock, this.#firstHalf(edge)), NO_CLOCK);
  }

  /** The point at which an automatic transition is complete and available. */
  place({ before }: PassTransition, time: number): Point {
    const local = this.current.reach.addClass();
    for (const edge of before)
      this.#transitions.set(edge, withPoint(this.#transitions.get(edge) ?? NO_CLOCK, local, time));
    return { klass: this.#queue.addPoint(0, time).klass, time, local, pass: this.#pass };
  }

  enter(): void {
    const subpass = this.#subpasses.length - 1;
    for (const edge of this.#edges) {
      if (edge.dst === subpass)
        this.current.makeVisible(this.#clockOf(edge), edge.dstStage.second, shownBy(edge));
    }
  }

  leave(time: number): void {
    const queue = this.#queue;
    const { classCount } = this.entry.reach;
    for (const { clock, stages } of this.#reachedStages()) {
      const point = queue.addChainPoint(clock.slice(0, classCount), stages, time);
      this.#pass.exits.push({ clock, point });
    }
    for (const edge of this.#edges) {
      if (edge.dst !== EXTERNAL) continue;
      const clock = this.#clockOf(edge);
      const [second, shown] = this.#isCredited ? [edge.dstStage.second, shownBy(edge)] : [0, 0];
      queue.makeVisible(clock.slice(0, classCount), second, shown);
      this.#pass.exits.push({
        clock,
        point: queue.addShowingPoint(second, shown, time, null),
      });
    }
  }

  /** What came before each stage in any subpass. Stages with the same past go together. */
  #reachedStages(): { clock: Clock; stages: number }[] {
    const groups: { clock: Clock; stages: number }[] = [];
    for (let rest = GRAPHICS_STAGES | STAGELESS; rest !== 0; rest &= rest - 1) {
      const stage = rest & -rest;
      const clock = this.#subpasses.reduce(
        (all, { reach }) => laterOf(reach.capture(stage), all),
        NO_CLOCK,
      );
      const same = groups.find((group) => group.clock.every((time, at) => time === clock[at]));
      if (same) same.stages |= stage;
      else groups.push({ clock, stages: stage });
    }
    return groups;
  }

  #clockOf(edge: SubpassEdge): Clock {
    return laterOf(this.#firstHalf(edge), this.#transitions.get(edge) ?? NO_CLOCK);
  }

  /** Only asked for once its source has ended. */
  #firstHalf(edge: SubpassEdge): Clock {
    let clock = this.#firstHalves.get(edge);
    if (clock) return clock;
    const { src, srcStage, srcAccess } = edge;
    const source = src === EXTERNAL ? this.entry : this.#subpasses[src];
    clock = source.makeAvailable(
      source.capture(srcStage.first),
      srcStage.usages & srcAccess.usages,
    );
    if (!this.#isCredited) {
      const outer = this.entry.capture(COMMAND_ITSELF);
      clock = [...outer, ...clock.slice(outer.length)];
    }
    this.#firstHalves.set(edge, clock);
    return clock;
  }
}

function shownBy({ dstStage, dstAccess }: SubpassEdge): number {
  return dstStage.usages & dstAccess.usages;
}
