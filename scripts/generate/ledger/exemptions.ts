/** The VUIDs of events and barriers that no test can provoke, and why. */

export type Exemption = [vuids: RegExp, status: 'impossible' | 'extension', reason: string];

const LOCAL_READ = 'VK_KHR_dynamic_rendering_local_read';

export const EXEMPTIONS: Exemption[] = [
  [/-sType-sType$/, 'impossible', 'The library writes the structure type.'],
  [
    /-(pNext-pNext|sType-unique|10605|10606|09754|06790)$/,
    'impossible',
    'The library chains no structure here.',
  ],
  [
    /-(pAllocator-parameter|01146|01147)$/,
    'impossible',
    'The library passes no allocation callbacks.',
  ],
  [
    /vkCreateEvent-(pCreateInfo|pEvent)-parameter$/,
    'impossible',
    'The library supplies the pointer.',
  ],
  [/-device-queuecount$/, 'impossible', 'A device is opened with at least one queue.'],
  [
    /vk(DestroyEvent|GetEventStatus|SetEvent|ResetEvent)-(device-parameter|event-parent)$/,
    'impossible',
    'The call is a method of the event, which knows its device and dies with it.',
  ],
  [/vkDestroyEvent-event-parameter$/, 'impossible', 'Destroying an event again does nothing.'],
  [
    /-(01152|01157|01167|03826|03833|03846)$/,
    'impossible',
    'A device is one physical device, and there is no device mask to set.',
  ],
  [/-(10654|10655)$/, 'impossible', 'No command of the library turns per-tile execution on.'],
  [
    /-p(Buffer|Image|)MemoryBarriers-parameter$/,
    'impossible',
    'Pointer and count come from an array; each element is checked by the rules of its structure.',
  ],
  [
    /-subresourceRange-parameter$/,
    'impossible',
    'The range is checked by the rules of VkImageSubresourceRange.',
  ],
  [/-(01931|01932)$/, 'impossible', 'Buffers and images get their memory when they are created.'],
  [/-(09097|09098)$/, 'impossible', 'The library needs Vulkan 1.1, which has the external family.'],
  [/-01672$/, 'impossible', 'No image can have a multi-planar format.'],
  [
    /-09374$/,
    'impossible',
    'A resolve attachment always has a colour attachment, so such a barrier is refused as 09373.',
  ],
  [/-(12331|12332)$/, 'extension', 'VK_KHR_external_memory_win32'],
  [/-07893$/, 'extension', 'VK_KHR_multiview'],
  [
    /-(09554|09586|09556)$/,
    'extension',
    `VK_EXT_shader_tile_image or ${LOCAL_READ}; without, the barrier is refused as 09553`,
  ],
  [/-(09555|10759)$/, 'extension', `${LOCAL_READ}; without, the barrier is refused as 09553`],
  [/-09550$/, 'extension', `${LOCAL_READ}; without, the layout is refused as 09551 or 09552`],
  [
    /-10768$/,
    'extension',
    'VK_EXT_zero_initialize_device_memory; without, the layout is refused as 10767',
  ],
];

/** A test provokes each of their rules that is checked. */
export const EVENT_OWNERS =
  `vkCreateEvent VkEventCreateInfo vkDestroyEvent vkGetEventStatus vkSetEvent vkResetEvent
  vkCmdSetEvent vkCmdSetEvent2 vkCmdResetEvent vkCmdResetEvent2 vkCmdWaitEvents vkCmdWaitEvents2
  vkCmdPipelineBarrier vkCmdPipelineBarrier2 VkDependencyInfo VkMemoryBarrier VkMemoryBarrier2
  VkBufferMemoryBarrier VkBufferMemoryBarrier2 VkImageMemoryBarrier VkImageMemoryBarrier2
  VkImageSubresourceRange`.split(/\s+/);
