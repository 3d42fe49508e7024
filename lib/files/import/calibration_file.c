#include "files/import/calibration_file.h"

#include <jansson.h>

#include "core/file.h"
#include "core/text.h"

#define FORMAT "rayflow-calibration"
#define MOST_DECIBELS 1e4
#define MOST_SHARE 100
#define DIGITS 12

static const char *const kind_names[RF_KINDS] = {"reflection", "diffraction", "transmission", "scattering",
                                                 "rooftop"};

/* An absent value is its fallback. Any other than a number within the limit is noted in *bad. */
static double number_of(const json_t *value, double fallback, double limit, const char *key,
                        const char **bad) {
    if (!value || json_is_null(value)) return fallback;
    if (!json_is_number(value) || !(fabs(json_number_value(value)) <= limit)) *bad = key;
    return json_number_value(value);
}

static double decibels_of(const json_t *object, const char *key, double fallback, const char **bad) {
    return number_of(json_object_get(object, key), fallback, MOST_DECIBELS, key, bad);
}

static double share_of(const json_t *object, const char *key, double most, const char **bad) {
    double share = number_of(json_object_get(object, key), 1, most, key, bad);
    if (share < 0) *bad = key;
    return share;
}

static rf_v3 point_of(const json_t *array, const char *key, const char **bad) {
    double v[3];
    if (json_array_size(array) < 3) *bad = key;
    for (size_t k = 0; k < 3; k++) v[k] = number_of(json_array_get(array, k), 0, RF_MAX_COORDINATE, key, bad);
    return rf_vec(v[0], v[1], v[2]);
}

static rf_residual_layer layer_of(const json_t *object, const char **bad) {
    rf_residual_layer layer = {
        point_of(json_object_get(object, "tx"), "tx", bad),
        point_of(json_object_get(object, "boresight"), "boresight", bad),
        .range = number_of(json_object_get(object, "range_m"), 0, RF_MAX_COORDINATE, "range_m", bad)};
    if (!(layer.range > 0)) *bad = "range_m";
    const json_t *points = json_object_get(object, "points");
    for (size_t i = 0; i < json_array_size(points); i++) {
        RF_PUSH(layer.point, point_of(json_array_get(points, i), "points", bad));
        RF_PUSH(layer.weight,
                number_of(json_array_get(json_array_get(points, i), 3), 0, MOST_DECIBELS, "points", bad));
    }
    return layer;
}

static const char *read_values(json_t *root, rf_calibration *c) {
    const char *bad = NULL, *name, *scene = json_string_value(json_object_get(root, "scene")),
               *kinds = json_string_value(json_object_get(root, "searched"));
    c->frequency = number_of(json_object_get(root, "frequency"), 0, RF_MOST_FREQUENCY, "frequency", &bad);
    if (c->frequency < RF_LEAST_FREQUENCY) bad = "frequency";
    if ((c->has_scene = scene)) c->scene = strtoull(scene, NULL, 16);
    c->offset = decibels_of(root, "offset_db", 0, &bad);
    c->power = decibels_of(root, "power_dbm", NAN, &bad);
    c->error = decibels_of(root, "error_db", 0, &bad);
    c->clutter = decibels_of(root, "clutter_db_per_m", 0, &bad);
    c->floor = decibels_of(root, "floor_db", -INFINITY, &bad);
    c->has_trust = json_is_number(json_object_get(root, "trust"));
    c->knows_phone_height = json_is_true(json_object_get(root, "phone_height"));
    c->distrust = 1 - share_of(root, "trust", 1, &bad);
    c->more_antenna = share_of(root, "antenna_share", MOST_SHARE, &bad) - 1;
    c->more_foliage = share_of(root, "foliage_share", MOST_SHARE, &bad) - 1;
    c->more_entry = share_of(root, "entry_share", MOST_SHARE, &bad) - 1;
    for (int kind = 0; kind < RF_KINDS; kind++) {
        c->kind[kind] = decibels_of(json_object_get(root, "kinds_db"), kind_names[kind], 0, &bad);
        c->kinds |= (unsigned)(kinds && strchr(kinds, RF_KIND_LETTERS[kind])) << kind;
    }
    json_t *materials = json_object_get(root, "materials_db"), *layers = json_object_get(root, "residuals"),
           *value;
    json_object_foreach(materials, name, value) {
        if (!json_is_object(value)) bad = "materials_db";
        RF_PUSH(c->material,
                (rf_material_correction){rf_strdup(name), decibels_of(value, "reflection", 0, &bad),
                                         decibels_of(value, "transmission", 0, &bad)});
    }
    for (size_t i = 0; i < json_array_size(layers); i++)
        RF_PUSH(c->layer, layer_of(json_array_get(layers, i), &bad));
    return bad;
}

bool rf_parse_calibration(rf_bytes *text, const char *name, rf_calibration *c, rf_error *err) {
    c->name = rf_strdup(name);
    if (!rf_decode_text(text, NULL, err)) return rf_fail_in(err, "%s", name);
    RF_APPEND(c->text, text->at, text->n);
    json_error_t problem;
    json_t *root = json_loadb(text->at, text->n, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &problem);
    if (!root)
        return rf_fail(err, "%s:%d: not valid JSON: %s; make it again with pathfit", name, problem.line,
                       problem.text);
    const char *format = json_string_value(json_object_get(root, "format")), *bad;
    double version = json_number_value(json_object_get(root, "version"));
    bool ok = ((format && !strcmp(format, FORMAT) && version >= 1) ||
               rf_fail(err, "is not a calibration; make one with pathfit")) &&
              rf_check_version("calibration", version, RF_CALIBRATION_VERSION, err) &&
              (!(bad = read_values(root, c)) ||
               rf_fail(err, "its \"%s\" is missing, out of range or of the wrong type", bad));
    json_decref(root);
    return ok || rf_fail_in(err, "%s", name);
}

bool rf_read_calibration(const char *path, rf_calibration *calibration, rf_error *err) {
    rf_bytes text = {0};
    bool ok = rf_check_size(path, RF_MAX_CALIBRATION_BYTES, "a calibration", err) &&
              rf_read_file(path, &text, err) && rf_parse_calibration(&text, path, calibration, err);
    free(text.at);
    return ok;
}

/* To four decimals, or null. */
static json_t *rounded(double value) {
    return isfinite(value) ? json_real(round(value * 1e4) / 1e4) : json_null();
}

static json_t *point_json(rf_v3 p) {
    return json_pack("[ooo]", rounded(p.x), rounded(p.y), rounded(p.z));
}

static json_t *layer_json(const rf_residual_layer *layer) {
    json_t *points = json_array();
    for (size_t i = 0; i < layer->point.n; i++) {
        json_t *point = point_json(layer->point.at[i]);
        json_array_append_new(point, rounded(layer->weight.at[i]));
        json_array_append_new(points, point);
    }
    return json_pack("{so so so so}", "tx", point_json(layer->tx), "boresight", point_json(layer->boresight),
                     "range_m", rounded(layer->range), "points", points);
}

bool rf_write_calibration(const rf_calibration *c, char *const *group, const double *offset, size_t groups,
                          const char *path, rf_error *err) {
    json_t *kinds = json_object(), *materials = json_object(), *offsets = json_object(),
           *layers = json_array();
    char searched[RF_KINDS + 1] = "", *scene = rf_format("%016llx", (unsigned long long)c->scene);
    for (int kind = 0; kind < RF_KINDS; kind++) {
        json_object_set_new(kinds, kind_names[kind], rounded(c->kind[kind]));
        if (c->kinds >> kind & 1) searched[strlen(searched)] = RF_KIND_LETTERS[kind];
    }
    RF_EACH(const rf_material_correction, m, c->material)
        json_object_set_new(materials, m->name,
                            json_pack("{so so}", "reflection", rounded(m->reflection), "transmission",
                                      rounded(m->transmission)));
    for (size_t i = 0; i < groups; i++) json_object_set_new(offsets, group[i], rounded(offset[i]));
    for (size_t i = 0; i < c->layer.n; i++) json_array_append_new(layers, layer_json(&c->layer.at[i]));
    json_t *root = json_pack("{ss si sf ss ss so so sf so so so so}", "format", FORMAT, "version",
                             RF_CALIBRATION_VERSION, "frequency", c->frequency, "scene", scene, "searched",
                             searched, "offset_db", rounded(c->offset), "power_dbm", rounded(c->power),
                             "clutter_db_per_m", c->clutter, "floor_db", rounded(c->floor), "kinds_db", kinds,
                             "materials_db", materials, "groups_db", offsets);
    json_object_set_new(root, "trust", rounded(1 - c->distrust));
    json_object_set_new(root, "error_db", rounded(c->error));
    json_object_set_new(root, "phone_height", json_true());
    json_object_set_new(root, "antenna_share", rounded(1 + c->more_antenna));
    json_object_set_new(root, "foliage_share", rounded(1 + c->more_foliage));
    json_object_set_new(root, "entry_share", rounded(1 + c->more_entry));
    /* The few numbers are for people to read, and the residuals take one line after them. */
    char *head = json_dumps(root, JSON_INDENT(2) | JSON_REAL_PRECISION(DIGITS)),
         *tail = json_dumps(layers, JSON_COMPACT | JSON_REAL_PRECISION(DIGITS));
    char *text =
        head && tail ? rf_format("%.*s,\n  \"residuals\": %s\n}\n", (int)strlen(head) - 2, head, tail) : NULL;
    bool ok = text ? rf_write_file(path, text, strlen(text), err)
                   : rf_fail(err, "%s: the fit has a value that is not finite", path);
    json_decref(root);
    json_decref(layers);
    free(scene);
    free(head);
    free(tail);
    free(text);
    return ok;
}
