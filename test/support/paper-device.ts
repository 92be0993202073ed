// The checker on a described device, for hardware that is not here. Nothing is run.
import type { NativeDevice } from '../../binding.js';
import { Device } from '../../lib/device/device.js';
import { Context } from '../../lib/driver/context.js';
import { SubgroupOperations } from '../../lib/generated/enums.js';
import { type FeatureName, FeatureStructRows } from '../../lib/generated/features.js';
import { LimitRows, type Limits } from '../../lib/generated/limits.js';
import { type Properties, PropertyStructRows } from '../../lib/generated/properties.js';
import { AccessRows, StageRows } from '../../lib/generated/sync.js';
import type { HazardHandler } from '../../lib/hazards/races.js';
import type { DeviceInfo, Features } from '../../lib/index.js';
import type { Capabilities } from '../../lib/vulkan/capabilities.js';

export const [GRAPHICS, COMPUTE, TRANSFER, SPARSE] = [1, 2, 4, 8];
const EVERY_QUEUE_FLAG = 0x7ff;
export const EVERY_EXTENSION = [...StageRows, ...AccessRows].flatMap((row) => row.extensions);

export interface Paper {
  /** All are on unless turned off. */
  features?: Partial<Features>;
  extensions?: string[];
  /** The flags of each; each has two queues. */
  families?: number[];
  limits?: Partial<Limits>;
  properties?: Partial<Properties>;
  granularity?: number;
  /** The families, as bits, that get images with no transfer under maintenance9. */
  keepsImagesFor?: number;
  capabilities?: Partial<Capabilities>;
  timestampValidBits?: number;
  minorVersion?: number;
  hazards?: boolean | HazardHandler;
  native?: Partial<NativeDevice>;
}

function generousLimits() {
  const valueOf = (name: string) =>
    /Alignment|AtomSize/.test(name)
      ? 4
      : /SampleCounts/.test(name)
        ? 5
        : name === 'timestampPeriod'
          ? 1
          : 4096;
  const limits = Object.fromEntries(
    LimitRows.map(([name, , , count]) => [
      name,
      count > 1 ? Array<number>(count).fill(valueOf(name)) : valueOf(name),
    ]),
  );
  return {
    ...limits,
    minTexelOffset: -8,
    minTexelGatherOffset: -8,
    viewportBoundsRange: [-8192, 8191],
    maxStorageBufferRange: 1 << 27,
  } as unknown as Limits;
}

/** Work is complete as soon as it is submitted, and events read as the host left them. */
function idleDriver(onProgress: () => void): NativeDevice {
  let lastId = 0;
  const newId = () => ++lastId;
  const unbound = (size: number) => ({
    id: newId(),
    size,
    alignment: 4,
    memoryTypeBits: 1,
    prefersDedicated: 0,
    requiresDedicated: 0,
  });
  const serials: number[] = [];
  const signalled = new Set<number>();
  const special: Partial<NativeDevice> = {
    createBuffer: unbound,
    createImage: () => unbound(256),
    formatProperties: () => ({ optimalTilingFeatures: ~0, bufferFeatures: ~0 }),
    imageFormatProperties: () => ({
      maxExtent: { width: 4096, height: 4096, depth: 256 },
      maxMipLevels: 13,
      maxArrayLayers: 256,
      sampleCounts: 5,
      maxResourceSize: 2 ** 31,
    }),
    allocateDescriptorSets: (_layout, count) => Array.from({ length: count }, newId),
    wideFormatFeatures: () => ~0,
    submit: (queue, serial) => ((serials[queue] = serial), 0),
    completed: (queue) => serials[queue] ?? 0,
    destroyObject: () => false,
    hasRoomAhead: () => true,
    waitSync: () => true,
    watch: () => setImmediate(onProgress),
    setEvent: (id) => signalled.add(id),
    resetEvent: (id) => signalled.delete(id),
    getEventStatus: (id) => signalled.has(id),
  };
  return new Proxy(special, {
    get: (target, name: keyof NativeDevice) => target[name] ?? newId,
  }) as NativeDevice;
}

const MEMORY = {
  memoryTypes: [{ propertyFlags: 15, heapIndex: 0 }],
  memoryHeaps: [{ size: 2 ** 40, flags: 1 }],
};
const LIMITS = generousLimits();
const GENEROUS = {
  bool: true,
  u32: 1 << 20,
  u64: 2 ** 40,
  stages: ['vertex', 'fragment', 'compute'],
  operations: Object.keys(SubgroupOperations),
  independence: 'all',
};
const PROPERTIES = {
  ...Object.fromEntries(
    PropertyStructRows.flatMap((row) =>
      row.members.map(([name, , kind]) => [name, GENEROUS[kind]]),
    ),
  ),
  subgroupSize: 32,
  minSubgroupSize: 8,
  maxSubgroupSize: 32,
} as Properties;
const ALL_ON = Object.fromEntries(
  FeatureStructRows.flatMap((row) => row.features.map((name) => [name, true])),
) as Record<FeatureName, boolean>;

export function paperDevice(paper: Paper = {}) {
  const { families = [EVERY_QUEUE_FLAG], granularity = 1, timestampValidBits = 64 } = paper;
  const capabilities: Capabilities = {
    minorVersion: paper.minorVersion ?? 3,
    features: { ...ALL_ON, ...paper.features },
    extensions: paper.extensions ?? [],
    supportedFeatures: ALL_ON,
    supportedExtensions: [],
    limits: { ...LIMITS, ...paper.limits },
    properties: { ...PROPERTIES, ...paper.properties },
    cooperativeMatrices: [],
    queueFamilies: families.map((queueFlags) => {
      const step = queueFlags & (GRAPHICS | COMPUTE) ? 1 : granularity;
      return {
        queueFlags,
        queueCount: 2,
        timestampValidBits,
        optimalImageTransferToQueueFamilies: paper.keepsImagesFor ?? 0,
        minImageTransferGranularity: { width: step, height: step, depth: step },
      };
    }),
    maxMemoryAllocationSize: 2 ** 40,
    maxBufferSize: 0,
    minVertexInputBindingStrideAlignment: 0,
    driverID: 0,
    maxTimelineSemaphoreValueDifference: 2 ** 31 - 1,
    supportedDepthResolveModes: 1,
    supportedStencilResolveModes: 1,
    ...paper.capabilities,
  };
  const create = (onProgress: () => void) => Object.assign(idleDriver(onProgress), paper.native);
  const context = new Context(create, capabilities, MEMORY, {
    hazards: paper.hazards ?? false,
    prefersPipelineBarriers: false,
  });
  return new Device(context, { name: 'paper' } as DeviceInfo, '');
}

export const DISCRETE_FAMILIES = [GRAPHICS | COMPUTE | TRANSFER, COMPUTE | TRANSFER, TRANSFER];
