/** The bytes of a pipeline cache, sealed: drivers trust what they are given, and crash on damage. */
import { readBytes } from '../base/args.js';
import { VulkanError } from '../base/errors.js';
import type { Context } from './context.js';
import type { DeviceInfo } from './physical-device.js';

const SEAL_BYTES = 32;

function sealOf(info: DeviceInfo, data: Uint8Array): Buffer {
  const { name, driverName, driverInfo, apiVersion, vendorID, deviceID } = info;
  // Loaded only here, since it would slow every start.
  return process
    .getBuiltinModule('node:crypto')
    .createHash('sha256')
    .update(JSON.stringify([name, driverName, driverInfo, apiVersion, vendorID, deviceID]))
    .update(data)
    .digest();
}

/** Gives a copy. */
export function readPipelineCache(value: unknown): Uint8Array | undefined {
  return value === undefined ? undefined : readBytes(value, 'pipelineCache').slice();
}

export function loadPipelineCache(context: Context, info: DeviceInfo, sealed: Uint8Array): void {
  const data = sealed.subarray(SEAL_BYTES);
  if (data.length === 0 || !sealOf(info, data).equals(sealed.subarray(0, SEAL_BYTES))) return;
  try {
    context.native.loadPipelineCache(data);
  } catch (error) {
    // A cache only saves time, so the device goes on with an empty one.
    if (!(error instanceof VulkanError)) throw error;
  }
}

export function pipelineCacheData(context: Context, info: DeviceInfo): Uint8Array {
  context.requireAlive('vkGetPipelineCacheData');
  const data = context.native.pipelineCacheData();
  const sealed = new Uint8Array(SEAL_BYTES + data.length);
  sealed.set(sealOf(info, data));
  sealed.set(data, SEAL_BYTES);
  return sealed;
}
