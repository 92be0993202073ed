/** A recording's part in `barriers: 'auto'`: placing them at `end()`, and what remains of that. */
import { refuseCall } from '../base/errors.js';
import { Entry } from '../placement/entry.js';
import { describePlaced, type InsertedBarrier } from '../placement/inserted.js';
import type { Placed } from '../placement/needs.js';
import { planBarriers } from '../placement/planner.js';
import { type NoteHalf, Rewriter } from '../placement/rewrite.js';
import { SplitBarriers } from '../sync/split-barrier.js';
import { Mode } from '../tape/calls.js';
import type { EventResource } from '../tracking/event-track.js';
import { hasSoundEvents } from '../vulkan/capabilities.js';
import type { Recording } from './recording.js';

export class AutomaticBarriers {
  isOn = false;
  #entry: Entry | null = null;
  #placed: readonly Placed[] = [];

  /** Null if a submit has nothing to settle. */
  get entry(): Entry | null {
    return this.#entry;
  }

  reset(isOn: boolean): void {
    this.isOn = isOn;
    this.#entry = null;
    this.#placed = [];
  }

  /** For a hand-written primary, which takes over some needs of a secondary. */
  partialEntry(): Entry {
    this.#entry ??= new Entry();
    this.#entry.isComplete = false;
    return this.#entry;
  }

  describe({ owner }: Recording): InsertedBarrier[] {
    const lowering = owner.capabilities.features.synchronization2 ? 'synchronization2' : 'legacy';
    return this.#placed.map((placed) => describePlaced(placed, lowering));
  }

  place(recording: Recording): void {
    const { tape, owner, family, place, gate, tracer } = recording;
    // A secondary in a pass can hold no barrier, so its primary places them. The entry is already
    // there if a native callback has failed an earlier `end()`.
    if (place.continuation || this.#entry) return;
    if (place.resumes || place.suspension) {
      refuseCall(
        'BARRIER_CANNOT_BE_PLACED',
        `the rendering of ${(place.resumes ?? place.suspension)?.origin ?? ''} spans command buffers, and no barrier can stand within it. ` +
          "Keep it in one, run its parts as plain secondaries of one primary with barriers: 'auto', or write its barriers by hand.",
      );
    }
    const { placed, entry } = planBarriers(tape, {
      family: family.index,
      canSplit:
        !owner.settings.prefersPipelineBarriers &&
        hasSoundEvents(owner.capabilities) &&
        !gate.isIn(Mode.NoEvents),
      leavesRaces: typeof owner.settings.hazards === 'function',
    });
    if (placed.length > 0) {
      const note: NoteHalf | null =
        tracer &&
        ((key, half) => {
          if (half === 'set') tracer.noteSet(key, `auto: ${key.needs[0].resource.name}`, true);
          else tracer.noteWait(key);
          tracer.writeMarks();
        });
      new Rewriter(recording, note).rewrite(placed, borrowEvents(recording, placed));
    }
    this.#placed = placed;
    this.#entry = entry;
  }
}

function borrowEvents({ owner, loans }: Recording, placed: readonly Placed[]): EventResource[] {
  const pool = owner.service(SplitBarriers);
  const events: EventResource[] = [];
  loans.add(() => {
    for (const event of events) pool.giveBack(event);
  });
  for (const { isSplit } of placed) if (isSplit) events.push(pool.takeEvent());
  return events;
}
