/* The tests that make a path valid: each point on its primitive, the law of each interaction, and free legs.
 * Compiles as C and as CUDA device code. */
#ifndef RF_PHYSICS_PATH_CHECK_H
#define RF_PHYSICS_PATH_CHECK_H

#include "physics/path/solve.h"
#include "scene/geom/wedge.h"

RF_SHARED bool rf_is_too_short(const rf_mesh *mesh, rf_v3 from, rf_v3 to) {
    rf_v3 leg = rf_sub(to, from);
    double shortest = RF_SHORTEST_LEG * mesh->metre;
    return rf_dot(leg, leg) < shortest * shortest;
}

/* Whether reflections k and k + 1 are made at one point, in a right-angled corner. */
RF_SHARED bool rf_in_corner(const rf_mesh *mesh, const rf_path *path, int k) {
    return k >= 0 && k + 1 < path->order && rf_is_too_short(mesh, path->point[k], path->point[k + 1]) &&
           rf_square_mirrors(mesh, path, k);
}

/* A bit for each leg that has shrunk to nothing in a corner. Leg k ends at point k. */
RF_SHARED unsigned rf_corner_legs(const rf_mesh *mesh, const rf_path *path) {
    unsigned legs = 0;
    for (int k = 1; k < path->order; k++) legs |= (unsigned)rf_in_corner(mesh, path, k - 1) << k;
    return legs;
}

/* The first (way -1) or last (way 1) of the reflections that share point k. */
RF_SHARED int rf_corner_end(unsigned corner_legs, int k, int way) {
    while (corner_legs >> (way < 0 ? k : k + 1) & 1) k += way;
    return k;
}

/* The facet's plane, facing a point. */
RF_SHARED rf_plane rf_plane_facing(const rf_mesh *mesh, uint32_t facet, rf_v3 point) {
    rf_plane plane = mesh->facet[facet].plane;
    if (rf_height(&plane, point) >= 0) return plane;
    plane.normal = rf_negated(plane.normal);
    plane.offset = -plane.offset;
    return plane;
}

/* Whether the surface ends at bounce k, which is on its facet's edge. A bounce on a seam reflects, and one on
 * the rim does not: so every valid path has valid rays all around it, and no beam can miss it. In a corner,
 * the surface need only go on in front of the corner's other mirrors, which are bounces `first` to `last`. */
RF_SHARED bool rf_on_rim(const rf_mesh *mesh, const rf_path *path, int k, int first, int last) {
    const rf_facet *facet = &mesh->facet[path->facet[k]];
    rf_v3 normal = facet->plane.normal, lift = rf_scale(normal, 3 * RF_EPSILON * mesh->metre);
    rf_v3 arm =
        rf_scale(rf_step(rf_scale(facet->edge[0].normal, 0.8), 0.6, rf_cross(normal, facet->edge[0].normal)),
                 RF_RIM * mesh->metre);
    for (int turn = 0; turn < 4; turn++, arm = rf_cross(normal, arm)) {
        rf_v3 probe = rf_add(path->point[k], arm);
        bool needed = true;
        for (int other = first; other <= last; other++) {
            rf_plane mirror = rf_plane_facing(mesh, path->facet[other], rf_path_point(path, first - 1));
            needed &= other == k || rf_height(&mirror, probe) > 0;
        }
        if (needed && !rf_blocked(mesh, rf_add(probe, lift), rf_sub(probe, lift), NULL)) return true;
    }
    return false;
}

/* Whether a point is within RF_SAME_POINT of the line through two others. */
RF_SHARED bool rf_in_line(rf_v3 from, rf_v3 point, rf_v3 to, double metre) {
    rf_v3 way = rf_sub(to, from), off = rf_cross(rf_sub(point, from), way);
    return rf_dot(off, off) <= RF_SAME_POINT * RF_SAME_POINT * metre * metre * rf_dot(way, way);
}

/* How far the neighbour of point k must be from its facet's plane. A wedge's own faces are part of its
 * diffraction, and the two faces of a doubled wall are crossed as one. */
RF_SHARED double rf_clearance(const rf_mesh *mesh, const rf_path *path, int k, int neighbour) {
    if (neighbour < 0 || neighbour >= path->order) return RF_EPSILON * mesh->metre;
    if (path->kind[neighbour] == RF_DIFFRACTION) return RF_TOUCH * mesh->metre;
    bool one_wall = (path->kind[k] == RF_TRANSMISSION || path->kind[neighbour] == RF_TRANSMISSION) &&
                    rf_are_parallel(mesh->facet[path->facet[k]].plane.normal,
                                    mesh->facet[path->facet[neighbour]].plane.normal);
    return (one_wall ? RF_SAME_WALL : RF_EPSILON) * mesh->metre;
}

/* A reflection, a transmission or scattering. */
RF_SHARED rf_status rf_check_on_facet(const rf_mesh *mesh, const rf_path *path, unsigned corner_legs, int k) {
    const rf_facet *facet = &mesh->facet[path->facet[k]];
    int first = rf_corner_end(corner_legs, k, -1), last = rf_corner_end(corner_legs, k, 1);
    rf_v3 point = path->point[k], previous = rf_path_point(path, first - 1),
          next = rf_path_point(path, last + 1);
    double epsilon = RF_EPSILON * mesh->metre, depth = rf_depth(facet, point);
    if (depth < -2 * epsilon || fabs(rf_height(&facet->plane, point)) > RF_RIM * mesh->metre)
        return RF_PATH_MISS;
    rf_plane front = rf_plane_facing(mesh, path->facet[k], previous);
    double after = rf_height(&front, next);
    after = path->kind[k] == RF_REFLECTION ? after : path->kind[k] == RF_TRANSMISSION ? -after : fabs(after);
    if (rf_height(&front, previous) <= rf_clearance(mesh, path, k, first - 1) ||
        after <= rf_clearance(mesh, path, k, last + 1))
        return RF_PATH_SIDE;
    if (rf_is_too_short(mesh, previous, path->point[first])) return RF_PATH_EDGE;
    if (path->kind[k] == RF_REFLECTION && (depth <= epsilon || first < last) &&
        rf_on_rim(mesh, path, k, first, last))
        return RF_PATH_EDGE;
    for (int other = first; other <= last; other++) previous = rf_image_in(mesh, path, other, previous);
    return path->kind[k] == RF_SCATTERING || rf_in_line(previous, point, next, mesh->metre) ? RF_PATH_OK
                                                                                            : RF_PATH_LAW;
}

RF_SHARED bool rf_on_side(const rf_segment *side, rf_v3 point, double metre) {
    rf_cylindrical place = rf_about(side, point);
    return place.away <= RF_RIM * metre && place.along >= -RF_RIM * metre &&
           place.along <= side->length + RF_RIM * metre;
}

/* At the very tip of an edge the facets around it are in doubt, so the same wedge must go on from there. */
RF_SHARED bool rf_is_false_tip(const rf_mesh *mesh, const rf_segment *side, rf_v3 point,
                               const rf_wedge *wedge) {
    double place = rf_about(side, point).along, clear = fmin(RF_TIP * mesh->metre, side->length / 2),
           inner = rf_clamp(place, clear, side->length - clear);
    rf_wedge next;
    uint32_t across;
    return inner != place &&
           (!rf_wedge_at(mesh, rf_segment_at(side, inner), side->along, &next, &across) ||
            rf_dot(next.face[0], wedge->face[0]) + rf_dot(next.face[1], wedge->face[1]) < 2 - RF_PARALLEL);
}

/* The face that the legs between two wedges run along, if the rank is positive. */
typedef struct {
    rf_v3 normal;
    double rank;
} rf_lift;

/* Of several such faces a solid's comes first, and then the upper, so that the path's direction does not
 * matter. */
RF_SHARED void rf_lift_consider(rf_lift *lift, const rf_wedge *wedge, int face) {
    rf_v3 normal = rf_wedge_normal(wedge, face), tilted_up = {0.1, 0.3, 0.9};
    double rank = (rf_wedge_is_thin(wedge) ? 1 : 3) + rf_dot(normal, tilted_up);
    if (rank <= lift->rank) return;
    lift->normal = normal;
    lift->rank = rank;
}

/* Both legs must lie in the free sector, and make one angle with the edge. Only a leg to another wedge may
 * run along a face: that face is then offered to `lift`. */
RF_SHARED rf_status rf_check_diffraction(const rf_mesh *mesh, const rf_path *path, int k, rf_wedge *wedge,
                                         rf_lift *lift) {
    rf_segment side = rf_side_of(mesh, path->facet[k], path->side[k]);
    rf_v3 point = path->point[k];
    uint32_t across;
    if (!rf_on_side(&side, point, mesh->metre)) return RF_PATH_MISS;
    if (!rf_wedge_at(mesh, point, side.along, wedge, &across) || rf_is_false_tip(mesh, &side, point, wedge))
        return RF_PATH_EDGE;
    double cosines = 0, allowed = 0, heights = 1;
    for (int way = -1; way <= 1; way += 2) {
        int turn = rf_path_next_turn(path, k, way);
        rf_v3 leg = rf_sub(rf_path_point(path, turn), point);
        bool to_wedge = rf_path_has(path, turn, RF_DIFFRACTION), along = false;
        if (rf_norm(rf_cross(leg, side.along)) < RF_SAME_WALL * mesh->metre) return RF_PATH_EDGE;
        for (int face = 1; face >= 0; face--) {
            if (!rf_wedge_runs_along(wedge, face, leg, (to_wedge ? RF_SAME_WALL : RF_EPSILON) * mesh->metre))
                continue;
            along = true;
            if (to_wedge) rf_lift_consider(lift, wedge, face);
        }
        if (along ? !to_wedge : rf_wedge_hides(wedge, leg, 0)) return RF_PATH_SIDE;
        double length = rf_norm(leg);
        cosines += rf_dot(leg, side.along) / length;
        allowed += RF_SAME_POINT * mesh->metre / length;
        if (across != RF_ABSENT) heights *= rf_dot(leg, mesh->facet[across].plane.normal);
    }
    return fabs(cosines) > allowed ? RF_PATH_LAW : heights < 0 ? RF_PATH_BLOCKED : RF_PATH_OK;
}

/* A rooftop leg starts at an antenna, keeps to one vertical plane, and only bends down. */
RF_SHARED rf_status rf_check_rooftop(const rf_mesh *mesh, const rf_path *path, int k) {
    rf_segment side = rf_side_of(mesh, path->facet[k], path->side[k]);
    if (!rf_on_side(&side, path->point[k], mesh->metre)) return RF_PATH_MISS;
    rf_v3 in = rf_sub(path->point[k], rf_path_point(path, k - 1)),
          out = rf_sub(rf_path_point(path, k + 1), path->point[k]);
    double run_in = sqrt(in.x * in.x + in.y * in.y), run_out = sqrt(out.x * out.x + out.y * out.y),
           allowed = RF_SAME_POINT * mesh->metre * (rf_norm(in) + rf_norm(out));
    bool lawful = rf_roof_reaches_antenna(path, k) && fabs(in.x * out.y - in.y * out.x) <= allowed &&
                  in.x * out.x + in.y * out.y >= 0 && out.z * run_in - in.z * run_out <= allowed;
    return lawful ? RF_PATH_OK : RF_PATH_LAW;
}

RF_SHARED rf_leg_end rf_end_at(const rf_mesh *mesh, const rf_path *path, int k) {
    rf_leg_end end = {0, NULL};
    if (rf_path_has(path, k, RF_DIFFRACTION) || rf_path_has(path, k, RF_ROOFTOP))
        end.reach = RF_TOUCH * mesh->metre;
    if (rf_path_has(path, k, RF_TRANSMISSION) || rf_path_has(path, k, RF_SCATTERING)) {
        end.reach = RF_SAME_WALL * mesh->metre;
        end.wall = &mesh->facet[path->facet[k]].plane.normal;
    }
    return end;
}

RF_SHARED double rf_lift_height(const rf_mesh *mesh) {
    return 2 * RF_SAME_WALL * mesh->metre;
}

/* Whether the leg that ends at point k is blocked. One that runs along a face is tested just off it, by
 * `lift`. */
RF_SHARED bool rf_leg_blocked(const rf_mesh *mesh, const rf_path *path, unsigned corner_legs, int k,
                              const rf_v3 *lift) {
    rf_v3 from = rf_path_point(path, k - 1), to = rf_path_point(path, k);
    rf_leg leg = {rf_end_at(mesh, path, k - 1),
                  rf_end_at(mesh, path, k),
                  rf_path_has(path, k, RF_REFLECTION),
                  {{0, 0, 0}, 0},
                  to};
    if (leg.bounces) {
        leg.mirror = rf_plane_facing(mesh, path->facet[k], from);
        leg.next = rf_path_point(path, rf_corner_end(corner_legs, k, 1) + 1);
    }
    if (!lift) return rf_blocked(mesh, from, to, &leg);
    double height = rf_lift_height(mesh);
    leg.start.reach += height;
    leg.end.reach += height;
    return rf_blocked(mesh, rf_step(from, height, *lift), rf_step(to, height, *lift), &leg);
}

/* Whether the path claims to cross, between its wedges, a wall whose top it only passes over. */
RF_SHARED bool rf_crosses_nothing(const rf_mesh *mesh, const rf_path *path, const int at[2], rf_v3 lift) {
    if (at[1] != at[0] + 2 || path->kind[at[0] + 1] != RF_TRANSMISSION) return false;
    double height = rf_lift_height(mesh);
    rf_v3 from = rf_step(path->point[at[0]], height, lift), to = rf_step(path->point[at[1]], height, lift);
    rf_leg_end end = {RF_TOUCH * mesh->metre + height, NULL};
    rf_leg leg = {end, end, false, {{0, 0, 0}, 0}, to};
    return !rf_blocked(mesh, from, to, &leg);
}

/* Tests a path that has its points, and gives the wedges that it meets. A rooftop leg is a model and no ray,
 * so only its way down to a wall or the ground is tested for occlusion. */
RF_SHARED rf_status rf_path_check(const rf_mesh *mesh, const rf_path *path,
                                  rf_wedge wedge[RF_MAX_DIFFRACTIONS]) {
    if (rf_is_too_short(mesh, rf_path_point(path, path->order - 1), path->rx)) return RF_PATH_EDGE;
    int wedges = 0, at[RF_MAX_DIFFRACTIONS] = {0, 0};
    rf_lift lift = {{0, 0, 0}, 0};
    unsigned corner_legs = rf_corner_legs(mesh, path);
    for (int k = 0; k < path->order; k++) {
        rf_status status = RF_PATH_MISS;
        if (path->kind[k] == RF_ROOFTOP) status = rf_check_rooftop(mesh, path, k);
        else if (path->kind[k] != RF_DIFFRACTION) status = rf_check_on_facet(mesh, path, corner_legs, k);
        else if (wedges < RF_MAX_DIFFRACTIONS) {
            at[wedges] = k;
            status = rf_check_diffraction(mesh, path, k, &wedge[wedges++], &lift);
        }
        if (status != RF_PATH_OK) return status;
    }
    if (lift.rank > 0 && rf_crosses_nothing(mesh, path, at, lift.normal)) return RF_PATH_EDGE;
    for (int k = path->order; k >= 0; k--) {
        bool from_roof = rf_path_has(path, k - 1, RF_ROOFTOP), to_roof = rf_path_has(path, k, RF_ROOFTOP);
        bool modelled = (from_roof && (to_roof || k == path->order)) || (to_roof && !k);
        if (modelled || (corner_legs >> k & 1)) continue;
        bool lifted = k > at[0] && k <= at[1] && lift.rank > 0;
        if (rf_leg_blocked(mesh, path, corner_legs, k, lifted ? &lift.normal : NULL)) return RF_PATH_BLOCKED;
    }
    return RF_PATH_OK;
}

#endif
