/* GeoJSON footprints, whole or one to a line, with OpenStreetMap's tags or a register's columns as
 * properties. */
#include "core/text.h"
#include "files/gis/projection.h"
#include "files/import/json_values.h"
#include "files/import/register.h"

static bool has_type(const json_t *object, const char *type) {
    const char *text = json_string_value(json_object_get(object, "type"));
    return text && !strcmp(text, type);
}

static void read_tags(rf_register *columns, json_t *properties, rf_building_tags *tags) {
    const char *key;
    json_t *value;
    json_object_foreach(properties, key, value) {
        rf_bytes text = {0};
        double number = json_number_value(value);
        if (json_is_number(value) && number >= 0)
            rf_put_fixed(&text, number, number == floor(number) ? 0 : 9);
        rf_bytes_printf(&text, "%s",
                        json_is_string(value)  ? json_string_value(value)
                        : json_is_true(value)  ? "yes"
                        : json_is_false(value) ? "no"
                                               : "");
        rf_register_value(columns, tags, key, text.at);
        free(text.at);
        if (!strcmp(key, "tags")) read_tags(columns, value, tags);
    }
}

static bool read_position(rf_footprints *layer, const json_t *position, rf_error *err) {
    const json_t *x = json_array_get(position, 0), *y = json_array_get(position, 1);
    rf_place place = {json_number_value(y), json_number_value(x)};
    if (!json_is_number(x) || !json_is_number(y))
        return rf_fail(err, "a position is not [longitude, latitude]; export the file again");
    RF_PUSH(layer->place, place);
    return true;
}

/* A list of positions, or a single one. */
static bool read_ring(rf_footprints *layer, const json_t *ring, bool hole, rf_error *err) {
    size_t first = layer->place.n;
    bool single = json_is_number(json_array_get(ring, 0)), ok = true;
    for (size_t i = 0; ok && i < (single ? 1 : json_array_size(ring)); i++)
        ok = read_position(layer, single ? ring : json_array_get(ring, i), err);
    rf_footprints_end_ring(layer, first, hole);
    return ok;
}

static bool read_polygon(rf_footprints *layer, const json_t *rings, const rf_building_tags *tags,
                         rf_error *err) {
    if (!json_is_array(rings)) return rf_fail(err, "a polygon has no list of rings; export the file again");
    RF_PUSH(layer->footprint, (rf_footprint){*tags, layer->ring.n, json_array_size(rings), false});
    for (size_t r = 0; r < json_array_size(rings); r++) {
        if (json_is_number(json_array_get(json_array_get(rings, r), 0)))
            return rf_fail(err, "a position is not [longitude, latitude]; export the file again");
        if (!read_ring(layer, json_array_get(rings, r), r > 0, err)) return false;
    }
    return true;
}

static bool read_geometry(rf_footprints *layer, const json_t *geometry, const rf_building_tags *tags,
                          rf_error *err) {
    const json_t *coordinates = json_object_get(geometry, "coordinates"),
                 *parts = json_object_get(geometry, "geometries");
    bool trees = !tags->building && !tags->part && (tags->cover == RF_TREE || tags->cover == RF_TREE_ROW);
    if (trees && (has_type(geometry, "Point") || has_type(geometry, "MultiPoint") ||
                  has_type(geometry, "LineString"))) {
        RF_PUSH(layer->footprint, (rf_footprint){*tags, layer->ring.n, 1, false});
        return read_ring(layer, coordinates, false, err);
    }
    bool ok = !has_type(geometry, "Polygon") || read_polygon(layer, coordinates, tags, err);
    for (size_t i = 0; ok && has_type(geometry, "MultiPolygon") && i < json_array_size(coordinates); i++)
        ok = read_polygon(layer, json_array_get(coordinates, i), tags, err);
    for (size_t i = 0; ok && i < json_array_size(parts); i++)
        ok = read_geometry(layer, json_array_get(parts, i), tags, err);
    return ok;
}

static bool read_features(rf_town_features *map, rf_register *columns, json_t *root, rf_error *err) {
    json_t *list = json_is_array(root) ? root : json_object_get(root, "features");
    const char *remark = json_string_value(json_object_get(root, "remark"));
    if (remark && strstr(remark, "error"))
        return rf_fail(err, "Overpass cut this answer short (%.200s); ask again for a smaller area", remark);
    if (json_object_get(root, "elements"))
        return rf_fail(err, "this is Overpass JSON; ask for [out:xml], or export GeoJSON");
    size_t count = list ? json_array_size(list) : 1;
    rf_building_tags *tags = rf_zalloc(count, sizeof *tags);
    bool ok = true;
    for (size_t i = 0; i < count; i++)
        read_tags(columns, json_object_get(list ? json_array_get(list, i) : root, "properties"), &tags[i]);
    for (size_t i = 0; i < count && ok; i++) {
        rf_register_judge(columns, &tags[i], true);
        rf_footprints *layer = rf_town_layer(map, &tags[i]);
        if (!layer) continue;
        const json_t *feature = list ? json_array_get(list, i) : root,
                     *geometry = json_object_get(feature, "geometry");
        const json_t *id = json_object_get(feature, "id");
        if (json_is_string(id)) rf_name_feature(&tags[i], "%s", json_string_value(id));
        rf_name_feature(&tags[i], "feature-%.0f", json_is_number(id) ? json_number_value(id) : (double)i + 1);
        ok = read_geometry(layer, geometry ? geometry : feature, &tags[i], err) ||
             rf_fail_in(err, "feature %zu", i + 1);
    }
    free(tags);
    return ok;
}

static bool place_layer(rf_footprints *layer, const char *system, rf_error *err) {
    if (*system) return rf_places_from_system(system, layer->place.at, layer->place.n, &(double){0}, err);
    RF_EACH(const rf_place, p, layer->place)
        if (!rf_place_valid(*p))
            return rf_fail(err,
                           "[%.10g, %.10g] is not a longitude and latitude; export in WGS 84 (EPSG:4326)",
                           p->longitude, p->latitude);
    return true;
}

bool rf_parse_geojson(rf_scene *scene, rf_source_file *source, rf_error *err) {
    (void)scene;
    json_t *root = rf_load_json(&source->bytes, source->path, err);
    if (!root) return false;
    char system[RF_SYSTEM_NAME];
    rf_geojson_system(root, system);
    const char *name = json_string_value(json_object_get(root, "name"));
    rf_register columns = {source, name ? name : "", .system_unit = 1};
    rf_town_features map = {0};
    bool ok = (!*system || rf_places_from_system(system, NULL, 0, &columns.system_unit, err)) &&
              read_features(&map, &columns, root, err) && place_layer(&map.buildings, system, err) &&
              place_layer(&map.cover, system, err);
    ok = rf_register_close(&columns, ok, err) || rf_fail_in(err, "%s", source->path);
    json_decref(root);
    ok = ok && rf_town_deliver(&map, source, err);
    rf_town_features_free(&map);
    return ok;
}
