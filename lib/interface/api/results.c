/* Results of the C interface: named arrays. */
#include "interface/api/results.h"

rf_result *rf_new_result(void) {
    rf_result *result = rf_zalloc(1, sizeof *result);
    result->columns.in_memory = true;
    return result;
}

void rf_put_texts(rf_result *result, const char *name, const rf_texts *texts) {
    const size_t most = 99999; /* bytes: all that the type's name has room for */
    size_t width = 1;
    for (size_t i = 0; i < texts->n; i++) width = RF_MAX(width, strnlen(texts->at[i], most));
    rf_npy array = {.axes = 1, .shape = {texts->n}};
    snprintf(array.type, sizeof array.type, "|S%u", (unsigned)RF_MIN(width, most));
    char *rows = rf_columns_make(&result->columns, name, array);
    for (size_t i = 0; i < texts->n; i++) strncpy(rows + i * width, texts->at[i], width);
}

const char *rf_result_name(const rf_result *result, size_t index) {
    return index < result->columns.n ? result->columns.at[index].name : NULL;
}

const void *rf_result_array(const rf_result *result, const char *name, const char **type, size_t *axes,
                            const size_t **shape) {
    RF_EACH(const rf_column, c, result->columns) {
        if (strcmp(c->name, name) != 0) continue;
        if (type) *type = c->array.type;
        if (axes) *axes = c->array.axes;
        if (shape) *shape = c->array.shape;
        return c->bytes.at ? (const void *)c->bytes.at : c;
    }
    return NULL;
}

void rf_result_free(rf_result *result) {
    if (!result) return;
    for (size_t i = 0; i < result->columns.n; i++) free(result->columns.at[i].bytes.at);
    rf_coverage_free(&result->map);
    rf_held_free(&result->held);
    free(result);
}
