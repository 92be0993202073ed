#include "command_buffer.h"
#include "descriptor_writes.h"
#include "device.h"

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
                      std::make_shared<CommandBuffer>(info.commandPool, commandBuffer));
}

CommandBuffer& commandBufferOf(const Device& device, Arg id) {
  return *device.detailsOf<CommandBuffer>(id.i32(), VK_OBJECT_TYPE_COMMAND_BUFFER);
}

void record(Device& device, const Call& call) {
  CommandBuffer& commandBuffer = commandBufferOf(device, call[0]);
  device.replayThread.rest();
  commandBuffer.replay(device, commandBuffer.readPart(device, call));
  commandBuffer.throwFailure(device.vk);
  if (call[6].flag()) commandBuffer.end(device.vk);
}

void recordAhead(Device& device, const Call& call) {
  CommandBuffer& commandBuffer = commandBufferOf(device, call[0]);
  if (!call[1].isNull()) device.replayThread.finish();
  Part part = commandBuffer.readPart(device, call);
  part.descriptorWrites = descriptorWritesIn(call[6], call[7]);
  if (commandBuffer.wouldMoveCopy(part)) device.replayThread.finish();
  part.words = commandBuffer.copyWords(part);
  device.replayThread.post(part);
}

}  // namespace

void addCommandBufferMethods(const DeviceMethods& methods) {
  methods.add("allocateCommandBuffer", allocateCommandBuffer);
  methods.add("record", record);
  methods.addBesideReplay("recordAhead", recordAhead);
  methods.addBesideReplay(
      "hasRoomAhead", [](Device& device, const Call&) { return device.replayThread.hasRoom(); });
  methods.add("resetCommandBuffer", [](Device& device, const Call& call) {
    commandBufferOf(device, call[0]).reset(device.vk);
  });
}

}  // namespace ve
