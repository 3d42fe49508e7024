#include "physics/environment/way_in.h"

#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"

#define SHALLOW 20.0 /* past this depth toward the other antenna, the nearest facade is tried too */
#define BEARINGS 8
#define ODD_BEARING 0.05     /* radians, so that the bearings miss the walls of a scene on a grid */
#define MOST_WALL_LOSS 300.0 /* dB, so that even metal leaves a number */

bool rf_find_facade(const rf_mesh *mesh, rf_v3 inside, rf_v3 direction, size_t most, rf_crossings *walls,
                    rf_v3 *outside) {
    direction.z = 0;
    direction = rf_scale(direction, fmin(1, RF_DEEPEST_INDOORS / rf_norm(direction)));
    rf_walls_between(mesh, inside, rf_add(inside, direction), walls);
    for (size_t i = 0; i < RF_MIN(walls->n, most); i++) {
        *outside = rf_step(inside, walls->at[i].along + RF_OUTSIDE / rf_norm(direction), direction);
        if (rf_is_indoors(mesh, *outside, NULL)) continue;
        walls->n = i + 1;
        return true;
    }
    return false;
}

/* A shell costs its facade and its metres. Other walls cost their slabs, met head-on. */
static double loss_through(const rf_environment *environment, const rf_crossings *walls, double depth,
                           double reach) {
    if (rf_is_shell(environment, walls->at[walls->n - 1].facet))
        return RF_INDOOR_LOSS * depth - rf_decibels(environment->facade);
    double loss = 0;
    for (size_t i = 0; i < walls->n; i++) {
        rf_slab slab = *rf_environment_slab(environment, walls->at[i].facet);
        double gap = i + 1 < walls->n ? (walls->at[i + 1].along - walls->at[i].along) * reach : INFINITY;
        if (rf_is_solid(environment, walls->at[i].facet) && gap <= RF_THICKEST_WALL) {
            slab.thickness = gap * environment->wavenumber;
            i++;
        }
        double complex through[2];
        rf_slab_transmit(&slab, 1, through);
        loss -= rf_decibels(rf_power_of(through[0]) * slab.passing * slab.passing);
    }
    return fmin(loss, MOST_WALL_LOSS);
}

static rf_way_out way_toward(const rf_environment *environment, rf_v3 inside, double bearing, double reach,
                             rf_crossings *walls) {
    rf_way_out way = {.depth = INFINITY, .loss = INFINITY};
    if (!rf_find_facade(rf_scene_mesh(environment->scene), inside,
                        rf_vec(reach * cos(bearing), reach * sin(bearing), 0), SIZE_MAX, walls, &way.outside))
        return way;
    way.depth = rf_distance(inside, way.outside);
    way.walls = walls->n;

    way.loss = loss_through(environment, walls, way.depth, reach);
    return way;
}

static rf_way_out nearest_way(const rf_environment *environment, rf_v3 inside, double reach,
                              rf_crossings *walls) {
    rf_way_out nearest = {.depth = INFINITY, .loss = INFINITY};
    for (int k = 0; k < BEARINGS; k++) {
        rf_way_out way = way_toward(environment, inside, ODD_BEARING + 2 * RF_PI * k / BEARINGS,
                                    fmin(reach, nearest.depth), walls);
        if (way.depth < nearest.depth) nearest = way;
    }
    return nearest;
}

/* It may be one that is found earlier for the same antenna, if that is near enough. */
static rf_way_out nearest_way_known(const rf_environment *environment, rf_v3 inside, double reach,
                                    rf_way_finder *f) {
    if (!f->fan) return nearest_way(environment, inside, reach, &f->walls);
    if (!f->has_nearest || !rf_same(f->inside, inside))
        f->nearest = nearest_way(environment, inside, RF_DEEPEST_INDOORS, &f->walls);
    f->has_nearest = true;
    f->inside = inside;
    return f->nearest.depth - RF_OUTSIDE < reach ? f->nearest
                                                 : (rf_way_out){.depth = INFINITY, .loss = INFINITY};
}

/* Up to two ways for an antenna; one of no length if it is outdoors. Returns their count. */
static int ways_out(const rf_environment *environment, const rf_antenna_place *from, rf_v3 other,
                    rf_way_finder *f, rf_way_out way[2]) {
    way[0] = (rf_way_out){.outside = from->at};
    if (!from->indoors) return 1;
    const double bearing = atan2(other.y - from->at.y, other.x - from->at.x);
    f->facing = way[0] = way_toward(environment, from->at, bearing, SHALLOW, &f->walls);
    if (isfinite(way[0].loss)) return 1;
    f->facing = way[0] = way_toward(environment, from->at, bearing, RF_DEEPEST_INDOORS, &f->walls);
    const int count = isfinite(way[0].loss);
    way[count] = nearest_way_known(environment, from->at, fmin(RF_DEEPEST_INDOORS, way[0].depth), f);
    return count + (isfinite(way[count].loss) != 0);
}

static rf_transfer over_roofs(const rf_environment *environment, rf_v3 from, const rf_way_out *way,
                              rf_way_finder *f) {
    const rf_v3 to = way->outside;
    if (f->fan) rf_fan_profile(f->fan, to, &f->screens);
    else rf_profile_between(rf_scene_roof_grid(environment->scene), from, to, &f->screens);
    rf_rooftop leg = rf_leg_over(environment, f->screens.at, f->screens.n, from, to);
    rf_route route;
    rf_route_over(&route, from, to, leg.edge, leg.count);
    rf_path path = rf_path_of(&route, from, to);
    path.shadow = leg.shadow;
    return rf_transfer_with_shadow(environment, &path, NULL, f->fan);
}

rf_way_in rf_find_way_in(const rf_environment *environment, const rf_antenna_place *tx,
                         const rf_antenna_place *rx, rf_way_finder *f) {
    rf_way_in best = {.exists = false};
    rf_way_out from[2], to[2];
    const int starts = ways_out(environment, tx, rx->at, f, from),
              ends = ways_out(environment, rx, tx->at, f, to);
    for (int n = 0; n < starts * ends; n++) {
        const rf_way_out *a = &from[n % starts], *b = &to[n / starts];
        if (rf_distance(a->outside, b->outside) < RF_OUTSIDE) continue;
        rf_transfer t = over_roofs(environment, a->outside, b, f);
        double length = t.length + a->depth + b->depth;
        t.gain = rf_jones_scale(t.gain, t.length / length * rf_from_decibels(-(a->loss + b->loss) / 2));
        t.length = length;
        t.entry_loss = (float)(a->loss + b->loss);
        if (!best.exists || rf_transfer_peak(&t) > rf_transfer_peak(&best.transfer))
            best = (rf_way_in){true, t};
    }
    return best;
}

void rf_way_finder_free(rf_way_finder *f) {
    free(f->screens.at);
    free(f->walls.at);
}

rf_way_in rf_way_in_of(const rf_environment *environment, const rf_antenna_place end[2]) {
    if (!rf_has_ways_in(environment) || (!end[0].indoors && !end[1].indoors))
        return (rf_way_in){.exists = false};
    const bool swapped = rf_rules_orient(&environment->rules) && rf_starts_at_receiver(&end[0], &end[1]);
    rf_way_finder finder = {0};
    rf_way_in way = rf_find_way_in(environment, &end[swapped], &end[!swapped], &finder);
    rf_way_finder_free(&finder);
    if (swapped) way.transfer = rf_transfer_reversed(way.transfer);
    return way;
}
