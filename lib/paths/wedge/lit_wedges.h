/* The segments of wedges that an antenna lights, directly or by way of walls. */
#ifndef RF_PATHS_WEDGE_LIT_WEDGES_H
#define RF_PATHS_WEDGE_LIT_WEDGES_H

#include "paths/search/space.h"
#include "physics/path/solve.h"

/* A state, as much of it as a path needs. */
typedef struct {
    rf_v3 image;
    rf_mirrors mirrors;
    int transmissions;
    float gain;
} rf_image_source;

typedef struct {
    uint32_t edge, source;
    float low, high;      /* along the edge's line; a little more than is lit */
    rf_cylindrical place; /* of the source's image, about that line */
    float unheard; /* for a sampler: the share of its peak gain that the antenna lacks in this direction */
} rf_lit_wedge;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_image_source) source;
    RF_VEC(rf_lit_wedge) lit;
    uint32_t *first; /* once sorted, edge e has lit[first[e]] up to lit[first[e + 1]], the least deep first */
} rf_lit_wedges;

static inline int rf_image_depth(const rf_image_source *source) {
    return source->mirrors.count + source->transmissions;
}

/* Appends the wedges that one state lights, given its children. */
void rf_light_wedges(const rf_space *space, const rf_state *state, const rf_children *children,
                     rf_lit_wedges *out);

/* The wedges that the other end of a link lights; see paths/wedge/far_wedges.h. */
typedef struct {
    RF_VEC(rf_lit_wedge) direct; /* those that its antennas see */
    rf_bvh bvh;                  /* over them */
    bool *lights;                /* each edge, by any way; NULL if that is not known */
} rf_far_wedges;

/* Appends the wedges of every state of a tree that the rules let a diffraction follow. With `far`, it gives
 * only what paths over one wedge need. After one of the deepest states such a path goes straight to the other
 * end, so those are not traced: they list the points of its wedges that lie in their cones, hidden or not. */
void rf_light_all_wedges(const rf_space *space, rf_tree *tree, rf_goal goal, const rf_far_wedges *far,
                         rf_lit_wedges *out);

/* The goal that a state must meet if diffractions are to follow it. */
rf_goal rf_goal_before_wedges(const rf_space *space, rf_goal goal);

void rf_lit_wedges_sort(rf_lit_wedges *wedges, size_t edges);
void rf_lit_wedges_free(rf_lit_wedges *wedges);

#endif
