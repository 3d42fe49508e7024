#include "networks/estimate/cell.h"

#include "networks/estimate/corners.h"
#include "paths/modelled/in_sight.h"
#include "paths/modelled/rooftops.h"
#include "paths/wedge/diffraction.h"

/* A wedge is left out if the bound on its power, which is several times that power, is under this share of
 * the scattered power and the cover. */
#define FAINT_WEDGE 0.03
/* Near a mast, side paths leave at wide angles from the main ones, and a narrow beam may prefer them by 25
 * dB. Far off, most leave in one beam. So the cover grows from the first share of the main paths' power to
 * the second, with the fourth power of the distance. Chosen by bench-predictions. */
#define LEAST_COVER 0.003
#define MOST_COVER 0.3

rf_cell_worker *rf_cell_worker_new(const rf_town *town, const rf_mast *masts, size_t count) {
    rf_cell_worker *w = rf_zalloc(1, sizeof *w);
    w->town = town;
    for (size_t i = 0; i < RF_OPEN_CELLS; i++) {
        w->open[i].view.town = town;
        w->open[i].view.occluders = &w->of_patches;
    }
    w->worker = rf_zalloc(count, sizeof *w->worker);
    w->mast = masts;
    w->masts = count;
    w->finder.space = w->low.finder.space = &town->space;
    w->finder.twin_rules = &town->band->search.rules;
    for (size_t m = 0; m < count; m++)
        if (!masts[m].fan) w->worker[m] = rf_corner_worker(&masts[m]);
    return w;
}

void rf_cell_worker_free(rf_cell_worker *w) {
    for (size_t m = 0; m < w->masts; m++) rf_link_worker_free(&w->worker[m]);
    rf_finder_free(&w->finder);
    free(w->worker);
    for (size_t i = 0; i < RF_OPEN_CELLS; i++) {
        rf_view_free(&w->open[i].view);
        rf_way_finder_free(&w->open[i].ways);
    }
    rf_scatter_scratch_free(&w->scatter);

    rf_low_mast_worker_free(&w->low);
    free(w->screens.at);
    free(w->sequences.at);
    free(w);
}

static bool bounces_after_roofs(const rf_town *town, const rf_open_cell *cell) {
    return !cell->place.indoors && rf_reflects_after_roofs(&town->rules);
}

void rf_enter_cell(rf_cell_worker *w, rf_open_cell *cell, size_t number, double height) {
    const rf_town *town = w->town;
    const rf_link link = rf_receiver_link(town->cells, number);
    cell->number = number;
    cell->place = (rf_antenna_place){link.rx, town->cells->indoors.at[number], height};
    cell->antenna = rf_receive_antenna(&town->band->radio, &link);
    cell->ground = town->shares_light && bounces_after_roofs(town, cell)
                       ? rf_mirror_under(&town->space, link.rx, &w->finder.walls)
                       : RF_ABSENT;
    cell->has_view = false;
}

static rf_listener listener_of(const rf_cell_worker *w, const rf_mast *mast) {
    return (rf_listener){&w->cell->antenna, &w->town->band->corrector,
                         rf_distance(mast->place.at, w->cell->place.at)};
}

static void add_found(rf_finder *f, bool is_reversed, const rf_listener *listener, rf_bins *bins) {
    const rf_found found = rf_finder_finish(f, 0, false);
    for (size_t i = 0; i < found.count; i++) {
        if (is_reversed) found.transfer[i] = rf_transfer_reversed(found.transfer[i]);
        rf_bins_add_path(bins, listener, &found.path[i], &found.transfer[i]);
    }
}

static void start_link(rf_cell_worker *w, const rf_mast *mast) {
    rf_finder_start_link(&w->finder, &mast->links, w->cell->number);
    w->finder.fan = mast->fan;
}

/* Returns whether the antennas are hidden from each other. */
static bool find_straight(rf_cell_worker *w, const rf_mast *mast, rf_link_memory *link) {
    /* A wall is under one screen, and a pitched roof has one more between two walls. */
    const int most_screens = 2 * rf_rules_walls(&w->town->rules, 0, 0);
    const bool is_deep = rf_fan_hides_deeply(mast->fan, w->cell->place.at, most_screens);
    if (is_deep && rf_is_cut_off(w->town->space.mesh, mast->place.at, w->cell->place.at, 0, &link->occluder))
        return true;
    return rf_finder_try_straight(&w->finder, &link->occluder);
}

static void enter_building(rf_cell_worker *w, const rf_mast *mast, bool hidden, const rf_listener *listener,
                           rf_bins *bins) {
    const rf_environment *environment = w->town->space.environment;
    if (!rf_has_ways_in(environment)) {
        if (hidden) rf_find_into_building(&w->finder, &w->screens);
        return;
    }
    w->cell->ways.fan = mast->fan;
    const rf_way_in way_in = rf_find_way_in(environment, &mast->place, &w->cell->place, &w->cell->ways);
    if (way_in.exists) rf_bins_add_way_in(bins, listener, &way_in.transfer);
    const rf_way_out *way = &w->cell->ways.facing;
    const bool is_in_reach = way->depth < rf_plan_distance(mast->place.at, w->cell->place.at) &&
                             way->walls <= (size_t)rf_rules_walls(&w->town->rules, 0, 0);
    if (hidden && is_in_reach) rf_find_through_facade(&w->finder, way->outside, &w->screens);
}

static void find_main_by_fan(rf_cell_worker *w, const rf_mast *mast, rf_link_memory *link,
                             const rf_listener *listener, rf_bins *bins) {
    rf_finder *f = &w->finder;
    start_link(w, mast);
    const bool hidden = find_straight(w, mast, link),
               over_roofs = w->town->rules.rooftop && !link->starts_at_cell;
    if (over_roofs && w->cell->place.indoors) enter_building(w, mast, hidden, listener, bins);
    if (over_roofs && !w->cell->place.indoors) {
        if (hidden) rf_find_over_roofs(f, &w->screens);
        rf_find_off_ground(f, w->cell->ground, &w->screens, hidden);
    }
    rf_keep_stored(f, &mast->search.mirrors, rf_mast_member(mast, w->cell->number));
    link->main_wedge.x = NAN;
    for (size_t i = 0; i < f->paths.entry.n; i++) {
        const rf_path path = rf_list_path(&f->paths, i);
        if (rf_path_has(&path, 0, RF_DIFFRACTION)) link->main_wedge = path.point[0];
    }
    add_found(f, false, listener, bins);
}

/* The links' own search finds all of a cell's paths at once. */
static void search_link(rf_cell_worker *w, size_t number, const rf_listener *listener, rf_bins *bins) {
    const rf_mast *mast = &w->mast[number];
    rf_link_worker *worker = &w->worker[number];
    const bool is_modelled_here = !w->link.starts_at_cell;
    worker->around.over_roofs = is_modelled_here && mast->search.around.over_roofs;
    worker->around.lighting = is_modelled_here ? mast->search.around.lighting : NULL;
    rf_find_main_paths(worker, rf_mast_member(mast, w->cell->number));
    rf_look_to_the_sides(worker, rf_mast_member(mast, w->cell->number));
    if (mast->corners) rf_find_round_corners(mast->corners, w->cell->number, &worker->finder, &w->sequences);
    rf_draw_scattered_paths(worker);
    const rf_found found = rf_finder_finish(&worker->finder, w->cell->number, false);
    rf_bins_add_found(bins, listener, &found, w->town->band->job->settings.rules.within);
}

void rf_add_main_paths(rf_cell_worker *w, rf_open_cell *cell, size_t number, rf_bins *bins) {
    w->cell = cell;
    const rf_mast *mast = &w->mast[number];
    rf_link_memory *link = &w->link;
    const rf_listener listener = listener_of(w, mast);
    link->starts_at_cell =
        rf_rules_orient(&w->town->rules) && rf_starts_at_receiver(&mast->place, &w->cell->place);
    link->has_side_paths = mast->fan || link->starts_at_cell;
    if (mast->fan) find_main_by_fan(w, mast, link, &listener, bins);
    else search_link(w, number, &listener, bins);
    const double squared = pow(listener.distance / RF_FAR_FROM_MAST, 2);
    link->cover = bins->total * (float)rf_clamp(MOST_COVER * squared * squared, LEAST_COVER, MOST_COVER);
    if (mast->fan && !link->starts_at_cell) return;
    const rf_way_in way_in =
        rf_way_in_of(w->town->space.environment, (const rf_antenna_place[]){mast->place, w->cell->place});
    if (way_in.exists) rf_bins_add_way_in(bins, &listener, &way_in.transfer);
    if (!link->starts_at_cell) return;
    rf_find_from_high_cell(&w->low, mast, w->cell->place.at);
    add_found(&w->low.finder, true, &listener, bins);
}

static void find_off_walls(rf_cell_worker *w, const rf_mast *mast) {
    const rf_panels *panels = w->town->panels;
    const rf_v3 local = rf_sub(mast->place.at, panels->bvh.origin);
    const float tx[2] = {(float)local.x, (float)local.y};
    RF_EACH(const rf_near_wall, wall, w->cell->view.near_wall) {
        const rf_wall_sides sides =
            rf_sides_of(&panels->panel.at[wall->panel].occluder, tx, w->cell->view.sight.eye);
        if (sides.away[0] * sides.away[1] >= 0 && rf_may_reflect(&sides))
            rf_find_off_wall(&w->finder, &w->cell->view.sight, &panels->panel.at[wall->panel], &w->screens);
    }
}

void rf_add_side_paths(rf_cell_worker *w, size_t number, rf_bins *bins) {
    const rf_mast *mast = &w->mast[number];
    const rf_link_memory *link = &w->link;
    const rf_listener listener = listener_of(w, mast);
    if (link->starts_at_cell) {
        rf_find_around_low_mast(&w->low, mast, w->cell->place.at);
        add_found(&w->low.finder, true, &listener, bins);
    }
    if (!mast->fan) return;
    if (!w->cell->has_view) rf_view_look(&w->cell->view, w->cell->place.at, w->cell->place.indoors);
    w->cell->has_view = true;
    start_link(w, mast);
    if (w->town->scatters && !link->starts_at_cell)
        rf_add_scattered_light(&(rf_scatter_link){&mast->light, &w->cell->view, &w->finder, &listener,
                                                  w->cell->place.indoors, &w->scatter},
                               bins);
    if (bounces_after_roofs(w->town, w->cell) && !link->starts_at_cell) find_off_walls(w, mast);
    if (mast->search.wedges.lit.n) {
        const double faint = FAINT_WEDGE * (bins->total + link->cover);
        w->finder.floor = fmax(faint / RF_POWER_UNIT / rf_peak_gain(&w->cell->antenna), w->finder.floor);
        rf_find_wedges_in_sight(&w->finder, &w->cell->view.sight, &mast->search.segments, &link->main_wedge,
                                &w->scatter.leaves, &w->of_wedges);
        w->finder.floor = w->town->space.least;
        rf_find_grazing_pairs(&w->finder);
    }
    add_found(&w->finder, false, &listener, bins);
}
