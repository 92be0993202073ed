/** What everything made from one device shares. */
import type { NativeDevice } from '../../binding.js';
import { refuseCall } from '../base/errors.js';
import type { HazardHandler } from '../hazards/races.js';
import { HazardTracker } from '../hazards/tracker.js';
import { Kind, Resource, WAIT_HINT } from '../objects/resource.js';
import { FamilyRules, MaskRules, type RuleOwner } from '../rules/mask-rules.js';
import { QueueState } from '../tracking/queue-state.js';
import { Schedule } from '../tracking/schedule.js';
import { type Capabilities, openFamilies } from '../vulkan/capabilities.js';
import { Allocator } from './allocator.js';
import { type AfterFree, Backings } from './backings.js';
import { Collector } from './collector.js';
import { DescriptorWrites } from './descriptor-writes.js';
import type { MemoryLayout } from './memory-types.js';
import { Doorbell, Progress } from './progress.js';
import { rankOfFamily } from './queue-choice.js';

export interface Settings {
  readonly hazards: boolean | HazardHandler;
  readonly prefersPipelineBarriers: boolean;
}

/** One of `device.liveObjects()`. */
export interface LiveObject {
  /** As errors call it, such as `'buffer'` or `'image view'`. */
  readonly kind: string;
  /** Empty if it has none. */
  readonly label: string;
  /** Its Vulkan handle. */
  readonly handle: bigint;
}

/** The inside of a device: its driver, its checker state, and the life of its objects. */
export class Context implements RuleOwner {
  readonly native: NativeDevice;
  readonly masks: MaskRules;
  readonly families: readonly FamilyRules[];
  readonly schedule: Schedule;
  readonly progress: Progress;
  readonly allocator: Allocator;
  readonly descriptorWrites: DescriptorWrites;
  readonly hazards: HazardTracker | null;
  /** The first that can do the most. */
  readonly defaultQueue: QueueState;
  destroyed = false;
  notesBufferUse: boolean;
  /** Rises whenever an object is destroyed or a set is updated, so that command buffers know when to look. */
  destroyCount = 0;

  readonly #backings = new Backings();
  /** By the index of a kind. */
  readonly #liveCounts = new Array<number>(Kind.count).fill(0);
  readonly #madeCounts = this.#liveCounts.slice();
  readonly #services = new Map<unknown, unknown>();
  readonly #collector = new Collector((id) => {
    this.#free(id);
  });

  constructor(
    createNative: (onProgress: () => void) => NativeDevice,
    readonly capabilities: Capabilities,
    memory: MemoryLayout,
    readonly settings: Settings,
  ) {
    const { queueFamilies } = capabilities;
    const queues: QueueState[] = [];
    queueFamilies.forEach(({ queueCount }, family) => {
      for (let i = 0; i < queueCount; i++) queues.push(new QueueState(queues.length, family, i));
    });
    const doorbell = new Doorbell();
    this.native = createNative(doorbell.ring);
    this.masks = new MaskRules(capabilities);
    this.families = queueFamilies.map(
      (_, index) => new FamilyRules(capabilities, this.masks, index),
    );
    this.schedule = new Schedule(capabilities, queues);
    this.progress = new Progress(this.native, this.schedule, doorbell);
    this.allocator = new Allocator(this.native, capabilities, memory);
    this.descriptorWrites = new DescriptorWrites(this.native);
    const { hazards } = settings;
    this.hazards = hazards ? new HazardTracker(queues, hazards === true ? null : hazards) : null;
    // Under maintenance9, ownership matters only once the program transfers or restricts a buffer.
    this.notesBufferUse =
      hazards !== false ||
      (openFamilies(capabilities).length > 1 && !capabilities.features.maintenance9);
    const rank = ({ family }: QueueState): number => rankOfFamily(queueFamilies[family]);
    this.defaultQueue = queues.reduce((best, queue) => (rank(queue) > rank(best) ? queue : best));
  }

  /** The one instance of `Service` for this device, made on first use. */
  service<T>(Service: new (context: Context) => T): T {
    if (!this.#services.has(Service)) this.#services.set(Service, new Service(this));
    return this.#services.get(Service) as T;
  }

  /** Call it after reading the arguments, whose getters could have destroyed the device. */
  requireAlive(vulkan: string): void {
    if (this.destroyed)
      refuseCall(`VUID-${vulkan}-device-parameter`, 'the device was destroyed. Open a new one.');
  }

  /** Takes charge of a new Vulkan object, which is freed at the latest when it is collected. */
  adopt<Data>(
    kind: Kind<Data>,
    id: number,
    label: string,
    data: Data,
    afterFree?: AfterFree,
  ): Resource<Data> {
    const number = ++this.#madeCounts[kind.index];
    const resource = new Resource(this, kind, id, number, label, data);
    if (id === 0) return resource;
    this.#backings.add(id, kind, label, afterFree);
    this.#liveCounts[kind.index]++;
    try {
      if (label) this.native.setLabel(id, label);
    } catch (error) {
      this.#free(id);
      throw error;
    }
    this.#collector.add(resource);
    return resource;
  }

  liveCount(kind: Kind<unknown>): number {
    return this.destroyed ? 0 : this.#liveCounts[kind.index];
  }

  liveObjects(): LiveObject[] {
    return this.#backings.listed().map(({ id, kind, label }) => ({
      kind: kind.noun,
      label,
      handle: this.native.handleOf(id),
    }));
  }

  setListed({ id }: Resource, isListed: boolean): void {
    const backing = this.#backings.find(id);
    if (backing) backing.isListed = isListed;
  }

  handleOf(resource: Resource): bigint {
    if (!resource.isAlive || resource.id === 0) return 0n;
    this.descriptorWrites.flush();
    return this.native.handleOf(resource.id);
  }

  setLabel(resource: Resource, label: string): void {
    if (resource.isAlive && resource.id !== 0) this.native.setLabel(resource.id, label);
    resource.label = label;
    const backing = resource.isAlive && this.#backings.find(resource.id);
    if (backing) backing.label = label;
  }

  destroy(resource: Resource): void {
    if (!resource.isAlive) return;
    const queue = resource.pendingQueue;
    if (queue && !this.progress.lost) {
      refuseCall(
        resource.kind.inUseCode,
        `${resource.name} is in use by work submitted to ${queue.name}. ${WAIT_HINT}, or call destroyLater().`,
      );
    }
    this.destroyLater(resource);
  }

  destroyLater(resource: Resource): void {
    if (!resource.isAlive) return;
    const isInUse = resource.pendingQueue !== undefined;
    resource.kind.beforeDestroy(resource, isInUse);
    resource.destroyed = true;
    this.destroyCount++;
    this.setListed(resource, false);
    this.#collector.remove(resource);
    if (isInUse) this.#freeAfterUses(resource);
    else this.#free(resource.id);
    this.progress.waits.wake();
  }

  destroyAll(): void {
    if (this.destroyed) return;
    this.progress.finish();
    this.destroyed = true;
    this.#backings.clear();
    this.progress.close();
    this.native.destroy();
  }

  /** On a lost device this never comes, and the object goes with the device. */
  #freeAfterUses(resource: Resource): void {
    this.progress.eagerlyAfter(resource.uses(), () => {
      this.#free(resource.id);
    });
  }

  #free(id: number): void {
    const backing = this.#backings.find(id);
    if (!backing) return;
    const { kind, afterFree } = backing;
    this.#backings.remove(backing);
    this.#liveCounts[kind.index]--;
    if (!kind.isPooled) this.descriptorWrites.flush();
    const isStillMapped = !kind.isPooled && this.native.destroyObject(id);
    afterFree?.(isStillMapped, id);
  }
}

/** Every `Owner` is a `Context`; the rules layer just does not know. */
export function contextOf(resource: Resource): Context {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment
  return resource.owner as Context;
}
