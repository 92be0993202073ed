#pragma once

#include <cstdint>

#include "js.h"
#include "objects.h"

namespace ve {

class CommandBuffer;

// What a recording has gained since its last part.
struct Part {
  CommandBuffer* commandBuffer;
  // From the start of the recording, since a command may point back.
  Span<const uint32_t> words;
  Span<const Id> newIds;
  // They come before the commands.
  Span<const double> descriptorWrites;
};

}  // namespace ve
