#include "paths/modelled/patch_light.h"

#include "core/random.h"
#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"
#include "physics/field/field.h"
#include "physics/path/check.h"

/* Whether the last leg of a route, which ends on a wall, is free. */
static bool arrives(rf_patch_lighter *l, const rf_route *route, rf_v3 front) {
    const rf_mesh *mesh = l->space->mesh;
    const rf_path path = rf_path_of(route, l->source, l->source);
    const int last = route->order - 1;
    const rf_leg leg = {.start = rf_end_at(mesh, &path, last - 1), .end = rf_end_at(mesh, &path, last)};
    const rf_v3 from = rf_path_point(&path, last - 1);
    if (rf_dot(front, rf_sub(from, route->point[last])) <= RF_TOUCH) return false;
    return !rf_leg_is_cut_off(mesh, from, route->point[last], &leg, &l->occluder);
}

bool rf_light_straight(rf_patch_lighter *l, const rf_patch *patch, rf_v3 front, rf_route *route) {
    route->order = 0;
    rf_route_add(route, RF_SCATTERING, patch->facet, 0, patch->point);
    return arrives(l, route, front);
}

bool rf_light_over_roofs(rf_patch_lighter *l, const rf_patch *patch, rf_v3 front, rf_route *route) {
    const rf_space *space = l->space;
    if (rf_is_indoors(space->mesh, rf_step(patch->point, RF_OUTSIDE, front), &l->sky)) return false;
    if (!l->has_profile || rf_plan_distance(l->profile_end, patch->point) >= RF_EPSILON)
        rf_profile_between(rf_scene_roof_grid(space->scene), l->source, l->profile_end = patch->point,
                           &l->profile);
    l->has_profile = true;
    l->leg = rf_leg_over(space->environment, l->profile.at, l->profile.n, l->source, patch->point);
    rf_route_over(route, l->source, patch->point, l->leg.edge, l->leg.count);
    rf_route_add(route, RF_SCATTERING, patch->facet, 0, patch->point);
    return l->leg.count && arrives(l, route, front);
}

void rf_patch_shares(const rf_space *space, const rf_patch *patch, rf_v3 front, bool through,
                     double share[2]) {
    const rf_environment *environment = space->environment;
    if (through && rf_is_shell(environment, patch->facet))
        share[0] = share[1] = fabs(front.z) > RF_STEEP ? 0 : environment->facade;
    else rf_wall_shares(rf_environment_slab(environment, patch->facet), patch->in, front, through, share);
    for (int k = 0; through && k < 2; k++) share[k] *= RF_SCATTERED_ONWARD;
}

float rf_patch_priority_factor(const rf_space *space, const rf_patch *patch) {
    rf_rng rng =
        rf_rng_for(rf_hash(space->rules->seed, &patch->point, sizeof patch->point), RF_RNG_SCATTER, 0);
    return (float)(1 / (1 - rf_uniform(&rng, 0, 1)));
}

bool rf_may_glow(const rf_space *space, uint32_t surface, bool indoors) {
    if (!space->rules->transmissions) return false;
    return indoors ||
           !(rf_scene_interiors(space->scene)->flags[rf_first_facet(space, surface)] & RF_FACET_BUILDING);
}
