/**
 * A submission that waits for a timeline value not yet promised. What it comes after is not known,
 * so it is judged twice: at once against its own queue, and in full when the value is promised.
 */
import { concerning } from '../base/errors.js';
import type { BufferResource } from '../objects/kinds.js';
import { CALLS_BY_ID } from '../tape/calls.js';
import type { Batch } from '../tracking/batch.js';
import type { Change, EventResource } from '../tracking/event-track.js';
import type { ImageUse } from '../tracking/layouts.js';
import type { Observer } from '../tracking/observer.js';
import { type Clock, timeIn } from '../tracking/reach.js';
import type { AttachmentEffects, SubpassPlan } from '../tracking/subpass-plan.js';
import { COMMAND_ITSELF } from '../vulkan/scopes.js';
import { NOT_ATOMIC } from '../vulkan/usages.js';
import type { Cursor } from './access-maker.js';
import { Access, firstUsage, Role, STAGE_OF_USAGE } from './access.js';
import type { Follower } from './follower.js';

/** A use that the host could race with. */
export interface HeldUse {
  readonly start: number;
  readonly end: number;
  readonly access: Access;
  /** What comes before it, the waits of held submissions included. */
  readonly clock: Clock;
}

/** Apart from the class keys that are scopes. */
const WAIT_KEY = 2 ** 32;

export class HeldWork implements Observer {
  readonly reported: Set<string>;
  readonly seen: Clock;
  readonly usesByBuffer = new Map<BufferResource, HeldUse[]>();
  readonly #batch: Batch;
  readonly #cursor: Cursor;
  readonly #follower: Follower;
  /** Of each wait: the class in which it is a point. */
  readonly #waitClasses: number[];
  readonly #notes: { at: Cursor; tell: (observer: Observer) => void }[] = [];

  constructor(
    batch: Batch,
    cursor: Cursor,
    follower: Follower,
    seen: Clock,
    reported: Set<string>,
  ) {
    this.#batch = batch;
    this.#cursor = cursor;
    this.#follower = follower;
    this.seen = seen;
    this.reported = reported;
    const { reach } = follower.checker.ordering;
    this.#waitClasses = batch.waits.map(({ secondScope }) => {
      const klass = reach.classOf(WAIT_KEY + secondScope);
      reach.extendClass(klass, batch.start + 1, secondScope);
      return klass;
    });
  }

  /** Whether one of its waits that is still unmet comes before a use, its own or a later one. */
  holdsBack({ clock }: HeldUse): boolean {
    const { waits, start } = this.#batch;
    return waits.some(
      ({ semaphore, value }, index) =>
        value > semaphore.data.promised && timeIn(clock, this.#waitClasses[index]) > start,
    );
  }

  /** Tells `observer`, which stands at `cursor`, all that this was told. */
  replay(cursor: Cursor, observer: Observer): void {
    try {
      for (const { at, tell } of this.#notes) {
        Object.assign(cursor, at);
        tell(observer);
      }
    } catch (error) {
      const { callId, tape, command } = cursor;
      throw concerning(
        error,
        `this releases ${CALLS_BY_ID[callId].name} (${tape.name}, command ${command})`,
      );
    }
  }

  useBuffer(buffer: BufferResource, usages: number, start: number, end: number): void {
    const {
      maker: { command },
      checker,
    } = this.#follower;
    const { time } = this.#cursor;
    let uses = this.usesByBuffer.get(buffer);
    if (!uses) this.usesByBuffer.set(buffer, (uses = []));
    for (let rest = usages & ~NOT_ATOMIC; rest !== 0; rest &= rest - 1) {
      const usage = firstUsage(rest);
      const access = new Access(command, usage, time, 0, Role.Plain, null, -1, null);
      const clock = checker.ordering.reach.capture(STAGE_OF_USAGE[usage] | COMMAND_ITSELF);
      uses.push({ start, end, access, clock });
    }
    this.#note((observer) => {
      observer.useBuffer(buffer, usages, start, end);
    });
  }

  takeReads(): boolean {
    return false;
  }

  useImage(use: ImageUse): void {
    this.#note((observer) => {
      observer.useImage(use);
    });
  }

  useAttachments(effects: AttachmentEffects): void {
    this.#note((observer) => {
      observer.useAttachments(effects);
    });
  }

  endCommand(): void {
    this.#note((observer) => {
      observer.endCommand();
    });
  }

  beginSubpass(plan: SubpassPlan): void {
    this.#note((observer) => {
      observer.beginSubpass(plan);
    });
  }

  endSubpass(): void {
    this.#note((observer) => {
      observer.endSubpass();
    });
  }

  barrier(dep: number): void {
    this.#note((observer) => {
      observer.barrier(dep);
    });
  }

  set(event: EventResource, change: Change, firstScope: number, dep: number): void {
    this.#note((observer) => {
      observer.set(event, change, firstScope, dep);
    });
  }

  reset(event: EventResource, change: Change, firstScope: number): void {
    this.#note((observer) => {
      observer.reset(event, change, firstScope);
    });
  }

  wait(
    events: readonly EventResource[],
    signals: readonly Change[],
    dep: number,
    makesTransitions: boolean,
  ): void {
    this.#note((observer) => {
      observer.wait(events, signals, dep, makesTransitions);
    });
  }

  #note(tell: (observer: Observer) => void): void {
    const { tape, command, callId, commandCount, time, family } = this.#cursor;
    this.#notes.push({ at: { tape, command, callId, commandCount, time, family }, tell });
    tell(this.#follower);
  }
}
