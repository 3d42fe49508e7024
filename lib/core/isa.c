#include "core/isa.h"

#include <stdlib.h>
#include <string.h>

static const char *const names[] = {"portable", "avx2", "avx512"};

static int supported(void) {
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return RF_ISA_PORTABLE;
    bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                __builtin_cpu_supports("avx512dq");
    return wide ? RF_ISA_AVX512 : RF_ISA_AVX2;
#else
    return RF_ISA_PORTABLE;
#endif
}

/* -1 if the request cannot be met. */
static int requested(void) {
    const char *name = getenv("RAYFLOW_ISA");
    if (!name || !*name) return supported();
    for (int level = supported(); level >= 0; level--)
        if (!strcmp(name, names[level])) return level;
    return -1;
}

rf_isa_level rf_isa(void) {
    static _Atomic int chosen = -1;
    if (chosen < 0) chosen = requested() < 0 ? supported() : requested();
    return (rf_isa_level)chosen;
}

const char *rf_isa_name(void) {
    return names[rf_isa()];
}

bool rf_isa_check(rf_error *err) {
    return requested() >= 0 ||
           rf_fail(
               err,
               "RAYFLOW_ISA=%s is not available: choose portable, avx2 or avx512, up to this processor's %s",
               getenv("RAYFLOW_ISA"), names[supported()]);
}
