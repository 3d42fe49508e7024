/* Eight floats at once, for the files that are compiled once for each instruction set. A comparison gives an
 * rf_int8 of all ones or all zeros. */
#ifndef RF_CORE_LANES_H
#define RF_CORE_LANES_H

#include <math.h>
#include <string.h>

#ifdef __AVX2__
#include <immintrin.h>
#endif

#define RF_ALL_LANES 0xffu /* as bits */

typedef float rf_float8 __attribute__((vector_size(32)));
typedef int rf_int8 __attribute__((vector_size(32)));

static inline rf_float8 rf_all(float value) {
    return (rf_float8){value, value, value, value, value, value, value, value};
}

static inline rf_float8 rf_load8(const float *from) {
    rf_float8 v;
    memcpy(&v, from, sizeof v);
    return v;
}

static inline void rf_store8(float *to, rf_float8 v) {
    memcpy(to, &v, sizeof v);
}

static inline rf_float8 rf_where(rf_int8 condition, rf_float8 yes, rf_float8 no) {
    return (rf_float8)(((rf_int8)yes & condition) | ((rf_int8)no & ~condition));
}

static inline rf_float8 rf_only(rf_int8 condition, rf_float8 v) {
    return (rf_float8)((rf_int8)v & condition);
}

static inline rf_float8 rf_abs8(rf_float8 v) {
    return (rf_float8)((rf_int8)v & 0x7fffffff);
}

static inline rf_float8 rf_max8(rf_float8 a, rf_float8 b) {
    return rf_where(a > b, a, b);
}

static inline rf_float8 rf_min8(rf_float8 a, rf_float8 b) {
    return rf_where(a < b, a, b);
}

static inline rf_int8 rf_whole8(rf_float8 v) {
    return __builtin_convertvector(v, rf_int8);
}

static inline rf_float8 rf_sqrt8(rf_float8 v) {
#ifdef __AVX2__
    return _mm256_sqrt_ps(v);
#else
    for (int i = 0; i < 8; i++) v[i] = sqrtf(v[i]);
    return v;
#endif
}

static inline rf_float8 rf_lookup8(const float *table, rf_int8 index) {
    return (rf_float8){table[index[0]], table[index[1]], table[index[2]], table[index[3]],
                       table[index[4]], table[index[5]], table[index[6]], table[index[7]]};
}

/* A bit for each lane. */
static inline unsigned rf_bits8(rf_int8 condition) {
#ifdef __AVX2__
    return (unsigned)_mm256_movemask_ps((__m256)condition);
#else
    unsigned bits = 0;
    for (int i = 0; i < 8; i++) bits |= (unsigned)condition[i] & 1u << i;
    return bits;
#endif
}

static inline rf_int8 rf_lanes_of(unsigned bits) {
    return ((rf_int8){1, 2, 4, 8, 16, 32, 64, 128} & (int)bits) != 0;
}

static inline float rf_sum8(rf_float8 v) {
    return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
}

#endif
