import { spansOf } from '../objects/subresources.js';
import {
  bufferEndAt,
  firstBufferBarrier,
  imageAt,
  type srcUsagesAt,
  subresourcesAt,
} from '../tape/dependencies.js';
import { Barrier, Dep } from '../tape/ops.js';
import { read64, type Tape } from '../tape/tape.js';
import { rowsPerSubresource } from './rows.js';

/** What the barriers of a dependency on a tape cover. */
export function rangesAt(
  tape: Tape,
  at: number,
  isImage: boolean,
): { start: number; end: number }[] {
  if (!isImage)
    return [{ start: read64(tape.words, at + Barrier.Offset), end: bufferEndAt(tape, at) }];
  const image = imageAt(tape, at);
  const rows = rowsPerSubresource(image);
  return spansOf(image.data, subresourcesAt(tape, at)).map(({ start, end }) => ({
    start: start * rows,
    end: end * rows,
  }));
}

/** What a dependency's global barriers lend to its image barriers. */
export function globalUsages(words: Int32Array, dep: number, read: typeof srcUsagesAt): number {
  if (words[dep + Dep.ImageCount] === 0) return 0;
  let usages = 0;
  for (let at = dep + Dep.HeadSize; at < firstBufferBarrier(words, dep); at += Barrier.MemorySize)
    usages |= read(words, at);
  return usages;
}
