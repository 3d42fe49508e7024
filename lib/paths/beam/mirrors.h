/* From the surfaces off which a beam has reflected to the facets of a path. */
#ifndef RF_PATHS_BEAM_MIRRORS_H
#define RF_PATHS_BEAM_MIRRORS_H

#include "paths/beam/beam.h"

/* From the antenna outwards. */
typedef struct {
    int count;
    uint32_t surface[RF_MAX_ORDER];
} rf_mirrors;

rf_mirrors rf_beam_mirrors(const rf_beam *beam);

/* Appends the reflections of the ray from the antenna to `end`, or with `inwards` of that from `end` to the
 * antenna. False if it misses a surface. Nothing is said of occlusion. */
bool rf_route_reflect(rf_route *route, const rf_surfaces *surfaces, const rf_mesh *mesh,
                      const rf_mirrors *mirrors, rf_v3 antenna, rf_v3 end, bool inwards);

/* Where the ray of a beam to a point leaves its surface. */
static inline rf_v3 rf_beam_exit(const rf_surfaces *surfaces, const rf_beam *beam, rf_v3 point) {
    if (!beam->parent) return beam->image;
    const rf_surface *surface = &surfaces->surface.at[beam->surface];
    return rf_crossing(point, rf_surface_height(surface, point), beam->image,
                       rf_surface_height(surface, beam->image));
}

/* Whether the reflections of a beam, and then one off `last` unless that is RF_ABSENT, make a valid path to
 * the receiver. If so, the route is that path. */
bool rf_beam_path(const rf_surfaces *surfaces, const rf_mesh *mesh, const rf_beam *beam, uint32_t last,
                  rf_v3 rx, rf_route *route);

#endif
