// nvk predates synchronization2, so it records the legacy commands. It reuses its structures.
import vk from 'nvk';
import { serve, timed } from './serve.js';

const rounds = Number(process.argv[4]);

/** @param {number} result */
function check(result) {
  if (result !== vk.VK_SUCCESS) throw new Error(`nvk: VkResult ${result}`);
}

const instance = new vk.VkInstance();
check(vk.vkCreateInstance(new vk.VkInstanceCreateInfo(), null, instance));
const physicalDevices = [new vk.VkPhysicalDevice()];
check(vk.vkEnumeratePhysicalDevices(instance, { $: 1 }, physicalDevices));
const queueInfo = new vk.VkDeviceQueueCreateInfo({
  queueCount: 1,
  pQueuePriorities: new Float32Array([1]),
});
const device = new vk.VkDevice();
check(
  vk.vkCreateDevice(
    physicalDevices[0],
    new vk.VkDeviceCreateInfo({ queueCreateInfoCount: 1, pQueueCreateInfos: [queueInfo] }),
    null,
    device,
  ),
);

const [src, dst] = [0, 1].map(() => {
  const [buffer, memory] = [new vk.VkBuffer(), new vk.VkDeviceMemory()];
  const usage = vk.VK_BUFFER_USAGE_TRANSFER_SRC_BIT | vk.VK_BUFFER_USAGE_TRANSFER_DST_BIT;
  check(
    vk.vkCreateBuffer(
      device,
      new vk.VkBufferCreateInfo({ size: rounds * 256, usage }),
      null,
      buffer,
    ),
  );
  check(
    vk.vkAllocateMemory(
      device,
      new vk.VkMemoryAllocateInfo({ allocationSize: rounds * 256 }),
      null,
      memory,
    ),
  );
  check(vk.vkBindBufferMemory(device, buffer, memory, 0));
  return buffer;
});
const events = Array.from({ length: rounds }, () => {
  const event = new vk.VkEvent();
  check(vk.vkCreateEvent(device, new vk.VkEventCreateInfo(), null, event));
  return [event];
});
const commandPool = new vk.VkCommandPool();
check(
  vk.vkCreateCommandPool(
    device,
    new vk.VkCommandPoolCreateInfo({ flags: vk.VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT }),
    null,
    commandPool,
  ),
);
const cmd = new vk.VkCommandBuffer();
check(
  vk.vkAllocateCommandBuffers(
    device,
    new vk.VkCommandBufferAllocateInfo({ commandPool, commandBufferCount: 1 }),
    [cmd],
  ),
);

const beginInfo = new vk.VkCommandBufferBeginInfo();
const barriers = [
  new vk.VkBufferMemoryBarrier({
    srcAccessMask: vk.VK_ACCESS_TRANSFER_WRITE_BIT,
    dstAccessMask: vk.VK_ACCESS_TRANSFER_READ_BIT,
    buffer: src,
    size: 256,
  }),
];
const regions = [new vk.VkBufferCopy({ size: 256 })];
const transfer = vk.VK_PIPELINE_STAGE_TRANSFER_BIT;

await serve(() =>
  timed(() => {
    check(vk.vkBeginCommandBuffer(cmd, beginInfo));
    for (let i = 0; i < rounds; i++) {
      barriers[0].offset = regions[0].srcOffset = regions[0].dstOffset = i * 256;
      vk.vkCmdFillBuffer(cmd, src, i * 256, 256, i);
      vk.vkCmdSetEvent(cmd, events[i][0], transfer);
      vk.vkCmdWaitEvents(cmd, 1, events[i], transfer, transfer, 0, null, 1, barriers, 0, null);
      vk.vkCmdCopyBuffer(cmd, src, dst, 1, regions);
      vk.vkCmdResetEvent(cmd, events[i][0], transfer);
    }
    check(vk.vkEndCommandBuffer(cmd));
  }),
);
