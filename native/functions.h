#pragma once

#include <vulkan/vulkan_core.h>

#include "generated/ops.h"

namespace ve {

// clang-format off
#define VE_INSTANCE_FUNCTIONS(X) \
  X(DestroyInstance) X(EnumeratePhysicalDevices) X(EnumerateDeviceExtensionProperties) \
  X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceProperties2) X(GetPhysicalDeviceFeatures2) \
  X(GetPhysicalDeviceMemoryProperties) X(GetPhysicalDeviceQueueFamilyProperties2) \
  X(GetPhysicalDeviceFormatProperties) X(GetPhysicalDeviceImageFormatProperties) \
  X(GetPhysicalDeviceFormatProperties2) X(CreateDevice) X(GetDeviceProcAddr)

// Null unless VK_EXT_debug_utils is enabled.
#define VE_DEBUG_FUNCTIONS(X) \
  X(CreateDebugUtilsMessengerEXT) X(DestroyDebugUtilsMessengerEXT) X(SetDebugUtilsObjectNameEXT) \
  X(CmdBeginDebugUtilsLabelEXT) X(CmdEndDebugUtilsLabelEXT) X(CmdInsertDebugUtilsLabelEXT)

#define VE_DEVICE_FUNCTIONS(X) \
  X(DestroyDevice) X(DeviceWaitIdle) X(GetDeviceQueue) X(QueueSubmit) \
  X(CreateFence) X(DestroyFence) X(ResetFences) X(GetFenceStatus) X(WaitForFences) \
  X(AllocateMemory) X(FreeMemory) X(MapMemory) \
  X(FlushMappedMemoryRanges) X(InvalidateMappedMemoryRanges) \
  X(CreateBuffer) X(DestroyBuffer) X(GetBufferMemoryRequirements2) X(BindBufferMemory) \
  X(CreateImage) X(DestroyImage) X(GetImageMemoryRequirements2) X(BindImageMemory) \
  X(CreateImageView) X(DestroyImageView) X(CreateSampler) X(DestroySampler) \
  X(CreateEvent) X(DestroyEvent) X(SetEvent) X(ResetEvent) X(GetEventStatus) \
  X(CreateSemaphore) X(DestroySemaphore) \
  X(CreateQueryPool) X(DestroyQueryPool) X(GetQueryPoolResults) \
  X(CreateShaderModule) X(DestroyShaderModule) \
  X(CreateDescriptorSetLayout) X(DestroyDescriptorSetLayout) X(GetDescriptorSetLayoutSupport) \
  X(CreatePipelineLayout) X(DestroyPipelineLayout) \
  X(CreatePipelineCache) X(DestroyPipelineCache) X(GetPipelineCacheData) \
  X(CreateComputePipelines) X(CreateGraphicsPipelines) X(DestroyPipeline) \
  X(CreateDescriptorPool) X(DestroyDescriptorPool) X(AllocateDescriptorSets) \
  X(UpdateDescriptorSets) X(CreateBufferView) X(DestroyBufferView) \
  X(CreateRenderPass) X(DestroyRenderPass) X(CreateFramebuffer) X(DestroyFramebuffer) \
  X(CreateCommandPool) X(DestroyCommandPool) X(AllocateCommandBuffers) X(FreeCommandBuffers) \
  X(BeginCommandBuffer) X(EndCommandBuffer) X(ResetCommandBuffer) \
  X(CmdWaitEvents) X(CmdPipelineBarrier) X(CmdBeginRenderPass) X(CmdBindVertexBuffers) \
  X(CmdSetBlendConstants)

// Core after 1.1, or else under their KHR names; null where the device has neither.
#define VE_PROMOTED_FUNCTIONS(X) \
  X(SignalSemaphore) X(WaitSemaphores) X(GetSemaphoreCounterValue) \
  X(QueueSubmit2) X(GetBufferDeviceAddress) \
  X(CmdSetEvent2) X(CmdWaitEvents2) X(CmdPipelineBarrier2) X(CmdBeginRendering)

// Each is looked up under both names, and checked where it is called.
#define VE_OPTIONAL_FUNCTIONS(X) VE_PROMOTED_FUNCTIONS(X) VE_OP_FUNCTIONS(X)
// clang-format on

#define VE_DECLARE(name) PFN_vk##name name = nullptr;

struct InstanceFunctions {
  VE_INSTANCE_FUNCTIONS(VE_DECLARE)
  VE_DEBUG_FUNCTIONS(VE_DECLARE)
};

struct DeviceFunctions {
  VE_DEVICE_FUNCTIONS(VE_DECLARE)
  VE_OPTIONAL_FUNCTIONS(VE_DECLARE)
  VE_DEBUG_FUNCTIONS(VE_DECLARE)
};

#undef VE_DECLARE

// A zeroed Vulkan structure with its sType.
template <typename T>
T structure(VkStructureType type) {
  T value{};
  value.sType = type;
  return value;
}

}  // namespace ve
