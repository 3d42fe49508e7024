#include "networks/estimate/panel_light.h"

#include "paths/modelled/panel_cuts.h"
#include "paths/modelled/patch_light.h"
#include "physics/environment/terrain.h"

#define SAME_INCIDENCE                                                                                       \
    0.9994 /* the cosine of 2 degrees, within which a wall's shares are not worked out again */

rf_panel_light rf_no_light;

rf_mast_light rf_mast_light_open(const rf_town *town, rf_v3 at, rf_fan *fan, rf_children *view) {
    rf_mast_light light = {town,
                           at,
                           fan,
                           view,
                           rf_beams_by_surface(&town->space, view),
                           .panel = rf_zalloc(town->panels->walls, sizeof(rf_panel_light *))};
    for (rf_patch_set set = 0; town->scatters && set < RF_COUNT(light.straight); set++)
        rf_light_in_view(&town->space, at, light.in_view, set, light.straight[set]);
    return light;
}

static void free_panel(rf_panel_light *lit) {
    if (!lit || lit == &rf_no_light) return;
    if (lit->owns_cut) rf_panel_patches_free(lit->cut);
    free(lit);
}

void rf_mast_light_close(rf_mast_light *light) {
    for (size_t i = 0; i < light->town->panels->walls; i++) free_panel(light->panel[i]);
    for (size_t set = 0; set < RF_COUNT(light->straight); set++) rf_patch_trees_free(light->straight[set]);
    free((void *)light->panel);
    free((void *)light->in_view);
    free(light->view);
}

rf_patch_way rf_straight_way(const rf_mast_light *light, const rf_patch *patch) {
    const rf_corrector *corrector = &light->town->band->corrector;
    double scale = rf_curve_share(light->town->space.environment, light->at, patch->point);
    if (corrector->calibration) {
        rf_route route = {0};
        rf_route_add(&route, RF_SCATTERING, patch->facet, 0, patch->point);
        const rf_path path = rf_path_of(&route, light->at, patch->point);
        scale *= rf_from_decibels(rf_interaction_correction(corrector, &path));
    }
    return (rf_patch_way){rf_departure_of(patch->in),
                          (float)rf_distance(light->at, patch->point),
                          patch->foliage_depth,
                          (float)scale,
                          {patch->vertical[0], patch->vertical[1]}};
}

/* One panel, as it is being lit. */
typedef struct {
    const rf_mast_light *mast;
    const rf_surface *surface;
    const rf_beam *beam; /* the mast's on that; may be NULL */
    rf_v3 front;
    bool over_roofs;
    rf_panel_light *lit;
    rf_patch_lighter lighter;
    struct {
        const rf_slab *slab;
        rf_v3 in;
        double share[2][2];
    } latest; /* the wall's shares */
} lighting;

static bool light_straight(lighting *l, const rf_patch *patch, rf_route *route) {
    if (!l->beam) return false;
    const rf_v2 flat = rf_surface_flatten(l->surface, rf_sub(patch->point, l->surface->origin));
    return !rf_beam_misses(l->beam, flat, flat) && rf_light_straight(&l->lighter, patch, l->front, route);
}

static bool light_by_fan(lighting *l, rf_patch *patch, rf_route *route) {
    rf_patch_lighter *lighter = &l->lighter;
    const rf_v3 mast = lighter->source;
    if (!lighter->has_profile || rf_plan_distance(lighter->profile_end, patch->point) >= RF_EPSILON)
        rf_fan_profile(l->mast->fan, lighter->profile_end = patch->point, &lighter->profile);
    lighter->has_profile = true;
    lighter->leg =
        rf_leg_over(lighter->space->environment, lighter->profile.at, lighter->profile.n, mast, patch->point);
    rf_route_over(route, mast, patch->point, lighter->leg.edge, lighter->leg.count);
    rf_route_add(route, RF_SCATTERING, patch->facet, 0, patch->point);
    if (!lighter->leg.count) { /* the radial passes what stops the ray */
        lighter->has_profile = false;
        const bool is_lit = rf_light_over_roofs(lighter, patch, l->front, route);
        lighter->has_profile = false;
        if (!is_lit) return false;
    }
    patch->shadow = lighter->leg.shadow;
    return true;
}

static void update_shares(lighting *l, const rf_patch *patch) {
    const rf_space *space = l->lighter.space;
    const rf_slab *slab = rf_environment_slab(space->environment, patch->facet);
    if (slab == l->latest.slab && rf_dot(patch->in, l->latest.in) > SAME_INCIDENCE) return;
    l->latest.slab = slab;
    l->latest.in = patch->in;
    for (int through = 0; through < 2; through++)
        rf_patch_shares(space, patch, l->front, through, l->latest.share[through]);
}

static void keep_light(lighting *l, size_t index, rf_patch *patch, const rf_route *route) {
    const rf_space *space = l->lighter.space;
    const rf_environment *environment = space->environment;
    const rf_path path = rf_path_of(route, l->mast->at, patch->point);
    const bool is_straight = route->order == 1;
    const double length = rf_path_length(&path);
    patch->in = rf_unit(rf_sub(patch->point, rf_path_point(&path, route->order - 2)));
    double light = rf_patch_light(space, patch, rf_patch_area(patch), l->front, length);
    if (!(light > 0)) return;
    rf_patch_way *way = &l->lit->way[index];
    way->leaves = rf_departure_of(rf_sub(route->point[0], path.tx));
    way->length = (float)length;
    way->scale = is_straight ? (float)rf_curve_share(environment, path.tx, patch->point) : 1;
    if (environment->foliage.rate > 0) way->foliage_depth = (float)rf_depth_in_foliage(environment, &path);
    if (way->foliage_depth > 0)
        light *= rf_from_decibels(-rf_foliage_loss(environment->foliage, way->foliage_depth));
    const rf_corrector *corrector = &l->mast->town->band->corrector;
    if (corrector->calibration)
        way->scale *= (float)rf_from_decibels(rf_interaction_correction(corrector, &path));
    update_shares(l, patch);
    rf_block_light *block = &l->lit->block[index / RF_LANES];
    for (int through = 0; through < 2; through++) {
        const double *share = l->latest.share[through], both = share[0] + share[1];
        block->power[through][index % RF_LANES] = (float)(light * both);
        way->vertical[through] = rf_vertical_share(share);
    }
}

/* Returns whether any has light. */
static bool light_patches(lighting *l) {
    const rf_patches *patches = l->lit->cut->patches;
    bool any = false;
    unsigned open = 0;
    for (size_t i = 0; i < patches->count; i++) {
        if (i % RF_LANES == 0 && l->over_roofs)
            open = rf_open_patches(l->mast->town, l->lit->cut, i / RF_LANES, l->front, &l->lighter.sky);
        rf_patch patch = patches->way[i];
        rf_route route;
        const bool is_open = open >> i % RF_LANES & 1;
        if (!light_straight(l, &patch, &route) && !(is_open && light_by_fan(l, &patch, &route))) continue;
        keep_light(l, i, &patch, &route);
        any = true;
    }
    return any;
}

static rf_panel_light *light_panel(const rf_mast_light *mast, uint32_t number) {
    const rf_town *town = mast->town;
    const rf_panel *panel = &town->panels->panel.at[number];
    const bool is_near = rf_is_near_panel(&town->space, panel, mast->at);
    rf_panel_patches *cut = is_near ? rf_patches_near(town, number, mast->at) : rf_town_patches(town, number);
    const size_t count = cut->patches->count, blocks = rf_blocks_for(count);
    rf_panel_light *lit = rf_zalloc(1, sizeof *lit + blocks * sizeof *lit->block + count * sizeof *lit->way);
    *lit = (rf_panel_light){cut, is_near, (rf_patch_way *)(lit->block + blocks)};
    lighting l = {.mast = mast,
                  .surface = &town->space.surfaces->surface.at[panel->surface],
                  .beam = mast->in_view[panel->surface],
                  .over_roofs = town->rules.rooftop,
                  .lit = lit,
                  .lighter = {&town->space, .source = mast->at}};
    l.front = rf_surface_front(l.surface, mast->at);
    const bool has_light = light_patches(&l);
    free(l.lighter.profile.at);
    if (!has_light) free_panel(lit);
    return has_light ? lit : &rf_no_light;
}

const rf_panel_light *rf_light_new_panel(const rf_mast_light *light, uint32_t panel) {
    rf_panel_light *lit = light_panel(light, panel), *rival = NULL;
    if (atomic_compare_exchange_strong(&light->panel[panel], &rival, lit)) return lit;
    free_panel(lit);
    return rival;
}
