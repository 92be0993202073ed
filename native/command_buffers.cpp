#include "device.h"
#include "replay.h"

namespace ve {
namespace {

VkCommandPool poolFor(Device& device, uint32_t family) {
  auto found = device.commandPools.find(family);
  if (found != device.commandPools.end()) return found->second;
  auto info = structure<VkCommandPoolCreateInfo>(VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO);
  info.flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT;
  info.queueFamilyIndex = family;
  VkCommandPool pool = device.make(device.vk.CreateCommandPool, info, "vkCreateCommandPool");
  device.commandPools.emplace(family, pool);
  return pool;
}

Id allocateCommandBuffer(Device& device, const Call& call) {
  auto info =
      structure<VkCommandBufferAllocateInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO);
  info.commandPool = poolFor(device, call[0].u32());
  info.level = call[1].flag() ? VK_COMMAND_BUFFER_LEVEL_SECONDARY : VK_COMMAND_BUFFER_LEVEL_PRIMARY;
  info.commandBufferCount = 1;
  VkCommandBuffer commandBuffer = VK_NULL_HANDLE;
  check(device.vk.AllocateCommandBuffers(device.handle, &info, &commandBuffer),
        "vkAllocateCommandBuffers");
  return device.adopt(VK_OBJECT_TYPE_COMMAND_BUFFER, commandBuffer,
                      std::make_shared<VkCommandPool>(info.commandPool));
}

void begin(const Device& device, VkCommandBuffer commandBuffer, uint32_t flags, Arg from) {
  auto inheritance =
      structure<VkCommandBufferInheritanceInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO);
  auto rendering = structure<VkCommandBufferInheritanceRenderingInfo>(
      VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO);
  std::vector<VkFormat> colorFormats;
  if (!from.isNull()) {
    inheritance.renderPass =
        device.getOrNull<VkRenderPass>(from["renderPass"].i32(), VK_OBJECT_TYPE_RENDER_PASS);
    inheritance.subpass = from["subpass"].u32();
    inheritance.framebuffer =
        device.getOrNull<VkFramebuffer>(from["framebuffer"].i32(), VK_OBJECT_TYPE_FRAMEBUFFER);
    inheritance.pNext = inheritance.renderPass == VK_NULL_HANDLE ? &rendering : nullptr;
    colorFormats = from["colorAttachmentFormats"].numbers<VkFormat>();
    rendering.flags = from["renderingFlags"].u32();
    rendering.colorAttachmentCount = countOf(colorFormats);
    rendering.pColorAttachmentFormats = colorFormats.data();
    rendering.depthAttachmentFormat = from["depthAttachmentFormat"].as<VkFormat>();
    rendering.stencilAttachmentFormat = from["stencilAttachmentFormat"].as<VkFormat>();
    rendering.rasterizationSamples = from["rasterizationSamples"].as<VkSampleCountFlagBits>();
  }
  auto info = structure<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
  info.flags = flags;
  info.pInheritanceInfo = &inheritance;
  check(device.vk.BeginCommandBuffer(commandBuffer, &info), "vkBeginCommandBuffer");
}

void record(Device& device, const Call& call) {
  auto* commandBuffer = device.get<VkCommandBuffer>(call[0].i32(), VK_OBJECT_TYPE_COMMAND_BUFFER);
  const auto words = call[2].span<uint32_t>(napi_int32_array);
  const Arg part = call[7];
  const bool isWhole = part.isNull();
  const uint32_t from = isWhole ? 0 : part["from"].u32();
  const uint32_t length = isWhole ? call[3].u32() : part["to"].u32();
  const auto ids = call[4].span<Id>(napi_int32_array);
  std::vector<Object> slots;
  const uint32_t slotCount = call[5].u32();
  require(length <= words.size && slotCount <= ids.size, "a length exceeds its array");
  slots.reserve(slotCount);
  for (uint32_t slot = 0; slot < slotCount; slot++) {
    const Id id = ids.data[slot];
    slots.push_back(id == 0 ? Object{} : static_cast<const Object&>(device.objects.at(id)));
  }

  if (isWhole || part["isFirst"].flag()) begin(device, commandBuffer, call[1].u32(), call[6]);
  try {
    replay(device.vk, commandBuffer, words.data, length, slots, from);
  } catch (...) {
    device.vk.ResetCommandBuffer(commandBuffer, 0);
    throw;
  }
  if (!isWhole && !part["isLast"].flag()) return;
  const VkResult result = device.vk.EndCommandBuffer(commandBuffer);
  if (result < 0) device.vk.ResetCommandBuffer(commandBuffer, 0);
  check(result, "vkEndCommandBuffer");
}

}  // namespace

void addCommandBufferMethods(const DeviceMethods& methods) {
  methods.add("allocateCommandBuffer", allocateCommandBuffer);
  methods.add("record", record);
  methods.add("resetCommandBuffer", [](Device& device, const Call& call) {
    device.vk.ResetCommandBuffer(
        device.get<VkCommandBuffer>(call[0].i32(), VK_OBJECT_TYPE_COMMAND_BUFFER), 0);
  });
}

}  // namespace ve
