
#include "interface/output/map_panels.h"
#include "interface/output/map_formats.h"
#include "interface/plot/servers.h"

#include "core/quantile.h"

static rf_colour_scale fit_scale(const float *values, size_t count) {
    double q[2] = {0, 0};
    rf_quantiles(values, count, (const double[]){0.01, 0.999}, 2, q);
    const double size = fmax(fabs(q[0]), fabs(q[1])),
                 step = size > 0 && size < 1 ? pow(10, floor(log10(size))) : 1;
    const double low = step * floor(q[0] / step);
    return (rf_colour_scale){RF_SEQUENTIAL, .low = low, .high = fmax(step * ceil(q[1] / step), low + step)};
}

static void add_panel(rf_map_panels *panels, const rf_coverage *map, rf_quantity quantity) {
    static const char *const kinds[] = RF_MAIN_KIND_NAMES;

    rf_map_panel panel = {.unit = rf_quantities[quantity].unit,
                          .value = rf_alloc(map->cell.n, sizeof(float))};
    if (quantity == RF_SHOW_PROBABILITY)
        snprintf(panel.title, sizeof panel.title, "Probability of %g dBm, with an error of %.1f dB",
                 map->options.threshold, map->options.sigma);
    else if (map->many_frequencies)
        snprintf(panel.title, sizeof panel.title, "%s", rf_quantities[quantity].title);
    else if (map->frequency > 0 && quantity != RF_SHOW_PATHS)
        snprintf(panel.title, sizeof panel.title, "%s at %g GHz%s", rf_quantities[quantity].title,
                 map->frequency / 1e9, map->options.coherent ? ", coherent" : "");
    else
        snprintf(panel.title, sizeof panel.title, "%s",
                 quantity == RF_SHOW_GAIN ? "Gain, the sum of 1 / length\xc2\xb2"
                                          : rf_quantities[quantity].title);
    for (size_t i = 0; i < map->cell.n; i++) panel.value[i] = rf_map_level(map, i, quantity);
    if (quantity == RF_SHOW_SERVER) {
        panel.scale = (rf_colour_scale){RF_CATEGORIES, -0.5, (double)map->server.n - 0.5,
                                        .colour = panels->server_colour};
        panel.names = (const char *const *)panels->server_label;
    } else if (quantity == RF_SHOW_KIND) {
        panel.scale = (rf_colour_scale){RF_CATEGORIES, -0.5, .high = RF_KINDS + 0.5};
        panel.names = kinds;
    } else panel.scale = fit_scale(panel.value, map->cell.n);
    panels->at[panels->n++] = panel;
}

static void add_comparison(const rf_map_result *r, rf_map_panel panels[RF_MOST_PANELS]) {
    size_t cells = r->map->cell.n, compared, missed;
    panels[1] = (rf_map_panel){"Truth", panels->unit, .value = rf_alloc(cells, sizeof(float))};
    panels[2] = (rf_map_panel){"Relative residual",
                               "(truth - map) / truth",
                               {RF_DIVERGING, -1, .high = 1},
                               .value = rf_alloc(cells, sizeof(float))};
    panels[3] =
        (rf_map_panel){"", "truth / map (dB)", .value = rf_alloc(cells, sizeof(float)), .misses = true};
    for (size_t i = 0; i < cells; i++) {
        panels[1].value[i] = r->truth[i] > 0 ? (float)rf_decibels(r->truth[i]) : NAN;
        panels[2].value[i] = (float)rf_map_residual(r, i, false);
        panels[3].value[i] = (float)rf_map_residual(r, i, true);
    }
    panels[0].scale = panels[1].scale = fit_scale(panels[1].value, cells);
    rf_colour_scale fitted = fit_scale(panels[3].value, cells);
    double reach = fmax(fitted.high, -fitted.low), rmse = rf_map_rmse(r, &compared, &missed);
    panels[3].scale = (rf_colour_scale){RF_DIVERGING, -reach, .high = reach};
    snprintf(panels[3].title, sizeof panels[3].title,
             compared ? "Residual in dB: RMSE %.2f" : "Residual in dB", rmse);
}

/* With one more server, for those that a comparison has lost. */
static rf_map_panels no_panels(const rf_coverage *map) {
    const uint32_t dark_grey = 0x404040;
    rf_map_panels panels = {.server_colour =
                                rf_realloc(rf_server_colours(map), map->server.n + 1, sizeof(uint32_t)),
                            .server_label = rf_zalloc(map->server.n + 2, sizeof(char *))};
    panels.server_colour[map->server.n] = dark_grey;
    panels.server_label[map->server.n] = rf_strdup("removed");
    for (size_t i = 0; i < map->server.n; i++) panels.server_label[i] = rf_server_label(map, i);
    return panels;
}

static void apply_range(const rf_map_style *style, rf_map_panel *panel) {
    if (style->classes.n && !panel->names)
        panel->scale = (rf_colour_scale){RF_CLASSES, panel->scale.low,  panel->scale.high,
                                         NULL,       style->classes.at, style->classes.n};
    if (!style->has_range || panel->names) return;
    panel->scale.low = style->range[0];
    panel->scale.high = style->range[1];
}

static void name_panel(rf_map_panel *panel, const char *when, const char *title) {
    snprintf(panel->title, sizeof panel->title, "%s: %.100s", when, title);
}

/* Before, after and the change, from a panel of what is after. */
static void add_change(const rf_map_result *r, rf_map_panels *panels) {
    static const char *const answers[] = {"same", "changed"};
    static const uint32_t answer_colours[] = {0xdfe6ee, 0xd1495b};
    const size_t cells = r->map->cell.n;
    rf_map_panel after = panels->at[0], before = after, change = {.unit = after.unit};
    before.value = memcpy(rf_alloc(cells, sizeof(float)), r->before, cells * sizeof(float));
    change.value = rf_alloc(cells, sizeof(float));
    for (size_t i = 0; i < cells; i++) change.value[i] = rf_map_change(r, i);
    if (rf_is_category(r->style->show)) {
        change.scale = (rf_colour_scale){RF_CATEGORIES, -0.5, 1.5, .colour = answer_colours};
        change.names = answers;
        for (size_t i = 0; i < cells; i++) before.scale.high = fmax(before.scale.high, before.value[i] + 0.5);
    } else {
        const rf_colour_scale earlier = fit_scale(before.value, cells),
                              fitted = fit_scale(change.value, cells);
        after.scale.low = before.scale.low = fmin(after.scale.low, earlier.low);
        after.scale.high = before.scale.high = fmax(after.scale.high, earlier.high);
        const double reach = fmax(fitted.high, -fitted.low);
        change.scale = (rf_colour_scale){RF_DIVERGING, -reach, .high = reach};
        change.unit = r->style->show == RF_SHOW_POWER ? "power (dB)" : after.unit;
    }
    before.senders = r->earlier;
    name_panel(&before, "Before", panels->at[0].title);
    name_panel(&after, "After", panels->at[0].title);
    name_panel(&change, "Change", panels->at[0].title);
    apply_range(r->style, &before);
    apply_range(r->style, &after);
    memcpy(panels->at, (const rf_map_panel[]){before, after, change}, 3 * sizeof change);
    panels->n = 3;
}

rf_map_panels rf_map_picture(const rf_map_result *r) {
    rf_map_panels panels = no_panels(r->map);
    if (r->before) {
        add_panel(&panels, r->map, r->style->show);
        add_change(r, &panels);
        return panels;
    }
    add_panel(&panels, r->map, r->truth ? RF_SHOW_GAIN : rf_map_shown(r));
    if (r->truth) {
        add_comparison(r, panels.at);
        panels.n = 4;
        apply_range(r->style, &panels.at[1]);
    } else if (r->map->server.n > 1 && r->map->grid.nx && !r->map->grid.layers && !r->style->has_show) {
        add_panel(&panels, r->map, RF_SHOW_SERVER);
        add_panel(&panels, r->map, RF_SHOW_SINR);
        add_panel(&panels, r->map, r->map->has_kinds ? RF_SHOW_KIND : RF_SHOW_PATHS);
    }
    apply_range(r->style, panels.at);
    return panels;
}

size_t rf_viewed_quantities(const rf_map_result *r, rf_quantity quantities[RF_QUANTITIES]) {
    const rf_quantity strength = r->map->frequency > 0 ? RF_SHOW_POWER : RF_SHOW_GAIN;
    const rf_quantity usual[] = {strength, RF_SHOW_SINR, RF_SHOW_SERVER, RF_SHOW_KIND};
    size_t count = 1;
    quantities[0] = r->style->has_show ? r->style->show : strength;
    for (size_t k = 0; k < RF_COUNT(usual); k++)
        if (usual[k] != quantities[0]) quantities[count++] = usual[k];
    for (rf_quantity q = RF_SHOW_RSRP; q < RF_QUANTITIES; q++)
        if (q != quantities[0] && rf_map_lists(r, q)) quantities[count++] = q;
    return count;
}

rf_map_panels rf_map_layers(const rf_map_result *r) {
    rf_quantity quantity[RF_QUANTITIES];
    const size_t count = rf_viewed_quantities(r, quantity);
    rf_map_panels layers = no_panels(r->map);
    for (size_t k = 0; k < (r->before ? 1 : count); k++) add_panel(&layers, r->map, quantity[k]);
    apply_range(r->style, layers.at);
    if (r->before) add_change(r, &layers);
    return layers;
}

void rf_map_panels_free(rf_map_panels *panels) {
    for (size_t i = 0; i < panels->n; i++) free(panels->at[i].value);
    for (char **label = panels->server_label; *label; label++) free(*label);
    free((void *)panels->server_label);
    free(panels->server_colour);
}

bool rf_map_write_png(const rf_map_result *r, const char *path, rf_error *err) {
    rf_map_panels panels = rf_map_picture(r);
    char *name[RF_MOST_LAYERS];
    const size_t layers = rf_grid_layers(&r->map->grid);
    for (size_t k = 0; k < layers; k++) name[k] = rf_layer_name(&r->map->grid, k);
    bool ok = rf_plot_map(r->map, &panels, name, path, err);
    for (size_t k = 0; k < layers; k++) free(name[k]);
    rf_map_panels_free(&panels);
    return ok;
}
