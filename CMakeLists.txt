cmake_minimum_required(VERSION 3.15)
project(vulkan_events CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(VULKAN_HEADERS "" CACHE PATH "The folder that holds vulkan/vulkan_core.h")
if(NOT EXISTS "${VULKAN_HEADERS}/vulkan/vulkan_core.h")
  message(FATAL_ERROR "VULKAN_HEADERS is not set. `npm run build` finds the headers and sets it.")
endif()

file(GLOB SOURCES CONFIGURE_DEPENDS native/*.cpp)
add_library(vulkan_events MODULE ${SOURCES})
set_target_properties(vulkan_events PROPERTIES PREFIX "" SUFFIX ".node"
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/$<CONFIG>")
target_include_directories(vulkan_events SYSTEM PRIVATE vendor/node-api "${VULKAN_HEADERS}")
# scripts/package/prebuilds.js reads this list.
target_compile_definitions(vulkan_events PRIVATE
  BUILDING_NODE_EXTENSION
  NAPI_VERSION=8
  NAPI_CPP_EXCEPTIONS
  # A worker that is being terminated cannot take an exception; that must not abort the process.
  NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS
  VK_NO_PROTOTYPES)

find_package(Threads REQUIRED)
target_link_libraries(vulkan_events PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

if(MSVC)
  target_compile_options(vulkan_events PRIVATE /EHsc /W3)
else()
  target_compile_options(vulkan_events PRIVATE -Wall -Wextra)
endif()

if(APPLE)
  target_link_options(vulkan_events PRIVATE -undefined dynamic_lookup)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # nodelete: a worker's exit must not unload code that a driver's callbacks still point to.
  target_link_options(vulkan_events PRIVATE -Wl,-z,nodelete $<$<CONFIG:Release>:-s>)
  if(CMAKE_LIBRARY_ARCHITECTURE STREQUAL "x86_64-linux-gnu")
    target_compile_options(vulkan_events PRIVATE -include ${PROJECT_SOURCE_DIR}/native/old_glibc.h)
    target_link_libraries(vulkan_events PRIVATE -Wl,--no-as-needed -l:libdl.so.2)
  endif()
endif()
