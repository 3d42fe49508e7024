/* The light that a source throws on one patch: straight, or over the roofs. */
#ifndef RF_PATHS_MODELLED_PATCH_LIGHT_H
#define RF_PATHS_MODELLED_PATCH_LIGHT_H

#include "paths/modelled/patch_tree.h"
#include "paths/search/space.h"
#include "physics/environment/rooftop.h"

#define RF_LIGHT_UNIT 1e12 /* keeps the faintest patch within a float */

/* Set `space` and `source`, and zero the rest. Free `profile.at` when done. */
typedef struct {
    const rf_space *space;
    rf_v3 source;
    rf_screens profile;
    bool has_profile; /* up to `profile_end`, which the patches of a column share */
    rf_v3 profile_end;
    rf_rooftop leg; /* of the latest patch that is lit over the roofs */
    rf_sky_memory sky;
    uint32_t occluder;
} rf_patch_lighter;

/* Both give the route to a patch, if there is one. `front` is the normal of its side toward the source. */
bool rf_light_straight(rf_patch_lighter *lighter, const rf_patch *patch, rf_v3 front, rf_route *route);
bool rf_light_over_roofs(rf_patch_lighter *lighter, const rf_patch *patch, rf_v3 front, rf_route *route);

/* What a patch of some area scatters of a wave that has come so far, before its wall's share is taken. */
static inline double rf_patch_light(const rf_space *space, const rf_patch *patch, double area, rf_v3 front,
                                    double length) {
    const double spread =
        rf_environment_slab(space->environment, patch->facet)->roughness.coefficient / length;
    return RF_LIGHT_UNIT * area * patch->shadow * -rf_dot(patch->in, front) * (spread * spread);
}

/* That share, back or through, for a vertical wave and a horizontal one. */
void rf_patch_shares(const rf_space *space, const rf_patch *patch, rf_v3 front, bool through,
                     double share[2]);

/* See paths/modelled/scatter.h. */
float rf_patch_priority_factor(const rf_space *space, const rf_patch *patch);

/* Light that a wall scatters through itself reaches a receiver outdoors only if the wall stands free. */
bool rf_may_glow(const rf_space *space, uint32_t surface, bool indoors);

static inline float rf_vertical_share(const double share[2]) {
    return share[0] > 0 ? (float)(share[0] / (share[0] + share[1])) : 0;
}

#endif
