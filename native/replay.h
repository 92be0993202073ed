#pragma once

#include <vector>

#include "functions.h"
#include "objects.h"

namespace ve {

// Turns a stream laid out as in lib/tape/ops.ts into vkCmd* calls, starting at the word `from`. A
// malformed stream throws Failure; it never makes us or the driver read outside the stream.
void replay(const DeviceFunctions& vk, VkCommandBuffer commandBuffer, const uint32_t* words,
            size_t length, const std::vector<Object>& slots, size_t from = 0);

}  // namespace ve
