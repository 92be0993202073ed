/** `openDevice` and `listDevices`. */
import type { NativeDevice } from '../../binding.js';
import { type Bytes, readLabel, readUint, Shape } from '../base/args.js';
import { api, invalid, VulkanError } from '../base/errors.js';
import { quote, show } from '../base/text.js';
import { Context, type Settings } from '../driver/context.js';
import {
  type Driver,
  type DriverSource,
  INSTALL_HINTS,
  openInstance,
  readDriver,
} from '../driver/drivers.js';
import { orFromEnvironment, showVariables, warnOfDriverFiles } from '../driver/environment.js';
import {
  type ExtensionOptions,
  type ExtensionPlan,
  type ExtensionRequest,
  planExtensions,
  readExtensions,
} from '../driver/extensions.js';
import { type FeatureRequest, minorVersionOf, readFeatureRequest } from '../driver/features.js';
import {
  deliverMessages,
  type LayerHandler,
  readLayerHandler,
  withMessages,
} from '../driver/layer.js';
import {
  configure,
  type DeviceInfo,
  type DeviceType,
  missingFeatureError,
  missingFeatures,
  type PhysicalDevice,
  physicalDevicesOf,
} from '../driver/physical-device.js';
import { loadPipelineCache, readPipelineCache } from '../driver/pipeline-cache.js';
import { type QueueChoice, queueCountsToTry, readQueueChoice } from '../driver/queue-choice.js';
import type { FeatureName } from '../generated/features.js';
import type { HazardHandler } from '../hazards/races.js';
import { readLowering, type SplitBarrierPreference } from '../rules/lowering.js';
import { Device } from './device.js';

/** For `openDevice`. */
export interface OpenDeviceOptions {
  /** `'auto'` prefers the system's GPU, then its software driver, then the bundled SwiftShader. */
  driver?: Driver;
  /** An index into `listDevices()`, part of a name, or a predicate. Left out: the best GPU. */
  device?: number | string | ((info: DeviceInfo) => boolean);
  /** `true` is required, and `false` is off. */
  features?: Partial<Record<FeatureName, boolean>>;
  /** Further device extensions, for `cmd.native`. Each brings its features and those it depends on. */
  extensions?: readonly (string | ExtensionOptions)[];
  /** Left out: `'all'`. If the driver cannot open as many as a name asks for, it opens fewer. */
  queues?: QueueChoice;
  /** Also find data races. With `true` each is refused. A handler hears them, and may throw. */
  hazards?: boolean | HazardHandler;
  /** Load the Khronos validation layer too. With `true`, its messages go to stderr. */
  layer?: boolean | LayerHandler;
  /** The default for `beginBarrier`. */
  splitBarriers?: SplitBarrierPreference;
  /** From `device.pipelineCacheData()`. Bytes that are stale, damaged or another device's are ignored. */
  pipelineCache?: Bytes;
  /** Names it in errors. */
  label?: string;
}

const OPEN_OPTIONS = new Shape(
  'driver',
  'device',
  'features',
  'extensions',
  'queues',
  'hazards',
  'layer',
  'splitBarriers',
  'pipelineCache',
  'label',
);
const LIST_OPTIONS = new Shape('driver');
const BEST_FIRST: DeviceType[] = ['discrete-gpu', 'integrated-gpu', 'virtual-gpu', 'other', 'cpu'];

type Selector = (info: DeviceInfo) => unknown;

function readSelector(value: unknown): Selector {
  if (value === undefined) return () => true;
  if (typeof value === 'function') return value as Selector;
  if (typeof value === 'string')
    return ({ name }) => name.toLowerCase().includes(value.toLowerCase());
  if (typeof value !== 'number')
    invalid('device', `is ${show(value)}. Pass an index, part of a name, or a predicate.`);
  const wanted = readUint(value, 'device');
  return ({ index }) => index === wanted;
}

/** The devices of some drivers. A driver is opened only when those before it will not do. */
class Survey {
  readonly devices: PhysicalDevice[] = [];
  readonly problems: VulkanError[] = [];
  #hasDriver = false;

  add(source: DriverSource, withLayer: boolean): PhysicalDevice[] {
    try {
      const instance = openInstance(source, withLayer);
      this.#hasDriver = true;
      const found = physicalDevicesOf(instance, source.kind, this.devices.length);
      this.devices.push(...found);
      return found;
    } catch (error) {
      if (!(error instanceof VulkanError) || error.code !== 'NO_DRIVER') throw error;
      this.problems.push(error);
      return [];
    }
  }

  requireSomeDriver(): void {
    if (this.#hasDriver) return;
    throw new VulkanError('NO_DRIVER', this.problems.map(({ message }) => message).join('\n'));
  }
}

function choose(
  survey: Survey,
  sources: DriverSource[],
  selector: Selector,
  request: FeatureRequest,
  extensions: readonly ExtensionRequest[],
  withLayer: boolean,
): PhysicalDevice {
  const problemOf = (device: PhysicalDevice): VulkanError | null =>
    missingFeatures(device, request).length > 0
      ? missingFeatureError(device, request)
      : planExtensions(device, extensions, request).problem;
  const selected: PhysicalDevice[] = [];
  for (const source of sources) {
    const usable = survey
      .add(source, withLayer)
      .filter(({ description }) => minorVersionOf(description) > 0);
    const rank = ({ info }: PhysicalDevice): number => BEST_FIRST.indexOf(info.type);
    selected.push(...usable.filter(({ info }) => selector(info)).sort((a, b) => rank(a) - rank(b)));
    const chosen = selected.find((device) => problemOf(device) === null);
    if (chosen) return chosen;
  }
  survey.requireSomeDriver();
  const problem = selected.length > 0 && problemOf(selected[0]);
  if (problem) throw problem;
  const found = survey.devices.map(
    ({ info }) => `${info.index}: ${quote(info.name)} (Vulkan ${info.apiVersion})`,
  );
  throw new VulkanError(
    'NO_DEVICE',
    found.length > 0
      ? `No device of Vulkan 1.1 or later matches. Set \`device\` to one of these, or leave it out: ${found.join(', ')}.${showVariables('driver', 'device')}`
      : `The Vulkan driver found no device. ${INSTALL_HINTS.driver}`,
  );
}

function openContext(
  chosen: PhysicalDevice,
  plan: ExtensionPlan,
  [queueCounts, ...fewer]: number[][],
  handler: LayerHandler | null,
  settings: Settings,
): Context {
  const { instance, description } = chosen;
  const { structs, capabilities } = configure(chosen, plan, queueCounts);
  const create = (onProgress: () => void): NativeDevice => {
    const info = { extensions: [...capabilities.extensions], features: structs, queueCounts };
    const native = instance.createDevice(chosen.indexInInstance, info, onProgress);
    if (!handler) return native;
    deliverMessages(instance, handler);
    return withMessages(native, instance, handler);
  };
  try {
    return new Context(create, capabilities, description, settings);
  } catch (error) {
    // Drivers report a lack of queues with many different results.
    if (!(error instanceof VulkanError) || fewer.length === 0) throw error;
    return openContext(chosen, plan, fewer, handler, settings);
  }
}

function readHazards(value: unknown): boolean | HazardHandler {
  if (typeof value === 'function') return value as HazardHandler;
  if (value === undefined || typeof value === 'boolean') return value ?? false;
  invalid('hazards', `is ${show(value)}. Pass true, false or a function.`);
}

/**
 * Opens a Vulkan device. Where `driver`, `device`, `hazards` or `layer` is left out, the variable
 * `VULKAN_EVENTS_DRIVER`, `_DEVICE`, `_HAZARDS` or `_LAYER` gives it.
 *
 * @example
 * const device = openDevice({ features: { geometryShader: true }, hazards: true });
 */
export function openDevice(options?: OpenDeviceOptions): Device {
  return api('openDevice', () => {
    const fields = OPEN_OPTIONS.readOptional(options);
    const sources = readDriver(fields.driver);
    const selector = readSelector(orFromEnvironment('device', fields.device));
    const request = readFeatureRequest(fields.features);
    const extensions = readExtensions(fields.extensions);
    const queues = readQueueChoice(fields.queues);
    const handler = readLayerHandler(orFromEnvironment('layer', fields.layer));
    const label = readLabel(fields.label);
    const settings = {
      hazards: readHazards(orFromEnvironment('hazards', fields.hazards)),
      prefersPipelineBarriers: readLowering(fields.splitBarriers, 'splitBarriers', false),
    };
    const cache = readPipelineCache(fields.pipelineCache);
    const survey = new Survey();
    const chosen = choose(survey, sources, selector, request, extensions, handler !== null);
    const hasSystemDevice = survey.devices.some(({ info }) => info.driver === 'system');
    if (sources[0].kind === 'system') warnOfDriverFiles(chosen.info.name, hasSystemDevice);
    const counts = queueCountsToTry(chosen, queues);
    const context = openContext(
      chosen,
      planExtensions(chosen, extensions, request),
      counts,
      handler,
      settings,
    );
    if (cache) loadPipelineCache(context, chosen.info, cache);
    return new Device(context, chosen.info, label);
  });
}

/** The devices that `openDevice` can choose from, with the same `driver`. */
export function listDevices(options?: { driver?: Driver }): DeviceInfo[] {
  return api('listDevices', () => {
    const sources = readDriver(LIST_OPTIONS.readOptional(options).driver);
    const survey = new Survey();
    for (const source of sources) survey.add(source, false);
    survey.requireSomeDriver();
    return survey.devices.map(({ info }) => info);
  });
}
