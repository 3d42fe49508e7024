/* The rays from any point of a segment through a convex polygon. */
#ifndef RF_BEAM_SHAFT_H
#define RF_BEAM_SHAFT_H

#include "geom/surface.h"

typedef struct {
    rf_plane plane[RF_POLYGON_CORNERS + 1]; /* facing inwards */
    int planes;
} rf_shaft;

/* What lies beyond the polygon. Both ends of the segment are on one side of it, and clear of its plane. */
rf_shaft rf_shaft_through(const rf_surfaces *surfaces, const rf_polygon *polygon, const rf_v3 end[2]);

/* Whether a box, given by its centre and half its diagonal, may reach into the shaft. */
static inline bool rf_shaft_meets(const rf_shaft *shaft, rf_v3 centre, rf_v3 half) {
    for (const rf_plane *p = shaft->plane; p < shaft->plane + shaft->planes; p++)
        if (rf_height(p, centre) + fabs(p->normal.x * half.x) + fabs(p->normal.y * half.y) +
                fabs(p->normal.z * half.z) <
            0)
            return false;
    return true;
}

/* The polygons that have lately hidden others. Zeroed, it serves any scene that has a polygon. */
typedef struct {
    uint32_t polygon[4];
} rf_occluders;

/* Whether one other polygon hides all of this one from all of a segment. */
bool rf_polygon_is_hidden(const rf_surfaces *surfaces, const rf_polygon *polygon, const rf_v3 end[2],
                          rf_occluders *recent);

#endif
