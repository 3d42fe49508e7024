/* Derivatives for the C interface. */
#include "interface/api/results.h"
#include "physics/gradient/derivatives.h"

#define VARIABLE(name) {name, "a_by_" name, "tau_by_" name, "path_loss_db_by_" name},
static const struct {
    const char *name, *of_gain, *of_delay, *of_loss;
} variables[RF_VARIABLES] = {RF_VARIABLE_NAMES(VARIABLE)};

/* With no columns, it has one axis. */
static void *zeros(rf_result *result, const char *name, bool is_complex, size_t rows, size_t columns) {
    rf_npy array = {"<f8", columns ? 2 : 1, .shape = {rows, columns}};
    if (is_complex) strcpy(array.type, "<c16");
    void *data = rf_columns_make(&result->columns, name, array);
    if (rows) memset(data, 0, rows * RF_MAX(columns, 1) * (is_complex ? 2 : 1) * sizeof(double));
    return data;
}

static bool has_paths(const rf_held *held, rf_error *err) {
    return held->link.n ||
           rf_fail(err, "derivatives need the channels of some links, from one search in one scene");
}

rf_result *rf_result_variables(const rf_result *channels, rf_error *err) {
    const rf_held *held = &channels->held;
    if (!has_paths(held, err ? err : &(rf_error){{0}})) return NULL;
    rf_result *result = rf_new_result();
    for (int v = 0; v < RF_VARIABLES; v++) {
        const bool is_of_link = v < RF_FIRST_PROPERTY;
        rf_held_values(held, v,
                       zeros(result, variables[v].name, false,
                             is_of_link ? held->link.n : held->scene->material.n, is_of_link ? 3 : 0));
    }
    rf_texts materials = {0};
    RF_EACH(const rf_material, material, held->scene->material) RF_PUSH(materials, material->name);
    rf_put_texts(result, "material", &materials);
    free((void *)materials.at);
    return result;
}

static bool add_variable(rf_result *result, const rf_held *held, const char *name, const double *values,
                         const double *value[RF_VARIABLES], rf_derivatives *out, rf_error *err) {
    int v = 0;
    while (v < RF_VARIABLES && strcmp(name, variables[v].name) != 0) v++;
    if (v == RF_VARIABLES)
        return rf_fail(err,
                       "%.100s: give tx_position, rx_position, tx_orientation, rx_orientation, permittivity, "
                       "conductivity, thickness or scattering",
                       name);
    if (out->gain_by[v]) return rf_fail(err, "%s: is named twice", name);
    const size_t width = rf_variable_width(held, v);
    if (!rf_check_memory((double)(held->route.n * width * sizeof(double complex)), "these derivatives",
                         "take fewer links at a time", err))
        return false;
    value[v] = values;
    out->gain_by[v] = zeros(result, variables[v].of_gain, true, held->route.n, width);
    out->loss_by[v] = zeros(result, variables[v].of_loss, false, held->link.n, width);
    if (v < RF_TX_ORIENTATION)
        out->delay_by[v] = zeros(result, variables[v].of_delay, false, held->route.n, width);
    return true;
}

rf_result *rf_result_derivatives(const rf_result *channels, const char *const *name,
                                 const double *const *values, size_t count, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    const rf_held *held = &channels->held;
    if (!has_paths(held, err)) return NULL;
    rf_result *result = rf_new_result();
    const double *value[RF_VARIABLES] = {0};
    rf_derivatives out = {0};
    out.gain = zeros(result, "a", true, held->route.n, 0);
    out.delay = zeros(result, "tau", false, held->route.n, 0);
    out.loss = zeros(result, "path_loss_db", false, held->link.n, 0);
    out.fixed_loss = zeros(result, "fixed_db", false, held->link.n, 0);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = add_variable(result, held, name[i], values ? values[i] : NULL, value, &out, err);
    if (ok && rf_differentiate(held, value, &out, err)) return result;
    rf_result_free(result);
    return NULL;
}
