// The workloads in plain C++, with no checks. It speaks the protocol of ../serve.js.
// Usage, from the project's root: plain <scenario> <workload> <rounds> <device request>
#include <chrono>
#include <functional>
#include <iostream>
#include <map>
#include <memory>

#include "dispatches.h"
#include "materials.h"
#include "transfers.h"

namespace {

using namespace plain;

std::unique_ptr<Workload> makeWorkload(const std::string& name, uint32_t rounds) {
  if (name == "regular" || name == "irregular")
    return std::make_unique<Transfers>(rounds, name == "irregular");
  if (name == "readySets" || name == "newSets")
    return std::make_unique<Dispatches>(rounds, name == "readySets");
  ve::require(name == "materials", "no such workload");
  return std::make_unique<Materials>(rounds);
}

double timed(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): a failure should end the benchmark.
int main(int argc, char** argv) {
  const std::vector<std::string> args(argv + 1, argv + argc);
  openDevice(Request(args.at(3)));
  const auto made = makeWorkload(args.at(1), std::stoul(args.at(2)));
  Workload& workload = *made;
  workload.record();
  VkQueue queue{};
  vk.GetDeviceQueue(device, 0, 0, &queue);
  VkFence fence =
      make(vk.CreateFence, structure<VkFenceCreateInfo>(VK_STRUCTURE_TYPE_FENCE_CREATE_INFO));

  auto submit = [&](uint32_t count) {
    const VkCommandBufferSubmitInfo cmd{VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, nullptr,
                                        workload.cmd, 0};
    const VkSubmitInfo2 info{
        VK_STRUCTURE_TYPE_SUBMIT_INFO_2, nullptr, 0, 0, nullptr, count, &cmd, 0, nullptr};
    ok(vk.QueueSubmit2(queue, 1, &info, fence));
  };
  auto finish = [&] {
    ok(vk.WaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));
    ok(vk.ResetFences(device, 1, &fence));
  };
  auto timeToFinish = [&](uint32_t count) {
    return timed([&] {
      submit(count);
      finish();
    });
  };
  const std::map<std::string, std::function<double()>> scenarios{
      {"record", [&] { return timed([&] { workload.record(); }); }},
      {"resubmit", [&] { return timeToFinish(1); }},
      {"empty", [&] { return timeToFinish(0); }},
      {"record-submit", [&] {
         const double time = timed([&] {
           workload.record();
           submit(1);
         });
         finish();
         return time;
       }}};
  const auto& sample = scenarios.at(args.at(0));
  for (int count = 0; std::cin >> count;) {
    std::string line = "samples";
    for (int i = 0; i < count; i++) line += " " + std::to_string(sample());
    std::cout << line << '\n' << std::flush;
  }
  // The driver's threads are still alive, and exit handlers would pull the rug from under them.
  std::_Exit(0);
}
