#pragma once

#include "js.h"

namespace ve {

Span<const double> descriptorWritesIn(Arg numbers, Arg length);
// Calls no JavaScript, so the replay thread may do it.
void writeDescriptors(const Device& device, Span<const double> numbers);

}  // namespace ve
