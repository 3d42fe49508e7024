/* A convex cone of rays against the eight boxes of a BVH node, in float and on the safe side. For the
 * files that are compiled once for each instruction set. */
#ifndef RF_SEARCH_CONE_H
#define RF_SEARCH_CONE_H

#include "core/memory.h"
#include "geom/bvh.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

#define RF_CONE_PLANES 14

/* A corner of a cone, and the inward normal of the side from it to the next corner. Directions are
 * scaled so that t = 1 is on the beam's own surface. */
typedef struct {
    rf_v3 direction;
    float side[3];
} rf_spoke;

/* The rays' common start, as the BVH sees it. */
typedef struct {
    float at[3], slack;
} rf_apex;

typedef struct {
    /* For each row of a node's bounds: t = bound * scale + shift, as a time of entry and of leaving. */
    float enter_scale[6], enter_shift[6], leave_scale[6], leave_shift[6], near, far;
    struct {
        float normal[3], offset;
        uint32_t row[3]; /* the bounds that lie farthest along the normal */
    } plane[RF_CONE_PLANES];
    int planes;
} rf_cone;

static inline rf_apex rf_apex_at(const rf_bvh *bvh, rf_v3 point) {
    rf_v3 local = rf_sub(point, bvh->origin);
    return (rf_apex){{(float)local.x, (float)local.y, (float)local.z}, (float)(2 * rf_bvh_slack(bvh, point))};
}

/* Keeps the points p with normal . (p - apex) >= least. Planes past the cone's room are left out. */
static inline void rf_cone_limit(rf_cone *cone, const rf_apex *apex, const float normal[3], float least) {
    if (cone->planes == RF_CONE_PLANES) return;
    float offset = -least + 4e-7f * fabsf(least);
    for (uint32_t k = 0; k < 3; k++) {
        cone->plane[cone->planes].normal[k] = normal[k];
        cone->plane[cone->planes].row[k] = 2 * k + (normal[k] > 0);
        offset += fabsf(normal[k]) * apex->slack - normal[k] * apex->at[k];
    }
    cone->plane[cone->planes++].offset = offset;
}

/* The rays between the spokes, for t from `near` to `far`. */
static inline void rf_cone_set(rf_cone *cone, const rf_apex *apex, const rf_spoke *spoke, int count, float near, float far) {
    rf_box range = rf_box_empty();
    cone->planes = 0;
    for (int i = 0; i < count; i++) {
        rf_box_grow(&range, spoke[i].direction);
        if (i < RF_CONE_PLANES - 2) rf_cone_limit(cone, apex, spoke[i].side, 0);
    }
    /* A box's low side is reached by the ray that climbs fastest, and its high side by the slowest. */
    const float rate[6] = {(float)range.high.x, -(float)range.low.x, (float)range.high.y, -(float)range.low.y, (float)range.high.z, -(float)range.low.z};
    static const float sign[6] = {1, -1, 1, -1, 1, -1};
    const float start[6] = {apex->at[0], -apex->at[0], apex->at[1], -apex->at[1], apex->at[2], -apex->at[2]};
    for (int row = 0; row < 6; row++) {
        bool enters = rate[row] > -1e-8f;
        float inverse = 1 / (enters && rate[row] < 1e-8f ? 1e-8f : rate[row]), shift = -(start[row] + apex->slack) * inverse;
        cone->enter_scale[row] = enters ? sign[row] * inverse : 0;
        cone->enter_shift[row] = enters ? shift : 0;
        cone->leave_scale[row] = enters ? 0 : sign[row] * inverse;
        cone->leave_shift[row] = enters ? 1e30f : shift;
    }
    cone->near = near * 0.999999f;
    cone->far = far * 1.000001f;
}

/* A bit for each child box that the cone may meet, and for each the time when it is entered. */
static inline unsigned rf_cone_lanes(const rf_cone *cone, const rf_node *node, float entry[RF_LANES]) {
#ifdef __AVX2__
    __m256 enter = _mm256_set1_ps(cone->near), leave = _mm256_set1_ps(cone->far), outside = _mm256_setzero_ps();
#pragma GCC unroll 6
    for (int row = 0; row < 6; row++) {
        __m256 bound = _mm256_load_ps(node->bound[row]);
        enter = _mm256_max_ps(enter, _mm256_fmadd_ps(bound, _mm256_set1_ps(cone->enter_scale[row]), _mm256_set1_ps(cone->enter_shift[row])));
        leave = _mm256_min_ps(leave, _mm256_fmadd_ps(bound, _mm256_set1_ps(cone->leave_scale[row]), _mm256_set1_ps(cone->leave_shift[row])));
    }
    for (int p = 0; p < cone->planes; p++) {
        __m256 height = _mm256_set1_ps(cone->plane[p].offset);
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) height = _mm256_fmadd_ps(_mm256_load_ps(node->bound[cone->plane[p].row[k]]), _mm256_set1_ps(cone->plane[p].normal[k]), height);
        outside = _mm256_or_ps(outside, _mm256_cmp_ps(height, _mm256_setzero_ps(), _CMP_LT_OQ));
    }
    _mm256_storeu_ps(entry, enter);
    return (unsigned)_mm256_movemask_ps(_mm256_andnot_ps(outside, _mm256_cmp_ps(enter, leave, _CMP_LE_OQ)));
#else
    float leave[RF_LANES], lowest[RF_LANES] = {0};
    for (int lane = 0; lane < RF_LANES; lane++) {
        entry[lane] = cone->near;
        leave[lane] = cone->far;
    }
    for (int row = 0; row < 6; row++)
        for (int lane = 0; lane < RF_LANES; lane++) {
            float in = node->bound[row][lane] * cone->enter_scale[row] + cone->enter_shift[row];
            float out = node->bound[row][lane] * cone->leave_scale[row] + cone->leave_shift[row];
            entry[lane] = RF_MAX(in, entry[lane]);
            leave[lane] = RF_MIN(out, leave[lane]);
        }
    for (int p = 0; p < cone->planes; p++)
        for (int lane = 0; lane < RF_LANES; lane++) {
            float height = cone->plane[p].offset;
            for (int k = 0; k < 3; k++) height += node->bound[cone->plane[p].row[k]][lane] * cone->plane[p].normal[k];
            lowest[lane] = RF_MIN(height, lowest[lane]);
        }
    unsigned mask = 0;
    for (int lane = 0; lane < RF_LANES; lane++) mask |= (unsigned)(entry[lane] <= leave[lane] && lowest[lane] >= 0) << lane;
    return mask;
#endif
}

#endif
