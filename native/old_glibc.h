#pragma once

// Included before everything else on x86-64 Linux. It keeps a build made with a new toolchain
// loadable on any system that can run Node 20.

#include <features.h>

#ifdef __GLIBC__
// glibc 2.34 gave these new versions when it moved them out of libdl.
__asm__(".symver dlopen,dlopen@GLIBC_2.2.5");
__asm__(".symver dlsym,dlsym@GLIBC_2.2.5");
__asm__(".symver dlerror,dlerror@GLIBC_2.2.5");

// Reference counts consult this flag of glibc 2.32. Node is never single-threaded.
#define _SYS_SINGLE_THREADED_H                 // NOLINT(bugprone-reserved-identifier)
static const char __libc_single_threaded = 0;  // NOLINT(bugprone-reserved-identifier)

// Allocators call this helper of GCC 11's libstdc++; an older one does the same job.
#define __throw_bad_array_new_length __throw_bad_alloc  // NOLINT(bugprone-reserved-identifier)
#endif
