#include "physics/path/pierce.h"

#include "physics/path/check.h"

/* The faces of a wedge are part of its diffraction, and so is one that a leg between two wedges runs
 * along. */
static bool is_part_of_end(const rf_mesh *mesh, const rf_path *path, int leg, uint32_t index) {
    const rf_facet *facet = &mesh->facet[index];
    double height[2];
    for (int end = 0; end < 2; end++) {
        rf_leg_end held = rf_end_at(mesh, path, leg - 1 + end);
        height[end] = fabs(rf_height(&facet->plane, rf_path_point(path, leg - 1 + end)));
        if (rf_end_holds(&held, facet, height[end])) return true;
    }
    return rf_path_has(path, leg - 1, RF_DIFFRACTION) && rf_path_has(path, leg, RF_DIFFRACTION) &&
           fmax(height[0], height[1]) <= RF_SAME_WALL * mesh->metre;
}

/* A leg between two wedges that runs along a roof passes over the tops of the walls below. So its walls are
 * sought where the checker tests it: this far off the face. */
static rf_v3 lift_of(const rf_mesh *mesh, const rf_path *path, int leg) {
    int at[RF_MAX_DIFFRACTIONS], wedges = 0;
    for (int k = 0; k < path->order && wedges < RF_MAX_DIFFRACTIONS; k++)
        if (path->kind[k] == RF_DIFFRACTION) at[wedges++] = k;
    rf_lift lift = {{0, 0, 0}, 0};
    if (wedges < RF_MAX_DIFFRACTIONS || leg <= at[0] || leg > at[1]) return lift.normal;
    rf_wedge wedge;
    for (int k = 0; k < wedges; k++) rf_check_diffraction(mesh, path, at[k], &wedge, &lift);
    return rf_scale(lift.normal, rf_lift_height(mesh));
}

bool rf_route_pierce(const rf_mesh *mesh, rf_route *route, rf_v3 tx, rf_v3 rx, int first, int most,
                     rf_crossings *scratch) {
    const rf_route turns = *route;
    const rf_path path = rf_path_of(&turns, tx, rx);
    route->order = first;
    for (int leg = first; leg <= path.order; leg++) {
        rf_v3 from = rf_path_point(&path, leg - 1), to = rf_path_point(&path, leg);
        rf_v3 lift = lift_of(mesh, &path, leg);
        rf_walls_between(mesh, rf_add(from, lift), rf_add(to, lift), scratch);
        RF_EACH(const rf_crossed, wall, *scratch) {
            if (is_part_of_end(mesh, &path, leg, wall->facet)) continue;
            if (!most--) return false;
            rf_route_add(route, RF_TRANSMISSION, wall->facet, 0,
                         rf_step(from, wall->along, rf_sub(to, from)));
        }
        if (leg < path.order)
            rf_route_add(route, (rf_kind)path.kind[leg], path.facet[leg], path.side[leg], to);
    }
    return true;
}

bool rf_route_complete(const rf_mesh *mesh, const rf_rules *rules, rf_route *route, rf_v3 tx, rf_v3 rx,
                       rf_wedge wedge[RF_MAX_DIFFRACTIONS], rf_crossings *scratch) {
    rf_path path = rf_path_of(route, tx, rx);
    int diffractions = rf_path_count(&path, RF_DIFFRACTION), turns = path.order;
    int walls = rf_rules_walls(rules, turns - diffractions, diffractions);
    if (turns + walls < rules->min_order) return false;
    if (!walls) return rf_route_trace(mesh, route, tx, rx, wedge);

    const rf_path_kernels *code = RF_ISA_PICK(rf_path_code);
    if (code->solve(mesh, &path, route->point) != RF_PATH_OK ||
        !rf_route_pierce(mesh, route, tx, rx, 0, walls, scratch))
        return false;
    path.order = route->order;
    if (path.order < rules->min_order || !rf_path_wedges_are_close(&path)) return false;
    return path.order > turns ? rf_route_trace(mesh, route, tx, rx, wedge)
                              : code->check(mesh, &path, wedge) == RF_PATH_OK;
}
