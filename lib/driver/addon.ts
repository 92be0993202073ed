/** Finding and loading the native addon. */
import { existsSync } from 'node:fs';
import { join, toNamespacedPath } from 'node:path';
import type { Addon } from '../../binding.js';
import { ValidationError, VulkanError } from '../base/errors.js';
import { packageRoot, realProcess } from '../base/host.js';
import { ResultNames } from '../generated/enums.js';

export const PLATFORM = `${process.platform}-${process.arch}`;

const ADVICE: Readonly<Record<string, string | undefined>> = {
  VK_ERROR_OUT_OF_HOST_MEMORY: ' Destroy objects that are no longer needed, then try again.',
  VK_ERROR_OUT_OF_DEVICE_MEMORY: ' Destroy or shrink buffers and images, then try again.',
  VK_ERROR_DEVICE_LOST: ' The device cannot be used again: destroy it and open a new one.',
};

function nativeError(what: string, result: number): Error {
  if (result === 0) return new ValidationError('INVALID_ARGUMENT', what);
  const code = ResultNames[result] ?? 'VK_ERROR_UNKNOWN';
  return new VulkanError(code, `${what} failed with ${code}.${ADVICE[code] ?? ''}`);
}

function requireAddon(): Addon {
  const path = join(packageRoot(), 'prebuilds', PLATFORM, 'vulkan_events.node');
  let problem = `vulkan-events has no prebuilt addon for ${PLATFORM}.`;
  try {
    if (existsSync(path)) {
      // Not require(), whose cache would make two copies of this module share their error classes.
      const module = { exports: {} };
      process.dlopen(module, toNamespacedPath(path));
      return module.exports as Addon;
    }
  } catch (error) {
    problem = `The prebuilt addon of vulkan-events does not load here (${(error as Error).message}).`;
  }
  throw new VulkanError(
    'NO_ADDON',
    `${problem} With CMake and a C++17 compiler installed, build it by running: npx vulkan-events build`,
  );
}

const EXIT_WORK = Symbol.for('vulkan-events exit work');

/** Jest loads the library anew for each test file, and Node warns of an eleventh listener. */
function onExit(work: () => void): void {
  const holder = realProcess as { [EXIT_WORK]?: (() => void)[] };
  const all = (holder[EXIT_WORK] ??= []);
  if (all.push(work) > 1) return;
  realProcess.on('exit', () => {
    for (const each of all) each();
  });
}

let addon: Addon | undefined;
let isExiting = false;

/** Loads the addon on first use, so that importing the package opens nothing. */
export function loadAddon(): Addon {
  if (addon) return addon;
  addon = requireAddon();
  addon.setErrorFactory(nativeError);
  // process.exit() skips Node's cleanup hooks, and a driver whose threads are still at work
  // crashes once the C library's exit handlers have run.
  onExit(() => {
    isExiting = true;
    finishWorkIfExiting();
  });
  return addon;
}

/** For work submitted by an 'exit' listener that runs after ours. */
export function finishWorkIfExiting(): void {
  if (isExiting) addon?.finishAllWork();
}
