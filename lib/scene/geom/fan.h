/* Profiles along radials from one antenna, for its legs to any number of points. Each screen of a radial
 * knows the one before it on the upper hull, so the few that can matter to a leg are a short walk, however
 * many lie on its way. A leg takes them from the radials on both sides of it, and moves each along its edge
 * to its own line. Radials are worked out when they are first needed.
 */
#ifndef RF_SCENE_GEOM_FAN_H
#define RF_SCENE_GEOM_FAN_H

#include "scene/geom/profile.h"

typedef struct rf_fan rf_fan;

/* The ground has a hull of its own, as the physics of terrain needs. */
typedef struct {
    const uint8_t *flags; /* for each facet; NULL if none is ground */
    uint8_t ground;       /* the flag */
    double curvature;     /* 1 over the Earth's radius, or 0 */
} rf_fan_ground;

/* Everything is borrowed. */
rf_fan *rf_fan_new(const rf_mesh *mesh, const rf_roof_grid *grid, rf_v3 centre, rf_fan_ground ground);
void rf_fan_free(rf_fan *fan); /* NULL is allowed */

/* As rf_profile_between from the fan's centre, but only the screens that can matter.  From any thread. */
void rf_fan_profile(rf_fan *fan, rf_v3 end, rf_screens *out);

/* Whether more than so many screens stand over the straight line to a point. */
bool rf_fan_hides_deeply(rf_fan *fan, rf_v3 end, int most);

#endif
