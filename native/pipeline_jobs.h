#pragma once

#include <memory>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "objects.h"

namespace ve {

class Device;

// A pipeline's description, copied out of JavaScript so that any thread can compile it.
class PipelineJob {
 public:
  PipelineJob() = default;
  virtual ~PipelineJob() = default;
  PipelineJob(const PipelineJob&) = delete;
  PipelineJob& operator=(const PipelineJob&) = delete;

  // The first call of either decides. A later one waits for that, then does nothing.
  void run() noexcept;
  void cancel();

  // After either: gives the pipeline up, or throws why there is none.
  VkPipeline take();
  [[nodiscard]] bool hasPipeline() const { return pipeline_ != VK_NULL_HANDLE; }

  // The objects that must outlast the compiling.
  std::vector<Id> needs;

 protected:
  virtual VkPipeline compile() = 0;

 private:
  std::mutex mutex_;
  bool isSettled_ = false;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
  std::exception_ptr failure_;
};

// A device's pipeline cache and unfinished jobs. Only the JavaScript thread uses it.
class PipelineCompiler {
 public:
  explicit PipelineCompiler(Device& device) : device_(device) {}

  // Made empty, unless `loadCache` came first.
  VkPipelineCache cache();
  void loadCache(const uint8_t* data, size_t size);

  uint32_t add(std::shared_ptr<PipelineJob> job);
  [[nodiscard]] std::shared_ptr<PipelineJob> at(uint32_t number) const;
  // Compiles here and now if no other thread has begun to.
  Id finish(uint32_t number);

  void finishJobsThatNeed(Id id);
  // Waits for the jobs that have begun, and drops the others.
  void cancelJobs();
  void destroy();

 private:
  Device& device_;
  VkPipelineCache cache_ = VK_NULL_HANDLE;
  std::unordered_map<uint32_t, std::shared_ptr<PipelineJob>> jobs_;
  uint32_t lastNumber_ = 0;
};

}  // namespace ve
