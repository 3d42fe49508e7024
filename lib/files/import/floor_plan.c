#include "files/import/floor_plan.h"

#include "core/file.h"
#include "files/import/shapes.h"
#include "files/import/strokes.h"
#include "scene/model/area.h"
#include "scene/model/polygon.h"
#include <strings.h>
#include <sys/stat.h>

#define DOOR_HEAD 2.1 /* metres, and that of a window */
#define WINDOW_SILL 0.9
#define FLOOR_RULE "*=concrete,0.2"
#define MOST_STROKES 40000
#define WIDEST_PLAN 2000.0 /* metres */
#define NARROWEST_PLAN 1.0
#define WIDEST_DOORWAY 3.0 /* across which the outline of the floors goes on */
#define MOST_DEGREES 0.05  /* that a plan in degrees spans */

typedef enum { UNUSED, WALL, DOOR, WINDOW } use;

static const struct {
    const char *words, *usual, *noun;
} uses[] = {[UNUSED] = {"", "", "left out"},
            [WALL] = {"wall wand w\303\244nd waend mauer mur cloison partition", "*=brick", "walls"},
            [DOOR] = {"door t\303\274r tuer porte", "*=wood,0.04", "doors"},
            [WINDOW] = {"window glaz fenster fen\303\252tre fenetre", "*=glass,0.008", "windows"}};

typedef struct {
    const char *name;
    size_t lines;
    use use;
    char *rule; /* for any name */
    bool is_guessed;
} layer;

typedef struct {
    const char *path;
    const rf_load_options *options;
    rf_scene *scene;
    rf_shapes shapes;
    RF_VEC(layer) layer;
    rf_strokes walls, openings;
} plan;

bool rf_check_layer_rule(const char *rule, rf_error *err) {
    return rf_material_map(NULL, 0, rule, &(size_t){0}, err);
}

static bool has_word(const char *name, const char *words) {
    bool has = false;
    for (size_t length; !has && (length = strcspn(words, " ")); words += length + (words[length] != 0))
        for (const char *at = name; *at; at++) has |= !strncasecmp(at, words, length);
    return has;
}

static use use_by_name(const char *name) {
    return has_word(name, uses[DOOR].words) && !has_word(name, "indoor outdoor") ? DOOR
           : has_word(name, uses[WINDOW].words)                                  ? WINDOW
           : has_word(name, uses[WALL].words)                                    ? WALL
                                                                                 : UNUSED;
}

bool rf_looks_like_plan(const char *path) {
    const off_t most_bytes = 4 << 20; /* so that no town is read twice */
    struct stat file;
    if (!rf_has_suffix(path, ".geojson") || stat(path, &file) || !S_ISREG(file.st_mode) ||
        file.st_size > most_bytes)
        return false;
    rf_shapes shapes = {0};
    bool is_read = rf_read_shapes(path, &shapes, &(rf_error){{0}}), has_walls = false, has_areas = false;
    RF_EACH(const rf_shape, shape, shapes.shape) {
        has_walls |= shapes.names_layers && use_by_name(shape->layer) == WALL;
        has_areas |= shape->is_area;
    }
    rf_shapes_free(&shapes);
    return is_read && has_walls && !has_areas;
}

static bool rule_names(const char *rule, const char *name) {
    char *pattern = rf_strndup(rule, strcspn(rule, "="));
    const bool names = !strcasecmp(pattern, name) || rf_name_matches(pattern, name);
    free(pattern);
    return names;
}

/* With no rules, its name decides. */
static layer layer_called(const rf_load_options *options, const char *name) {
    const char *const annotations = "anno text iden dim patt hatch schraff bema tag";
    layer l = {name, .is_guessed = !options->layer_rules};
    for (size_t i = 0; i < options->layer_rules; i++) {
        if (!rule_names(options->layer_rule[i], name)) continue;
        free(l.rule);
        l.rule = rf_format("*%s", strchr(options->layer_rule[i], '='));
        l.use = RF_MAX(use_by_name(name), WALL);
    }
    if (l.is_guessed && !has_word(name, annotations)) l.use = use_by_name(name);
    if (!l.rule) l.rule = rf_strdup(uses[l.use].usual);
    return l;
}

static void list_strokes(plan *p) {
    const rf_shapes *s = &p->shapes;
    RF_EACH(const rf_shape, shape, s->shape) {
        uint32_t number = 0;
        while (number < p->layer.n && strcmp(p->layer.at[number].name, shape->layer) != 0) number++;
        if (!shape->lines) continue;
        if (number == p->layer.n) RF_PUSH(p->layer, layer_called(p->options, shape->layer));
        layer *l = &p->layer.at[number];
        l->lines += shape->lines;
        rf_strokes *to = l->use == WALL ? &p->walls : &p->openings;
        for (size_t i = shape->first_line; l->use && i < shape->first_line + shape->lines; i++)
            for (const rf_v2 *a = s->point.at + s->line.at[i].first, *end = a + s->line.at[i].count - 1;
                 a < end; a++)
                RF_PUSH(*to, (rf_stroke){a[0], a[1], .layer = number});
    }
}

static bool report_layers(const plan *p, rf_error *err) {
    rf_bytes list = {0};
    RF_EACH(const layer, l, p->layer)
        rf_bytes_printf(&list, "%s%.60s (%zu lines, %s%s%s)", list.n ? "; " : "", l->name, l->lines,
                        uses[l->use].noun, l->use ? " of " : "", l->use ? l->rule + 2 : "");
    bool ok =
        p->walls.n ||
        rf_fail(err,
                "%s: no layer is known to hold walls; name them, as in --layer NAME=brick,0.2. It has %s",
                p->path, list.at);
    for (size_t i = 0; ok && i < p->options->layer_rules; i++) {
        bool is_used = false;
        RF_EACH(const layer, l, p->layer) is_used |= rule_names(p->options->layer_rule[i], l->name);
        if (!is_used) rf_warn("--layer %s matches no layer of %s", p->options->layer_rule[i], p->path);
    }
    if (ok && !p->options->layer_rules)
        rf_warn("%s: its layers are taken by their names, unless you give --layer: %s", p->path, list.at);
    else if (ok) rf_inform("%s: has the layers %s", p->path, list.at);
    free(list.at);
    return ok && (p->walls.n + p->openings.n <= MOST_STROKES ||
                  rf_fail(err, "%s: those layers have over %d lines; leave out hatching and furniture",
                          p->path, MOST_STROKES));
}

static bool put_in_metres(plan *p, rf_error *err) {
    rf_box box = rf_box_empty();
    RF_EACH(const rf_stroke, s, p->walls) {
        rf_box_grow(&box, rf_vec(s->from.x, s->from.y, 0));
        rf_box_grow(&box, rf_vec(s->to.x, s->to.y, 0));
    }
    const double size = rf_plan_distance(box.low, box.high);
    double unit = p->options->scale > 0 ? p->options->scale : p->shapes.unit;
    p->scene->placed = p->shapes.in_degrees && (p->shapes.is_stated || (size < MOST_DEGREES && !(unit > 0)));
    if (p->scene->placed) p->scene->origin = (rf_place){box.low.y, box.low.x};
    if (!p->scene->placed && !(unit > 0)) {
        unit = size > WIDEST_PLAN ? 1e-3 : size > WIDEST_PLAN / 5 ? 1e-2 : 1;
        rf_warn("%s: states no unit, and is taken as %s, which makes it %.1f m across; if that is wrong, "
                "give --scale",
                p->path,
                unit == 1     ? "metres"
                : unit > 1e-3 ? "centimetres"
                              : "millimetres",
                size * unit);
    }
    if (!p->scene->placed && (size * unit > WIDEST_PLAN || size * unit < NARROWEST_PLAN))
        return rf_fail(
            err,
            "%s: would be %g m across, so its unit is wrong; give --scale, such as 0.001 for millimetres",
            p->path, size * unit);
    for (size_t i = 0; i < 2 * (p->walls.n + p->openings.n); i++) {
        rf_stroke *s = i / 2 < p->walls.n ? &p->walls.at[i / 2] : &p->openings.at[i / 2 - p->walls.n];
        rf_v2 *end = i % 2 ? &s->to : &s->from;
        *end = p->scene->placed ? rf_scene_point_at(p->scene, (rf_place){end->y, end->x})
                                : (rf_v2){end->x * unit, end->y * unit};
    }
    return true;
}

/* A rule's thickness comes before a double line's. */
static uint32_t material_of(rf_scene *scene, const char *name, const char *rule, double drawn) {
    const double centimetres = round(100 * drawn);
    rf_error unread;
    rf_material tried[2] = {{"a", .thickness = 1, .roughness = RF_SMOOTH},
                            {"b", .thickness = 2, .roughness = RF_SMOOTH}};
    rf_material_map(tried, 2, rule, &(size_t){0}, &unread);
    const bool is_drawn = drawn > 0 && tried[0].thickness != tried[1].thickness;
    char *full = is_drawn ? rf_format("%s %.0f cm", name, centimetres) : rf_strdup(name);
    uint32_t number = rf_scene_material(scene, full);
    free(full);
    if (number == RF_ABSENT) return 0;
    rf_material_map(&scene->material.at[number], 1, rule, &(size_t){0}, &unread);
    if (is_drawn) scene->material.at[number].thickness = centimetres / 100;
    return number;
}

static void add_panel(rf_scene *scene, const rf_stroke *s, double bottom, double top, uint32_t material) {
    if (top > bottom)
        rf_scene_add_quad(scene, rf_vec(s->from.x, s->from.y, bottom), rf_vec(s->to.x, s->to.y, bottom),
                          rf_vec(s->to.x, s->to.y, top), rf_vec(s->from.x, s->from.y, top), material);
}

static void add_storey(const plan *p, double floor, double ceiling) {
    RF_EACH(const rf_stroke, s, p->walls) add_panel(p->scene, s, floor, ceiling, s->host);
    RF_EACH(const rf_stroke, s, p->openings) {
        const layer *l = &p->layer.at[s->layer];
        const double sill = floor + (l->use == WINDOW ? WINDOW_SILL : 0),
                     head = fmin(floor + DOOR_HEAD, ceiling);
        add_panel(p->scene, s, floor, sill, s->host);
        add_panel(p->scene, s, sill, head, material_of(p->scene, l->name, l->rule, 0));
        add_panel(p->scene, s, head, ceiling, s->host);
    }
}

static GEOSGeometry *grown(rf_geos geos, GEOSGeometry *area, double metres) {
    const double mitre_limit = 10;
    GEOSGeometry *result = area ? GEOSBufferWithStyle_r(geos, area, metres, 1, GEOSBUF_CAP_SQUARE,
                                                        GEOSBUF_JOIN_MITRE, mitre_limit)
                                : NULL;
    rf_area_free(geos, area);
    return result;
}

/* Triangles that cover what the walls enclose; or if they enclose little, their hull. */
static rf_plan_points floor_triangles(const plan *p) {
    rf_geos geos = GEOS_init_r();
    const size_t count = p->walls.n + p->openings.n;
    GEOSGeometry **part = (GEOSGeometry **)rf_alloc(count, sizeof(GEOSGeometry *));
    for (size_t i = 0; i < count; i++) {
        const rf_stroke *s = i < p->walls.n ? &p->walls.at[i] : &p->openings.at[i - p->walls.n];
        part[i] = GEOSGeom_createLineString_r(
            geos, GEOSCoordSeq_copyFromBuffer_r(
                      geos, (const double[]){s->from.x, s->from.y, s->to.x, s->to.y}, 2, 0, 0));
    }
    GEOSGeometry *lines = GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING, part, (unsigned)count),
                 *hull = GEOSConvexHull_r(geos, lines);
    GEOSGeometry *band = grown(geos, lines, WIDEST_DOORWAY / 2);
    const unsigned pieces = band ? (unsigned)RF_MIN((size_t)GEOSGetNumGeometries_r(geos, band), count) : 0;
    for (unsigned k = 0; k < pieces; k++)
        part[k] = GEOSGeom_createPolygon_r(
            geos, GEOSGeom_clone_r(geos, GEOSGetExteriorRing_r(geos, GEOSGetGeometryN_r(geos, band, (int)k))),
            NULL, 0);
    GEOSGeometry *inside =
        grown(geos, grown(geos, GEOSGeom_createCollection_r(geos, GEOS_MULTIPOLYGON, part, pieces), 0),
              -WIDEST_DOORWAY / 2);
    double area = 0, most = 0;
    if (inside) GEOSArea_r(geos, inside, &area);
    GEOSArea_r(geos, hull, &most);
    rf_plan_points triangles = {0};
    rf_each_polygon(geos, area > most / 3 ? inside : hull, rf_triangulate, &triangles);
    rf_area_free(geos, inside);
    rf_area_free(geos, band);
    rf_area_free(geos, hull);
    free((void *)part);
    GEOS_finish_r(geos);
    return triangles;
}

static void build(plan *p) {
    const double height = p->options->storey_height > 0 ? p->options->storey_height : RF_LEVEL_HEIGHT;
    const uint64_t storeys = RF_MAX(p->options->storeys, 1);
    rf_tidy_walls(&p->walls);
    RF_EACH(rf_stroke, s, p->walls)
        s->host = material_of(p->scene, p->layer.at[s->layer].name, p->layer.at[s->layer].rule, s->thickness);
    const bool has_openings = p->openings.n;
    rf_fit_openings(&p->walls, &p->openings);
    if (has_openings && !p->openings.n)
        rf_warn("%s: none of its doors and windows lies in a wall; see --draw", p->path);
    const rf_plan_points floor = floor_triangles(p);
    const uint32_t slab = material_of(p->scene, "floor", FLOOR_RULE, 0);
    for (uint64_t k = 0; k <= storeys; k++) {
        const double z = (double)k * height;
        if (k < storeys) add_storey(p, z, (double)(k + 1) * height);
        const uint32_t first = (uint32_t)p->scene->vertex.n;
        RF_EACH(const rf_v2, corner, floor) rf_scene_add_vertex(p->scene, rf_vec(corner->x, corner->y, z));
        for (uint32_t i = first; i < p->scene->vertex.n; i += 3)
            rf_scene_add_triangle(p->scene, i, i + 1, i + 2, slab);
    }
    free(floor.at);
}

bool rf_read_floor_plan(rf_scene *scene, const char *path, const rf_load_options *options, rf_error *err) {
    plan p = {path, options, .scene = scene};
    bool ok = rf_read_shapes(path, &p.shapes, err);
    if (ok) list_strokes(&p);
    ok = ok && report_layers(&p, err) && put_in_metres(&p, err);
    if (ok) build(&p);
    RF_EACH(layer, l, p.layer) free(l->rule);
    free(p.layer.at);
    free(p.walls.at);
    free(p.openings.at);
    rf_shapes_free(&p.shapes);
    return ok;
}
