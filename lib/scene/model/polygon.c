#include "scene/model/polygon.h"

#include "scene/model/area.h"

uint32_t rf_scene_add_vertex(rf_scene *scene, rf_v3 point) {
    RF_PUSH(scene->vertex, point);
    return (uint32_t)scene->vertex.n - 1;
}

static void add_concave(rf_scene *scene, const uint32_t *corner, const rf_v2 *flat, const rf_ring *ring,
                        size_t rings, const rf_surface *plane, uint32_t material) {
    size_t count = ring[rings - 1].first + ring[rings - 1].count;
    rf_geos geos = GEOS_init_r();
    GEOSGeometry *area = rf_area_with_holes(geos, flat, ring, rings, 0);
    rf_plan_points cut = {0};
    rf_each_polygon(geos, area, rf_triangulate, &cut);
    rf_area_free(geos, area);
    GEOS_finish_r(geos);
    rf_table known = {.key_size = sizeof(rf_v2)};
    rf_indices vertex = {0};
    for (size_t i = 0; i < count; i++)
        if (rf_table_add(&known, &flat[i]) == vertex.n) RF_PUSH(vertex, corner[i]);
    for (size_t i = 0; i + 3 <= cut.n; i += 3) {
        uint32_t t[3];
        for (size_t k = 0; k < 3; k++) {
            uint32_t index = rf_table_add(&known, &cut.at[i + k]);
            /* A ring that crosses itself gains a vertex there. */
            if (index >= vertex.n)
                RF_PUSH(vertex, rf_scene_add_vertex(
                                    scene, rf_add(plane->origin, rf_surface_lift(plane, cut.at[i + k]))));
            t[k] = vertex.at[index];
        }
        rf_scene_add_triangle(scene, t[0], t[1], t[2], material);
    }
    scene->dropped += !cut.n;
    rf_table_free(&known);
    free(vertex.at);
    free(cut.at);
}

/* Whether the triangles from the first corner all turn one way, and so cover the polygon once. */
static bool is_fan(const rf_v2 *flat, size_t count) {
    bool left = false, right = false;
    for (size_t k = 2; k < count; k++) {
        double turn = rf_turn(flat[0], flat[k - 1], flat[k]);
        left |= turn > 1e-12;
        right |= turn < -1e-12;
    }
    return !(left && right);
}

void rf_scene_add_fan(rf_scene *scene, const uint32_t *corner, size_t count, uint32_t material) {
    for (size_t k = 2; k < count; k++)
        rf_scene_add_triangle(scene, corner[0], corner[k - 1], corner[k], material);
}

void rf_scene_add_rings(rf_scene *scene, const uint32_t *corner, const rf_ring *ring, size_t rings,
                        uint32_t material) {
    size_t count = ring->count, all = ring[rings - 1].first + ring[rings - 1].count;
    scene->dropped += count < 3;
    if (count < 3 || all == 3) {
        rf_scene_add_fan(scene, corner, count, material);
        return;
    }
    const rf_v3 *v = scene->vertex.at;
    rf_surface plane = {.origin = v[corner[0]]};
    for (size_t k = 2; k < count; k++) {
        rf_v3 part = rf_cross(rf_sub(v[corner[k - 1]], plane.origin), rf_sub(v[corner[k]], plane.origin));
        plane.normal = rf_step(plane.normal, rf_dot(part, plane.normal) < 0 ? -1 : 1, part);
    }
    plane.normal = rf_unit(plane.normal);
    plane.u = rf_across(plane.normal);
    plane.v = rf_cross(plane.normal, plane.u);
    rf_v2 *flat = rf_alloc(all, sizeof *flat);
    for (size_t k = 0; k < all; k++) flat[k] = rf_surface_flatten(&plane, rf_sub(v[corner[k]], plane.origin));
    if (rings == 1 && is_fan(flat, count)) rf_scene_add_fan(scene, corner, count, material);
    else add_concave(scene, corner, flat, ring, rings, &plane, material);
    free(flat);
}

void rf_scene_add_face(rf_scene *scene, const uint32_t *corner, size_t count, uint32_t material) {
    rf_scene_add_rings(scene, corner, &(rf_ring){0, count, false}, 1, material);
}

void rf_scene_add_quad(rf_scene *scene, rf_v3 a, rf_v3 b, rf_v3 c, rf_v3 d, uint32_t material) {
    uint32_t first = (uint32_t)scene->vertex.n, corner[4] = {first, first + 1, first + 2, first + 3};
    rf_v3 point[4] = {a, b, c, d};
    RF_APPEND(scene->vertex, point, RF_COUNT(point));
    rf_scene_add_fan(scene, corner, 4, material);
}

void rf_scene_add_ground(rf_scene *scene, rf_v2 low, rf_v2 high, double z, uint32_t material) {
    rf_scene_add_quad(scene, rf_vec(low.x, low.y, z), rf_vec(high.x, low.y, z), rf_vec(high.x, high.y, z),
                      rf_vec(low.x, high.y, z), material);
}
