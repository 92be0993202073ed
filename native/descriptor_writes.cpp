#include "descriptor_writes.h"

#include <algorithm>

#include "device.h"

namespace ve {
namespace {

// Six numbers, as lib/driver/descriptor-writes.ts lays them out.
struct Write {
  static constexpr size_t kLength = 6;

  explicit Write(const double* numbers)
      : set(static_cast<Id>(whole(numbers[0]))),
        binding(whole(numbers[1]) & 0xffff),
        type(static_cast<VkDescriptorType>(whole(numbers[1]) >> 16 & 0xf)),
        element(static_cast<uint32_t>(whole(numbers[2]))),
        object(static_cast<Id>(whole(numbers[3]))),
        a(whole(numbers[4])),
        b(whole(numbers[5])) {}

  static int64_t whole(double number) {
    require(number >= 0 && number < 0x1p53, "a descriptor write has a number out of range");
    return static_cast<int64_t>(number);
  }

  Id set;
  uint32_t binding;
  VkDescriptorType type;
  uint32_t element;
  Id object;
  uint64_t a;
  uint64_t b;
};

union Descriptor {
  VkDescriptorBufferInfo buffer;
  VkDescriptorImageInfo image;
  VkBufferView texels;
};

Descriptor descriptorOf(const Device& device, const Write& write) {
  Descriptor descriptor{};
  if (write.type >= VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER &&
      write.type <= VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC) {
    descriptor.buffer = {device.get<VkBuffer>(write.object, VK_OBJECT_TYPE_BUFFER), write.a,
                         write.b};
  } else if (write.type == VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER ||
             write.type == VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER) {
    descriptor.texels = device.get<VkBufferView>(write.object, VK_OBJECT_TYPE_BUFFER_VIEW);
  } else {
    descriptor.image = {
        device.getOrNull<VkSampler>(static_cast<Id>(write.b), VK_OBJECT_TYPE_SAMPLER),
        device.getOrNull<VkImageView>(write.object, VK_OBJECT_TYPE_IMAGE_VIEW),
        static_cast<VkImageLayout>(write.a & INT32_MAX)};
  }
  return descriptor;
}

}  // namespace

Span<const double> descriptorWritesIn(Arg numbers, Arg length) {
  const auto all = numbers.span<double>(napi_float64_array);
  return {all.data, std::min<size_t>(all.size, length.u32())};
}

void writeDescriptors(const Device& device, Span<const double> numbers) {
  constexpr size_t kBatchSize = 128;
  const size_t total = numbers.size / Write::kLength;
  Descriptor descriptors[kBatchSize];
  VkWriteDescriptorSet writes[kBatchSize];
  for (size_t next = 0; next < total;) {
    uint32_t count = 0;
    for (; count < kBatchSize && next < total; count++, next++) {
      const Write write(numbers.data + next * Write::kLength);
      const Descriptor& descriptor = descriptors[count] = descriptorOf(device, write);
      writes[count] = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                       nullptr,
                       device.get<VkDescriptorSet>(write.set, VK_OBJECT_TYPE_DESCRIPTOR_SET),
                       write.binding,
                       write.element,
                       1,
                       write.type,
                       &descriptor.image,
                       &descriptor.buffer,
                       &descriptor.texels};
    }
    device.vk.UpdateDescriptorSets(device.handle, count, writes, 0, nullptr);
  }
}

}  // namespace ve
