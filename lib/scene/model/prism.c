#include "scene/model/prism.h"

#include "scene/model/area.h"

typedef struct {
    rf_scene *scene;
    const rf_prism *prism;
    rf_table known; /* point i has the vertices first + 2 i below, and the next above */
    uint32_t first;
} extrusion;

static bool is_pitched(const rf_prism *prism) {
    return prism->shape && prism->shape->planes && prism->rise > 0;
}

static uint32_t vertex_pair(extrusion *e, rf_v2 p) {
    const rf_prism *prism = e->prism;
    uint32_t below = e->first + 2 * rf_table_add(&e->known, &p);
    if (below == e->scene->vertex.n) {
        rf_scene_add_vertex(e->scene, rf_vec(p.x, p.y, prism->bottom));
        rf_scene_add_vertex(
            e->scene,
            rf_vec(p.x, p.y,
                   prism->top - (is_pitched(prism) ? prism->rise * (1 - rf_roof_at(prism->shape, p)) : 0)));
    }
    return below;
}

/* The next place after t, on the way from a to b, at which the roof has a crease. */
static double next_crease(const rf_roof *roof, rf_v2 a, rf_v2 b, double t) {
    double next = 1, apart = RF_SAME_WALL / hypot(b.x - a.x, b.y - a.y), lowest = INFINITY, start = 0,
           rate = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < roof->planes; k++) {
            double from = rf_roof_plane_at(roof, k, a), change = rf_roof_plane_at(roof, k, b) - from;
            if (pass && change < rate) next = fmin(next, (from - start) / (rate - change));
            if (pass || from + (t + apart) * change >= lowest) continue;
            lowest = from + (t + apart) * change;
            start = from;
            rate = change;
        }
    return next > 1 - apart ? 1 : fmax(next, t + apart);
}

static void add_wall(extrusion *e, rf_v2 from, rf_v2 to) {
    uint32_t a = vertex_pair(e, from);
    for (double t = 0; t < 1;) {
        t = is_pitched(e->prism) ? next_crease(e->prism->shape, from, to, t) : 1;
        uint32_t b =
            vertex_pair(e, t < 1 ? (rf_v2){from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)} : to);
        if (a != b) rf_scene_add_fan(e->scene, (const uint32_t[]){a, b, b + 1, a + 1}, 4, e->prism->wall);
        a = b;
    }
}

static void add_roof(rf_geos geos, const GEOSGeometry *polygon, void *data) {
    extrusion *e = data;
    rf_plan_points p = {0};
    rf_triangulate(geos, polygon, &p);
    for (size_t i = 0; i + 3 <= p.n; i += 3) {
        uint32_t a = vertex_pair(e, p.at[i]), b = vertex_pair(e, p.at[i + 1]),
                 c = vertex_pair(e, p.at[i + 2]);
        rf_scene_add_triangle(e->scene, a + 1, b + 1, c + 1, e->prism->roof);
        if (e->prism->raised && !e->prism->open) rf_scene_add_triangle(e->scene, a, c, b, e->prism->wall);
    }
    free(p.at);
}

static void extrude(rf_geos geos, const GEOSGeometry *polygon, void *data) {
    extrusion *e = data;
    rf_plan_points p = {0};
    for (int r = -1; !e->prism->open && r < GEOSGetNumInteriorRings_r(geos, polygon); r++, p.n = 0) {
        rf_append_ring(
            geos, r < 0 ? GEOSGetExteriorRing_r(geos, polygon) : GEOSGetInteriorRingN_r(geos, polygon, r),
            &p);
        for (size_t i = 0; i < p.n; i++) add_wall(e, p.at[i], p.at[(i + 1) % p.n]);
    }
    free(p.at);
    if (!is_pitched(e->prism)) add_roof(geos, polygon, e);
    for (int k = 0; is_pitched(e->prism) && k < e->prism->shape->planes; k++) {
        rf_v2 corner[RF_MAX_ROOF_PLANES + 4];
        GEOSGeometry *face = rf_area_of(geos, corner, rf_roof_face(e->prism->shape, k, corner));
        GEOSGeometry *part = face ? GEOSIntersection_r(geos, polygon, face) : NULL;
        rf_each_polygon(geos, part, add_roof, e);
        rf_area_free(geos, part);
        rf_area_free(geos, face);
    }
}

bool rf_scene_add_prism(rf_scene *scene, const rf_prism *prism) {
    rf_geos geos = GEOS_init_r();
    extrusion e = {scene, prism, {.key_size = sizeof(rf_v2)}, (uint32_t)scene->vertex.n};
    for (size_t i = 0; i < prism->rings; i++) {
        GEOSGeometry *area =
            prism->ring[i].hole ? NULL : rf_area_with_holes(geos, prism->point, prism->ring, prism->rings, i);
        rf_each_polygon(geos, area, extrude, &e);
        rf_area_free(geos, area);
    }
    GEOS_finish_r(geos);
    rf_table_free(&e.known);
    return scene->vertex.n > e.first;
}
