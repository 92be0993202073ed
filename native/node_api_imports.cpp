// On Windows an import names the file that it comes from, which would tie the addon to node.exe.
// So the addon imports nothing of Node-API, and fills the compiler's import slots itself.
#ifdef _WIN32
#include <windows.h>

namespace {

// Node, Electron, Bun and Deno export Node-API from the program; embedders have it in a library.
FARPROC findInHost(const char* name) {
  const wchar_t* const hosts[] = {nullptr, L"libnode.dll", L"node.dll"};
  for (const wchar_t* host : hosts) {
    HMODULE library = GetModuleHandleW(host);
    FARPROC function = library == nullptr ? nullptr : GetProcAddress(library, name);
    if (function != nullptr) return function;
  }
  return nullptr;
}

}  // namespace

extern "C" {
#define NODE_API_FUNCTION(name) FARPROC __imp_##name = findInHost(#name);
#include <node_api_functions.inc>
}
#endif
