// Feeds damaged command streams to the decoder. Usage: replay_fuzz <seed> <runs> < streams
// The input is real streams: slot count, slot types, word count, words; all 32 bits.
#include <cstdio>
#include <random>
#include <string>
#include <type_traits>

#include "replay.h"

namespace {

using Words = std::vector<uint32_t>;

struct Sample {
  std::vector<ve::Object> slots;
  Words words;
};

// Reads what a driver would, so that the sanitizers see a bad pointer or count.
template <typename T>
void touch(const T* items, size_t count) {
  const auto* bytes = reinterpret_cast<const volatile char*>(items);
  const auto* end = reinterpret_cast<const volatile char*>(items + count);
  while (bytes != end) {
    [[maybe_unused]] const char byte = *bytes++;
  }
}

template <typename T>
void follow(const T& /*item*/) {}

void follow(const VkDependencyInfo& info) {
  touch(info.pMemoryBarriers, info.memoryBarrierCount);
  touch(info.pBufferMemoryBarriers, info.bufferMemoryBarrierCount);
  touch(info.pImageMemoryBarriers, info.imageMemoryBarrierCount);
}

void follow(const VkRenderingInfo& info) {
  touch(info.pColorAttachments, info.colorAttachmentCount);
}
void follow(const VkRenderPassBeginInfo& info) { touch(info.pClearValues, info.clearValueCount); }

// In every vkCmd* that we call, an array follows its count; a pointer after anything else is to
// one.
class Arguments {
 public:
  template <typename T>
  void take(T /*value*/) {
    count_ = 1;
  }
  void take(uint32_t value) { count_ = value; }
  void take(VkDeviceSize value) { count_ = value; }
  void take(const void* bytes) { touch(static_cast<const char*>(bytes), count_); }

  template <typename T>
  void take(const T* items) {
    touch(items, count_);
    for (size_t i = 0; i < count_; i++) follow(items[i]);
  }

 private:
  size_t count_ = 1;
};

template <typename Result, typename... Args>
void install(Result (*&function)(Args...)) {
  function = [](Args... args) -> Result {
    if constexpr (std::is_void_v<Result>) {
      Arguments arguments;
      (arguments.take(args), ...);
    } else {
      std::abort();
    }
  };
}

bool readWords(Words& words) {
  uint32_t count = 0;
  if (fread(&count, sizeof(count), 1, stdin) != 1) return false;
  words.resize(count);
  return count == 0 || fread(words.data(), sizeof(uint32_t), count, stdin) == count;
}

void damage(Words& words, std::mt19937& random) {
  for (auto edits = 1 + random() % 4; edits > 0 && !words.empty(); edits--) {
    uint32_t& word = words[random() % words.size()];
    const auto small = static_cast<uint32_t>(random() % 70);
    const Words choices{small,
                        0 - small,
                        word + 1,
                        word ^ (1U << small % 32),
                        word + (small << 12),
                        (word & ~63U) | small,
                        static_cast<uint32_t>(random())};
    word = choices[random() % choices.size()];
    if (small < 4) words.resize(random() % words.size());
  }
}

}  // namespace

int main(int /*argc*/, char** argv) {
  ve::DeviceFunctions vk;
#define FUZZ_INSTALL(name) \
  if constexpr (std::string_view(#name).substr(0, 3) == "Cmd") install(vk.name);
  VE_DEVICE_FUNCTIONS(FUZZ_INSTALL)
  VE_OPTIONAL_FUNCTIONS(FUZZ_INSTALL)
  VE_DEBUG_FUNCTIONS(FUZZ_INSTALL)

  std::vector<Sample> samples;
  for (Words types, words; readWords(types) && readWords(words);) {
    Sample& sample = samples.emplace_back(Sample{{}, words});
    for (const uint32_t type : types)
      sample.slots.push_back({static_cast<VkObjectType>(type), &vk});
    ve::replay(vk, nullptr, words.data(), words.size(), sample.slots);
  }
  std::mt19937 random(std::stoul(argv[1]));
  size_t refused = 0;
  const size_t runs = std::stoul(argv[2]);
  for (size_t run = 0; run < runs; run++) {
    const Sample& sample = samples[run % samples.size()];
    Words damaged = sample.words;
    damage(damaged, random);
    // A copy has no spare capacity, so reading past its end is noticed.
    const Words exact = damaged;
    try {
      ve::replay(vk, nullptr, exact.data(), exact.size(), sample.slots);
    } catch (const ve::Failure&) {
      refused++;
    }
  }
  printf("%zu\n", refused);
}
