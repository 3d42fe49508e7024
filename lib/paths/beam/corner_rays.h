/* A convex cone of rays as up to eight corner directions, one to a vector lane, and its cutting by a
 * plane through the apex. For the files that are compiled once for each instruction set. */
#ifndef RF_PATHS_BEAM_CORNER_RAYS_H
#define RF_PATHS_BEAM_CORNER_RAYS_H

#include "core/memory.h"
#include "scene/geom/bvh.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

#define RF_LANES 8
#define RF_EACH_LANE(i)                                                                                      \
    _Pragma("omp simd") for (int i = 0; i < RF_LANES; i++) /* NOLINT(bugprone-macro-parentheses) */

typedef struct {
    double at[RF_LANES];
} rf_double8;

/* Eight vectors. As the corners of a cone, they run anticlockwise as the rays travel. Spare lanes repeat the
 * first corner, so that they change no extreme, and each lane's side runs to the next lane. */
typedef struct {
    rf_double8 x, y, z;
} rf_vec8;

static inline rf_double8 rf_vec8_dot(const rf_vec8 *s, rf_v3 line) {
    rf_double8 value;
    RF_EACH_LANE(i) value.at[i] = line.x * s->x.at[i] + line.y * s->y.at[i] + line.z * s->z.at[i];
    return value;
}

/* A bit for each lane that is over the bound. */
static inline unsigned rf_double8_above(const rf_double8 *v, double bound) {
#if defined(__AVX512F__)
    return _mm512_cmp_pd_mask(_mm512_loadu_pd(v->at), _mm512_set1_pd(bound), _CMP_GT_OQ);
#elif defined(__AVX2__)
    __m256d b = _mm256_set1_pd(bound);
    return (unsigned)(_mm256_movemask_pd(_mm256_cmp_pd(_mm256_loadu_pd(v->at), b, _CMP_GT_OQ)) |
                      _mm256_movemask_pd(_mm256_cmp_pd(_mm256_loadu_pd(v->at + 4), b, _CMP_GT_OQ)) << 4);
#else
    unsigned mask = 0;
    for (int i = 0; i < RF_LANES; i++) mask |= (unsigned)(v->at[i] > bound) << i;
    return mask;
#endif
}

static inline rf_double8 rf_double8_negated(const rf_double8 *v) {
    rf_double8 negated;
    RF_EACH_LANE(i) negated.at[i] = -v->at[i];
    return negated;
}

static inline unsigned rf_double8_below(const rf_double8 *v, double bound) {
    rf_double8 negated = rf_double8_negated(v);
    return rf_double8_above(&negated, -bound);
}

static inline double rf_double8_least(const rf_double8 *v) {
#if defined(__AVX512F__)
    return _mm512_reduce_min_pd(_mm512_loadu_pd(v->at));
#else
    double four[4], two[2];
    for (int i = 0; i < 4; i++) four[i] = RF_MIN(v->at[i], v->at[i + 4]);
    for (int i = 0; i < 2; i++) two[i] = RF_MIN(four[i], four[i + 2]);
    return RF_MIN(two[0], two[1]);
#endif
}

/* Each lane's step to the next. */
static inline rf_double8 rf_double8_steps(const rf_double8 *v) {
    rf_double8 step;
#if defined(__AVX512F__)
    __m512d here = _mm512_loadu_pd(v->at);
    _mm512_storeu_pd(
        step.at, _mm512_sub_pd(_mm512_permutexvar_pd(_mm512_set_epi64(0, 7, 6, 5, 4, 3, 2, 1), here), here));
#elif defined(__AVX2__)
    __m256d low = _mm256_loadu_pd(v->at), high = _mm256_loadu_pd(v->at + 4);
    _mm256_storeu_pd(step.at, _mm256_sub_pd(_mm256_permute4x64_pd(_mm256_blend_pd(low, high, 1), 0x39), low));
    _mm256_storeu_pd(step.at + 4,
                     _mm256_sub_pd(_mm256_permute4x64_pd(_mm256_blend_pd(high, low, 1), 0x39), high));
#else
    for (int i = 0; i < RF_LANES; i++) step.at[i] = v->at[(i + 1) % RF_LANES] - v->at[i];
#endif
    return step;
}

static inline int rf_count_lanes(unsigned mask) {
    return __builtin_popcount(mask);
}

/* Some corners of a cone, and some points on its sides, in order: one to eight in all. */
static inline void rf_vec8_pick(const rf_vec8 *corner, unsigned corners, const rf_vec8 *on_side,
                                unsigned sides, rf_vec8 *out) {
#if defined(__AVX512F__)
    const uint64_t ones = 0x0101010101010101ull;
    uint64_t wanted = _pdep_u64(corners, ones) * 0x0f | _pdep_u64(sides, ones) * 0xf0;
    uint64_t order = _pdep_u64(_pext_u64(0xf7e6d5c4b3a29180ull, wanted), ones * 0x0f);
    __m512i lane = _mm512_cvtepu8_epi64(_mm_cvtsi64_si128((long long)order));
    lane = _mm512_mask_set1_epi64(lane, (__mmask8)(0xffu << rf_count_lanes(corners | sides << 8)),
                                  (long long)(order & 15));
    _mm512_storeu_pd(out->x.at, _mm512_permutex2var_pd(_mm512_loadu_pd(corner->x.at), lane,
                                                       _mm512_loadu_pd(on_side->x.at)));
    _mm512_storeu_pd(out->y.at, _mm512_permutex2var_pd(_mm512_loadu_pd(corner->y.at), lane,
                                                       _mm512_loadu_pd(on_side->y.at)));
    _mm512_storeu_pd(out->z.at, _mm512_permutex2var_pd(_mm512_loadu_pd(corner->z.at), lane,
                                                       _mm512_loadu_pd(on_side->z.at)));
#else
    const double *from[RF_LANES + 1];
    int count = 0;
    for (int i = 0; i < RF_LANES; i++) {
        from[count] = &corner->x.at[i];
        count += (int)(corners >> i & 1);
        from[count] = &on_side->x.at[i];
        count += (int)(sides >> i & 1);
    }
    rf_vec8 picked;
    for (int i = 0; i < RF_LANES; i++) {
        const char *x = (const char *)from[i < count ? i : 0];
        memcpy(&picked.x.at[i], x, sizeof(double));
        memcpy(&picked.y.at[i], x + sizeof(rf_double8), sizeof(double));
        memcpy(&picked.z.at[i], x + 2 * sizeof(rf_double8), sizeof(double));
    }
    *out = picked;
#endif
}

/* Where each side meets a plane, given the corners' heights above it. Sides that do not give any value. */
static inline rf_vec8 rf_vec8_crossings(const rf_vec8 *s, const rf_double8 *height) {
    rf_double8 rise = rf_double8_steps(height);
    rf_vec8 step = {rf_double8_steps(&s->x), rf_double8_steps(&s->y), rf_double8_steps(&s->z)}, crossing;
    RF_EACH_LANE(i) {
        double share = -height->at[i] / (rise.at[i] + 1e-100);
        crossing.x.at[i] = s->x.at[i] + share * step.x.at[i];
        crossing.y.at[i] = s->y.at[i] + share * step.y.at[i];
        crossing.z.at[i] = s->z.at[i] + share * step.z.at[i];
    }
    return crossing;
}

#endif
