/** The features and extensions that Vulkan does not allow on one device together. */
import { refuseCall } from '../base/errors.js';
import type { Properties } from '../generated/properties.js';

const SHADING_RATES = ['pipeline', 'primitive', 'attachment'].map(
  (kind) => `${kind}FragmentShadingRate`,
);
const OLD_ADDRESSES = 'VK_EXT_buffer_device_address';

const CONFLICTS = [
  ['shadingRateImage', SHADING_RATES[0], 'shadingRateImage-04478'],
  ['shadingRateImage', SHADING_RATES[1], 'shadingRateImage-04479'],
  ['shadingRateImage', SHADING_RATES[2], 'shadingRateImage-04480'],
  ['fragmentDensityMap', SHADING_RATES[0], 'fragmentDensityMap-04481'],
  ['fragmentDensityMap', SHADING_RATES[1], 'fragmentDensityMap-04482'],
  ['fragmentDensityMap', SHADING_RATES[2], 'fragmentDensityMap-04483'],
  [OLD_ADDRESSES, 'VK_KHR_buffer_device_address', 'ppEnabledExtensionNames-03328'],
  [OLD_ADDRESSES, 'bufferDeviceAddress', 'pNext-04748'],
  ['descriptorBuffer', 'VK_AMD_shader_fragment_mask', 'None-08095'],
];
const BUFFERS_AFTER_BIND = ['Uniform', 'Storage', 'UniformTexel', 'StorageTexel'].map(
  (kind) => `descriptorBinding${kind}BufferUpdateAfterBind`,
);

/** `isOn` is asked about features and extensions alike. */
export function checkConflicts(isOn: (name: string) => boolean, properties: Properties): void {
  if (isOn('VK_AMD_negative_viewport_height')) {
    refuseCall(
      'VUID-VkDeviceCreateInfo-ppEnabledExtensionNames-01840',
      'VK_AMD_negative_viewport_height is only for Vulkan 1.0. Leave it out: heights may be negative without it.',
    );
  }
  const ofThisDevice = properties.robustBufferAccessUpdateAfterBind
    ? []
    : BUFFERS_AFTER_BIND.map((name) => [name, 'robustBufferAccess', 'robustBufferAccess-10247']);
  for (const [one, other, rule] of [...CONFLICTS, ...ofThisDevice]) {
    if (isOn(one) && isOn(other))
      refuseCall(
        `VUID-VkDeviceCreateInfo-${rule}`,
        `${one} cannot be on with ${other}. Turn one off.`,
      );
  }
}
