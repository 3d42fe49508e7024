/* What each edge of a scene may see, of the polygons and of the other edges. That depends on no antenna, so
 * it is worked out on demand and kept for every link, by any thread. A part of the scene counts as hidden
 * only if one polygon hides all of it from all of the edge, so nothing that is seen is ever left out. */
#ifndef RF_SCENE_GEOM_EDGE_VIEWS_H
#define RF_SCENE_GEOM_EDGE_VIEWS_H

#include <stdatomic.h>

#include "scene/geom/edge.h"

/* Past this, the views of further edges are worked out again whenever they are needed. */
#define RF_EDGE_VIEW_MEGABYTES 192
#define RF_RECENT_OCCLUDERS 4

typedef struct {
    _Atomic uint32_t occluder[RF_RECENT_OCCLUDERS]; /* the polygons that have lately hidden others */
    /* For each node of the polygons' BVH: a bit for each child that has been tested, and over those a bit for
     * each that is hidden. */
    _Atomic uint16_t node[];
} rf_edge_view;

typedef struct {
    const rf_edges *edges; /* borrowed, as are the surfaces */
    const rf_surfaces *surfaces;
    double lowest;             /* the z of the lowest polygon */
    rf_edge_view *_Atomic *of; /* each edge; NULL until it is asked about */
    _Atomic size_t kept;
    /* Pairs of edges that have been tested, each at a place that its hash gives. A later one takes an earlier
     * one's place. */
    _Atomic uint64_t *pair;
    size_t pair_mask;
} rf_edge_views;

void rf_edge_views_build(rf_edge_views *views, const rf_edges *edges, const rf_surfaces *surfaces);
void rf_edge_views_free(rf_edge_views *views);

/* Of some children of a node, a bit each, those that are not yet known to be hidden from an edge. *untested
 * is set to those of them that rf_edge_may_see would have to test. */
static inline unsigned rf_edge_recalls(const rf_edge_views *views, uint32_t edge, int32_t node,
                                       unsigned children, unsigned *untested) {
    const rf_edge_view *view = atomic_load_explicit(&views->of[edge], memory_order_acquire);
    unsigned known = view ? atomic_load_explicit(&view->node[node], memory_order_relaxed) : 0;
    *untested = children & ~known;
    return children & ~(known >> RF_LANES);
}

/* Of some children of a node, those that an edge may see. */
unsigned rf_edge_may_see(rf_edge_views *views, uint32_t edge, int32_t node, unsigned children);

/* What is known of whether two edges see each other. */
typedef enum { RF_EDGES_UNTESTED, RF_EDGES_MAY_MEET, RF_EDGES_HIDDEN } rf_edges_sight;

rf_edges_sight rf_edges_recall(const rf_edge_views *views, uint32_t one, uint32_t other);
/* Works that out, and keeps it. It is worth it once a ray between the two has been blocked. */
void rf_edges_test(rf_edge_views *views, uint32_t one, uint32_t other);

#endif
