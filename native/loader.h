#pragma once

#include <vulkan/vulkan_core.h>

#include <string>

namespace ve {

// Opens a Vulkan loader or driver for good: drivers leave threads and exit handlers behind.
PFN_vkGetInstanceProcAddr openVulkanLibrary(const std::string& path);

}  // namespace ve
