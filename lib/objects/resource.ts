/** What the library keeps for every object, whatever its kind. */
import { refuse, refuseCall } from '../base/errors.js';
import type { Cell } from '../base/journal.js';
import { quote, show } from '../base/text.js';
import type { Capabilities } from '../vulkan/capabilities.js';
import type { QueueClock } from './queue-clock.js';

/** A type of object. `Data` is what the checker knows about each one. */
export class Kind<Data> {
  static count = 0;
  declare readonly data: Data;
  readonly index = Kind.count++;
  /**
   * Gives the inside of a public object of this kind, and throws for any other value. The classes
   * that commands take most have one, since V8 is slow where one read meets many classes.
   */
  insideOf: ((value: never) => Resource) | null = null;

  constructor(
    readonly noun: string,
    /** The VUID for destroying one while submitted work uses it. */
    readonly inUseCode: string,
    /** `isInUse` if submitted work may still need the object. */
    readonly beforeDestroy: (resource: Resource, isInUse: boolean) => void = () => undefined,
    /** Whether the Vulkan object is kept for another, and not freed. */
    readonly isPooled = false,
  ) {}
}

/** What objects need of the device that made them. */
export interface Owner {
  readonly capabilities: Capabilities;
  readonly destroyed: boolean;
  /** Whether recordings note which bytes each command touches. */
  notesBufferUse: boolean;
  handleOf(resource: Resource): bigint;
  setLabel(resource: Resource, label: string): void;
  /** Whether `device.liveObjects()` has it: the program's objects, and not the library's own. */
  setListed(resource: Resource, isListed: boolean): void;
  destroy(resource: Resource): void;
  destroyLater(resource: Resource): void;
}

/** A tape's hold on the slot numbers of the objects it uses; see `Tape.slotOf`. */
export class Claim {
  /** New for each recording, and 0 while there is none. */
  stamp = 0;
  displaced: Map<Resource, number> | null = null;
}

const NO_CLAIM = new Claim();

/**
 * The inside of every device object. It is one class for all kinds, so that the code that walks
 * over a command buffer's objects sees one shape.
 */
export class Resource<Data = unknown> {
  destroyed = false;
  stamp = -1;
  slot = 0;
  claim: Claim = NO_CLAIM;
  /** Where its device's `Collector` has it. */
  collectorPlace = 0;
  private historyCell: Cell<unknown> | null = null;
  private writerCell: Cell<unknown> | null = null;
  /** The object that the program has for it. */
  face: object | null = null;
  lastQueue: QueueClock | null = null;
  lastSerial = 0;
  /** The last use on each other queue. */
  earlierUses: Map<QueueClock, number> | null = null;

  constructor(
    readonly owner: Owner,
    readonly kind: Kind<Data>,
    /** The id in native/, or 0 if there is no Vulkan object. */
    readonly id: number,
    /** Tells unlabelled objects apart in messages. */
    readonly number: number,
    public label: string,
    readonly data: Data,
  ) {}

  /** `event "blur done"`, or `event #3` */
  get name(): string {
    return `${this.kind.noun} ${this.label ? quote(this.label) : `#${this.number}`}`;
  }

  /** The hazard tracker's state for this object. */
  get history(): Cell<unknown> {
    return (this.historyCell ??= { value: null });
  }

  /** The last submission that is known to write it. */
  get lastWriter(): Cell<unknown> {
    return (this.writerCell ??= { value: null });
  }

  get isAlive(): boolean {
    return !this.destroyed && !this.owner.destroyed;
  }

  /** A queue with work that uses this and that the program has not seen finish. */
  get pendingQueue(): QueueClock | undefined {
    if (this.lastQueue && this.lastSerial > this.lastQueue.seen) return this.lastQueue;
    if (this.earlierUses === null) return undefined;
    for (const [queue, serial] of this.earlierUses) if (serial > queue.seen) return queue;
    return undefined;
  }

  uses(): [QueueClock, number][] {
    const uses = [...(this.earlierUses ?? [])];
    return this.lastQueue ? [...uses, [this.lastQueue, this.lastSerial]] : uses;
  }

  markUsed(queue: QueueClock, serial: number): void {
    if (this.lastQueue !== queue) {
      if (this.lastQueue) (this.earlierUses ??= new Map()).set(this.lastQueue, this.lastSerial);
      this.earlierUses?.delete(queue);
      this.lastQueue = queue;
    }
    this.lastSerial = serial;
  }

  is<Other>(kind: Kind<Other>): this is Resource<Other> {
    return (this.kind as unknown) === kind;
  }

  /** For a method of the object itself. */
  requireAlive(code: string): void {
    if (this.isAlive) return;
    const how = this.owner.destroyed ? 'was destroyed with its device' : 'was destroyed';
    refuseCall(code, `${this.name} ${how}. Create a new one.`);
  }
}

export const WAIT_HINT = 'Wait for that submission first (wait, waitSync or waitIdle)';

/** Refuses what was given for an object argument. `found` is its inside, if it has one. */
export function refuseObject(
  value: unknown,
  found: Resource | undefined,
  kind: Kind<unknown>,
  path: string,
  code: string,
  foreignCode = code,
): never {
  if (found?.kind !== kind) {
    const article = /^[aeiou]/.test(kind.noun) ? 'an' : 'a';
    refuse(code, path, `is ${found?.name ?? show(value)}. Pass ${article} ${kind.noun}.`);
  }
  if (!found.isAlive) refuse(code, path, `is ${found.name}, which was destroyed.`);
  refuse(foreignCode, path, `is ${found.name} of another device. Objects cannot cross devices.`);
}
