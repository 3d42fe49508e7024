/* A convex cone of rays against the eight boxes of a BVH node, in float and on the safe side. For the
 * files that are compiled once for each instruction set. */
#ifndef RF_PATHS_BEAM_CONE_H
#define RF_PATHS_BEAM_CONE_H

#include "paths/beam/corner_rays.h"
#include "scene/geom/surface.h"

#define RF_CONE_PLANES 16
#define RF_CONE_SCALE 1e6   /* keeps the normals of a narrow cone's sides clear of a float's underflow */
#define RF_CONE_FAR 1e20f   /* a time past any scene */
#define RF_CONE_NEVER 1e30f /* and one past that */

/* The rays' common start, as the BVH sees it. */
typedef struct {
    float at[3], slack;
} rf_apex;

typedef struct {
    /* For each row of a node's bounds: t = bound * scale + shift, as a time of entry and of leaving. */
    float enter_scale[8], enter_shift[8], leave_scale[8], leave_shift[8], near, far;
    float normal[3][RF_CONE_PLANES], offset[RF_CONE_PLANES];
    uint32_t row[3][RF_CONE_PLANES]; /* where the bounds that lie farthest along a normal start in a node */
    int planes;
} rf_cone;

static inline rf_apex rf_apex_at(const rf_bvh *bvh, rf_v3 point) {
    rf_v3 local = rf_sub(point, bvh->origin);
    return (rf_apex){{(float)local.x, (float)local.y, (float)local.z}, (float)(2 * rf_bvh_slack(bvh, point))};
}

/* Keeps the points p with (x, y, z) . (p - apex) >= least. */
static inline void rf_cone_plane(rf_cone *restrict cone, const rf_apex *restrict apex, int plane, float x,
                                 float y, float z, float least) {
    cone->normal[0][plane] = x;
    cone->normal[1][plane] = y;
    cone->normal[2][plane] = z;
    cone->row[0][plane] = x > 0 ? 1 * RF_LANES : 0;
    cone->row[1][plane] = y > 0 ? 3 * RF_LANES : 2 * RF_LANES;
    cone->row[2][plane] = z > 0 ? 5 * RF_LANES : 4 * RF_LANES;
    cone->offset[plane] = (float)RF_FLOAT_TEST * fabsf(least) - least +
                          (fabsf(x) + fabsf(y) + fabsf(z)) * apex->slack -
                          (x * apex->at[0] + y * apex->at[1] + z * apex->at[2]);
}

/* Keeps what is beyond a plane (sign 1), or before it (sign -1). Its nearness is 1 / t, by direction. */
static inline void rf_cone_limit(rf_cone *cone, const rf_apex *apex, rf_v3 nearness, float sign) {
    rf_cone_plane(cone, apex, cone->planes++, sign * (float)nearness.x, sign * (float)nearness.y,
                  sign * (float)nearness.z, sign);
}

static inline void rf_cone_set_sides(rf_cone *restrict cone, const rf_apex *restrict apex,
                                     const rf_vec8 *restrict s, int count) {
    rf_double8 dx = rf_double8_steps(&s->x), dy = rf_double8_steps(&s->y), dz = rf_double8_steps(&s->z);
    RF_EACH_LANE(i) {
        double x = s->y.at[i] * dz.at[i] - s->z.at[i] * dy.at[i],
               y = s->z.at[i] * dx.at[i] - s->x.at[i] * dz.at[i],
               z = s->x.at[i] * dy.at[i] - s->y.at[i] * dx.at[i];
        /* A side too short to have a sure direction culls nothing. */
        double length = fabs(s->x.at[i]) + fabs(s->y.at[i]) + fabs(s->z.at[i]),
               sure = fabs(x) + fabs(y) + fabs(z) > RF_SURE_CROSS * length * length ? RF_CONE_SCALE : 0;
        rf_cone_plane(cone, apex, i, (float)(x * sure), (float)(y * sure), (float)(z * sure), 0);
    }
    cone->planes = count;
}

/* The rays between the corner rays, for t from `near` to `far`. */
static inline void rf_cone_set(rf_cone *restrict cone, const rf_apex *restrict apex,
                               const rf_vec8 *restrict s, int count, float near, float far) {
    rf_cone_set_sides(cone, apex, s, count);
    /* A box's low side is reached by the ray that climbs fastest, and its high side by the slowest. */
    rf_double8 x = rf_double8_negated(&s->x), y = rf_double8_negated(&s->y), z = rf_double8_negated(&s->z);
    const float fall[8] = {(float)rf_double8_least(&x),
                           (float)rf_double8_least(&s->x),
                           (float)rf_double8_least(&y),
                           (float)rf_double8_least(&s->y),
                           (float)rf_double8_least(&z),
                           (float)rf_double8_least(&s->z),
                           1,
                           1};
    static const float sign[8] = {1, -1, 1, -1, 1, -1, 1, -1};
    const float start[8] = {apex->at[0], apex->at[0], apex->at[1], apex->at[1],
                            apex->at[2], apex->at[2], 0,           0};
    RF_EACH_LANE(row) {
        float rate = fabsf(fall[row]) < RF_LEAST_RATE ? RF_LEAST_RATE : -fall[row];
        float inverse = 1 / rate, scale = sign[row] * inverse,
              shift = -(sign[row] * start[row] + apex->slack) * inverse;
        cone->enter_scale[row] = rate > 0 ? scale : 0;
        cone->enter_shift[row] = rate > 0 ? shift : 0;
        cone->leave_scale[row] = rate > 0 ? 0 : scale;
        cone->leave_shift[row] = rate > 0 ? RF_CONE_NEVER : shift;
    }
    cone->near = near * (1 - RF_FLOAT_TIME);
    cone->far = far * (1 + RF_FLOAT_TIME);
}

/* A bit for each child box that the cone may meet, and for each the time when it is entered. */
static inline unsigned rf_cone_lanes(const rf_cone *cone, const rf_node *node, float entry[RF_LANES]) {
    const float *bounds = (const float *)node;
#ifdef __AVX2__
    /* The walk waits for this answer, so the sums and extremes are kept shallow. */
    __m256 in[6], out[6];
#pragma GCC unroll 6
    for (int row = 0; row < 6; row++) {
        __m256 bound = _mm256_load_ps(node->bound[row]);
        in[row] = _mm256_fmadd_ps(bound, _mm256_set1_ps(cone->enter_scale[row]),
                                  _mm256_set1_ps(cone->enter_shift[row]));
        out[row] = _mm256_fmadd_ps(bound, _mm256_set1_ps(cone->leave_scale[row]),
                                   _mm256_set1_ps(cone->leave_shift[row]));
    }
    __m256 enter = _mm256_max_ps(_mm256_max_ps(_mm256_max_ps(in[0], in[1]), _mm256_max_ps(in[2], in[3])),
                                 _mm256_max_ps(_mm256_max_ps(in[4], in[5]), _mm256_set1_ps(cone->near)));
    __m256 leave = _mm256_min_ps(_mm256_min_ps(_mm256_min_ps(out[0], out[1]), _mm256_min_ps(out[2], out[3])),
                                 _mm256_min_ps(_mm256_min_ps(out[4], out[5]), _mm256_set1_ps(cone->far)));
    __m256 outside = _mm256_sub_ps(leave, enter); /* only the signs count */
#pragma GCC unroll 1
    for (int p = 0; p < cone->planes; p++) {
        __m256 height = _mm256_set1_ps(cone->offset[p]);
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++)
            height = _mm256_fmadd_ps(_mm256_load_ps(bounds + cone->row[k][p]),
                                     _mm256_set1_ps(cone->normal[k][p]), height);
        outside = _mm256_or_ps(outside, height);
    }
    _mm256_storeu_ps(entry, enter);
    return ~(unsigned)_mm256_movemask_ps(outside) & 0xff;
#else
    float leave[RF_LANES], lowest[RF_LANES] = {0};
    for (int lane = 0; lane < RF_LANES; lane++) {
        entry[lane] = cone->near;
        leave[lane] = cone->far;
    }
    for (int row = 0; row < 6; row++)
        RF_EACH_LANE(lane) {
            float in = node->bound[row][lane] * cone->enter_scale[row] + cone->enter_shift[row];
            float out = node->bound[row][lane] * cone->leave_scale[row] + cone->leave_shift[row];
            entry[lane] = RF_MAX(in, entry[lane]);
            leave[lane] = RF_MIN(out, leave[lane]);
        }
    for (int p = 0; p < cone->planes; p++) {
        const float *x = bounds + cone->row[0][p], *y = bounds + cone->row[1][p],
                    *z = bounds + cone->row[2][p];
        RF_EACH_LANE(lane) {
            float height = cone->offset[p] + x[lane] * cone->normal[0][p] + y[lane] * cone->normal[1][p] +
                           z[lane] * cone->normal[2][p];
            lowest[lane] = RF_MIN(height, lowest[lane]);
        }
    }
    unsigned mask = 0;
    for (int lane = 0; lane < RF_LANES; lane++)
        mask |= (unsigned)((entry[lane] <= leave[lane]) & (lowest[lane] >= 0)) << lane;
    return mask;
#endif
}

/* Of the lanes in the mask, the one that is entered first. */
static inline unsigned rf_nearest_lane(unsigned mask, const float entry[RF_LANES]) {
#ifdef __AVX2__
    /* Floats that are not negative order as their bits do, and the lowest three can carry the lane. */
    const __m256i lane = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    __m256i absent = _mm256_srai_epi32(
        _mm256_sllv_epi32(_mm256_set1_epi32((int)~mask), _mm256_sub_epi32(_mm256_set1_epi32(31), lane)), 31);
    __m256i key = _mm256_or_si256(
        _mm256_and_si256(_mm256_castps_si256(_mm256_loadu_ps(entry)), _mm256_set1_epi32(0x7ffffff8)),
        _mm256_or_si256(lane, absent));
    __m128i least = _mm_min_epu32(_mm256_castsi256_si128(key), _mm256_extracti128_si256(key, 1));
    least = _mm_min_epu32(least, _mm_shuffle_epi32(least, 0x4e));
    return (unsigned)_mm_cvtsi128_si32(_mm_min_epu32(least, _mm_shuffle_epi32(least, 0xb1))) & 7;
#else
    unsigned best = rf_first_lane(mask);
    for (mask &= mask - 1; mask; mask &= mask - 1)
        best = entry[rf_first_lane(mask)] < entry[best] ? rf_first_lane(mask) : best;
    return best;
#endif
}

/* The cone through a window, or through a slice of it: corner 0, and those from `first` on that fit.
 * Returns how many corners it has; the next slice starts at first + that - 2. */
static inline int rf_window_rays(const rf_surface *surface, rf_v3 image, const rf_v2 *corner, int count,
                                 int first, rf_vec8 *s) {
    rf_v3 origin = rf_sub(surface->origin, image);
    bool forward = rf_dot(origin, surface->normal) > 0;
    int size = RF_MIN(count - first + 1, RF_LANES);
    for (int i = 0; i < RF_LANES; i++) {
        int k = i && i < size ? first + i - 1 : 0;
        rf_v3 direction = rf_add(origin, rf_surface_lift(surface, corner[forward ? k : count - 1 - k]));
        s->x.at[i] = direction.x;
        s->y.at[i] = direction.y;
        s->z.at[i] = direction.z;
    }
    return size;
}

#endif
