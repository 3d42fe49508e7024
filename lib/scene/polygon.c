#include "scene/polygon.h"

#include "geom/hull.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

typedef GEOSContextHandle_t context;
typedef RF_VEC(rf_v2) points;
typedef void polygon_visitor(context geos, const GEOSGeometry *polygon, void *data);

static void destroy(context geos, GEOSGeometry *geometry) {
    if (geometry) GEOSGeom_destroy_r(geos, geometry);
}

/* The area inside a ring, even if the ring touches or crosses itself. May be NULL. */
static GEOSGeometry *area_of(context geos, const rf_v2 *point, size_t count) {
    GEOSCoordSequence *sequence = count < 3 ? NULL : GEOSCoordSeq_create_r(geos, (unsigned)count + 1, 2);
    if (!sequence) return NULL;
    for (unsigned i = 0; i <= count; i++)
        GEOSCoordSeq_setXY_r(geos, sequence, i, point[i % count].x, point[i % count].y);
    GEOSGeometry *ring = GEOSGeom_createLinearRing_r(geos, sequence);
    GEOSGeometry *polygon = ring ? GEOSGeom_createPolygon_r(geos, ring, NULL, 0) : NULL;
    if (!polygon || GEOSisValid_r(geos, polygon) == 1) return polygon;
    GEOSGeometry *mended = GEOSMakeValid_r(geos, polygon),
                 *solid = mended ? GEOSBuffer_r(geos, mended, 0, 1) : NULL;
    destroy(geos, polygon);
    destroy(geos, mended);
    return solid;
}

static void each_polygon(context geos, const GEOSGeometry *geometry, polygon_visitor *visit, void *data) {
    int type = geometry && !GEOSisEmpty_r(geos, geometry) ? GEOSGeomTypeId_r(geos, geometry) : -1;
    if (type == GEOS_POLYGON) visit(geos, geometry, data);
    if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION)
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, geometry); i++)
            each_polygon(geos, GEOSGetGeometryN_r(geos, geometry, i), visit, data);
}

static void append_ring(context geos, const GEOSGeometry *ring, points *out) {
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos, sequence, &size);
    for (unsigned i = 0; i + 1 < size; i++) {
        rf_v2 p = {0, 0};
        GEOSCoordSeq_getXY_r(geos, sequence, i, &p.x, &p.y);
        RF_PUSH(*out, p);
    }
}

static void append_triangle(context geos, const GEOSGeometry *triangle, void *out) {
    append_ring(geos, GEOSGetExteriorRing_r(geos, triangle), out);
}

/* Appends three points for each triangle. */
static void triangulate(context geos, const GEOSGeometry *polygon, void *out) {
    GEOSGeometry *triangles = GEOSConstrainedDelaunayTriangulation_r(geos, polygon);
    each_polygon(geos, triangles, append_triangle, out);
    destroy(geos, triangles);
}

static uint32_t add_vertex(rf_scene *scene, rf_v3 point) {
    RF_PUSH(scene->vertex, point);
    return (uint32_t)scene->vertex.n - 1;
}

static void add_concave(rf_scene *scene, const uint32_t *corner, const rf_v2 *flat, size_t count,
                        const rf_surface *plane, uint32_t material) {
    context geos = GEOS_init_r();
    GEOSGeometry *area = area_of(geos, flat, count);
    points cut = {0};
    each_polygon(geos, area, triangulate, &cut);
    destroy(geos, area);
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
                RF_PUSH(vertex,
                        add_vertex(scene, rf_add(plane->origin, rf_surface_lift(plane, cut.at[i + k]))));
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

static void add_fan(rf_scene *scene, const uint32_t *corner, size_t count, uint32_t material) {
    for (size_t k = 2; k < count; k++)
        rf_scene_add_triangle(scene, corner[0], corner[k - 1], corner[k], material);
}

void rf_scene_add_face(rf_scene *scene, const uint32_t *corner, size_t count, uint32_t material) {
    scene->dropped += count < 3;
    if (count <= 3) {
        add_fan(scene, corner, count, material);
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
    rf_v2 *flat = rf_alloc(count, sizeof *flat);
    for (size_t k = 0; k < count; k++)
        flat[k] = rf_surface_flatten(&plane, rf_sub(v[corner[k]], plane.origin));
    if (is_fan(flat, count)) add_fan(scene, corner, count, material);
    else add_concave(scene, corner, flat, count, &plane, material);
    free(flat);
}

void rf_scene_add_quad(rf_scene *scene, rf_v3 a, rf_v3 b, rf_v3 c, rf_v3 d, uint32_t material) {
    uint32_t first = (uint32_t)scene->vertex.n, corner[4] = {first, first + 1, first + 2, first + 3};
    rf_v3 point[4] = {a, b, c, d};
    RF_APPEND(scene->vertex, point, RF_COUNT(point));
    add_fan(scene, corner, 4, material);
}

void rf_scene_add_ground(rf_scene *scene, rf_v2 low, rf_v2 high, double z, uint32_t material) {
    rf_scene_add_quad(scene, rf_vec(low.x, low.y, z), rf_vec(high.x, low.y, z), rf_vec(high.x, high.y, z),
                      rf_vec(low.x, high.y, z), material);
}

typedef struct {
    rf_scene *scene;
    const rf_prism *prism;
    rf_table known; /* point i has the vertices first + 2 i below, and the next above */
    uint32_t first;
} extrusion;

static uint32_t vertex_pair(extrusion *e, rf_v2 p) {
    uint32_t below = e->first + 2 * rf_table_add(&e->known, &p);
    if (below == e->scene->vertex.n) {
        add_vertex(e->scene, rf_vec(p.x, p.y, e->prism->bottom));
        add_vertex(e->scene, rf_vec(p.x, p.y, e->prism->top));
    }
    return below;
}

static void extrude(context geos, const GEOSGeometry *polygon, void *data) {
    extrusion *e = data;
    points p = {0};
    for (int r = -1; r < GEOSGetNumInteriorRings_r(geos, polygon); r++, p.n = 0) {
        append_ring(geos,
                    r < 0 ? GEOSGetExteriorRing_r(geos, polygon) : GEOSGetInteriorRingN_r(geos, polygon, r),
                    &p);
        for (size_t i = 0; i < p.n; i++) {
            uint32_t a = vertex_pair(e, p.at[i]), b = vertex_pair(e, p.at[(i + 1) % p.n]),
                     wall[4] = {a, b, b + 1, a + 1};
            if (a != b) add_fan(e->scene, wall, 4, e->prism->wall);
        }
    }
    triangulate(geos, polygon, &p);
    for (size_t i = 0; i + 3 <= p.n; i += 3) {
        uint32_t a = vertex_pair(e, p.at[i]), b = vertex_pair(e, p.at[i + 1]),
                 c = vertex_pair(e, p.at[i + 2]);
        rf_scene_add_triangle(e->scene, a + 1, b + 1, c + 1, e->prism->roof);
        if (e->prism->bottom > 0) rf_scene_add_triangle(e->scene, a, c, b, e->prism->wall);
    }
    free(p.at);
}

bool rf_scene_add_prism(rf_scene *scene, const rf_prism *prism) {
    context geos = GEOS_init_r();
    extrusion e = {scene, prism, {.key_size = sizeof(rf_v2)}, (uint32_t)scene->vertex.n};
    for (size_t i = 0; i < prism->rings; i++) {
        const rf_ring *outer = &prism->ring[i];
        if (outer->hole) continue;
        GEOSGeometry *area = area_of(geos, prism->point + outer->first, outer->count);
        double size = fabs(rf_polygon_area(prism->point + outer->first, outer->count));
        for (const rf_ring *inner = prism->ring; area && inner < prism->ring + prism->rings; inner++) {
            /* A larger hole is a courtyard that this ring stands in. */
            if (!inner->hole || fabs(rf_polygon_area(prism->point + inner->first, inner->count)) >= size)
                continue;
            GEOSGeometry *hole = area_of(geos, prism->point + inner->first, inner->count);
            GEOSGeometry *rest = hole ? GEOSDifference_r(geos, area, hole) : NULL;
            destroy(geos, hole);
            if (!rest) continue;
            destroy(geos, area);
            area = rest;
        }
        each_polygon(geos, area, extrude, &e);
        destroy(geos, area);
    }
    GEOS_finish_r(geos);
    rf_table_free(&e.known);
    return scene->vertex.n > e.first;
}

/* Keeps the part of a convex face below a plane. */
static size_t clip_face(rf_scene *scene, uint32_t *corner, size_t count, rf_plane plane) {
    uint32_t kept[16];
    size_t size = 0;
    for (size_t k = 0; k < count; k++) {
        rf_v3 a = scene->vertex.at[corner[k]], b = scene->vertex.at[corner[(k + 1) % count]];
        double from = rf_height(&plane, a), to = rf_height(&plane, b);
        if (from <= 0) kept[size++] = corner[k];
        /* Always from the inner end, so that both faces at an edge get the very same point. */
        if (from < 0 && to > 0)
            kept[size++] = add_vertex(scene, rf_step(a, from / (from - to), rf_sub(b, a)));
        if (from > 0 && to < 0) kept[size++] = add_vertex(scene, rf_step(b, to / (to - from), rf_sub(a, b)));
    }
    memcpy(corner, kept, size * sizeof *kept);
    return size;
}

void rf_scene_crop(rf_scene *scene, rf_v2 low, rf_v2 high) {
    const rf_plane sides[] = {
        {{-1, 0, 0}, -low.x}, {{1, 0, 0}, high.x}, {{0, -1, 0}, -low.y}, {{0, 1, 0}, high.y}};
    size_t old = scene->triangle.n;
    if (!old) return;
    for (size_t i = 0; i < old; i++) {
        uint32_t corner[16];
        size_t count = 3;
        memcpy(corner, scene->triangle.at[i].corner, sizeof(rf_triangle));
        for (size_t k = 0; k < RF_COUNT(sides); k++) count = clip_face(scene, corner, count, sides[k]);
        add_fan(scene, corner, count, scene->material_of.at[i]);
    }
    scene->triangle.n = scene->material_of.n -= old;
    memmove(scene->triangle.at, scene->triangle.at + old, scene->triangle.n * sizeof *scene->triangle.at);
    memmove(scene->material_of.at, scene->material_of.at + old,
            scene->triangle.n * sizeof *scene->material_of.at);
}
