#include "device.h"
#include "instance.h"
#include "loader.h"

namespace ve {
namespace {

AddonState& stateOf(const Call& call) { return *call.env().GetInstanceData<AddonState>(); }

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new AddonState());
  defineMethod(exports, "setErrorFactory", [](const Call& call) {
    require(call.raw(0).IsFunction(), "expected a function");
    stateOf(call).errorFactory = Napi::Persistent(call.raw(0).As<Napi::Function>());
  });
  defineMethod(exports, "openLibrary", [](const Call& call) {
    return wrapLibrary(call.env(), openVulkanLibrary(call[0].text()));
  });
  defineMethod(exports, "finishAllWork", [](const Call& call) {
    for (const auto& each : stateOf(call).devices) {
      const auto device = each.lock();
      if (!device || device->handle == VK_NULL_HANDLE) continue;
      device->replayThread.finish();
      device->compiler.cancelJobs();
      finishWork(*device);
    }
  });
  return exports;
}

}  // namespace

NODE_API_MODULE(vulkan_events, initialize)

}  // namespace ve
