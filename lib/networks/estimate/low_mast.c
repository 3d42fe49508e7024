#include "networks/estimate/low_mast.h"

#include "networks/estimate/view.h"

#define DRAWS 1024
#define REACH 300.0 /* metres, within which the roofs and the ground around a mast count */

static bool is_within_reach(const rf_town *town, const rf_panel *panel, rf_v3 mast) {
    const rf_surface *surface = &town->space.surfaces->surface.at[panel->surface];
    const rf_v2 middle = {(panel->low.x + panel->high.x) / 2, (panel->low.y + panel->high.y) / 2};
    return rf_distance(mast, rf_add(surface->origin, rf_surface_lift(surface, middle))) <= REACH;
}

void rf_sample_around(rf_mast *m) {
    const rf_town *town = m->town;
    if (!town->scatters) return;
    rf_view *view = rf_zalloc(1, sizeof *view);
    view->town = town;
    rf_view_look(view, m->place.at, m->place.indoors);
    const rf_finder finder = {&town->space, .paths.rx = m->place.at};
    RF_EACH(const rf_near_wall, wall, view->near_wall)
        rf_view_weigh(view, &finder, rf_town_patches(town, wall->panel)->patches);
    view->has_far_walls = false; /* so that no roof is cut off where they begin */
    for (uint32_t panel = (uint32_t)town->panels->walls; panel < town->panels->panel.n; panel++)
        if (is_within_reach(town, &town->panels->panel.at[panel], m->place.at))
            rf_view_weigh(view, &finder, rf_town_patches(town, panel)->patches);
    rf_gather *gather = &view->patches;
    rf_gather_pick(gather, &finder, DRAWS);
    RF_EACH(const rf_pick, pick, gather->pick) {
        RF_PUSH(m->around, *rf_weighed_patch(&gather->weights.at[pick->weights], pick->lane));
        RF_PUSH(m->around_area, (float)rf_picked_area(gather, &finder, pick));
    }
    rf_view_free(view);
    free(view);
}

static void start(rf_low_mast_worker *w, const rf_mast *m, rf_v3 cell) {
    rf_finder_start(&w->finder, 0, cell, m->place.at);
    w->around.over_roofs = m->town->rules.rooftop && !rf_is_indoors(w->finder.space->mesh, cell, NULL);
}

void rf_find_from_high_cell(rf_low_mast_worker *w, const rf_mast *m, rf_v3 cell) {
    start(w, m, cell);
    rf_look_ahead(&w->around, &w->finder, rf_is_hidden(w->finder.space->mesh, cell, m->place.at));
    rf_look_down(&w->around, &w->finder);
}

static void add_patch(rf_low_mast_worker *w, const rf_mast *m, const rf_patch *patch, float area) {
    const rf_space *space = w->finder.space;
    const rf_v3 cell = w->finder.paths.tx;
    const uint32_t surface = space->surfaces->surface_of[patch->facet];
    const rf_v3 front = rf_surface_front(&space->surfaces->surface.at[surface], cell);
    const bool through = rf_dot(front, rf_sub(m->place.at, patch->point)) < 0;
    if (through && !rf_may_glow(space, surface, m->place.indoors)) return;
    const bool over_roofs = w->around.over_roofs && fabs(front.z) < RF_STEEP;
    rf_route route;
    const bool is_straight = rf_light_straight(&w->lighter, patch, front, &route);
    if (!is_straight && !(over_roofs && rf_light_over_roofs(&w->lighter, patch, front, &route))) return;
    rf_path path = rf_path_of(&route, cell, m->place.at);
    path.weight = area;
    path.shadow = is_straight ? 1 : w->lighter.leg.shadow;
    rf_finder_keep(&w->finder, path, NULL);
}

void rf_find_around_low_mast(rf_low_mast_worker *w, const rf_mast *m, rf_v3 cell) {
    start(w, m, cell);
    w->around.indoors = m->place.indoors;
    rf_look_around(&w->around, &w->finder);
    rf_finder_settle(&w->finder);
    w->lighter = (rf_patch_lighter){w->finder.space, cell, .profile = w->lighter.profile};
    for (size_t i = 0; i < m->around.n; i++) add_patch(w, m, &m->around.at[i], m->around_area.at[i]);
}

void rf_low_mast_worker_free(rf_low_mast_worker *w) {
    rf_finder_free(&w->finder);
    rf_surroundings_free(&w->around);
    free(w->lighter.profile.at);
}
