/* Questions to a mesh whose BVH is built, answered with the processor's best vector code. */
#ifndef RF_GEOM_QUERY_H
#define RF_GEOM_QUERY_H

#include "core/isa.h"
#include "geom/path.h"
#include "geom/surface.h"

/* Where a ray first meets a surface: `along` times its direction from its start. */
typedef struct {
    double along;
    uint32_t surface; /* UINT32_MAX if it escapes */
} rf_hit;

typedef struct {
    bool (*blocked)(const rf_mesh *mesh, rf_v3 a, rf_v3 b);
    rf_status (*check)(const rf_mesh *mesh, rf_v3 tx, rf_v3 rx, const uint32_t *facets, int order,
                       const rf_v3 *points);
    /* A guide for the sampler, and not watertight. */
    rf_hit (*first_hit)(const rf_surfaces *surfaces, rf_v3 from, rf_v3 direction);
} rf_ray_kernels;

RF_ISA_DECLARE(rf_ray_kernels, rf_rays);

static inline const rf_ray_kernels *rf_rays(void) {
    return RF_ISA_PICK(rf_rays);
}

/* Whether the sky is hidden from a point: straight up, and at 20 degrees in eight directions. */
bool rf_is_indoors(const rf_mesh *mesh, rf_v3 point);
/* Whether a point lies on a facet, to RF_EPSILON. */
bool rf_is_on_facet(const rf_mesh *mesh, rf_v3 point);
/* The height of the lowest facet on the vertical through a point, or `fallback` if there is none. */
double rf_ground_at(const rf_mesh *mesh, double x, double y, double fallback);

#endif
