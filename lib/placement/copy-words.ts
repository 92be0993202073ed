/** Copying the words of a tape that is written anew. */
import type { Tape } from '../tape/tape.js';

/** In words. Up to here, a loop is quicker than making a view. */
const SHORT_COPY = 64;

export function copyWords(
  source: Int32Array,
  from: number,
  end: number,
  target: Int32Array,
  to: number,
): void {
  if (end - from > SHORT_COPY) {
    target.set(source.subarray(from, end), to);
    return;
  }
  let at = from;
  const shift = to - from;
  // Four at a time: V8 checks both arrays anew on each turn of a loop.
  for (; at + 4 <= end; at += 4) {
    target[at + shift] = source[at];
    target[at + shift + 1] = source[at + 1];
    target[at + shift + 2] = source[at + 2];
    target[at + shift + 3] = source[at + 3];
  }
  for (; at < end; at++) target[at + shift] = source[at];
}

/** Fresh memory costs more to touch than to fill, so up to so many words are kept for the next tape. */
const MOST_KEPT_WORDS = 1 << 20;
let kept = new Int32Array(0);

/** It holds until the next call. */
export function copyOf({ words, length }: Tape): Int32Array {
  if (length > MOST_KEPT_WORDS) return words.slice(0, length);
  if (length > kept.length) kept = new Int32Array(Math.min(2 * length, MOST_KEPT_WORDS));
  kept.set(words.subarray(0, length));
  return kept.subarray(0, length);
}
