#include <algorithm>
#include <cstring>

#include "device.h"

namespace ve {
namespace {

// Bytes of a mapped allocation, known to lie inside it.
class MappedRange {
 public:
  MappedRange(const Device& device, const Call& call, uint64_t size)
      : device_(device),
        memory_(*device.detailsOf<Memory>(call[0].i32(), VK_OBJECT_TYPE_DEVICE_MEMORY)),
        offset_(call[1].size()),
        size_(size) {
    require(memory_.mapped != nullptr && offset_ <= memory_.size && size_ <= memory_.size - offset_,
            "a range lies outside mapped memory");
  }

  [[nodiscard]] uint8_t* data() const { return memory_.mapped + offset_; }
  void flush() const { apply(device_.vk.FlushMappedMemoryRanges, "vkFlushMappedMemoryRanges"); }
  void invalidate() const {
    apply(device_.vk.InvalidateMappedMemoryRanges, "vkInvalidateMappedMemoryRanges");
  }

 private:
  void apply(PFN_vkFlushMappedMemoryRanges operation, const char* function) const {
    const uint64_t atom = memory_.atomSize;
    if (atom == 0 || size_ == 0) return;
    auto range = structure<VkMappedMemoryRange>(VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE);
    range.memory = memory_.handle;
    range.offset = offset_ / atom * atom;
    range.size = std::min((offset_ + size_ + atom - 1) / atom * atom, memory_.size) - range.offset;
    check(operation(device_.handle, 1, &range), function);
  }

  const Device& device_;
  const Memory& memory_;
  uint64_t offset_;
  uint64_t size_;
};

Id allocateMemory(Device& device, const Call& call) {
  VkPhysicalDeviceMemoryProperties types{};
  device.instance->vk.GetPhysicalDeviceMemoryProperties(device.physicalDevice, &types);
  auto info = structure<VkMemoryAllocateInfo>(VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO);
  info.allocationSize = call[0].size();
  info.memoryTypeIndex = call[1].u32();
  require(info.memoryTypeIndex < types.memoryTypeCount, "no such memory type");
  const VkMemoryPropertyFlags flags = types.memoryTypes[info.memoryTypeIndex].propertyFlags;
  auto dedicated =
      structure<VkMemoryDedicatedAllocateInfo>(VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO);
  if (const Id id = call[2].i32(); id != 0) {
    const Object& object = device.objects.at(id);
    if (object.type == VK_OBJECT_TYPE_IMAGE)
      dedicated.image = object.as<VkImage>(object.type);
    else
      dedicated.buffer = object.as<VkBuffer>(VK_OBJECT_TYPE_BUFFER);
    info.pNext = &dedicated;
  }
  const VkMemoryAllocateFlagsInfo addressable{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                              info.pNext, VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT, 0};
  if (call[3].flag()) info.pNext = &addressable;

  auto memory = std::make_shared<Memory>(device.lifeline);
  memory->size = info.allocationSize;
  memory->handle = device.make(device.vk.AllocateMemory, info, "vkAllocateMemory");
  if ((flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0) {
    void* mapped = nullptr;
    check(device.vk.MapMemory(device.handle, memory->handle, 0, VK_WHOLE_SIZE, 0, &mapped),
          "vkMapMemory");
    memory->mapped = static_cast<uint8_t*>(mapped);
  }
  if ((flags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) == 0) {
    VkPhysicalDeviceProperties properties{};
    device.instance->vk.GetPhysicalDeviceProperties(device.physicalDevice, &properties);
    memory->atomSize = properties.limits.nonCoherentAtomSize;
  }
  return device.adopt(VK_OBJECT_TYPE_DEVICE_MEMORY, memory->handle, memory);
}

void bindMemory(Device& device, const Call& call) {
  const ObjectTable::Entry& object = device.objects.at(call[0].i32());
  auto* memory = device.get<VkDeviceMemory>(call[1].i32(), VK_OBJECT_TYPE_DEVICE_MEMORY);
  if (object.type == VK_OBJECT_TYPE_IMAGE) {
    check(device.vk.BindImageMemory(device.handle, object.as<VkImage>(VK_OBJECT_TYPE_IMAGE), memory,
                                    call[2].size()),
          "vkBindImageMemory");
  } else {
    check(device.vk.BindBufferMemory(device.handle, object.as<VkBuffer>(VK_OBJECT_TYPE_BUFFER),
                                     memory, call[2].size()),
          "vkBindBufferMemory");
  }
}

void writeMemory(Device& device, const Call& call) {
  const auto source = call[2].span<uint8_t>(napi_uint8_array);
  const MappedRange range(device, call, source.size);
  if (source.size == 0) return;
  // The flush writes whole atoms back, so their other bytes must be current.
  range.invalidate();
  memmove(range.data(), source.data, source.size);
  range.flush();
}

void readMemory(Device& device, const Call& call) {
  const auto target = call[2].span<uint8_t>(napi_uint8_array);
  const MappedRange range(device, call, target.size);
  if (target.size == 0) return;
  range.invalidate();
  memmove(target.data, range.data(), target.size);
}

Napi::Value mapMemory(Device& device, const Call& call) {
  const uint64_t size = call[2].size();
  const MappedRange range(device, call, size);
  using Held = std::shared_ptr<Mapping::Lease>;
  auto held = std::make_unique<Held>(std::make_shared<Mapping::Lease>(
      device.detailsOf<Memory>(call[0].i32(), VK_OBJECT_TYPE_DEVICE_MEMORY)));
  napi_value result = nullptr;
  const napi_status status = napi_create_external_arraybuffer(
      call.env(), range.data(), size,
      [](napi_env /*env*/, void* /*data*/, void* hint) { delete static_cast<Held*>(hint); },
      held.get(), &result);
  if (status == napi_no_external_buffers_allowed) return call.env().Null();
  // Node runs the finalizer when it fails in any other way.
  const Held* lease = held.release();
  if (status != napi_ok) throw Napi::Error::New(call.env());
  const Napi::ArrayBuffer mapping(call.env(), result);
  device.mappings.emplace(call[3].i32(), Mapping{Napi::Weak(mapping), *lease});
  return mapping;
}

}  // namespace

bool detachMappings(Device& device, Id buffer) {
  bool hasEscaped = false;
  while (auto entry = device.mappings.extract(buffer)) {
    const auto lease = entry.mapped().lease.lock();
    Napi::ArrayBuffer mapping = entry.mapped().arrayBuffer.Value();
    if (!mapping.IsEmpty() && !mapping.IsDetached()) {
      mapping.Detach();
      if (lease) lease->reset();
    } else if (lease) {
      hasEscaped = true;
    }
  }
  return hasEscaped;
}

void addMemoryMethods(const DeviceMethods& methods) {
  methods.add("allocateMemory", allocateMemory);
  methods.add("bindMemory", bindMemory);
  methods.add("writeMemory", writeMemory);
  methods.add("readMemory", readMemory);
  methods.add("mapMemory", mapMemory);
  methods.add("flushMemory", [](Device& device, const Call& call) {
    MappedRange(device, call, call[2].size()).flush();
  });
  methods.add("invalidateMemory", [](Device& device, const Call& call) {
    MappedRange(device, call, call[2].size()).invalidate();
  });
}

}  // namespace ve
