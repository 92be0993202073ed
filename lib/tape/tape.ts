/** The words that a recording is encoded as. */
import { refuseCall } from '../base/errors.js';
import { Limit } from '../base/limits.js';
import { Claim, type Resource } from '../objects/resource.js';
import { Header, Op } from './ops.js';

const TWO_TO_THE_32 = 0x1_0000_0000;
let stamps = 0;
const NO_WORDS = new Int32Array(0);
const NO_BYTES = new Uint8Array(0);
const floatCell = new Float32Array(1);
const floatCellBits = new Int32Array(floatCell.buffer);

export function floatBits(value: number): number {
  floatCell[0] = value;
  return floatCellBits[0];
}

/** Writes a size, or WHOLE, as two words. @inline */
export function write64(words: Int32Array, at: number, value: number): void {
  words[at] = value;
  words[at + 1] = (value | 0) === value ? value >> 31 : highWord(value);
}

export function read64(words: Int32Array, at: number): number {
  const low = words[at];
  // V8 would box the result of the multiplication wherever it is stored.
  return low >= 0 && words[at + 1] === 0 ? low : words[at + 1] * TWO_TO_THE_32 + (low >>> 0);
}

/**
 * A word stream (see ops.ts) and the objects that its slots stand for. The same words are what
 * native/ replays and what the checker walks at submit, so the two cannot disagree.
 */
export class Tape {
  words: Int32Array = NO_WORDS;
  length = 0;
  resources: Resource[] = [];
  /** What `NoteStep` ops stand for. Only the tracker, which puts them here, knows their type. */
  steps: object[] = [];
  /** The command buffer, for messages. */
  name = '';
  /** Where each command was called from, by command number; kept only with `hazards`. */
  sources: (object | undefined)[] = [];
  private capacity = 0;
  private bytes = NO_BYTES;
  private readonly claim = new Claim();
  private stamp = (this.claim.stamp = ++stamps);

  /** Starts afresh, keeping the memory. */
  clear(): void {
    this.close();
    this.stamp = this.claim.stamp = ++stamps;
    this.length = 0;
    this.resources = [];
    this.steps = [];
    this.sources = [];
  }

  /** No more slots will be asked for. */
  close(): void {
    this.claim.stamp = 0;
    this.claim.displaced = null;
  }

  /** Lets go of the memory, which others may still hold the tape for. */
  discard(): void {
    this.clear();
    this.close();
    this.words = NO_WORDS;
    this.capacity = 0;
    this.bytes = NO_BYTES;
  }

  /**
   * Makes room for `count` more words and gives their position. Read `words` afterwards.
   * @inline
   */
  extend(count: number): number {
    const at = this.length;
    if ((this.length = at + count) > this.capacity) this.grow(at);
    return at;
  }

  /** Starts an op of known size, and gives the position of its first operand. @inline */
  op(op: Op, operandCount: number): number {
    const at = this.length;
    const length = operandCount + 1;
    if ((this.length = at + length) > this.capacity) this.grow(at);
    this.words[at] = op | (length << Header.LengthShift);
    return at + 1;
  }

  /** Ends an op that grew after `op` gave `at`. @inline */
  endOp(at: number): void {
    const length = this.length - at + 1;
    if (length > (Header.MaxLength as number)) refuseLongCall();
    const { words } = this;
    words[at - 1] = (words[at - 1] & Header.OpMask) | (length << Header.LengthShift);
  }

  /** Names the call that wrote all from `start` on, even if that is nothing. @inline */
  markCall(start: number, callId: number): void {
    if (this.length === start) this.op(Op.FirstNote, 0);
    this.words[start] |= callId << Header.CallShift;
  }

  /** Puts a whole op in front of the last one, which starts at `position`. Gives its length. */
  insert(position: number, op: Op, operands: readonly number[]): number {
    const length = operands.length + 1;
    const end = this.extend(length);
    this.words.copyWithin(position + length, position, end);
    this.words.set([op | (length << Header.LengthShift), ...operands], position);
    return length;
  }

  append(values: readonly number[]): void {
    const at = this.extend(values.length);
    const words = this.words;
    for (let i = 0; i < values.length; i++) words[at + i] = values[i];
  }

  /** Writes a whole op; for commands where an array more or less does not matter. */
  write(op: Op, operands: readonly number[], bytes?: Uint8Array): void {
    const at = this.op(op, 0);
    this.append(operands);
    if (bytes) {
      const from = this.extend(1 + Math.ceil(bytes.length / 4));
      this.words[from] = bytes.length;
      this.bytes.set(bytes, (from + 1) * 4);
    }
    this.endOp(at);
  }

  /**
   * The slot of an object, added if need be. The object itself remembers its slot in the tape
   * that used it last; a Map comes in only when open tapes take turns with one object.
   * @inline
   */
  slotOf(resource: Resource): number {
    return resource.stamp === this.stamp ? resource.slot : this.claimSlot(resource);
  }

  /** Takes back the slots from `count` on. */
  dropSlots(count: number): void {
    for (const resource of this.resources.splice(count)) {
      this.claim.displaced?.delete(resource);
      if (resource.stamp === this.stamp) resource.stamp = -1;
    }
  }

  private claimSlot(resource: Resource): number {
    const rival = resource.claim;
    if (rival.stamp === resource.stamp)
      (rival.displaced ??= new Map()).set(resource, resource.slot);
    const claim = this.claim;
    const { resources } = this;
    const slot = claim.displaced?.get(resource) ?? resources.length;
    resources[slot] = resource;
    if (rival !== claim) resource.claim = claim;
    resource.stamp = this.stamp;
    resource.slot = slot;
    return slot;
  }

  /** To its new length, or else back to the old one. */
  private grow(oldLength: number): void {
    const needed = this.length;
    this.length = oldLength;
    if (needed > (Limit.WordsPerBuffer as number)) {
      refuseCall(
        'LIMIT_EXCEEDED',
        'the recording has reached 1 GiB. Go on in another command buffer.',
      );
    }
    const words = new Int32Array(
      Math.min(Math.max(needed, this.words.length * 2, 32), Limit.WordsPerBuffer),
    );
    words.set(this.words);
    this.words = words;
    this.length = needed;
    this.capacity = words.length;
    this.bytes = new Uint8Array(words.buffer);
  }
}

function refuseLongCall(): never {
  refuseCall('LIMIT_EXCEEDED', 'the call encodes to more than 4 MiB. Split it in two.');
}

export function highWord(value: number): number {
  return Math.floor(value / TWO_TO_THE_32);
}

/** A size as the two words of an operand list. */
export function words64(value: number): [number, number] {
  return [value, highWord(value)];
}
