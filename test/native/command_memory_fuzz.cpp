// Allocates, resizes and frees at random. Prints how many blocks were misaligned or overwritten.
#include <cstdint>
#include <cstdio>
#include <random>
#include <vector>

#include "command_memory.h"

int main() {
  struct Block {
    char* bytes = nullptr;
    size_t size = 0;
    size_t alignment = 1;
    char fill = 0;
  };
  ve::CommandMemory memory;
  const VkAllocationCallbacks& vk = *memory.callbacks();
  std::mt19937 random(1);
  std::vector<Block> blocks(500);
  size_t faults = 0;
  for (int step = 0; step < 100000; step++) {
    Block& block = blocks[random() % blocks.size()];
    const size_t size = random() % 8 == 0 ? 0 : random() % (random() % 8 == 0 ? 9000 : 200);
    if (block.bytes == nullptr) block.alignment = size_t{1} << random() % 14;
    block.bytes = static_cast<char*>(vk.pfnReallocation(
        vk.pUserData, block.bytes, size, block.alignment, VK_SYSTEM_ALLOCATION_SCOPE_OBJECT));
    const size_t kept = std::min(size, block.size);
    if (reinterpret_cast<uintptr_t>(block.bytes) % block.alignment != 0 ||
        static_cast<size_t>(std::count(block.bytes, block.bytes + kept, block.fill)) != kept)
      faults++;
    block.size = size;
    block.fill = static_cast<char>(step);
    std::fill_n(block.bytes, size, block.fill);
  }
  for (const Block& block : blocks) vk.pfnFree(vk.pUserData, block.bytes);
  printf("%zu", faults);
}
