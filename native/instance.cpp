#include "instance.h"

#include <algorithm>
#include <map>

#include "device.h"
#include "physical_device.h"

namespace ve {
namespace {

template <typename Function>
Function globalFunction(PFN_vkGetInstanceProcAddr getProcAddr, const char* name) {
  return reinterpret_cast<Function>(getProcAddr(nullptr, name));
}

VKAPI_ATTR VkBool32 VKAPI_CALL logMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                          VkDebugUtilsMessageTypeFlagsEXT /*types*/,
                                          const VkDebugUtilsMessengerCallbackDataEXT* data,
                                          void* userData) {
  auto* log = static_cast<MessageLog*>(userData);
  const std::lock_guard lock(log->mutex);
  log->messages.push_back({static_cast<uint32_t>(severity),
                           data->pMessageIdName != nullptr ? data->pMessageIdName : "",
                           data->pMessage != nullptr ? data->pMessage : ""});
  return VK_FALSE;
}

VkDebugUtilsMessengerCreateInfoEXT messengerInfo(MessageLog* log) {
  auto info = structure<VkDebugUtilsMessengerCreateInfoEXT>(
      VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT);
  info.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                         VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
  info.messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                     VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
  info.pfnUserCallback = logMessage;
  info.pUserData = log;
  return info;
}

Napi::Object describeLibrary(Napi::Env env, PFN_vkGetInstanceProcAddr getProcAddr) {
  uint32_t version = VK_API_VERSION_1_0;
  if (auto query = globalFunction<PFN_vkEnumerateInstanceVersion>(getProcAddr,
                                                                  "vkEnumerateInstanceVersion")) {
    check(query(&version), "vkEnumerateInstanceVersion");
  }
  std::vector<VkLayerProperties> layers;
  if (auto query = globalFunction<PFN_vkEnumerateInstanceLayerProperties>(
          getProcAddr, "vkEnumerateInstanceLayerProperties")) {
    layers = enumerate<VkLayerProperties>("vkEnumerateInstanceLayerProperties", query);
  }
  auto queryExtensions = globalFunction<PFN_vkEnumerateInstanceExtensionProperties>(
      getProcAddr, "vkEnumerateInstanceExtensionProperties");
  require(queryExtensions != nullptr, "the library lacks vkEnumerateInstanceExtensionProperties");
  const auto extensions = enumerate<VkExtensionProperties>(
      "vkEnumerateInstanceExtensionProperties", [&](uint32_t* count, VkExtensionProperties* out) {
        return queryExtensions(nullptr, count, out);
      });

  Napi::Object result = numberFields(env, {{"apiVersion", version}});
  result.Set("layers",
             toArray(env, layers, [](const auto& each) { return std::string(each.layerName); }));
  result.Set("extensions", toArray(env, extensions, [](const auto& each) {
               return std::string(each.extensionName);
             }));
  return result;
}

Napi::Array takeMessages(Napi::Env env, MessageLog& log) {
  std::vector<MessageLog::Message> messages;
  {
    const std::lock_guard lock(log.mutex);
    messages.swap(log.messages);
  }
  return toArray(env, messages, [&](const MessageLog::Message& message) {
    Napi::Object object = numberFields(env, {{"severity", message.severity}});
    object.Set("id", message.id);
    object.Set("text", message.text);
    return object;
  });
}

// Instances are never destroyed, and threads share them: that would unload the driver, which some
// drivers survive only a few times.
const Instance& keptInstance(PFN_vkGetInstanceProcAddr getProcAddr, Arg info) {
  static auto* const mutex = new std::mutex;
  static auto* const kept = new std::map<std::string, std::unique_ptr<Instance>>;
  const std::string key = info["key"].text();
  const std::lock_guard lock(*mutex);
  std::unique_ptr<Instance>& instance = (*kept)[key];
  if (!instance) instance = std::make_unique<Instance>(getProcAddr, info);
  return *instance;
}

Napi::Object wrapInstance(Napi::Env env, const Instance& instance) {
  auto object = Napi::Object::New(env);
  defineMethod(object, "physicalDevices", [&instance](const Call& call) {
    return toArray(call.env(), instance.physicalDevices, [&](VkPhysicalDevice device) {
      return describePhysicalDevice(call.env(), instance, device);
    });
  });
  defineMethod(object, "queryFeatures", [&instance](const Call& call) {
    FeatureChain chain(call[1]);
    instance.vk.GetPhysicalDeviceFeatures2(instance.physicalDevice(call[0].u32()), chain.head());
    chain.copyBack();
  });
  defineMethod(object, "queryProperties", [&instance](const Call& call) {
    FeatureChain chain(call[1]);
    auto all =
        structure<VkPhysicalDeviceProperties2>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2);
    all.pNext = chain.head();
    instance.vk.GetPhysicalDeviceProperties2(instance.physicalDevice(call[0].u32()), &all);
    chain.copyBack();
  });
  defineMethod(object, "cooperativeMatrices", [&instance](const Call& call) {
    return describeCooperativeMatrices(call.env(), instance, instance.physicalDevice(call[0].u32()),
                                       call[1].flag());
  });
  defineMethod(object, "createDevice",
               [&instance](const Call& call) { return createDevice(instance, call); });
  defineMethod(object, "takeMessages",
               [&instance](const Call& call) { return takeMessages(call.env(), instance.log); });
  return object;
}

}  // namespace

Instance::Instance(PFN_vkGetInstanceProcAddr getProcAddr, Arg info) : getProcAddr_(getProcAddr) {
  const auto layers = info["layers"].texts();
  const auto extensions = info["extensions"].texts();
  const auto layerNames = pointersTo(layers);
  const auto extensionNames = pointersTo(extensions);
  const bool collectMessages = info["collectMessages"].flag();
  const auto messenger = messengerInfo(&log);

  auto application = structure<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
  application.pEngineName = "vulkan-events";
  application.apiVersion = info["apiVersion"].u32();
  auto create = structure<VkInstanceCreateInfo>(VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO);
  create.pNext = collectMessages ? &messenger : nullptr;
  create.flags = info["flags"].u32();
  create.pApplicationInfo = &application;
  create.enabledLayerCount = countOf(layerNames);
  create.ppEnabledLayerNames = layerNames.data();
  create.enabledExtensionCount = countOf(extensionNames);
  create.ppEnabledExtensionNames = extensionNames.data();
  auto createInstance = globalFunction<PFN_vkCreateInstance>(getProcAddr, "vkCreateInstance");
  require(createInstance != nullptr, "the library lacks vkCreateInstance");
  check(createInstance(&create, nullptr, &handle_), "vkCreateInstance");

  try {
#define VE_LOAD(name)                                                         \
  vk.name = reinterpret_cast<PFN_vk##name>(getProcAddr(handle_, "vk" #name)); \
  require(vk.name != nullptr, "the driver lacks vk" #name);
    VE_INSTANCE_FUNCTIONS(VE_LOAD)
    if (std::count(extensions.begin(), extensions.end(), VK_EXT_DEBUG_UTILS_EXTENSION_NAME) > 0) {
      VE_DEBUG_FUNCTIONS(VE_LOAD)
    }
#undef VE_LOAD
    if (collectMessages && vk.CreateDebugUtilsMessengerEXT != nullptr) {
      VkDebugUtilsMessengerEXT created = VK_NULL_HANDLE;
      check(vk.CreateDebugUtilsMessengerEXT(handle_, &messenger, nullptr, &created),
            "vkCreateDebugUtilsMessengerEXT");
      messenger_ = created;
    }
    physicalDevices = enumerate<VkPhysicalDevice>(
        "vkEnumeratePhysicalDevices", [&](uint32_t* count, VkPhysicalDevice* out) {
          return vk.EnumeratePhysicalDevices(handle_, count, out);
        });
  } catch (...) {
    destroy();
    throw;
  }
}

void Instance::destroy() {
  if (messenger_ != VK_NULL_HANDLE) vk.DestroyDebugUtilsMessengerEXT(handle_, messenger_, nullptr);
  if (vk.DestroyInstance != nullptr) vk.DestroyInstance(handle_, nullptr);
}

VkPhysicalDevice Instance::physicalDevice(uint32_t index) const {
  require(index < physicalDevices.size(), "no such physical device");
  return physicalDevices[index];
}

Napi::Object wrapLibrary(Napi::Env env, PFN_vkGetInstanceProcAddr getProcAddr) {
  auto object = Napi::Object::New(env);
  defineMethod(object, "describe", [getProcAddr](const Call& call) {
    return describeLibrary(call.env(), getProcAddr);
  });
  defineMethod(object, "getInstance", [getProcAddr](const Call& call) {
    return wrapInstance(call.env(), keptInstance(getProcAddr, call[0]));
  });
  return object;
}

}  // namespace ve
