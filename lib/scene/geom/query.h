/* Questions to a mesh whose BVH is built, answered with the processor's best vector code. */
#ifndef RF_SCENE_GEOM_QUERY_H
#define RF_SCENE_GEOM_QUERY_H

#include "core/isa.h"
#include "scene/geom/ray.h"
#include "scene/geom/surface.h"

/* Where a ray first meets a surface: `along` times its direction from its start. */
typedef struct {
    double along;
    uint32_t surface, polygon; /* UINT32_MAX if it escapes */
} rf_hit;

typedef struct {
    uint32_t (*blocker)(const rf_mesh *mesh, rf_v3 a, rf_v3 b, const rf_leg *leg);
    /* A guide for the sampler, and not watertight. */
    rf_hit (*first_hit)(const rf_surfaces *surfaces, rf_v3 from, rf_v3 direction);
} rf_ray_kernels;

RF_ISA_DECLARE(rf_ray_kernels, rf_rays);

static inline const rf_ray_kernels *rf_rays(void) {
    return RF_ISA_PICK(rf_rays);
}

static inline bool rf_is_hidden(const rf_mesh *mesh, rf_v3 a, rf_v3 b) {
    return rf_rays()->blocker(mesh, a, b, NULL) != RF_ABSENT;
}

#define RF_SKY_RAYS 9

/* The facets that hid the sky from the last point, which often hide it from the next. Ready when zeroed. */
typedef struct {
    uint32_t facet[RF_SKY_RAYS];
} rf_sky_memory;

/* Whether the sky is hidden from a point: straight up, and at 20 degrees in eight directions. `memory` only
 * saves time, and may be NULL. */
bool rf_is_indoors(const rf_mesh *mesh, rf_v3 point, rf_sky_memory *memory);
void rf_find_indoors(const rf_mesh *mesh, const rf_v3 *points, size_t count, bool *indoors);
/* Whether a point lies on a facet, to RF_EPSILON. */
bool rf_is_on_facet(const rf_mesh *mesh, rf_v3 point);

/* Where a segment crosses a facet: `along` times its way from its start. */
typedef struct {
    double along;
    uint32_t facet;
} rf_crossed;

typedef RF_VEC(rf_crossed) rf_crossings;

/* Replaces `out` by the facets between two points, nearest first. */
void rf_facets_between(const rf_mesh *mesh, rf_v3 a, rf_v3 b, rf_crossings *out);
/* Likewise, with only the first facet in the file of each wall. */
void rf_walls_between(const rf_mesh *mesh, rf_v3 a, rf_v3 b, rf_crossings *out);
/* The first in the file of the faces of a wall that a ray crosses at this point of this facet. */
uint32_t rf_wall_facet(const rf_mesh *mesh, uint32_t facet, rf_v3 point, rf_v3 direction);

/* Whether more than `most` walls lie between two points. It stops as soon as it knows. */
bool rf_more_walls_than(const rf_mesh *mesh, rf_v3 a, rf_v3 b, int most);

/* Whether a leg is blocked. *occluder is a facet to try first, or RF_ABSENT: what hid the last point often
 * hides the next. */
static inline bool rf_leg_is_cut_off(const rf_mesh *mesh, rf_v3 a, rf_v3 b, const rf_leg *leg,
                                     uint32_t *occluder) {
    if (*occluder < mesh->facets && rf_facet_blocks(mesh, *occluder, a, b, leg)) return true;
    const uint32_t found = rf_rays()->blocker(mesh, a, b, leg);
    if (found != RF_ABSENT) *occluder = found;
    return found != RF_ABSENT;
}

/* Such an occluder for each of many things that neighbouring receivers look at, by any number of theirs. It
 * may be zeroed. */
typedef struct {
    uint32_t facet[2048];
} rf_occluders;

static inline uint32_t *rf_occluder_of(rf_occluders *occluders, uint64_t number) {
    return &occluders->facet[number % RF_COUNT(occluders->facet)];
}

/* As rf_more_walls_than, with such an occluder. */
static inline bool rf_is_cut_off(const rf_mesh *mesh, rf_v3 a, rf_v3 b, int most, uint32_t *occluder) {
    return most ? rf_more_walls_than(mesh, a, b, most) : rf_leg_is_cut_off(mesh, a, b, NULL, occluder);
}

#endif
