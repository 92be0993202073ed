#include <algorithm>

#include "device.h"

namespace ve {
namespace {

constexpr uint32_t kFirstPoolSize = 4;
constexpr uint32_t kLargestPoolSize = 256;

// A set layout with pools of its own. Its sets are all alike, so pools never fragment and a
// destroyed set can simply be written again.
class SetLayout {
 public:
  SetLayout(const Device& device, const std::vector<VkDescriptorSetLayoutBinding>& bindings)
      : device_(device), bindings_(bindings) {
    auto info = structure<VkDescriptorSetLayoutCreateInfo>(
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO);
    info.bindingCount = countOf(bindings);
    info.pBindings = bindings.data();
    handle_ = device.make(device.vk.CreateDescriptorSetLayout, info, "vkCreateDescriptorSetLayout");
  }

  ~SetLayout() {
    for (VkDescriptorPool pool : pools_) {
      device_.vk.DestroyDescriptorPool(device_.handle, pool, nullptr);
    }
    device_.vk.DestroyDescriptorSetLayout(device_.handle, handle_, nullptr);
  }

  SetLayout(const SetLayout&) = delete;
  SetLayout& operator=(const SetLayout&) = delete;

  [[nodiscard]] VkDescriptorSetLayout handle() const { return handle_; }
  void giveBack(VkDescriptorSet set) { spare_.push_back(set); }

  VkDescriptorSet take() {
    if (spare_.empty()) addPool();
    VkDescriptorSet set = spare_.back();
    spare_.pop_back();
    return set;
  }

 private:
  void addPool() {
    std::vector<VkDescriptorPoolSize> sizes;
    sizes.reserve(bindings_.size());
    for (const auto& binding : bindings_) {
      sizes.push_back({binding.descriptorType, binding.descriptorCount * poolSize_});
    }
    auto info =
        structure<VkDescriptorPoolCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO);
    info.maxSets = poolSize_;
    info.poolSizeCount = countOf(sizes);
    info.pPoolSizes = sizes.data();
    pools_.push_back(device_.make(device_.vk.CreateDescriptorPool, info, "vkCreateDescriptorPool"));

    const std::vector layouts(poolSize_, handle_);
    std::vector<VkDescriptorSet> sets(poolSize_);
    auto allocate =
        structure<VkDescriptorSetAllocateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO);
    allocate.descriptorPool = pools_.back();
    allocate.descriptorSetCount = poolSize_;
    allocate.pSetLayouts = layouts.data();
    check(device_.vk.AllocateDescriptorSets(device_.handle, &allocate, sets.data()),
          "vkAllocateDescriptorSets");
    spare_ = std::move(sets);
    poolSize_ = std::min(poolSize_ * 2, kLargestPoolSize);
  }

  const Device& device_;
  std::vector<VkDescriptorSetLayoutBinding> bindings_;
  VkDescriptorSetLayout handle_;
  std::vector<VkDescriptorPool> pools_;
  std::vector<VkDescriptorSet> spare_;
  uint32_t poolSize_ = kFirstPoolSize;
};

using SetLayouts = std::vector<std::shared_ptr<SetLayout>>;

VkDescriptorSetLayoutBinding readBinding(Arg from) {
  return {from["binding"].u32(), from["descriptorType"].as<VkDescriptorType>(),
          from["descriptorCount"].u32(), from["stageFlags"].u32(), nullptr};
}

Id createPipelineLayout(Device& device, const Call& call) {
  SetLayouts sets = call[0]["sets"].map(
      [&](Arg set) { return std::make_shared<SetLayout>(device, set.map(readBinding)); });
  std::vector<VkDescriptorSetLayout> handles;
  for (const auto& set : sets) handles.push_back(set->handle());
  const VkPushConstantRange range{call[0]["pushConstantStages"].u32(), 0,
                                  call[0]["pushConstantSize"].u32()};
  auto info = structure<VkPipelineLayoutCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO);
  info.setLayoutCount = countOf(handles);
  info.pSetLayouts = handles.data();
  info.pushConstantRangeCount = range.size > 0 ? 1 : 0;
  info.pPushConstantRanges = &range;
  VkPipelineLayout layout =
      device.make(device.vk.CreatePipelineLayout, info, "vkCreatePipelineLayout");
  const std::shared_ptr<SetLayouts> details(
      new SetLayouts(std::move(sets)), [&device, layout](SetLayouts* owned) {
        device.vk.DestroyPipelineLayout(device.handle, layout, nullptr);
        delete owned;
      });
  return device.adopt(VK_OBJECT_TYPE_PIPELINE_LAYOUT, layout, details);
}

struct Descriptor {
  VkWriteDescriptorSet write;
  VkDescriptorBufferInfo buffer;
  VkDescriptorImageInfo image;
};

Descriptor readDescriptor(const Device& device, Arg from) {
  auto write = structure<VkWriteDescriptorSet>(VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET);
  write.dstBinding = from["binding"].u32();
  write.dstArrayElement = from["arrayElement"].u32();
  write.descriptorCount = 1;
  write.descriptorType = from["descriptorType"].as<VkDescriptorType>();
  return {write,
          {device.getOrNull<VkBuffer>(from["buffer"].i32(), VK_OBJECT_TYPE_BUFFER),
           from["offset"].size(), from["range"].size()},
          {device.getOrNull<VkSampler>(from["sampler"].i32(), VK_OBJECT_TYPE_SAMPLER),
           device.getOrNull<VkImageView>(from["imageView"].i32(), VK_OBJECT_TYPE_IMAGE_VIEW),
           from["imageLayout"].as<VkImageLayout>()}};
}

Id createDescriptorSet(Device& device, const Call& call) {
  const auto layouts = device.detailsOf<SetLayouts>(call[0].i32(), VK_OBJECT_TYPE_PIPELINE_LAYOUT);
  require(call[1].u32() < layouts->size(), "no such descriptor set");
  const std::shared_ptr<SetLayout> layout = (*layouts)[call[1].u32()];
  auto descriptors = call[2].map([&](Arg each) { return readDescriptor(device, each); });

  VkDescriptorSet set = layout->take();
  const std::shared_ptr<void> loan(set, [layout, set](void*) { layout->giveBack(set); });
  std::vector<VkWriteDescriptorSet> writes;
  for (Descriptor& descriptor : descriptors) {
    descriptor.write.dstSet = set;
    descriptor.write.pBufferInfo = &descriptor.buffer;
    descriptor.write.pImageInfo = &descriptor.image;
    writes.push_back(descriptor.write);
  }
  device.vk.UpdateDescriptorSets(device.handle, countOf(writes), writes.data(), 0, nullptr);
  return device.adopt(VK_OBJECT_TYPE_DESCRIPTOR_SET, set, loan);
}

}  // namespace

void addDescriptorMethods(const DeviceMethods& methods) {
  methods.add("createPipelineLayout", createPipelineLayout);
  methods.add("createDescriptorSet", createDescriptorSet);
}

}  // namespace ve
