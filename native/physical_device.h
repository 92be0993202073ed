#pragma once

#include <vector>

#include "instance.h"

namespace ve {

// The FeatureStructs of binding.d.ts as a pNext chain.
class FeatureChain {
 public:
  explicit FeatureChain(Arg structs);
  VkPhysicalDeviceFeatures2* head();
  void copyBack();

 private:
  static constexpr size_t kMaxValues = 64;
  struct Link {
    VkStructureType sType;
    void* pNext;
    VkBool32 values[kMaxValues];
  };
  std::vector<Span<uint32_t>> sources_;
  std::vector<Link> links_;
};

Napi::Array describeCooperativeMatrices(Napi::Env env, const Instance& instance,
                                        VkPhysicalDevice device, bool isFlexible);

Napi::Object describePhysicalDevice(Napi::Env env, const Instance& instance,
                                    VkPhysicalDevice device);

}  // namespace ve
