/* CityJSON 1.0 to 2.0, and its sequences: buildings and terrain, each at its best level of detail.
 * Coordinates stay in the file's own projected system. */
#include <jansson.h>

#include "core/limits.h"
#include "core/text.h"
#include "files/import/source.h"
#include "scene/model/polygon.h"

#define BUILT                                                                                                \
    "Building BuildingPart BuildingInstallation BuildingConstructiveElement Bridge BridgePart "              \
    "BridgeInstallation BridgeConstructiveElement BridgeConstructionElement OtherConstruction"
/* Terrain, where there is no TINRelief. */
#define LAND "LandUse PlantCover Road Railway TransportSquare WaterBody Waterway"
#define IN_DEGREES "4326 4979 4258 4937 6668 6697 CRS84 CRS84h"
#define NO_DATA_HEIGHT (-900.0)  /* metres: makers write -999 or -9999 for a height that they lack */
#define SEPARATORS " \t\r\n\x1e" /* between the texts of a sequence; the last is RFC 7464's */
#define MOST_CORNERS 20000       /* of one surface */

typedef struct {
    rf_scene *scene;
    rf_v3 scale, shift;
    json_t *templates;
    bool has_relief;
    size_t left_out, without_height;
    rf_bytes types_left_out;

    /* Of the geometry that is being read. */
    size_t first_vertex, vertices;
    double lowest_known; /* the least z among those vertices that is a height */
    const json_t *meanings;
    const char *role;
    rf_indices corner;
    RF_VEC(rf_ring) ring;
} reader;

static const char *text_of(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static bool is_among(const char *words, const char *text) {
    return rf_find_word(words, " ", text) >= 0;
}

static bool read_triple(const json_t *array, rf_v3 *v) {
    *v = rf_vec(json_number_value(json_array_get(array, 0)), json_number_value(json_array_get(array, 1)),
                json_number_value(json_array_get(array, 2)));
    return json_is_number(json_array_get(array, 0)) && json_is_number(json_array_get(array, 1)) &&
           json_is_number(json_array_get(array, 2));
}

/* The first three rows of a matrix. */
static bool add_vertices(reader *r, const json_t *list, const double m[12], rf_error *err) {
    r->first_vertex = r->scene->vertex.n;
    r->vertices = json_array_size(list);
    if (r->first_vertex + r->vertices > RF_MAX_VERTICES)
        return rf_fail(err, "is past the limit of %u vertices", RF_MAX_VERTICES);
    for (size_t i = 0; i < r->vertices; i++) {
        rf_v3 v;
        if (!read_triple(json_array_get(list, i), &v))
            return rf_fail(err, "vertex %zu is not three numbers", i);
        v = rf_vec(rf_dot(rf_vec(m[0], m[1], m[2]), v) + m[3], rf_dot(rf_vec(m[4], m[5], m[6]), v) + m[7],
                   rf_dot(rf_vec(m[8], m[9], m[10]), v) + m[11]);
        if (!rf_point_valid(v))
            return rf_fail(err, "vertex %zu is not within %g m; check the transform", i, RF_MAX_COORDINATE);
        RF_PUSH(r->scene->vertex, v);
        if (v.z > NO_DATA_HEIGHT) r->lowest_known = fmin(r->lowest_known, v.z);
    }
    return true;
}

static bool read_index(const json_t *value, size_t count, size_t *index) {
    double number = json_number_value(value);
    *index = number >= 0 && number < (double)count ? (size_t)number : count;
    return json_is_number(value) && *index < count;
}

static const char *surface_type(const reader *r, const json_t *meaning) {
    size_t index;
    return read_index(meaning, json_array_size(r->meanings), &index)
               ? text_of(json_array_get(r->meanings, index), "type")
               : "";
}

/* A corner with no height goes down to the lowest of the surface's others. False if none has one. */
static bool mend_heights(reader *r) {
    double lowest = INFINITY;
    bool lacks = false;
    RF_EACH(const uint32_t, corner, r->corner) {
        double z = r->scene->vertex.at[*corner].z;
        lacks |= z <= NO_DATA_HEIGHT;
        if (z > NO_DATA_HEIGHT) lowest = fmin(lowest, z);
    }
    r->without_height += lacks;
    if (!lacks || isinf(lowest)) return !lacks;
    bool is_ground = r->scene->object.at[r->scene->current_object].role == RF_ROLE_GROUND;
    RF_EACH(uint32_t, corner, r->corner) {
        rf_v3 p = r->scene->vertex.at[*corner];
        if (p.z <= NO_DATA_HEIGHT)
            *corner = rf_scene_add_vertex(
                r->scene, rf_vec(p.x, p.y, is_ground ? lowest : fmin(lowest, r->lowest_known)));
    }
    return true;
}

static uint32_t material_of(const reader *r, const json_t *meaning) {
    const char *type = surface_type(r, meaning);
    return rf_role_material(r->scene, !strcmp(type, "Window") ? "glass" : NULL,
                            !strcmp(type, "RoofSurface")     ? "roof"
                            : !strcmp(type, "GroundSurface") ? "floor"
                                                             : r->role);
}

static bool read_surface(reader *r, const json_t *rings, const json_t *meaning, rf_error *err) {
    r->corner.n = r->ring.n = 0;
    for (size_t i = 0; i < json_array_size(rings); i++) {
        const json_t *ring = json_array_get(rings, i);
        if (!json_is_array(ring)) return rf_fail(err, "its boundaries are not nested as its type requires");
        if (r->corner.n + json_array_size(ring) > MOST_CORNERS)
            return rf_fail(err, "a surface is past the limit of %d corners", MOST_CORNERS);
        RF_PUSH(r->ring, (rf_ring){r->corner.n, json_array_size(ring), i > 0});
        for (size_t k = 0, index; k < json_array_size(ring); k++) {
            if (!read_index(json_array_get(ring, k), r->vertices, &index))
                return rf_fail(err, "a surface names a vertex that is not among the %zu", r->vertices);
            RF_PUSH(r->corner, (uint32_t)(r->first_vertex + index));
        }
    }
    /* A ClosureSurface only seals a solid over an opening, and is not there. */
    if (r->ring.n && strcmp(surface_type(r, meaning), "ClosureSurface") != 0 && mend_heights(r))
        rf_scene_add_rings(r->scene, r->corner.at, r->ring.at, r->ring.n, material_of(r, meaning));
    return r->scene->triangle.n <= RF_MAX_FACETS ||
           rf_fail(err, "the scene is past the limit of %u triangles", RF_MAX_FACETS);
}

/* `depth` counts the lists above a surface. Of a solid's shells only the first is outside. */
static bool read_boundaries(reader *r, const json_t *list, const json_t *meanings, int depth, rf_error *err) {
    if (!json_is_array(list)) return rf_fail(err, "its boundaries are not nested as its type requires");
    if (!depth) return read_surface(r, list, meanings, err);
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(list) && (depth != 2 || !i); i++)
        ok = read_boundaries(r, json_array_get(list, i), json_array_get(meanings, i), depth - 1, err);
    return ok;
}

static int depth_of(const json_t *geometry) {
    const char *type = text_of(geometry, "type");
    return is_among("MultiSurface CompositeSurface", type) ? 1
           : !strcmp(type, "Solid")                        ? 2
           : is_among("MultiSolid CompositeSolid", type)   ? 3
                                                           : 0;
}

/* An instance's template, or the geometry itself. */
static const json_t *shape_of(const reader *r, const json_t *geometry) {
    const json_t *list = json_object_get(r->templates, "templates");
    size_t index;
    return read_index(json_object_get(geometry, "template"), json_array_size(list), &index)
               ? json_array_get(list, index)
               : geometry;
}

static bool place_template(reader *r, const json_t *instance, rf_error *err) {
    size_t index;
    if (!read_index(json_array_get(json_object_get(instance, "boundaries"), 0), r->vertices, &index))
        return rf_fail(err, "an instance has no point to stand at");
    rf_v3 at = r->scene->vertex.at[r->first_vertex + index];
    double m[12];
    for (size_t k = 0; k < RF_COUNT(m); k++)
        m[k] = json_number_value(json_array_get(json_object_get(instance, "transformationMatrix"), k)) +
               (k == 3    ? at.x
                : k == 7  ? at.y
                : k == 11 ? at.z
                          : 0);
    return add_vertices(r, json_object_get(r->templates, "vertices-templates"), m, err);
}

static bool read_geometry(reader *r, const json_t *geometry, rf_error *err) {
    const json_t *shape = shape_of(r, geometry), *semantics = json_object_get(shape, "semantics");
    size_t first_vertex = r->first_vertex, vertices = r->vertices;
    r->meanings = json_object_get(semantics, "surfaces");
    bool ok = (shape == geometry || place_template(r, geometry, err)) &&
              read_boundaries(r, json_object_get(shape, "boundaries"), json_object_get(semantics, "values"),
                              depth_of(shape), err);
    r->first_vertex = first_vertex;
    r->vertices = vertices;
    return ok;
}

/* -1 for points and lines. */
static double detail_of(const reader *r, const json_t *geometry) {
    const json_t *shape = shape_of(r, geometry);
    double detail = json_number_value(json_object_get(shape, "lod"));
    if (*text_of(shape, "lod") && !rf_parse_number(text_of(shape, "lod"), &detail)) detail = 1;
    return depth_of(shape) ? fmax(detail, 0) : -1;
}

static double best_detail(const reader *r, const json_t *object) {
    const json_t *list = json_object_get(object, "geometry");
    double best = -1;
    for (size_t i = 0; i < json_array_size(list); i++)
        best = fmax(best, detail_of(r, json_array_get(list, i)));
    return best;
}

static void grow_by_boundaries(const reader *r, const json_t *list, rf_box *box) {
    size_t index;
    if (read_index(list, r->vertices, &index)) rf_box_grow(box, r->scene->vertex.at[r->first_vertex + index]);
    for (size_t i = 0; i < json_array_size(list); i++) grow_by_boundaries(r, json_array_get(list, i), box);
}

static void grow_by_object(const reader *r, const json_t *object, rf_box *box) {
    const json_t *list = json_object_get(object, "geometry");
    for (size_t i = 0; i < json_array_size(list); i++)
        grow_by_boundaries(r, json_object_get(json_array_get(list, i), "boundaries"), box);
}

/* Whether an object's parts show it again in more detail. Parts that only stand beside it do not. */
static bool is_replaced_by_parts(const reader *r, const json_t *objects, const json_t *object,
                                 double detail) {
    const double most_of_it = 0.6;
    const json_t *children = json_object_get(object, "children");
    rf_box whole = rf_box_empty(), parts = rf_box_empty();
    for (size_t i = 0; i < json_array_size(children); i++) {
        const char *id = json_string_value(json_array_get(children, i));
        const json_t *child = id ? json_object_get(objects, id) : NULL;
        if (is_among("BuildingPart BridgePart", text_of(child, "type")) && best_detail(r, child) > detail)
            grow_by_object(r, child, &parts);
    }
    if (parts.low.x > parts.high.x) return false;
    grow_by_object(r, object, &whole);
    rf_v3 size = rf_sub(whole.high, whole.low),
          shared = rf_sub(rf_lower(whole.high, parts.high), rf_upper(whole.low, parts.low));
    return detail < 1 || fmax(shared.x, 0) * fmax(shared.y, 0) >= most_of_it * size.x * size.y;
}

static void leave_out(reader *r, const char *type) {
    if (!r->types_left_out.n || !strstr(r->types_left_out.at, type)) rf_list_name(&r->types_left_out, type);
    r->left_out++;
}

static bool has_volume(const reader *r, const json_t *object) {
    const json_t *list = json_object_get(object, "geometry");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (depth_of(shape_of(r, json_array_get(list, i))) > 1) return true;
    return false;
}

/* RF_ROLE_UNSTATED for what is left out. */
static rf_role role_of(const reader *r, const json_t *object) {
    const char *type = text_of(object, "type");
    if (is_among(BUILT, type))
        return strncmp(type, "Building", strlen("Building")) ? RF_ROLE_OTHER : RF_ROLE_BUILDING;
    if (!strcmp(type, "SolitaryVegetationObject") || (!strcmp(type, "PlantCover") && has_volume(r, object)))
        return RF_ROLE_VEGETATION;
    return !strcmp(type, "TINRelief") || (is_among(LAND, type) && !r->has_relief) ? RF_ROLE_GROUND
                                                                                  : RF_ROLE_UNSTATED;
}

static bool read_object(reader *r, const json_t *objects, const char *id, rf_error *err) {
    const json_t *object = json_object_get(objects, id);
    rf_role role = role_of(r, object);
    bool built = role == RF_ROLE_BUILDING || role == RF_ROLE_OTHER, ok = true;
    double best = best_detail(r, object);
    if (best < 0 || (built && is_replaced_by_parts(r, objects, object, best))) return true;
    if (built ? best < 1 : role == RF_ROLE_UNSTATED) {
        leave_out(r, built ? "footprints of level 0" : text_of(object, "type"));
        return true;
    }
    const char *parent = json_string_value(json_array_get(json_object_get(object, "parents"), 0));
    uint32_t number = rf_scene_begin_object(r->scene, built && parent ? parent : id, role);
    r->scene->object.at[number].no_rooms =
        role == RF_ROLE_BUILDING && strcmp(text_of(object, "type"), "BuildingConstructiveElement") != 0;
    r->role = built ? "wall" : "ground";
    const json_t *list = json_object_get(object, "geometry");
    for (size_t i = 0; ok && i < json_array_size(list); i++)
        if (detail_of(r, json_array_get(list, i)) == best)
            ok = read_geometry(r, json_array_get(list, i), err);
    return ok;
}

static bool read_head(reader *r, json_t *root, rf_error *err) {
    const json_t *transform = json_object_get(root, "transform");
    const char *system = text_of(json_object_get(root, "metadata"), "referenceSystem"),
               *code = system + strlen(system);
    while (code > system && !strchr(":/", code[-1])) code--;
    if (is_among(IN_DEGREES, code))
        return rf_fail(err, "is in degrees (EPSG:%s); reproject it to metres, as with cjio crs_reproject",
                       code);
    if (*code && !code[strspn(code, "0123456789")] && strcasestr(system, "EPSG") &&
        !r->scene->projection.system)
        r->scene->projection.system = rf_format("EPSG:%s", code);
    r->scale = rf_vec(1, 1, 1);
    r->shift = rf_vec(0, 0, 0);
    json_decref(r->templates);
    r->templates = json_incref(json_object_get(root, "geometry-templates"));
    return !transform ||
           (read_triple(json_object_get(transform, "scale"), &r->scale) &&
            read_triple(json_object_get(transform, "translate"), &r->shift)) ||
           rf_fail(err, "its transform needs a scale and a translate of three numbers each");
}

static bool read_document(reader *r, json_t *root, bool first, rf_error *err) {
    bool head = !strcmp(text_of(root, "type"), "CityJSON");
    if (!head && (first || strcmp(text_of(root, "type"), "CityJSONFeature") != 0))
        return rf_fail(err,
                       "must start with an object of type CityJSON, which only CityJSONFeatures may follow");
    bool ok = (!head || read_head(r, root, err)) &&
              add_vertices(r, json_object_get(root, "vertices"),
                           (const double[]){r->scale.x, 0, 0, r->shift.x, 0, r->scale.y, 0, r->shift.y, 0, 0,
                                            r->scale.z, r->shift.z},
                           err);
    json_t *objects = json_object_get(root, "CityObjects"), *object;
    const char *id;
    json_object_foreach(objects, id, object)
        ok = ok && (read_object(r, objects, id, err) || rf_fail_in(err, "object \"%.80s\"", id));
    return ok;
}

bool rf_parse_cityjson(rf_scene *scene, rf_source_file *source, rf_error *err) {
    if (source->bytes.n > RF_MAX_CITYJSON_BYTES)
        return rf_fail(err, "%s: is past the limit of %u MiB for CityJSON; give it as several tiles",
                       source->path, RF_MAX_CITYJSON_BYTES >> 20);
    if (!rf_decode_text(&source->bytes, NULL, err)) return rf_fail_in(err, "%s", source->path);
    reader r = {scene, .lowest_known = INFINITY,
                .has_relief = strstr(source->bytes.at, "\"TINRelief\"") != NULL};
    size_t before = scene->triangle.n, line = 0;
    bool ok = true;
    for (const char *start = source->bytes.at, *text = start; ok && text[strspn(text, SEPARATORS)];) {
        bool first = text == start;
        while (strchr(SEPARATORS, *text)) line += *text++ == '\n';
        json_error_t problem;
        json_t *root = json_loadb(text, source->bytes.n - (size_t)(text - start),
                                  JSON_DECODE_INT_AS_REAL | JSON_DISABLE_EOF_CHECK, &problem);
        if (!root)
            ok = rf_fail(err, "%s:%zu: not valid JSON: %s; mend it or fetch the file again", source->path,
                         line + (size_t)problem.line, problem.text);
        else ok = read_document(&r, root, first, err) || rf_fail_in(err, "%s: CityJSON", source->path);
        for (int k = 0; root && k < problem.position; k++) line += *text++ == '\n';
        json_decref(root);
    }
    if (ok && scene->triangle.n == before)
        ok = rf_fail(err, "%s: this CityJSON has no building of level 1 or more, and no terrain",
                     source->path);
    if (ok && r.left_out)
        rf_warn("%s: %zu objects are neither buildings nor terrain, and were left out: %s", source->path,
                r.left_out, r.types_left_out.at);
    if (ok && r.without_height)
        rf_warn("%s: %zu surfaces have a corner under %g m, which is taken for a missing height; those were "
                "lowered to the nearest known one, or left out",
                source->path, r.without_height, NO_DATA_HEIGHT);
    json_decref(r.templates);
    free(r.types_left_out.at);
    free(r.corner.at);
    free(r.ring.at);
    return ok;
}
