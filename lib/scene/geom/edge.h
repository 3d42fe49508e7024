/* The segments of a mesh's edges that are wedges, for searches to go through. Whether a path diffracts is
 * for rf_wedge_at to say, at its own point: these reach a little farther than it does, and never less far. */
#ifndef RF_SCENE_GEOM_EDGE_H
#define RF_SCENE_GEOM_EDGE_H

#include "scene/geom/surface.h"
#include "scene/geom/wedge.h"

typedef struct {
    rf_segment line;  /* the whole of a facet's side */
    double low, high; /* the segment, as distances along it */
    rf_wedge wedge;   /* at its middle */
    double opening;   /* the angle of its free sector */
    uint32_t facet;
    uint8_t side;
} rf_edge;

typedef struct {
    RF_VEC(rf_edge) edge;
    uint32_t *first, *bounding; /* surface s is bounded by the edges bounding[first[s]] up to first[s + 1] */
    rf_indices thin;            /* the free ends of thin walls */
    float *thin_plane[4]; /* their normals' x, y and z, and their offsets from the origin of the mesh's BVH */
} rf_edges;

/* The mesh needs its BVH. */
void rf_edges_build(rf_edges *edges, const rf_mesh *mesh, const rf_topology *topology,
                    const rf_surfaces *surfaces);
void rf_edges_free(rf_edges *edges);
/* The next place in `thin`, from `first` on, whose wall's plane may be within RF_RIM of a point; or thin.n.
 */
size_t rf_next_thin_plane(const rf_edges *edges, const rf_mesh *mesh, rf_v3 point, size_t first);

/* Cuts the range [*low, *high] of a line to where height + rate t is not negative. False if none is left. */
static inline bool rf_clip_range(double height, double rate, double *low, double *high) {
    if (rate == 0) return height >= 0;
    double root = -height / rate;
    if (rate > 0) *low = RF_MAX(*low, root);
    else *high = RF_MIN(*high, root);
    return *low <= *high;
}

#endif
