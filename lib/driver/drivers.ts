/** Finding a Vulkan library and making an instance of it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread, threadId } from 'node:worker_threads';
import type { NativeInstance, NativeLibrary } from '../../binding.js';
import { readText, Shape } from '../base/args.js';
import { invalid, VulkanError } from '../base/errors.js';
import { packageRoot, realProcess } from '../base/host.js';
import { refuseName } from '../base/names.js';
import { loadAddon, PLATFORM } from './addon.js';
import {
  DRIVER_NAMES,
  orFromEnvironment,
  showMissingDriverFiles,
  showVariables,
} from './environment.js';
import { loaderPaths } from './loader-paths.js';

/** Where Vulkan comes from: the system's loader, the bundled SwiftShader, or a file. */
export type Driver = 'auto' | 'system' | 'swiftshader' | { library: string };
/** Where a device came from. */
export type DriverKind = 'system' | 'swiftshader' | 'library';

export interface DriverSource {
  readonly kind: DriverKind;
  /** Tried in order. */
  readonly paths: readonly string[];
}

export const VALIDATION_LAYER = 'VK_LAYER_KHRONOS_validation';
const DEBUG_UTILS = 'VK_EXT_debug_utils';
const PORTABILITY_ENUMERATION = 'VK_KHR_portability_enumeration';
const ENUMERATE_PORTABILITY_FLAG = 1;
const VULKAN_1_1 = (1 << 22) | (1 << 12);
const VULKAN_1_3 = (1 << 22) | (3 << 12);
const VULKAN_1_4 = (1 << 22) | (4 << 12);

export interface Instance {
  readonly native: NativeInstance;
  /** No device of it can be used as a later version. */
  readonly apiVersion: number;
}

const inSwiftShader = (file: string): string =>
  join(packageRoot(), 'vendor', 'swiftshader', PLATFORM, file);

export const SYSTEM: DriverSource = {
  kind: 'system',
  get paths() {
    return loaderPaths(process.platform, process.env);
  },
};
export const SWIFTSHADER: DriverSource = {
  kind: 'swiftshader',
  get paths() {
    return [inSwiftShader('libvk_swiftshader.so')];
  },
};

const byPlatform = (linux: string, darwin: string, win32: string): string =>
  process.platform === 'win32' ? win32 : process.platform === 'darwin' ? darwin : linux;

export const INSTALL_HINTS = {
  loader: byPlatform(
    'Install the Vulkan loader and a driver (Debian, Ubuntu: apt-get install libvulkan1 mesa-vulkan-drivers).',
    'Install the Vulkan SDK, or run: brew install vulkan-loader molten-vk',
    "Install your GPU vendor's driver, which brings the Vulkan loader.",
  ),
  driver: byPlatform(
    "Install your GPU's Vulkan driver, or lavapipe (Debian, Ubuntu: apt-get install mesa-vulkan-drivers).",
    'Install MoltenVK: brew install molten-vk',
    "Install your GPU vendor's current driver.",
  ),
  layer: byPlatform(
    'Install the Khronos layer (Debian, Ubuntu: apt-get install vulkan-validationlayers).',
    'Install the Vulkan SDK, or run: brew install vulkan-validationlayers',
    'Install the Vulkan SDK.',
  ),
};

const LIBRARY = new Shape('library');

export function readDriver(given: unknown): DriverSource[] {
  const value = orFromEnvironment('driver', given);
  if (value === undefined || value === 'auto') return [SYSTEM, SWIFTSHADER];
  if (value === 'system') return [SYSTEM];
  if (value === 'swiftshader') return [SWIFTSHADER];
  if (typeof value !== 'object') refuseName(value, 'driver', 'a driver', DRIVER_NAMES);
  const path = readText(LIBRARY.read(value, 'driver').library, 'driver.library');
  if (path === '' || path.includes('\0'))
    invalid('driver.library', 'is no path. Pass that of a Vulkan loader or driver.');
  return [{ kind: 'library', paths: [path] }];
}

export function openLibrary({ kind, paths }: DriverSource): NativeLibrary {
  const addon = loadAddon();
  if (kind === 'swiftshader' && !existsSync(paths[0])) {
    const mend =
      PLATFORM === 'linux-x64'
        ? 'Get it by running: npx vulkan-events build'
        : `It is only bundled for linux-x64. ${INSTALL_HINTS.driver}`;
    throw new VulkanError('NO_DRIVER', `The bundled SwiftShader is missing. ${mend}`);
  }
  const problems: string[] = [];
  for (const path of paths) {
    try {
      return addon.openLibrary(path);
    } catch (error) {
      if (error instanceof VulkanError) throw error;
      problems.push((error as Error).message);
    }
  }
  const mend =
    kind === 'system'
      ? INSTALL_HINTS.loader
      : "Pass the path of a Vulkan loader or driver, or use driver: 'auto'.";
  throw new VulkanError(
    'NO_DRIVER',
    `No Vulkan library could be opened (${problems[0]}). ${mend}${showVariables('driver')}`,
  );
}

/**
 * Equal where one instance will do. The loader and layers read their variables as it is made, and
 * a layer's messages must stay with their thread.
 */
function keyOf({ paths }: DriverSource, withLayer: boolean): string {
  const variables = Object.keys(realProcess.env)
    .filter((name) => /^(VK|MVK|MESA_VK)_/.test(name))
    .sort()
    .map((name) => [name, realProcess.env[name]]);
  return JSON.stringify([paths, withLayer && threadId, variables]);
}

function createInstance(source: DriverSource, withLayer: boolean, newest = VULKAN_1_4): Instance {
  const library = openLibrary(source);
  const { apiVersion, layers, extensions } = library.describe();
  if (apiVersion < VULKAN_1_1) {
    throw new VulkanError(
      'NO_DRIVER',
      `This is Vulkan 1.0, and 1.1 is needed. ${INSTALL_HINTS.loader}`,
    );
  }
  if (withLayer && !layers.includes(VALIDATION_LAYER)) {
    const mend =
      source.kind === 'library'
        ? 'Layers need the Vulkan loader, not a driver alone.'
        : INSTALL_HINTS.layer;
    throw new VulkanError(
      'VK_ERROR_LAYER_NOT_PRESENT',
      `The validation layer was not found. ${mend}${showVariables('layer')}`,
    );
  }
  const isPortable = extensions.includes(PORTABILITY_ENUMERATION);
  // A driver that is used without the loader refuses a later version than its own.
  const version = Math.min(apiVersion & ~0xfff, newest);
  try {
    const native = library.getInstance({
      key: keyOf(source, withLayer),
      apiVersion: version,
      flags: isPortable ? ENUMERATE_PORTABILITY_FLAG : 0,
      layers: withLayer ? [VALIDATION_LAYER] : [],
      extensions: [
        ...(isPortable ? [PORTABILITY_ENUMERATION] : []),
        ...(withLayer || extensions.includes(DEBUG_UTILS) ? [DEBUG_UTILS] : []),
      ],
      collectMessages: withLayer,
    });
    return { native, apiVersion: version };
  } catch (error) {
    if (error instanceof VulkanError && /OUT_OF/.test(error.code)) throw error;
    // SwiftShader does so behind a newer loader too.
    if (version > VULKAN_1_3) return createInstance(source, withLayer, VULKAN_1_3);
    const cause = (error as Error).message;
    const missing = source.kind === 'system' ? showMissingDriverFiles() : '';
    throw new VulkanError(
      'NO_DRIVER',
      `No Vulkan driver works (${cause})${missing} ${INSTALL_HINTS.driver}`,
    );
  }
}

/** Only the loader can add a layer, and only the environment can point an old one at a driver. */
function createLayeredSwiftShader(): Instance {
  if (!isMainThread) {
    const message =
      "A worker cannot put the layer on the bundled SwiftShader. Use driver: 'system'.";
    throw new VulkanError('VK_ERROR_LAYER_NOT_PRESENT', message);
  }
  openLibrary(SWIFTSHADER);
  const saved = ['VK_DRIVER_FILES', 'VK_ICD_FILENAMES'].map(
    (name) => [name, realProcess.env[name]] as const,
  );
  for (const [name] of saved) realProcess.env[name] = inSwiftShader('icd.json');
  try {
    return createInstance(SYSTEM, true);
  } finally {
    for (const [name, value] of saved) {
      if (value === undefined) Reflect.deleteProperty(realProcess.env, name);
      else realProcess.env[name] = value;
    }
  }
}

const instances = new Map<string, Instance>();

export function openInstance(source: DriverSource, withLayer: boolean): Instance {
  // With the layer, the bundled SwiftShader is not what its file alone gives.
  const key = source.kind + keyOf(source, withLayer);
  const instance =
    instances.get(key) ??
    (withLayer && source.kind === 'swiftshader'
      ? createLayeredSwiftShader()
      : createInstance(source, withLayer));
  instances.set(key, instance);
  return instance;
}
