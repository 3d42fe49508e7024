#include "files/import/json_values.h"

#include "core/text.h"

#include <stdio.h>

#define SEPARATORS " \t\r\n\x1e"

json_t *rf_load_json(rf_bytes *bytes, const char *path, rf_error *err) {
    if (!rf_decode_text(bytes, NULL, err)) {
        rf_error_prefix(err, "%s", path);
        return NULL;
    }
    json_t *all = json_array();
    size_t line = 0;
    for (const char *text = bytes->at; !json_array_size(all) || text[strspn(text, SEPARATORS)];) {
        while (*text && strchr(SEPARATORS, *text)) line += *text++ == '\n';
        json_error_t problem;
        json_t *value = json_loadb(text, bytes->n - (size_t)(text - bytes->at),
                                   JSON_DECODE_INT_AS_REAL | JSON_DISABLE_EOF_CHECK, &problem);
        if (!value) {
            rf_error_set(err, "%s:%zu: not valid JSON: %s; mend it or export the file again", path,
                         line + (size_t)problem.line, problem.text);
            json_decref(all);
            return NULL;
        }
        json_array_append_new(all, value);
        for (int k = 0; k < problem.position; k++) line += *text++ == '\n';
    }
    json_t *root = json_incref(json_array_size(all) > 1 ? all : json_array_get(all, 0));
    json_decref(all);
    return root;
}

void rf_geojson_system(const json_t *root, char system[RF_SYSTEM_NAME]) {
    const char *name = json_string_value(
        json_object_get(json_object_get(json_object_get(root, "crs"), "properties"), "name"));
    const char *const digits = "0123456789", *code = name ? strcasestr(name, "EPSG") : NULL;
    if (!code) code = "";
    while (code[strspn(code, digits)]) code++; /* to the number at its end */
    const bool is_in_degrees = !*code || rf_find_word("4326 4258 4269 4283 4979", " ", code) >= 0;
    snprintf(system, RF_SYSTEM_NAME, is_in_degrees ? "%.0s" : "EPSG:%.9s", code);
}
