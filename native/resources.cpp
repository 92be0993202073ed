#include "device.h"

namespace ve {
namespace {

template <typename Query, typename Info>
Napi::Object unbound(const Device& device, Napi::Env env, Id id, Query query, const Info& info) {
  auto dedicated =
      structure<VkMemoryDedicatedRequirements>(VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS);
  VkMemoryRequirements2 needs{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &dedicated, {}};
  query(device.handle, &info, &needs);
  return numberFields(env, {{"id", id},
                            {"size", needs.memoryRequirements.size},
                            {"alignment", needs.memoryRequirements.alignment},
                            {"memoryTypeBits", needs.memoryRequirements.memoryTypeBits},
                            {"prefersDedicated", dedicated.prefersDedicatedAllocation},
                            {"requiresDedicated", dedicated.requiresDedicatedAllocation}});
}

template <typename Info>
void shareAmong(Info& info, const std::vector<uint32_t>& families) {
  info.sharingMode = families.empty() ? VK_SHARING_MODE_EXCLUSIVE : VK_SHARING_MODE_CONCURRENT;
  info.queueFamilyIndexCount = countOf(families);
  info.pQueueFamilyIndices = families.data();
}

Napi::Object createBuffer(Device& device, const Call& call) {
  const auto families = call[2].numbers<uint32_t>();
  auto info = structure<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
  info.size = call[0].size();
  info.usage = call[1].u32();
  shareAmong(info, families);
  VkBuffer buffer = device.make(device.vk.CreateBuffer, info, "vkCreateBuffer");
  return unbound(device, call.env(), device.adopt(VK_OBJECT_TYPE_BUFFER, buffer),
                 device.vk.GetBufferMemoryRequirements2,
                 VkBufferMemoryRequirementsInfo2{
                     VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, nullptr, buffer});
}

Napi::Object createImage(Device& device, const Call& call) {
  const Arg from = call[0];
  const Arg extent = from["extent"];
  const auto families = from["queueFamilyIndices"].numbers<uint32_t>();
  auto info = structure<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
  info.flags = from["flags"].u32();
  info.imageType = from["imageType"].as<VkImageType>();
  info.format = from["format"].as<VkFormat>();
  info.extent = {extent["width"].u32(), extent["height"].u32(), extent["depth"].u32()};
  info.mipLevels = from["mipLevels"].u32();
  info.arrayLayers = from["arrayLayers"].u32();
  info.samples = from["samples"].as<VkSampleCountFlagBits>();
  info.tiling = VK_IMAGE_TILING_OPTIMAL;
  info.usage = from["usage"].u32();
  shareAmong(info, families);
  VkImage image = device.make(device.vk.CreateImage, info, "vkCreateImage");
  return unbound(device, call.env(), device.adopt(VK_OBJECT_TYPE_IMAGE, image),
                 device.vk.GetImageMemoryRequirements2,
                 VkImageMemoryRequirementsInfo2{VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                                nullptr, image});
}

Id createImageView(Device& device, const Call& call) {
  const Arg from = call[0];
  auto info = structure<VkImageViewCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO);
  info.image = device.get<VkImage>(from["image"].i32(), VK_OBJECT_TYPE_IMAGE);
  info.viewType = from["viewType"].as<VkImageViewType>();
  info.format = from["format"].as<VkFormat>();
  auto usage =
      structure<VkImageViewUsageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO);
  if (const Arg reading = from["reading"]; reading.isGiven()) {
    const auto swizzles = reading["components"].numbers<VkComponentSwizzle>();
    require(swizzles.size() == 4, "expected four swizzles");
    info.components = {swizzles[0], swizzles[1], swizzles[2], swizzles[3]};
    usage.usage = reading["usage"].u32();
    info.pNext = usage.usage != 0 ? &usage : nullptr;
  }
  info.subresourceRange = {from["aspectMask"].u32(), from["baseMipLevel"].u32(),
                           from["levelCount"].u32(), from["baseArrayLayer"].u32(),
                           from["layerCount"].u32()};
  return device.adopt(VK_OBJECT_TYPE_IMAGE_VIEW,
                      device.make(device.vk.CreateImageView, info, "vkCreateImageView"));
}

Id createSampler(Device& device, const Call& call) {
  const Arg from = call[0];
  auto info = structure<VkSamplerCreateInfo>(VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO);
  info.magFilter = from["magFilter"].as<VkFilter>();
  info.minFilter = from["minFilter"].as<VkFilter>();
  info.mipmapMode = from["mipmapMode"].as<VkSamplerMipmapMode>();
  info.addressModeU = from["addressModeU"].as<VkSamplerAddressMode>();
  info.addressModeV = from["addressModeV"].as<VkSamplerAddressMode>();
  info.addressModeW = from["addressModeW"].as<VkSamplerAddressMode>();
  info.mipLodBias = from["mipLodBias"].f32();
  info.anisotropyEnable = from["anisotropyEnable"].bool32();
  info.maxAnisotropy = from["maxAnisotropy"].f32();
  info.compareEnable = from["compareEnable"].bool32();
  info.compareOp = from["compareOp"].as<VkCompareOp>();
  info.minLod = from["minLod"].f32();
  info.maxLod = from["maxLod"].f32();
  info.borderColor = from["borderColor"].as<VkBorderColor>();
  return device.adopt(VK_OBJECT_TYPE_SAMPLER,
                      device.make(device.vk.CreateSampler, info, "vkCreateSampler"));
}

Napi::Object formatProperties(Device& device, const Call& call) {
  VkFormatProperties properties{};
  device.instance->vk.GetPhysicalDeviceFormatProperties(device.physicalDevice,
                                                        call[0].as<VkFormat>(), &properties);
  return numberFields(call.env(), {{"optimalTilingFeatures", properties.optimalTilingFeatures},
                                   {"bufferFeatures", properties.bufferFeatures}});
}

Napi::Value imageFormatProperties(Device& device, const Call& call) {
  VkImageFormatProperties properties{};
  const VkResult result = device.instance->vk.GetPhysicalDeviceImageFormatProperties(
      device.physicalDevice, call[0].as<VkFormat>(), call[1].as<VkImageType>(),
      VK_IMAGE_TILING_OPTIMAL, call[2].u32(), call[3].u32(), &properties);
  if (result == VK_ERROR_FORMAT_NOT_SUPPORTED) return call.env().Null();
  check(result, "vkGetPhysicalDeviceImageFormatProperties");
  Napi::Object object = numberFields(call.env(), {{"maxMipLevels", properties.maxMipLevels},
                                                  {"maxArrayLayers", properties.maxArrayLayers},
                                                  {"sampleCounts", properties.sampleCounts},
                                                  {"maxResourceSize", properties.maxResourceSize}});
  object.Set("maxExtent", toJs(call.env(), properties.maxExtent));
  return object;
}

}  // namespace

void addResourceMethods(const DeviceMethods& methods) {
  methods.add("createBuffer", createBuffer);
  methods.add("createImage", createImage);
  methods.add("createImageView", createImageView);
  methods.add("createSampler", createSampler);
  methods.add("formatProperties", formatProperties);
  methods.add("imageFormatProperties", imageFormatProperties);
}

}  // namespace ve
