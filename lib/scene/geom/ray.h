/* Watertight occlusion of a segment. Boxes are tested in float, with slack, and facets in double.
 * Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_RAY_H
#define RF_SCENE_GEOM_RAY_H

#include "scene/geom/mesh.h"

#if defined(__AVX2__) && !defined(__CUDACC__)
#include <immintrin.h>
#endif

/* A segment from a + 0 (b - a) to a + 1 (b - a), prepared for box tests. */
typedef struct {
    float inverse[3], enter[3], leave[3];
    int near_side[3];
} rf_ray;

/* A leg's end on a wall or an edge. Facets whose planes pass within `reach` of it do not block the leg: all
 * of them at an edge, and at a wall those that are parallel to it. */
typedef struct {
    double reach;
    const rf_v3 *wall; /* its normal; NULL at an edge */
} rf_leg_end;

typedef struct {
    rf_leg_end start, end;
    bool bounces;    /* at its end, and then: */
    rf_plane mirror; /* facing the side that the path is on */
    rf_v3 next;
} rf_leg;

/* It meets the boxes that come within `margin` of the segment. */
RF_SHARED rf_ray rf_ray_between(const rf_bvh *bvh, rf_v3 a, rf_v3 b, double margin) {
    rf_v3 local = rf_sub(a, bvh->origin);
    float from[3] = {(float)local.x, (float)local.y, (float)local.z};
    float along[3] = {(float)(b.x - a.x), (float)(b.y - a.y), (float)(b.z - a.z)};
    float slack = (float)(rf_bvh_slack(bvh, a) + margin);
    rf_ray ray;
    for (int k = 0; k < 3; k++) {
        ray.inverse[k] = 1 / (fabsf(along[k]) < RF_LEAST_RATE ? RF_LEAST_RATE : along[k]);
        ray.near_side[k] = 2 * k + (ray.inverse[k] < 0);
        float start = from[k] * ray.inverse[k], lead = slack * fabsf(ray.inverse[k]);
        ray.enter[k] = start + lead;
        ray.leave[k] = start - lead;
    }
    return ray;
}

/* A bit for each child box that the segment meets. */
RF_SHARED unsigned rf_ray_lanes(const rf_ray *ray, const rf_node *node) {
#if defined(__AVX2__) && !defined(__CUDACC__)
    __m256 enter = _mm256_setzero_ps(), leave = _mm256_set1_ps(1);
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        __m256 inverse = _mm256_set1_ps(ray->inverse[k]);
        __m256 near_side = _mm256_load_ps(node->bound[ray->near_side[k]]),
               far_side = _mm256_load_ps(node->bound[ray->near_side[k] ^ 1]);
        enter = _mm256_max_ps(enter, _mm256_fmsub_ps(near_side, inverse, _mm256_set1_ps(ray->enter[k])));
        leave = _mm256_min_ps(leave, _mm256_fmsub_ps(far_side, inverse, _mm256_set1_ps(ray->leave[k])));
    }
    return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(enter, leave, _CMP_LE_OQ));
#else
    unsigned mask = 0;
    for (int lane = 0; lane < RF_LANES; lane++) {
        float enter = 0, leave = 1;
        for (int k = 0; k < 3; k++) {
            float in = node->bound[ray->near_side[k]][lane] * ray->inverse[k] - ray->enter[k];
            float out = node->bound[ray->near_side[k] ^ 1][lane] * ray->inverse[k] - ray->leave[k];
            enter = in > enter ? in : enter;
            leave = out < leave ? out : leave;
        }
        mask |= (unsigned)(enter <= leave) << lane;
    }
    return mask;
#endif
}

/* Visits the leaves along a segment. */
typedef struct {
    rf_ray ray;
    int32_t stack[RF_BVH_DEPTH * RF_LANES];
    int top;
    uint32_t next, end; /* what is left of the leaf, for rf_walk_item */
} rf_walk;

RF_SHARED void rf_walk_near(rf_walk *walk, const rf_bvh *bvh, rf_v3 a, rf_v3 b, double margin) {
    walk->ray = rf_ray_between(bvh, a, b, margin);
    walk->stack[0] = 0;
    walk->top = 1;
    walk->next = walk->end = 0;
}

RF_SHARED void rf_walk_start(rf_walk *walk, const rf_bvh *bvh, rf_v3 a, rf_v3 b) {
    rf_walk_near(walk, bvh, a, b, 0);
}

/* The next leaf, or 0 at the end. */
RF_SHARED int32_t rf_walk_next(rf_walk *walk, const rf_bvh *bvh) {
    int top = walk->top;
    while (top) {
        int32_t child = walk->stack[--top];
        while (child >= 0) {
            const rf_node *node = &bvh->node[child];
            unsigned mask = rf_ray_lanes(&walk->ray, node);
            if (!mask) break;
            child = node->child[rf_first_lane(mask)];
            for (mask &= mask - 1; mask; mask &= mask - 1)
                walk->stack[top++] = node->child[rf_first_lane(mask)];
        }
        if (child < 0) {
            walk->top = top;
            return child;
        }
    }
    walk->top = 0;
    return 0;
}

/* The next item, or RF_ABSENT at the end. */
RF_SHARED uint32_t rf_walk_item(rf_walk *walk, const rf_bvh *bvh) {
    while (walk->next == walk->end) {
        int32_t leaf = rf_walk_next(walk, bvh);
        if (!leaf) return RF_ABSENT;
        walk->next = rf_leaf_first(leaf);
        walk->end = walk->next + rf_leaf_count(leaf);
    }
    return bvh->item[walk->next++];
}

/* Whether a path slips through a facet that stands on its mirror, by bouncing exactly in the crease. */
RF_SHARED bool rf_crease_blocks(const rf_mesh *mesh, uint32_t index, double before, rf_v3 point,
                                const rf_leg *leg) {
    const rf_facet *facet = &mesh->facet[index];
    double after = rf_height(&facet->plane, leg->next), epsilon = RF_EPSILON * mesh->metre;
    if ((before > 0 ? after : -after) > -epsilon || rf_depth(facet, point) < -3 * epsilon) return false;
    /* If the facet is a sliver too low to count, its neighbour is within the reach above. */
    for (int k = 0; k < 3; k++)
        if (rf_height(&leg->mirror, rf_corner(mesh, index, k)) > 2 * epsilon) return true;
    return false;
}

RF_SHARED bool rf_end_holds(const rf_leg_end *end, const rf_facet *facet, double height) {
    return fabs(height) <= end->reach && (!end->wall || rf_are_parallel(*end->wall, facet->plane.normal));
}

/* Whether a facet lies between a and b. One that holds an end does not count, so a leg needs no list of
 * facets to skip. `leg` may be NULL for a plain segment. */
RF_SHARED bool rf_facet_blocks(const rf_mesh *mesh, uint32_t index, rf_v3 a, rf_v3 b, const rf_leg *leg) {
    const rf_facet *facet = &mesh->facet[index];
    double from = rf_height(&facet->plane, a), to = rf_height(&facet->plane, b),
           epsilon = RF_EPSILON * mesh->metre;
    if (to * copysign(1.0, from) > epsilon || fabs(from) <= epsilon) return false;
    if (fabs(to) <= epsilon) return leg && leg->bounces && rf_crease_blocks(mesh, index, from, b, leg);
    return rf_depth(facet, rf_crossing(a, from, b, to)) >= -epsilon &&
           !(leg && (rf_end_holds(&leg->start, facet, from) || rf_end_holds(&leg->end, facet, to)));
}

/* Some facet that lies between a and b, or RF_ABSENT. */
RF_SHARED uint32_t rf_blocker(const rf_mesh *mesh, rf_v3 a, rf_v3 b, const rf_leg *leg) {
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, a, b);
    for (int32_t leaf; (leaf = rf_walk_next(&walk, &mesh->bvh)) != 0;) {
        const uint32_t *item = mesh->bvh.item + rf_leaf_first(leaf);
        for (uint32_t i = 0; i < rf_leaf_count(leaf); i++)
            if (rf_facet_blocks(mesh, item[i], a, b, leg)) return item[i];
    }
    return RF_ABSENT;
}

RF_SHARED bool rf_blocked(const rf_mesh *mesh, rf_v3 a, rf_v3 b, const rf_leg *leg) {
    return rf_blocker(mesh, a, b, leg) != RF_ABSENT;
}

#endif
