#include "paths/modelled/rooftops.h"

#include "physics/environment/way_in.h"
#include "scene/geom/wedge.h"

/* False if nothing stands in the way, so that the path is an exact ray. */
static bool go_over(const rf_finder *f, const rf_screens *screens, rf_v3 end, rf_route *route,
                    float *shadow) {
    rf_v3 tx = f->paths.tx;
    if (!screens->n) return false;
    rf_rooftop leg = rf_leg_over(f->space->environment, screens->at, screens->n, tx, end);
    rf_route_over(route, tx, end, leg.edge, leg.count);
    *shadow = leg.shadow;
    return leg.count > 0;
}

/* Whether the exact search has a path over the same edges. */
static bool has_exact_twin(rf_finder *f, const rf_path *path) {
    const rf_rules *rules = f->twin_rules ? f->twin_rules : f->space->rules;
    if (!rf_rules_allow(rules, rf_path_count(path, RF_REFLECTION), rf_path_count(path, RF_ROOFTOP),
                        rf_path_count(path, RF_TRANSMISSION)))
        return false;
    rf_route twin = {0};
    rf_wedge wedge[RF_MAX_DIFFRACTIONS];
    for (int k = 0; k < path->order; k++)
        if (path->kind[k] != RF_TRANSMISSION)
            rf_route_add(&twin, path->kind[k] == RF_ROOFTOP ? RF_DIFFRACTION : RF_REFLECTION, path->facet[k],
                         path->side[k], path->point[k]);
    rf_path exact = rf_path_of(&twin, path->tx, path->rx);
    if (!rf_space_admits(f->space, &exact) ||
        !rf_route_complete(f->space->mesh, rules, &twin, path->tx, path->rx, wedge, &f->walls))
        return false;
    exact.order = twin.order;
    if (f->twin_rules) rf_finder_keep(f, exact, wedge);
    return rf_space_admits(f->space, &exact);
}

static bool is_valid(const rf_finder *f, const rf_path *path) {
    rf_wedge none[RF_MAX_DIFFRACTIONS];
    return RF_ISA_PICK(rf_path_code)->check(f->space->mesh, path, none) == RF_PATH_OK;
}

static void keep(rf_finder *f, const rf_route *route, float shadow) {
    rf_path path = rf_path_of(route, f->paths.tx, f->paths.rx);
    path.shadow = shadow;
    if (rf_path_depth(&path) >= f->space->rules->min_order && (f->fan || is_valid(f, &path)) &&
        !has_exact_twin(f, &path))
        rf_finder_keep(f, path, NULL);
}

static void profile_to(const rf_finder *f, rf_v3 end, rf_screens *screens) {
    if (f->fan) rf_fan_profile(f->fan, end, screens);
    else rf_profile_between(rf_scene_roof_grid(f->space->scene), f->paths.tx, end, screens);
}

/* A leg with one edge gives way to the exact path over that very edge, and a radial may have met the next one
 * along. So a fan settles such a leg only if it finds that path. */
static bool fan_settles(rf_finder *f, rf_screens *screens) {
    rf_route route;
    float shadow;
    profile_to(f, f->paths.rx, screens);
    if (!go_over(f, screens, f->paths.rx, &route, &shadow)) return false;
    rf_path path = rf_path_of(&route, f->paths.tx, f->paths.rx);
    path.shadow = shadow;
    if (route.order == 1 && !rf_is_crease(f->space, route.facet[0], RF_DIFFRACTION))
        return has_exact_twin(f, &path);
    rf_finder_keep(f, path, NULL);
    return true;
}

void rf_find_over_roofs(rf_finder *f, rf_screens *screens) {
    rf_route route;
    float shadow;
    if (f->fan && fan_settles(f, screens)) return;
    rf_profile_between(rf_scene_roof_grid(f->space->scene), f->paths.tx, f->paths.rx, screens);
    if (go_over(f, screens, f->paths.rx, &route, &shadow)) keep(f, &route, shadow);
}

void rf_find_through_facade(rf_finder *f, rf_v3 outside, rf_screens *screens) {
    rf_route route;
    float shadow;
    profile_to(f, outside, screens);
    if (!go_over(f, screens, f->paths.rx, &route, &shadow)) return;
    const int roofs = route.order, most = rf_rules_walls(f->space->rules, 0, 0);
    if (rf_route_pierce(f->space->mesh, &route, f->paths.tx, f->paths.rx, roofs, most, &f->walls) &&
        route.order > roofs)
        keep(f, &route, shadow);
}

void rf_find_into_building(rf_finder *f, rf_screens *screens) {
    const int most = rf_rules_walls(f->space->rules, 0, 0);
    rf_v3 outside;
    if (most && rf_find_facade(f->space->mesh, f->paths.rx, rf_sub(f->paths.tx, f->paths.rx), (size_t)most,
                               &f->walls, &outside))
        rf_find_through_facade(f, outside, screens);
}

/* Off a wall's panel, or else off the ground of which this is a facet. */
static void reflect(rf_finder *f, uint32_t number, const rf_screens *screens, const rf_panel *panel,
                    uint32_t ground) {
    const rf_space *space = f->space;
    const rf_surface *surface = &space->surfaces->surface.at[number];
    rf_v3 image = rf_surface_mirror(surface, f->paths.rx);
    rf_route route;
    float shadow;
    if (!go_over(f, screens, image, &route, &shadow)) return;
    rf_v3 last = route.point[route.order - 1];
    double from = rf_surface_height(surface, last), to = rf_surface_height(surface, image);
    if (!(from * to < 0)) return;
    rf_v3 point = rf_crossing(last, from, image, to);
    double up = rf_surface_flatten(surface, rf_sub(point, surface->origin)).y;
    if (panel && (up < panel->low.y || up > panel->high.y)) return;
    const uint32_t facet =
        f->fan && !panel ? ground : rf_surface_locate(space->surfaces, space->mesh, number, point);
    if (facet == RF_ABSENT) return;
    if (f->fan && panel && rf_is_hidden(space->mesh, point, f->paths.rx)) return;
    rf_route_add(&route, RF_REFLECTION, facet, 0, point);
    keep(f, &route, shadow);
}

uint32_t rf_mirror_under(const rf_space *space, rf_v3 rx, rf_crossings *scratch) {
    rf_facets_between(space->mesh, rx, rf_vec(rx.x, rx.y, rf_scene_floor(space->scene) - 1), scratch);
    if (!scratch->n) return RF_ABSENT;
    const uint32_t facet = scratch->at->facet;
    const bool is_level =
        fabs(space->surfaces->surface.at[space->surfaces->surface_of[facet]].normal.z) >= RF_STEEP;
    return is_level && !rf_is_crease(space, facet, RF_REFLECTION) ? facet : RF_ABSENT;
}

void rf_find_off_ground(rf_finder *f, uint32_t facet, rf_screens *screens, bool known) {
    if (facet == RF_ABSENT) return;
    const rf_space *space = f->space;
    const rf_v3 rx = f->paths.rx;
    const uint32_t number = space->surfaces->surface_of[facet];
    const rf_surface *ground = &space->surfaces->surface.at[number];
    rf_v3 tx = f->paths.tx, image = rf_surface_mirror(ground, rx);
    if (!known || image.x != rx.x || image.y != rx.y) profile_to(f, image, screens);
    /* The ground's own creases near the bounce are no screens. */
    for (double run = rf_plan_distance(tx, image); screens->n; screens->n--) {
        rf_screen last = screens->at[screens->n - 1];
        rf_v3 point = rf_step(tx, last.run / run, rf_sub(image, tx));
        point.z = last.z;
        if (copysign(1, ground->normal.z) * rf_surface_height(ground, point) > RF_SAME_WALL) break;
    }
    reflect(f, number, screens, NULL, facet);
}

/* Where in plan a wall's panel would reflect such a leg, level with the receiver. False if nowhere. */
static bool wall_turn(const rf_finder *f, const rf_panel *panel, rf_v3 *turn) {
    const rf_surface *wall = &f->space->surfaces->surface.at[panel->surface];
    double from = rf_surface_height(wall, f->paths.tx), to = rf_surface_height(wall, f->paths.rx);
    if (!(from * to > 0)) return false;
    double along = rf_dot(wall->u, rf_sub(rf_crossing(f->paths.rx, -to, f->paths.tx, from), wall->origin));
    if (along < panel->low.x || along > panel->high.x) return false;
    *turn = rf_add(wall->origin,
                   rf_surface_lift(wall, (rf_v2){along, rf_dot(wall->v, rf_sub(f->paths.rx, wall->origin))}));
    return true;
}

void rf_find_off_wall(rf_finder *f, const rf_sight *sight, const rf_panel *panel, rf_screens *screens) {
    rf_v3 turn;
    if (!wall_turn(f, panel, &turn) || rf_is_out_of_sight(sight, turn)) return;
    const rf_surface *wall = &f->space->surfaces->surface.at[panel->surface];
    profile_to(f, f->fan ? turn : rf_surface_mirror(wall, f->paths.rx), screens);
    screens->n = rf_screens_before(screens, rf_plan_distance(f->paths.tx, turn) - RF_OUTSIDE);
    reflect(f, panel->surface, screens, panel, RF_ABSENT);
}
