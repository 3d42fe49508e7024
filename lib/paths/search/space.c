#include "paths/search/space.h"

#define ENDLESS_MARGIN 1e-100 /* for a search that prunes by --max-loss alone */

rf_space rf_space_open(rf_tree_cache *tree_cache, rf_scene *scene, const rf_rules *rules,
                       const rf_environment *environment) {
    const rf_surfaces *surfaces = rf_scene_surfaces(scene);
    rf_space space = {tree_cache,
                      scene,
                      rf_scene_mesh(scene),
                      surfaces,
                      rules,
                      environment,
                      isfinite(rules->within) ? rf_from_decibels(-rules->within)
                      : rf_rules_prune(rules) ? ENDLESS_MARGIN
                                              : 0,
                      rules->max_loss > 0 ? rf_from_decibels(-rules->max_loss) : 0,
                      {0}};
    if (space.margin > 0) rf_wall_bounds_build(&space.bounds, environment);
    return space;
}

void rf_space_close(rf_space *space) {
    rf_wall_bounds_free(&space->bounds);
}

void rf_goal_add(rf_goal *goal, const rf_space *space, rf_v3 source, rf_v3 target, double floor) {
    rf_box_grow(&goal->box, target);
    goal->floor = RF_MIN(goal->floor, floor);
    goal->excess =
        floor > 0 ? fmin(goal->excess, floor / rf_free_space(space->environment, rf_distance(source, target)))
                  : 0;
}

/* The least and the greatest distance from a box to the rectangle around a beam's windows. */
static void distances(const rf_surface *surface, const rf_beam *beam, rf_box box, double range[2]) {
    rf_v3 offset = rf_sub(rf_scale(rf_add(box.low, box.high), 0.5), surface->origin),
          half = rf_scale(rf_sub(box.high, box.low), 0.5);
    const rf_v3 axis[3] = {surface->u, surface->v, surface->normal};
    range[0] = range[1] = 0;
    for (int k = 0; k < 3; k++) {
        double at = rf_dot(axis[k], offset),
               reach = fabs(axis[k].x) * half.x + fabs(axis[k].y) * half.y + fabs(axis[k].z) * half.z;
        double below = (k < 2 ? beam->low[k] : 0) - at, above = at - (k < 2 ? beam->high[k] : 0);
        double near = RF_MAX(RF_MAX(below, above) - reach, 0), far = reach - RF_MIN(below, above);
        range[0] += near * near;
        range[1] += far * far;
    }
    range[0] = sqrt(range[0]);
    range[1] = sqrt(range[1]);
}

bool rf_state_step(const rf_space *space, const rf_state *from, rf_beam *child, rf_beam *through,
                   const rf_goal *goal, rf_state *next) {
    *next = (rf_state){through ? through : child, from->reflections + !through,
                       from->transmissions + !!through, from->gain, from->bound};
    const uint32_t facet = rf_first_facet(space, child->surface);
    const bool is_first = !from->beam->parent, is_second = from->reflections == 1 && !from->transmissions;
    if (!through && rf_is_crease(space, facet, RF_REFLECTION) &&
        !(is_first && rf_reflects_alone(space, facet)))
        return false;
    if (is_second && rf_reflects_alone(space, rf_first_facet(space, from->beam->surface))) return false;
    if (!through && space->bounds.inside &&
        space->bounds.inside[child->surface] *
                rf_surface_height(&space->surfaces->surface.at[child->surface], child->parent->image) >
            0)
        return false;
    if (space->margin > 0 && isfinite(goal->floor)) {
        const rf_surface *surface = &space->surfaces->surface.at[child->surface];
        double in[2], out[2];
        distances(surface, child, (rf_box){child->image, child->image}, in);
        next->gain *= rf_wall_bound(&space->bounds, child->surface, through,
                                    fabs(rf_surface_height(surface, child->image)) / in[!through]);
        if (next->gain < goal->excess) return false;
        distances(surface, child, goal->box, out);
        next->bound = next->gain * rf_free_space(space->environment, in[0] + out[0]);
        if (next->bound < goal->floor) return false;
    }
    if (through) *through = rf_beam_through(child);
    return true;
}
