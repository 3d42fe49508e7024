/* A flat, eight-wide bounding volume hierarchy. Boxes are floats about `origin`, rounded outwards, so
 * map coordinates lose nothing. Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_BVH_H
#define RF_SCENE_GEOM_BVH_H

#include "scene/geom/tolerance.h"
#include "scene/geom/vec.h"

#define RF_LANES 8
#define RF_BVH_DEPTH 24 /* the builder never goes deeper */

typedef struct {
    float bound[6][RF_LANES]; /* low x, high x, low y, high y, low z, high z; inverted in unused lanes */
    int32_t child[RF_LANES];  /* a node, or if negative a leaf */
} rf_node;

typedef struct {
    rf_node *node;  /* node 0 is the root */
    uint32_t *item; /* the items, leaf by leaf */
    uint32_t nodes, items;
    rf_v3 origin;
    double reach; /* every box lies within this distance of the origin */
} rf_bvh;

RF_SHARED uint32_t rf_leaf_first(int32_t child) {
    return (uint32_t)~child >> 4;
}

RF_SHARED uint32_t rf_leaf_count(int32_t child) {
    return (uint32_t)~child & 15;
}

/* How far to widen boxes to cover float rounding, in tests that start from this point. */
RF_SHARED double rf_bvh_slack(const rf_bvh *bvh, rf_v3 point) {
    return RF_FLOAT_TEST * (rf_norm1(rf_sub(point, bvh->origin)) + bvh->reach);
}

RF_SHARED unsigned rf_first_lane(unsigned mask) {
#ifdef __CUDA_ARCH__
    return (unsigned)__ffs((int)mask) - 1;
#else
    return (unsigned)__builtin_ctz(mask);
#endif
}

typedef struct {
    rf_v3 low, high;
} rf_box;

RF_SHARED rf_box rf_box_empty(void) {
    rf_box box = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    return box;
}

RF_SHARED void rf_box_grow(rf_box *box, rf_v3 point) {
    box->low = rf_lower(box->low, point);
    box->high = rf_upper(box->high, point);
}

RF_SHARED rf_box rf_box_union(rf_box a, rf_box b) {
    rf_box both = {rf_lower(a.low, b.low), rf_upper(a.high, b.high)};
    return both;
}

/* A child's box, as its centre and half its diagonal. */
RF_SHARED void rf_child_box(const rf_bvh *bvh, const rf_node *node, int lane, rf_v3 *centre, rf_v3 *half) {
    rf_v3 low = rf_vec(node->bound[0][lane], node->bound[2][lane], node->bound[4][lane]);
    *half =
        rf_scale(rf_sub(rf_vec(node->bound[1][lane], node->bound[3][lane], node->bound[5][lane]), low), 0.5);
    *centre = rf_add(bvh->origin, rf_add(low, *half));
}

/* Builds over `count` items, with at most leaf_size (1 to 15) in a leaf. */
void rf_bvh_build(rf_bvh *bvh, const rf_box *boxes, uint32_t count, uint32_t leaf_size);
void rf_bvh_free(rf_bvh *bvh);

/* Likewise by Morton order, with up to eight in a leaf. It takes a fifth of the time. It is as good for
 * points that lie evenly, and rays through a city take about twice as long. */
typedef rf_box rf_box_of(const void *items, uint32_t index);
void rf_bvh_build_quickly(rf_bvh *bvh, rf_box_of *box_of, const void *items, uint32_t count);
/* The tree of `like`, with new boxes for as many items. It is right for any boxes, and good if few have
 * moved. */
void rf_bvh_refit(rf_bvh *bvh, const rf_bvh *like, const rf_box *boxes);
void rf_bvh_of_points(rf_bvh *bvh, const rf_v3 *points, uint32_t count);

/* A bound about a BVH's origin, as a float that is clear below it. */
float rf_bvh_round_down(double value);
/* Stores a child's box, which is about that origin, rounded outwards. */
void rf_node_set_box(rf_node *node, int lane, rf_box box);

#endif
