/** One VkDeviceMemory, and the parts of it that are free. */

interface Gap {
  readonly start: number;
  readonly end: number;
}

export function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

export class Block {
  /** In order, and never touching. */
  readonly #gaps: Gap[];

  constructor(
    readonly memory: number,
    readonly size: number,
    readonly type: number,
    readonly holdsImages: boolean,
    /** False for one that takes nothing more, and goes as soon as it is empty. */
    public isShared: boolean,
  ) {
    this.#gaps = [{ start: 0, end: size }];
  }

  /** Gives the offset, if there is room. */
  take(size: number, alignment: number): number | undefined {
    const gaps = this.#gaps;
    const index = gaps.findLastIndex((gap) => roundUp(gap.start, alignment) + size <= gap.end);
    if (index < 0) return undefined;
    const { start, end } = gaps[index];
    const offset = roundUp(start, alignment);
    const rest = [
      { start, end: offset },
      { start: offset + size, end },
    ];
    gaps.splice(index, 1, ...rest.filter((gap) => gap.start < gap.end));
    return offset;
  }

  giveBack(start: number, end: number): void {
    const gaps = this.#gaps;
    const index = gaps.findLastIndex((gap) => gap.start < start) + 1;
    const joinsBefore = index > 0 && gaps[index - 1].end === start;
    const joinsAfter = index < gaps.length && gaps[index].start === end;
    gaps.splice(index - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), {
      start: joinsBefore ? gaps[index - 1].start : start,
      end: joinsAfter ? gaps[index].end : end,
    });
  }

  get isEmpty(): boolean {
    const gaps = this.#gaps;
    return gaps.length === 1 && gaps[0].end - gaps[0].start === this.size;
  }
}
