#include "files/import/shapes.h"

#include "core/file.h"
#include "core/text.h"
#include "core/units.h"
#include "files/gis/gdal.h"
#include "files/gis/projection.h"
#include "files/import/json_values.h"
#include "files/import/link_table.h"

static void begin_shape(rf_shapes *s, const char *layer) {
    RF_PUSH(s->shape, (rf_shape){rf_format("%zu", s->shape.n + 1), rf_utf8_copy(layer, strlen(layer)), NAN,
                                 false, s->line.n, 0});
}

static void take_property(rf_shapes *s, const char *key, const char *value) {
    rf_shape *shape = &s->shape.at[s->shape.n - 1];
    char **text = rf_find_word("name zone label ref nom", " ", key) >= 0 ? &shape->name
                  : rf_find_word("layer type category", " ", key) >= 0   ? &shape->layer
                                                                         : NULL;
    if (text && *value) {
        s->names_layers |= text == &shape->layer;
        free(*text);
        *text = rf_utf8_copy(value, strlen(value));
    }
    if (rf_find_word("weight traffic population users", " ", key) >= 0 &&
        !rf_parse_number(value, &shape->weight))
        shape->weight = NAN;
}

static void end_line(rf_shapes *s, size_t first, bool is_ring) {
    if (s->point.n < first + 2) {
        s->point.n = first;
        return;
    }
    const rf_v2 start = s->point.at[first], end = s->point.at[s->point.n - 1];
    if (is_ring && (start.x != end.x || start.y != end.y)) RF_PUSH(s->point, start);
    RF_PUSH(s->line, (rf_polyline){first, s->point.n - first});
    s->shape.at[s->shape.n - 1].lines++;
    s->shape.at[s->shape.n - 1].is_area |= is_ring;
}

/* NaN, which is refused later, for what is no number. */
static double coordinate_of(const json_t *position, size_t axis) {
    const json_t *value = json_array_get(position, axis);
    double number = json_number_value(value);
    return json_is_number(value) ||
                   (json_is_string(value) && rf_parse_number(json_string_value(value), &number))
               ? number
               : NAN;
}

static void read_coordinates(rf_shapes *s, const json_t *list, bool is_ring) {
    const size_t first = s->point.n;
    const json_t *inner = json_array_get(json_array_get(list, 0), 0);
    const bool is_line = inner && !json_is_array(inner);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        if (is_line) RF_PUSH(s->point, (rf_v2){coordinate_of(item, 0), coordinate_of(item, 1)});
        else read_coordinates(s, item, is_ring);
    }
    if (is_line) end_line(s, first, is_ring);
}

static void read_json_geometry(rf_shapes *s, const json_t *geometry) {
    const char *type = json_string_value(json_object_get(geometry, "type"));
    const json_t *parts = json_object_get(geometry, "geometries");
    if (type && !strstr(type, "Point"))
        read_coordinates(s, json_object_get(geometry, "coordinates"), strstr(type, "Polygon"));
    for (size_t i = 0; i < json_array_size(parts); i++) read_json_geometry(s, json_array_get(parts, i));
}

static void read_json_feature(rf_shapes *s, json_t *feature, const char *layer) {
    begin_shape(s, layer);
    const char *key;
    json_t *properties = json_object_get(feature, "properties"),
           *geometry = json_object_get(feature, "geometry"), *value;
    json_object_foreach(properties, key, value) {
        rf_bytes text = {0};
        const double number = json_number_value(value);
        if (json_is_number(value)) rf_put_fixed(&text, number, number == floor(number) ? 0 : 9);
        rf_bytes_printf(&text, "%s", json_is_string(value) ? json_string_value(value) : "");
        take_property(s, key, text.at);
        free(text.at);
    }
    read_json_geometry(s, geometry ? geometry : feature);
}

static bool to_degrees(rf_shapes *s, const char *system, rf_error *err) {
    rf_place *place = rf_alloc(s->point.n, sizeof *place);
    for (size_t i = 0; i < s->point.n; i++) place[i] = (rf_place){s->point.at[i].y, s->point.at[i].x};
    const bool ok = rf_places_from_system(system, place, s->point.n, &(double){0}, err);
    for (size_t i = 0; i < s->point.n; i++) s->point.at[i] = (rf_v2){place[i].longitude, place[i].latitude};
    free(place);
    return ok;
}

static bool check_shapes(const rf_shapes *s, const char *path, rf_error *err) {
    RF_EACH(const rf_v2, p, s->point)
        if (!rf_point_valid(rf_vec(p->x, p->y, 0)))
            return rf_fail(err,
                           "%s: has a coordinate that is no number, is out of range, or is outside its "
                           "coordinate system",
                           path);
    return s->line.n || rf_fail(err, "%s: holds no lines and no polygons", path);
}

bool rf_parse_shapes(rf_bytes *text, const char *path, rf_shapes *s, rf_error *err) {
    json_t *root = rf_load_json(text, path, err),
           *list = json_is_array(root) ? root : json_object_get(root, "features");
    if (!root) return false;
    const char *name = json_string_value(json_object_get(root, "name"));
    for (size_t i = 0; i < (list ? json_array_size(list) : 1); i++)
        read_json_feature(s, list ? json_array_get(list, i) : root, name ? name : "walls");
    char system[RF_SYSTEM_NAME];
    rf_geojson_system(root, system);
    json_decref(root);
    s->is_stated = *system;
    s->in_degrees = true;
    RF_EACH(const rf_v2, p, s->point) s->in_degrees &= s->is_stated || rf_place_valid((rf_place){p->y, p->x});
    return (!*system || to_degrees(s, system, err) || rf_fail_in(err, "%s", path)) &&
           check_shapes(s, path, err);
}

static void read_gdal_geometry(const rf_gdal *gdal, rf_shapes *s, void *geometry, bool is_ring) {
    const size_t first = s->point.n;
    const int parts = gdal->OGR_G_GetGeometryCount(geometry);
    const bool is_polygon = !strcmp(gdal->OGR_G_GetGeometryName(geometry), "POLYGON");
    for (int k = 0; k < parts; k++)
        read_gdal_geometry(gdal, s, gdal->OGR_G_GetGeometryRef(geometry, k), is_polygon);
    if (!strstr(gdal->OGR_G_GetGeometryName(geometry), "LINE") ||
        strstr(gdal->OGR_G_GetGeometryName(geometry), "MULTI"))
        return;
    for (int k = 0; k < gdal->OGR_G_GetPointCount(geometry); k++)
        RF_PUSH(s->point, (rf_v2){gdal->OGR_G_GetX(geometry, k), gdal->OGR_G_GetY(geometry, k)});
    end_line(s, first, is_ring);
}

static void read_gdal_layer(const rf_gdal *gdal, rf_shapes *s, void *layer) {
    const size_t first = s->point.n;
    for (void *feature; (feature = gdal->OGR_L_GetNextFeature(layer)); gdal->OGR_F_Destroy(feature)) {
        void *geometry = gdal->OGR_F_GetGeometryRef(feature);
        if (!geometry || !(geometry = gdal->OGR_G_GetLinearGeometry(geometry, 0, NULL))) continue;
        begin_shape(s, gdal->OGR_L_GetName(layer));
        bool is_drawn = true;
        for (int k = 0; k < gdal->OGR_F_GetFieldCount(feature); k++) {
            const char *key = gdal->OGR_Fld_GetNameRef(gdal->OGR_F_GetFieldDefnRef(feature, k)),
                       *value = gdal->OGR_F_GetFieldAsString(feature, k);
            take_property(s, key, value);
            /* A drawing's title block and its dimensions are no part of the building. */
            is_drawn &=
                !(!strcmp(key, "PaperSpace") && *value == '1') &&
                !(!strcmp(key, "SubClasses") && (strstr(value, "Dimension") || strstr(value, "Leader")));
        }
        if (is_drawn) read_gdal_geometry(gdal, s, geometry, false);
        gdal->OGR_G_DestroyGeometry(geometry);
    }
    void *system = gdal->OGR_L_GetSpatialRef(layer);
    const bool is_on_earth = system && (gdal->OSRIsGeographic(system) || gdal->OSRIsProjected(system));
    void *transformation = is_on_earth ? rf_gdal_transformation(gdal, system, true) : NULL;
    if (!transformation) return;
    for (size_t i = first; i < s->point.n; i++)
        rf_gdal_transform(gdal, transformation, 1, &s->point.at[i].x, &s->point.at[i].y);
    gdal->OCTDestroyCoordinateTransformation(transformation);
    s->in_degrees = s->is_stated = true;
}

typedef struct {
    const char *path;
    rf_shapes *shapes;
} reading;

static bool read_with_gdal(const rf_gdal *gdal, void *context, rf_error *err) {
    const reading *r = context;
    void *dataset = rf_gdal_open(gdal, r->path, RF_GDAL_VECTOR, NULL, err);
    if (!dataset) return false;
    for (int k = 0; k < gdal->GDALDatasetGetLayerCount(dataset); k++)
        read_gdal_layer(gdal, r->shapes, gdal->GDALDatasetGetLayer(dataset, k));
    gdal->GDALClose(dataset);
    return !*rf_gdal_complaint() ||
           rf_fail(err, "%s: is cut short or damaged (%s); save it again", r->path, rf_gdal_complaint());
}

/* The header's $INSUNITS, which GDAL passes over. */
static double unit_of_drawing(const char *text) {
    const double metres[] = {0, RF_FOOT / 12, RF_FOOT, 0, 1e-3, 1e-2, 1, 1e3, 0,
                             0, 3 * RF_FOOT,  0,       0, 0,    0.1};
    const char *at = strstr(text, "$INSUNITS");
    if (!at) return 0;
    char *after_code;
    strtoul(at + strlen("$INSUNITS"), &after_code, 10);
    const unsigned long unit = strtoul(after_code, NULL, 10), survey_foot = 21;
    return unit < RF_COUNT(metres) ? metres[unit] : unit == survey_foot ? rf_metres_in("usft") : 0;
}

bool rf_read_shapes(const char *path, rf_shapes *s, rf_error *err) {
    const bool is_json = rf_has_suffix(path, "json") || rf_has_suffix(path, "jsonl"),
               is_drawing = rf_has_suffix(path, ".dxf");
    rf_bytes text = {0};
    bool ok = !(is_json || is_drawing) || rf_read_file(path, &text, err);
    if (ok && is_drawing) s->unit = unit_of_drawing(text.at);
    char *name = rf_format("%s%s", path, rf_has_suffix(path, ".zip") ? "/" : "");
    ok = ok && (is_json ? rf_parse_shapes(&text, path, s, err)
                        : rf_with_gdal(path, read_with_gdal, &(reading){name, s}, err) &&
                              check_shapes(s, path, err));
    free(name);
    free(text.at);
    return ok;
}

bool rf_shapes_into_scene(rf_shapes *s, const rf_scene *scene, const char *path, rf_error *err) {
    const bool is_near = scene->placed && rf_is_near_scene(scene, (rf_place){s->point.at->y, s->point.at->x});
    if (s->is_stated && !is_near)
        return rf_fail(err,
                       scene->placed
                           ? "%s: lies far from the scene; check its coordinate system"
                           : "%s: has a place on the Earth, but the scene has none; give scenegen --origin",
                       path);
    if (is_near && s->in_degrees)
        RF_EACH(rf_v2, p, s->point) *p = rf_scene_point_at(scene, (rf_place){p->y, p->x});
    s->in_degrees = false;
    return true;
}

void rf_shapes_free(rf_shapes *s) {
    RF_EACH(rf_shape, shape, s->shape) {
        free(shape->name);
        free(shape->layer);
    }
    free(s->shape.at);
    free(s->line.at);
    free(s->point.at);
}
