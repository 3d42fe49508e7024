/* What a beam sees: exact hidden-surface removal, and the points of a BVH inside its cone. */
#ifndef RF_PATHS_BEAM_VISIBLE_H
#define RF_PATHS_BEAM_VISIBLE_H

#include "paths/beam/beam.h"

#define RF_ROOT_WINDOWS 18

/* A convex, visible part of a surface. */
typedef struct {
    uint32_t surface, first, count; /* its corners in rf_pieces.corner, anticlockwise */
} rf_piece;

typedef struct {
    RF_VEC(rf_piece) piece;
    RF_VEC(rf_v2) corner;
    rf_bytes scratch;
} rf_pieces;

typedef struct {
    /* Appends the pieces that the beam lights. They do not overlap. The root takes one call for each of its
     * windows. */
    void (*light)(const rf_surfaces *surfaces, const rf_beam *beam, int part, rf_pieces *out);
} rf_light_kernel;

/* `visit` may return a facet that hides the point from the beam, or RF_ABSENT. Other points in that facet's
 * shadow may then be passed over. */
typedef struct {
    uint32_t (*visit)(void *context, uint32_t item);
    void *context;
    const rf_mesh *mesh;
} rf_cover_visitor;

typedef struct {
    /* Visits the items of a BVH over `points` that the beam covers, some perhaps twice. */
    void (*cover)(const rf_surfaces *surfaces, const rf_beam *beam, const rf_bvh *bvh, const rf_v3 *points,
                  const rf_cover_visitor *visitor);
    /* Visits, once each, the items of any BVH that the beam may meet. */
    void (*approach)(const rf_surfaces *surfaces, const rf_beam *beam, const rf_bvh *bvh,
                     const rf_cover_visitor *visitor);
} rf_cover_kernel;

RF_ISA_DECLARE(rf_light_kernel, rf_light);
RF_ISA_DECLARE(rf_cover_kernel, rf_cover);

/* Where the ray from the beam's image to a point crosses its surface. False unless the point is beyond it. */
static inline bool rf_beam_project(const rf_surface *surface, rf_v3 image, rf_v3 point, rf_v2 *flat) {
    double from = rf_surface_height(surface, image), to = rf_surface_height(surface, point);
    if (!(from * to < 0)) return false;
    *flat = rf_surface_flatten(
        surface, rf_crossing(rf_sub(point, surface->origin), to, rf_sub(image, surface->origin), from));
    return true;
}

#endif
