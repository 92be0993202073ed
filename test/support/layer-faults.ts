// Where the Khronos layer objects to what the spec allows.
import { existsSync, readFileSync } from 'node:fs';
import { layerMessages } from './devices.js';

export const CURRENT_LAYER = 'version 1.4.357 or later of the Khronos layer';

/** Older layers lack most of the stateful event rules, and get several of the rest wrong. */
export function hasCurrentLayer() {
  const manifest = '/usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json';
  const patch =
    existsSync(manifest) &&
    /"api_version"\s*:\s*"1\.\d+\.(\d+)"/.exec(readFileSync(manifest, 'utf8'))?.[1];
  return Number(patch) >= 357;
}

/** The current layer raises none of these. */
const OLD_LAYER_FAULTS = {
  // It forgets the stages of a set that was made by the host, a secondary or another submission.
  signalElsewhere: /call to (VkCmdWaitEvents|vkCmdWaitEvents) using srcStageMask/,
  // 09543 forbids a host set only while a wait is pending, not any command.
  hostSetWhilePending: /vkSetEvent\(\): .* that is already in use by a command buffer/,
  // 01182 asks for equal families, not for ignored ones.
  equalFamiliesInPass: /srcQueueFamilyIndex is 0 and dstQueueFamilyIndex is 0 but both must be/,
  // No rule asks for a dependency between subpasses; without one they only race.
  missingSubpassDependency: /A dependency between subpasses \d+ and \d+ must exist/,
  // Only a pipeline barrier needs a subpass self-dependency.
  waitAsBarrierInPass: /VUID-vkCmdPipelineBarrier2-.*vkCmdWaitEvents2/s,
};

/** The layer reads its settings when a device is opened. */
export function withLayerSettings<T>(settings: Record<string, string>, open: () => T) {
  for (const [name, value] of Object.entries(settings)) process.env[`VK_LAYER_${name}`] = value;
  try {
    return open();
  } finally {
    for (const name of Object.keys(settings))
      Reflect.deleteProperty(process.env, `VK_LAYER_${name}`);
  }
}

/** Gives whether there were any. */
export function dropLayerMessages(pattern: RegExp) {
  const all = layerMessages.splice(0);
  layerMessages.push(...all.filter(({ message }) => !pattern.test(message)));
  return layerMessages.length < all.length;
}

export function excuseOldLayer(...faults: (keyof typeof OLD_LAYER_FAULTS)[]) {
  if (hasCurrentLayer()) return;
  for (const fault of faults) dropLayerMessages(OLD_LAYER_FAULTS[fault]);
}
