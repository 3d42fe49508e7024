#include "scene/model/crop.h"

#include "scene/geom/wedge.h"
#include "scene/model/area.h"
#include "scene/model/polygon.h"

#define SNAP (1.0 / 1024) /* metres: ends of the cut's lines that are this near each other meet */

typedef struct {
    uint32_t vertex, material, object;
    bool on_wall;
} line_end;

/* One side of the rectangle, and the lines along which it has cut facets. */
typedef struct {
    rf_scene *scene;
    rf_plane plane;
    rf_v3 along;
    rf_geos geos;
    RF_VEC(GEOSGeometry *) lines;
    rf_table snapped;
    RF_VEC(line_end) ends;
    rf_box reach;
} section;

static GEOSGeometry *line_between(rf_geos geos, const rf_v2 end[2]) {
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(geos, 2, 2);
    for (unsigned k = 0; k < 2; k++) GEOSCoordSeq_setXY_r(geos, sequence, k, end[k].x, end[k].y);
    return GEOSGeom_createLineString_r(geos, sequence);
}

static void add_line(section *s, const uint32_t vertex[2], uint32_t material, bool on_wall) {
    rf_v2 end[2];
    for (int k = 0; k < 2; k++) {
        rf_v3 point = s->scene->vertex.at[vertex[k]];
        end[k] =
            (rf_v2){round(rf_dot(s->along, point) / SNAP) * SNAP + 0.0, round(point.z / SNAP) * SNAP + 0.0};
        rf_box_grow(&s->reach, rf_vec(end[k].x, end[k].y, 0));
        uint32_t index = rf_table_add(&s->snapped, &end[k]);
        if (index == s->ends.n || on_wall) RF_RESIZE(s->ends, s->snapped.count)
        [index] = (line_end){vertex[k], material, s->scene->current_object, on_wall};
    }
    if (end[0].x != end[1].x || end[0].y != end[1].y) RF_PUSH(s->lines, line_between(s->geos, end));
}

/* Adds the part of a triangle that is under the plane. */
static void clip_triangle(section *s, rf_triangle triangle, uint32_t material) {
    rf_scene *scene = s->scene;
    uint32_t kept[4], cut[3];
    size_t size = 0, cuts = 0;
    rf_v3 p[3];
    for (int k = 0; k < 3; k++) p[k] = scene->vertex.at[triangle.corner[k]];
    for (int k = 0; k < 3; k++) {
        rf_v3 a = p[k], b = p[(k + 1) % 3];
        double from = rf_height(&s->plane, a), to = rf_height(&s->plane, b);
        if (from <= 0) kept[size++] = triangle.corner[k];
        if (from == 0) cut[cuts++] = triangle.corner[k];
        /* Always from the inner end, so that both faces at an edge get the very same point. */
        if (from * to < 0)
            cut[cuts++] = kept[size++] = rf_scene_add_vertex(scene, from < 0 ? rf_crossing(a, from, b, to)
                                                                             : rf_crossing(b, to, a, from));
    }
    rf_scene_add_fan(scene, kept, size, material);
    if (cuts == 2 && size > 2)
        add_line(s, cut, material,
                 fabs(rf_unit(rf_cross(rf_sub(p[1], p[0]), rf_sub(p[2], p[0]))).z) < RF_STEEP);
}

static void close_polygon(rf_geos geos, const GEOSGeometry *polygon, void *data) {
    section *s = data;
    rf_plan_points point = {0};
    rf_indices vertex = {0};
    uint32_t material = RF_ABSENT;
    rf_triangulate(geos, polygon, &point);
    RF_EACH(const rf_v2, p, point) {
        uint32_t index = rf_table_find(&s->snapped, p);
        if (index != RF_ABSENT && s->ends.at[index].on_wall) {
            material = s->ends.at[index].material;
            s->scene->current_object = s->ends.at[index].object;
        }
        rf_v3 lifted =
            rf_add(rf_step(rf_scale(s->plane.normal, s->plane.offset), p->x, s->along), rf_vec(0, 0, p->y));
        RF_PUSH(vertex,
                index != RF_ABSENT ? s->ends.at[index].vertex : rf_scene_add_vertex(s->scene, lifted));
    }
    for (size_t i = 0; material != RF_ABSENT && i + 3 <= vertex.n; i += 3)
        rf_scene_add_fan(s->scene, vertex.at + i, 3, material);
    free(point.at);
    free(vertex.at);
}

static void close_section(section *s) {
    /* Buildings may have no floor, and a scene no ground. */
    RF_PUSH(s->lines, line_between(s->geos, (const rf_v2[]){{s->reach.low.x - 1, s->reach.low.y},
                                                            {s->reach.high.x + 1, s->reach.low.y}}));
    GEOSGeometry *lines =
        GEOSGeom_createCollection_r(s->geos, GEOS_MULTILINESTRING, s->lines.at, (unsigned)s->lines.n);
    GEOSGeometry *joined = lines ? GEOSUnaryUnionPrec_r(s->geos, lines, SNAP) : NULL;
    GEOSGeometry *faces = joined ? GEOSPolygonize_r(s->geos, (const GEOSGeometry *[]){joined}, 1) : NULL;
    rf_each_polygon(s->geos, faces, close_polygon, s);
    rf_area_free(s->geos, faces);
    rf_area_free(s->geos, joined);
    rf_area_free(s->geos, lines);
}

static void cut_off(rf_scene *scene, rf_plane plane) {
    section s = {scene,
                 plane,
                 {-plane.normal.y, plane.normal.x, 0},
                 GEOS_init_r(),
                 .snapped.key_size = sizeof(rf_v2),
                 .reach = rf_box_empty()};
    size_t old = scene->triangle.n;
    for (size_t i = 0; i < old; i++) {
        if (scene->object.n) scene->current_object = scene->object_of.at[i];
        clip_triangle(&s, scene->triangle.at[i], scene->material_of.at[i]);
    }
    if (s.lines.n) close_section(&s);
    scene->triangle.n = scene->material_of.n -= old;
    memmove(scene->triangle.at, scene->triangle.at + old, scene->triangle.n * sizeof *scene->triangle.at);
    memmove(scene->material_of.at, scene->material_of.at + old,
            scene->triangle.n * sizeof *scene->material_of.at);
    if (scene->object.n)
        memmove(scene->object_of.at, scene->object_of.at + old,
                (scene->object_of.n -= old) * sizeof *scene->object_of.at);
    GEOS_finish_r(s.geos);
    rf_table_free(&s.snapped);
    free((void *)s.lines.at);
    free(s.ends.at);
}

void rf_scene_crop(rf_scene *scene, rf_rectangle to) {
    const rf_plane sides[] = {
        {{-1, 0, 0}, -to.low.x}, {{1, 0, 0}, to.high.x}, {{0, -1, 0}, -to.low.y}, {{0, 1, 0}, to.high.y}};
    for (size_t k = 0; k < RF_COUNT(sides) && scene->triangle.n; k++) cut_off(scene, sides[k]);
    size_t kept = 0;
    for (size_t i = 0; i < scene->foliage.n; i++) {
        rf_box box = rf_box_empty();
        for (int k = 0; k < 3; k++) rf_box_grow(&box, scene->foliage.at[i].top[k]);
        if (box.high.x < to.low.x || box.low.x > to.high.x || box.high.y < to.low.y || box.low.y > to.high.y)
            continue;
        scene->foliage.at[kept] = scene->foliage.at[i];
        scene->foliage_object.at[kept++] = scene->foliage_object.at[i];
    }
    scene->foliage.n = scene->foliage_object.n = kept;
}
