/* A mesh as beams see it. Coplanar facets that share edges form a surface, which has one image of a
 * source however it was triangulated. A surface is covered by convex polygons. */
#ifndef RF_SCENE_GEOM_SURFACE_H
#define RF_SCENE_GEOM_SURFACE_H

#include "core/memory.h"
#include "scene/geom/topology.h"

#define RF_POLYGON_CORNERS 8

typedef struct {
    rf_v3 origin, normal, u, v; /* u x v = normal */
    double area;
    uint32_t first, count; /* in rf_surfaces.facet */
    rf_v2 low, high;       /* its bounds along u and v */
    uint32_t solid;        /* the first surface of the convex solid that it bounds */
    int outward;           /* and the sign of its outer side; 0 if it bounds none */
} rf_surface;

typedef struct {
    rf_v3 origin, normal;           /* the surface's, here to save a cache miss */
    uint32_t surface, first, count; /* corners in rf_surfaces.corner, anticlockwise about the normal */
} rf_polygon;

typedef struct {
    RF_VEC(rf_surface) surface; /* in the order of their first facets */
    RF_VEC(rf_polygon) polygon;
    RF_VEC(rf_v3) corner;
    uint32_t *facet;      /* surface by surface */
    uint32_t *surface_of; /* for each facet */
    rf_bvh bvh;           /* one polygon a leaf; the polygons lie in its order, so `item` is not needed */
    double epsilon;       /* RF_EPSILON, in the units of the mesh */
} rf_surfaces;

/* The mesh needs its facets, but no BVH. */
/* `like` is the polygons' BVH in a mesh that is nearly the same, or NULL. */
void rf_surfaces_build(rf_surfaces *surfaces, const rf_mesh *mesh, const rf_topology *topology,
                       const rf_bvh *like);
void rf_surfaces_free(rf_surfaces *surfaces);

/* The first facet of a surface that holds a point of its plane, or RF_ABSENT. Needs the mesh's BVH. */
uint32_t rf_surface_locate(const rf_surfaces *surfaces, const rf_mesh *mesh, uint32_t surface, rf_v3 point);

static inline double rf_surface_height(const rf_surface *surface, rf_v3 point) {
    return rf_dot(surface->normal, rf_sub(point, surface->origin));
}

/* The normal of the side that a point is on. */
static inline rf_v3 rf_surface_front(const rf_surface *surface, rf_v3 point) {
    return rf_scale(surface->normal, copysign(1, rf_surface_height(surface, point)));
}

static inline rf_v3 rf_surface_mirror(const rf_surface *surface, rf_v3 point) {
    return rf_step(point, -2 * rf_surface_height(surface, point), surface->normal);
}

/* Between a surface's own coordinates and offsets from its origin. */
static inline rf_v2 rf_surface_flatten(const rf_surface *surface, rf_v3 offset) {
    return (rf_v2){rf_dot(surface->u, offset), rf_dot(surface->v, offset)};
}

static inline rf_v3 rf_surface_lift(const rf_surface *surface, rf_v2 point) {
    return rf_step(rf_scale(surface->u, point.x), point.y, surface->v);
}

/* Whether a polygon, grown by a little over `reach`, holds a point of its plane. */
static inline bool rf_polygon_comes_near(const rf_surfaces *surfaces, const rf_polygon *polygon, rf_v3 point,
                                         double reach) {
    const rf_v3 *corner = surfaces->corner.at + polygon->first;
    bool inside = true;
    for (uint32_t k = 0, last = polygon->count - 1; k < polygon->count; last = k++) {
        rf_v3 edge = rf_sub(corner[k], corner[last]);
        inside &=
            rf_dot(rf_cross(edge, rf_sub(point, corner[last])), polygon->normal) >= -reach * rf_norm1(edge);
    }
    return inside;
}

static inline bool rf_polygon_has(const rf_surfaces *surfaces, const rf_polygon *polygon, rf_v3 point) {
    return rf_polygon_comes_near(surfaces, polygon, point, surfaces->epsilon);
}

#endif
