#include "pipeline_jobs.h"

#include <algorithm>

#include "device.h"

namespace ve {
namespace {

// One job on Node's thread pool. Plain Node-API, as a worker that is ending may refuse any call.
struct Work {
  std::shared_ptr<PipelineJob> job;
  napi_deferred deferred = nullptr;
  napi_async_work handle = nullptr;
};

void execute(napi_env /*env*/, void* data) { static_cast<Work*>(data)->job->run(); }

void complete(napi_env env, napi_status /*status*/, void* data) {
  const std::unique_ptr<Work> work(static_cast<Work*>(data));
  napi_value undefined = nullptr;
  napi_get_undefined(env, &undefined);
  napi_resolve_deferred(env, work->deferred, undefined);
  napi_delete_async_work(env, work->handle);
}

Napi::Value runPipelineJob(Device& device, const Call& call) {
  napi_env env = call.env();
  auto work = std::make_unique<Work>(Work{device.compiler.at(call[0].u32())});
  napi_value name = Napi::String::New(env, "vulkan-events pipeline");
  napi_value promise = nullptr;
  require(napi_create_promise(env, &work->deferred, &promise) == napi_ok &&
              napi_create_async_work(env, nullptr, name, execute, complete, work.get(),
                                     &work->handle) == napi_ok &&
              napi_queue_async_work(env, work->handle) == napi_ok,
          "could not start compiling a pipeline");
  std::ignore = work.release();
  return {env, promise};
}

Napi::Value pipelineCacheData(Device& device, const Call& call) {
  VkPipelineCache cache = device.compiler.cache();
  std::vector<uint8_t> bytes;
  size_t size = 0;
  // Another thread may add to the cache between the two calls.
  do {
    check(device.vk.GetPipelineCacheData(device.handle, cache, &size, nullptr),
          "vkGetPipelineCacheData");
    bytes.resize(size);
  } while (check(device.vk.GetPipelineCacheData(device.handle, cache, &size, bytes.data()),
                 "vkGetPipelineCacheData") == VK_INCOMPLETE);
  auto result = Napi::Uint8Array::New(call.env(), size);
  std::copy_n(bytes.data(), size, result.Data());
  return result;
}

}  // namespace

void PipelineJob::run() noexcept {
  const std::lock_guard lock(mutex_);
  if (std::exchange(isSettled_, true)) return;
  try {
    pipeline_ = compile();
  } catch (...) {
    failure_ = std::current_exception();
  }
}

void PipelineJob::cancel() {
  const std::lock_guard lock(mutex_);
  isSettled_ = true;
}

VkPipeline PipelineJob::take() {
  if (failure_) std::rethrow_exception(failure_);
  require(hasPipeline(), "the process ended while a pipeline was waiting to be compiled");
  return std::exchange(pipeline_, VK_NULL_HANDLE);
}

VkPipelineCache PipelineCompiler::cache() {
  if (cache_ == VK_NULL_HANDLE) loadCache(nullptr, 0);
  return cache_;
}

void PipelineCompiler::loadCache(const uint8_t* data, size_t size) {
  require(cache_ == VK_NULL_HANDLE, "the pipeline cache is already made");
  auto info = structure<VkPipelineCacheCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO);
  info.initialDataSize = size;
  info.pInitialData = data;
  cache_ = device_.make(device_.vk.CreatePipelineCache, info, "vkCreatePipelineCache");
}

uint32_t PipelineCompiler::add(std::shared_ptr<PipelineJob> job) {
  jobs_.emplace(++lastNumber_, std::move(job));
  return lastNumber_;
}

std::shared_ptr<PipelineJob> PipelineCompiler::at(uint32_t number) const {
  const auto found = jobs_.find(number);
  require(found != jobs_.end(), "no such pipeline job");
  return found->second;
}

Id PipelineCompiler::finish(uint32_t number) {
  const auto job = at(number);
  jobs_.erase(number);
  job->run();
  return device_.adopt(VK_OBJECT_TYPE_PIPELINE, job->take());
}

void PipelineCompiler::finishJobsThatNeed(Id id) {
  for (const auto& [number, job] : jobs_) {
    if (std::count(job->needs.begin(), job->needs.end(), id) > 0) job->run();
  }
}

void PipelineCompiler::cancelJobs() {
  for (const auto& [number, job] : jobs_) job->cancel();
}

void PipelineCompiler::destroy() {
  cancelJobs();
  for (const auto& [number, job] : jobs_) {
    if (job->hasPipeline()) device_.vk.DestroyPipeline(device_.handle, job->take(), nullptr);
  }
  jobs_.clear();
  device_.vk.DestroyPipelineCache(device_.handle, std::exchange(cache_, VK_NULL_HANDLE), nullptr);
}

void addPipelineJobMethods(const DeviceMethods& methods) {
  methods.add("runPipelineJob", runPipelineJob);
  methods.add("finishPipelineJob", [](Device& device, const Call& call) {
    return device.compiler.finish(call[0].u32());
  });
  methods.add("loadPipelineCache", [](Device& device, const Call& call) {
    const auto bytes = call[0].span<uint8_t>(napi_uint8_array);
    device.compiler.loadCache(bytes.data, bytes.size);
  });
  methods.add("pipelineCacheData", pipelineCacheData);
}

}  // namespace ve
