#pragma once

#include <vector>

#include "functions.h"
#include "objects.h"

namespace ve {

// Turns a stream laid out as in lib/rules/ops.ts into vkCmd* calls. A malformed stream throws
// Failure; it never makes us or the driver read outside the stream.
void replay(const DeviceFunctions& vk, VkCommandBuffer commandBuffer, const uint32_t* words,
            size_t length, const std::vector<Object>& slots);

}  // namespace ve
