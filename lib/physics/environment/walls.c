#include "physics/environment/walls.h"

#include "scene/geom/wedge.h"
#include "scene/model/floors.h"

bool rf_is_in_shell(const rf_environment *environment, rf_v3 point) {
    rf_column_span span = rf_flagged_span_at(rf_scene_mesh(environment->scene), point.x, point.y,
                                             environment->flags, RF_FACET_SHELL);
    return span.facet != RF_ABSENT && span.highest > point.z;
}

static rf_v3 normal_of(const rf_environment *environment, uint32_t facet) {
    return rf_scene_facets(environment->scene)->facet[facet].plane.normal;
}

/* How far point k + step lies from the plane of point k, along its facet's normal. */
static double height_of(const rf_environment *environment, const rf_path *path, int k, int step) {
    return rf_dot(normal_of(environment, path->facet[k]),
                  rf_sub(rf_path_point(path, k + step), path->point[k]));
}

static bool goes_through(const rf_environment *environment, const rf_path *path, int k) {
    return path->kind[k] == RF_TRANSMISSION ||
           (path->kind[k] == RF_SCATTERING &&
            height_of(environment, path, k, -1) * height_of(environment, path, k, 1) < 0);
}

static bool side_is_in_shell(const rf_environment *environment, const rf_path *path, int k, int step) {
    double offset = copysign(RF_OUTSIDE, height_of(environment, path, k, step));
    return rf_is_in_shell(environment,
                          rf_step(path->point[k], offset, normal_of(environment, path->facet[k])));
}

static double length_between(const rf_path *path, int first, int last) {
    double length = 0;
    for (int k = first; k < last; k++)
        length += rf_distance(rf_path_point(path, k), rf_path_point(path, k + 1));
    return length;
}

/* TR 38.901, table 7.4.3-1: concrete, which a shell's roof and floors are taken to be. */
static double slab_loss(const rf_environment *environment) {
    return 5 + 4 * environment->frequency / 1e9;
}

/* Those of a shell that the legs between two points of a path cross. Light that a facade scatters inwards is
 * no ray, but stands for all that fills the building, and pays for none. */
static double floors_between(const rf_environment *environment, const rf_path *path, int first, int last) {
    double floors = 0;
    for (int k = first; k < last && !rf_path_count(path, RF_SCATTERING); k++) {
        const rf_v3 a = rf_path_point(path, k), b = rf_path_point(path, k + 1),
                    middle = rf_scale(rf_add(a, b), 0.5);
        if (fabs(a.z - b.z) < RF_SAME_WALL) continue;
        const rf_column_span span = rf_flagged_span_at(rf_scene_mesh(environment->scene), middle.x, middle.y,
                                                       environment->flags, RF_FACET_SHELL);
        if (span.facet == RF_ABSENT || span.highest < middle.z) continue;
        const rf_storeys storeys = rf_storeys_of(environment->scene, span.top_facet, middle);
        const double top = fmax(0, floor((span.highest - RF_HEADROOM - storeys.first) / storeys.height));
        floors += fabs(rf_clamp(floor((a.z - storeys.first) / storeys.height), 0, top) -
                       rf_clamp(floor((b.z - storeys.first) / storeys.height), 0, top));
    }
    return floors;
}

static void go_inside(const rf_environment *environment, const rf_path *path, int first, int last,
                      rf_crossing_rules *out) {
    out->entry_loss += RF_INDOOR_LOSS * length_between(path, first, last) +
                       slab_loss(environment) * floors_between(environment, path, first, last);
    for (int leg = first + 1; leg <= last; leg++) out->indoor_legs |= 1u << leg;
}

/* Many paths in a row have one transmitter. */
static bool starts_in_shell(const rf_environment *environment, rf_v3 tx) {
    static _Thread_local struct {
        uint64_t scene;
        rf_v3 tx;
        bool is_known, is_inside;
    } last;
    if (!last.is_known || last.scene != environment->scene->serial || !rf_same(last.tx, tx))
        last.is_inside = rf_is_in_shell(environment, tx);
    last.scene = environment->scene->serial;
    last.tx = tx;
    last.is_known = true;
    return last.is_inside;
}

/* A wall between two shells is part of the loss for each metre. One that has the open air on both sides keeps
 * its slab. */
static void enter_shells(const rf_environment *environment, const rf_path *path, rf_crossing_rules *out) {
    bool inside = false;
    int previous = -1;
    for (int k = 0; k < path->order; k++) {
        if (!rf_is_shell(environment, path->facet[k]) || !goes_through(environment, path, k)) continue;
        const bool is_roof = fabs(normal_of(environment, path->facet[k]).z) > RF_STEEP;
        out->stopped = is_roof && path->kind[k] == RF_SCATTERING;
        if (out->stopped) return;
        bool before = side_is_in_shell(environment, path, k, -1),
             after = side_is_in_shell(environment, path, k, 1);
        if (before && (inside || previous < 0)) go_inside(environment, path, previous, k, out);
        if (before != after)
            out->entry_loss += is_roof ? slab_loss(environment) : -rf_decibels(environment->facade);
        if (before || after) out->free |= 1u << k;
        inside = after;
        previous = k;
    }
    if (inside) go_inside(environment, path, previous, path->order, out);
    if (previous < 0 && starts_in_shell(environment, path->tx))
        out->entry_loss += slab_loss(environment) * floors_between(environment, path, -1, path->order);
}

/* The thickness of the solid wall between points k and k + 1; 0 if they are not in one. */
static double solid_between(const rf_environment *environment, const rf_path *path, int k) {
    if (environment->body[path->facet[k]] != environment->body[path->facet[k + 1]]) return 0;
    double thickness = INFINITY;
    if (rf_is_solid(environment, path->facet[k])) thickness = fabs(height_of(environment, path, k, 1));
    if (rf_is_solid(environment, path->facet[k + 1]))
        thickness = fmin(thickness, fabs(height_of(environment, path, k + 1, -1)));
    return thickness <= RF_THICKEST_WALL + RF_SAME_WALL ? thickness : 0;
}

static void cross_solids(const rf_environment *environment, const rf_path *path, rf_crossing_rules *out) {
    for (int k = 0; k + 1 < path->order; k++) {
        double thickness = path->kind[k] == RF_TRANSMISSION ? solid_between(environment, path, k) : 0;
        if (!(thickness > 0)) continue;
        out->stopped |= path->kind[k + 1] != RF_TRANSMISSION;
        int face = rf_is_solid(environment, path->facet[k]) ? k : k + 1; /* the other may be the wall's end */
        out->thickness[face] = thickness;
        out->free |= 1u << (face == k ? k + 1 : k);
        k++;
    }
}

rf_crossing_rules rf_crossing_rules_of(const rf_environment *environment, const rf_path *path) {
    rf_crossing_rules rules;
    rules.stopped = false;
    rules.free = rules.indoor_legs = 0;
    rules.entry_loss = 0;
    for (int k = 0; k < path->order; k++) rules.thickness[k] = 0;
    if (environment->facade > 0) enter_shells(environment, path, &rules);
    if (environment->body) cross_solids(environment, path, &rules);
    return rules;
}
