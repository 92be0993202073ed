/**
 * Runs the callbacks of `cmd.native` at their places. The tape goes to the driver in parts, so no
 * C++ is on the stack while a callback runs, and nothing that it destroys is used afterwards.
 */
import type { TapePart } from '../../binding.js';
import { refuseCall } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { Header, Op } from '../tape/ops.js';
import type { Tape } from '../tape/tape.js';
import type { Step } from '../tracking/tracker.js';

/** Holds a callback's place on the tape. */
export class NativeCall implements Step {
  constructor(readonly callback: (commandBuffer: bigint) => unknown) {}

  run(): void {
    // Its uses have steps of their own.
  }
}

function* nativeCallsOf({ words, length, steps }: Tape): Generator<[at: number, call: NativeCall]> {
  for (let at = 0; at < length; at += words[at] >>> Header.LengthShift) {
    const op: Op = words[at] & Header.OpMask;
    const step = op === Op.NoteStep ? steps[words[at + 1]] : null;
    if (step instanceof NativeCall) yield [at, step];
  }
}

/** `replay` records part of the tape. `requireIntact` throws if a callback has spoilt the rest. */
export function replayAroundCalls(
  context: Context,
  id: number,
  tape: Tape,
  replay: (part: TapePart) => void,
  requireIntact: () => void,
): void {
  const handle = context.native.handleOf(id);
  let [from, isFirst] = [0, true];
  try {
    for (const [to, { callback }] of nativeCallsOf(tape)) {
      replay({ from, to, isFirst, isLast: false });
      [from, isFirst] = [to, false];
      if (callback(handle) instanceof Promise) {
        refuseCall(
          'INVALID_ARGUMENT',
          'a callback of native() gave a promise. Record all its commands before it returns.',
        );
      }
      requireIntact();
    }
    replay({ from, to: tape.length, isFirst, isLast: true });
  } catch (error) {
    if (!context.destroyed) context.native.resetCommandBuffer(id);
    throw error;
  }
}
