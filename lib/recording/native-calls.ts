/**
 * Runs the callbacks of `cmd.native` at their places. The tape goes to the driver in parts, so no
 * C++ is on the stack while a callback runs, and nothing that it destroys is used afterwards.
 */
import { refuseCall } from '../base/errors.js';
import type { Handover } from '../driver/handover.js';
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

/** `requireIntact` throws if a callback has spoilt the rest. */
export function replayAroundCalls(
  tape: Tape,
  handover: Handover,
  handle: bigint,
  requireIntact: () => void,
): void {
  try {
    for (const [at, { callback }] of nativeCallsOf(tape)) {
      handover.giveUpTo(at);
      if (callback(handle) instanceof Promise) {
        refuseCall(
          'INVALID_ARGUMENT',
          'a callback of native() gave a promise. Record all its commands before it returns.',
        );
      }
      requireIntact();
    }
    handover.finish();
  } catch (error) {
    handover.abandon();
    throw error;
  }
}
