/* Run-time choice of vector code. A file named *.isa.c is compiled once for each instruction set, and
 * names what it exports with RF_ISA_NAME. RAYFLOW_ISA=portable|avx2|avx512 lowers the choice. */
#ifndef RF_CORE_ISA_H
#define RF_CORE_ISA_H

#include "core/error.h"

typedef enum { RF_ISA_PORTABLE, RF_ISA_AVX2, RF_ISA_AVX512 } rf_isa_level;

rf_isa_level rf_isa(void);
const char *rf_isa_name(void);
/* Fails if RAYFLOW_ISA names an unknown set, or one that this processor lacks. */
bool rf_isa_check(rf_error *err);

#ifndef RF_ISA
#define RF_ISA portable
#endif
#define RF_ISA_PASTE(name, isa) name##_##isa
#define RF_ISA_JOIN(name, isa) RF_ISA_PASTE(name, isa)
#define RF_ISA_NAME(name) RF_ISA_JOIN(name, RF_ISA)

#ifdef __x86_64__
#define RF_ISA_DECLARE(type, name) extern const type name##_portable, name##_avx2, name##_avx512
#define RF_ISA_PICK(name)                                                                                    \
    (rf_isa() == RF_ISA_AVX512 ? &name##_avx512 : rf_isa() == RF_ISA_AVX2 ? &name##_avx2 : &name##_portable)
#else
#define RF_ISA_DECLARE(type, name) extern const type name##_portable
#define RF_ISA_PICK(name) (&name##_portable)
#endif

#endif
