/* A leg over roofs and terrain, as a row of knife edges. This is a model, and no exact ray.
 *
 * Each edge of the profile's upper hull loses what it would between its neighbours (Epstein and Peterson),
 * and each span adds the loss of the screen that comes nearest to it from below. That rule loses too little
 * where two edges stand close, so an edge is left out whenever the loss is greater without it. */
#ifndef RF_PHYSICS_ENVIRONMENT_ROOFTOP_H
#define RF_PHYSICS_ENVIRONMENT_ROOFTOP_H

#include "core/limits.h"
#include "physics/path/path.h"
#include "scene/geom/profile.h"

typedef struct {
    int count; /* 0 if nothing stands in the way */
    rf_screen edge[RF_MAX_ROOFS];
    float shadow; /* the share of the power that gets over */
} rf_rooftop;

/* From a height at run 0, over screens that are sorted by their run, to `end`. Two edges up to `thinnest`
 * apart are the top of one wall. */
rf_rooftop rf_rooftop_over(const rf_screen *screens, size_t count, double start_z, rf_screen end,
                           double thinnest, double wavelength);

/* How many of the screens come before a run. */
static inline size_t rf_screens_before(const rf_screens *screens, double run) {
    size_t count = screens->n;
    while (count && screens->at[count - 1].run > run - RF_SAME_WALL) count--;
    return count;
}

/* Likewise, but only its edges: the shadow is left at 1. */
rf_rooftop rf_rooftop_edges(const rf_screen *screens, size_t count, double start_z, rf_screen end,
                            double wavelength);

/* Fresnel's parameter, from the edge's height over the way from a to b, as ITU-R P.526 has it. */
double rf_fresnel_v(rf_screen a, rf_screen edge, rf_screen b, double wavelength);

/* ITU-R P.526's J(v), as a ratio of powers. */
double rf_knife_edge(double v);

/* Starts a route with the points of a leg from the transmitter toward `end`. */
void rf_route_over(rf_route *route, rf_v3 tx, rf_v3 end, const rf_screen *edge, int count);

#endif
