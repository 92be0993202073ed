#pragma once

#include <napi.h>

#include <string>
#include <utility>
#include <vector>

#include "failure.h"

namespace ve {

class Device;

// One for each thread that loads the addon.
struct AddonState {
  Napi::FunctionReference errorFactory;
  std::vector<std::weak_ptr<Device>> devices;
};

template <typename T>
struct Span {
  T* data;
  size_t size;
};

// A JavaScript argument. Reading it as the wrong type throws.
class Arg {
 public:
  explicit Arg(Napi::Value value) : value_(value) {}

  Arg operator[](const char* field) const {
    require(value_.IsObject(), "expected an object");
    return Arg(value_.As<Napi::Object>().Get(field));
  }

  [[nodiscard]] bool isNull() const { return value_.IsNull(); }
  [[nodiscard]] bool isGiven() const { return !value_.IsUndefined(); }
  [[nodiscard]] bool flag() const { return value_.As<Napi::Boolean>().Value(); }
  [[nodiscard]] VkBool32 bool32() const { return flag() ? VK_TRUE : VK_FALSE; }
  [[nodiscard]] int32_t i32() const { return value_.As<Napi::Number>().Int32Value(); }
  [[nodiscard]] uint32_t u32() const { return value_.As<Napi::Number>().Uint32Value(); }
  [[nodiscard]] float f32() const { return value_.As<Napi::Number>().FloatValue(); }
  [[nodiscard]] double f64() const { return value_.As<Napi::Number>().DoubleValue(); }
  [[nodiscard]] std::string text() const { return value_.As<Napi::String>().Utf8Value(); }

  [[nodiscard]] uint64_t size() const {
    const int64_t size = value_.As<Napi::Number>().Int64Value();
    require(size >= 0, "expected a size");
    return static_cast<uint64_t>(size);
  }

  [[nodiscard]] uint64_t big() const {
    bool lossless = false;
    return value_.As<Napi::BigInt>().Uint64Value(&lossless);
  }

  template <typename Enum>
  [[nodiscard]] Enum as() const {
    return static_cast<Enum>(i32());
  }

  template <typename T>
  [[nodiscard]] Span<T> span(napi_typedarray_type expected) const {
    napi_typedarray_type type{};
    size_t length = 0;
    void* data = nullptr;
    const napi_status status =
        napi_get_typedarray_info(value_.Env(), value_, &type, &length, &data, nullptr, nullptr);
    require(status == napi_ok && type == expected, "expected another kind of typed array");
    return {static_cast<T*>(data), length};
  }

  template <typename Convert>
  [[nodiscard]] auto map(Convert convert) const {
    const auto array = value_.As<Napi::Array>();
    const uint32_t length = array.Length();
    std::vector<decltype(convert(*this))> results;
    results.reserve(length);
    for (uint32_t i = 0; i < length; i++) results.push_back(convert(Arg(array.Get(i))));
    return results;
  }

  template <typename T>
  [[nodiscard]] std::vector<T> numbers() const {
    return map([](Arg each) { return each.as<T>(); });
  }

  [[nodiscard]] std::vector<std::string> texts() const {
    return map([](Arg each) { return each.text(); });
  }

 private:
  Napi::Value value_;
};

class Call {
 public:
  explicit Call(const Napi::CallbackInfo& info) : info_(info) {}
  Arg operator[](size_t index) const { return Arg(info_[index]); }
  [[nodiscard]] Napi::Value raw(size_t index) const { return info_[index]; }
  [[nodiscard]] Napi::Env env() const { return info_.Env(); }

 private:
  const Napi::CallbackInfo& info_;
};

[[noreturn]] inline void throwToJs(Napi::Env env, const char* what, VkResult result) {
  const Napi::FunctionReference& factory = env.GetInstanceData<AddonState>()->errorFactory;
  if (factory.IsEmpty()) throw Napi::Error::New(env, what);
  throw Napi::Error(env,
                    factory.Call({Napi::String::New(env, what), Napi::Number::New(env, result)}));
}

// Methods are closures that own their C++ object, so there is no `this` to get wrong.
template <typename Body>
void defineMethod(Napi::Object target, const char* name, Body body) {
  auto guarded = [name, body = std::move(body)](const Napi::CallbackInfo& info) -> Napi::Value {
    try {
      if constexpr (std::is_void_v<decltype(body(Call(info)))>) {
        body(Call(info));
        return info.Env().Undefined();
      } else {
        return Napi::Value::From(info.Env(), body(Call(info)));
      }
    } catch (const Failure& failure) {
      throwToJs(info.Env(), failure.what(), failure.result);
    } catch (const std::bad_alloc&) {
      throwToJs(info.Env(), name, VK_ERROR_OUT_OF_HOST_MEMORY);
    }
  };
  target.Set(name, Napi::Function::New(target.Env(), std::move(guarded), name));
}

template <typename Items, typename Convert>
Napi::Array toArray(Napi::Env env, const Items& items, Convert convert) {
  auto array = Napi::Array::New(env);
  uint32_t index = 0;
  for (const auto& item : items) array.Set(index++, convert(item));
  return array;
}

inline Napi::Object numberFields(Napi::Env env,
                                 std::initializer_list<std::pair<const char*, uint64_t>> fields) {
  auto object = Napi::Object::New(env);
  for (const auto& [name, value] : fields) object.Set(name, static_cast<double>(value));
  return object;
}

inline Napi::Object toJs(Napi::Env env, VkExtent3D extent) {
  return numberFields(
      env, {{"width", extent.width}, {"height", extent.height}, {"depth", extent.depth}});
}

template <typename T>
uint32_t countOf(const std::vector<T>& items) {
  return static_cast<uint32_t>(items.size());
}

inline std::vector<const char*> pointersTo(const std::vector<std::string>& texts) {
  std::vector<const char*> pointers;
  pointers.reserve(texts.size());
  for (const std::string& text : texts) pointers.push_back(text.c_str());
  return pointers;
}

}  // namespace ve
