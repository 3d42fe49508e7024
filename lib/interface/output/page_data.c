#include "interface/output/page_data.h"

#include "interface/output/markup.h"
#include "interface/plot/relief.h"
#include "interface/plot/servers.h"

#define RAMP_COLOURS 64
#define NO_VALUE INT16_MIN
#define FULL_LIGHT 128 /* a brightness of 1, as a byte */
enum { OUTDOORS, INDOORS, ABSENT };

/* JSON wants a point as the decimal mark, whatever the locale. */
static void put_number(rf_bytes *out, double value) {
    const size_t start = out->n;
    if (isfinite(value)) rf_bytes_printf(out, "%.17g", value);
    else rf_bytes_printf(out, "null");
    for (char *c = out->at + start; *c; c++)
        if (*c == ',') *c = '.';
    rf_bytes_printf(out, ",");
}

void rf_json_number(rf_bytes *out, const char *key, double value) {
    rf_bytes_printf(out, "\"%s\":", key);
    put_number(out, value);
}

void rf_json_numbers(rf_bytes *out, const char *key, const double *value, size_t count) {
    rf_bytes_printf(out, "\"%s\":[", key);
    for (size_t k = 0; k < count; k++) put_number(out, value[k]);
    rf_json_close(out, ']');
}

void rf_json_text(rf_bytes *out, const char *key, const char *text) {
    if (key) rf_bytes_printf(out, "\"%s\":", key);
    rf_put_script_text(out, text);
    rf_bytes_printf(out, ",");
}

void rf_json_bytes(rf_bytes *out, const char *key, const void *data, size_t bytes) {
    if (key) rf_bytes_printf(out, "\"%s\":", key);
    RF_PUSH(*out, '"');
    rf_put_base64(out, data, bytes);
    rf_bytes_printf(out, "\",");
}

void rf_json_close(rf_bytes *out, char bracket) {
    if (out->at[out->n - 1] == ',') out->n--;
    rf_bytes_printf(out, "%c,", bracket);
}

void rf_json_finish(rf_bytes *out) {
    rf_json_close(out, '}');
    out->at[--out->n] = 0;
}

/* Values travel as 16-bit multiples of a step: 0.01, unless they are too large or too small for that. */
static void put_values(rf_bytes *out, const rf_coverage *map, const rf_map_panel *panel, size_t wanted) {
    const size_t cells = rf_layer_cells(&map->grid);
    float most = 0;
    for (size_t i = 0; i < map->cell.n; i++)
        if (isfinite(panel->value[i])) most = RF_MAX(most, fabsf(panel->value[i]));
    double step = panel->names ? 1 : 0.01;
    while (most > step * INT16_MAX) step *= 10;
    while (!panel->names && most > 0 && most < 1000 * step) step /= 10;
    rf_json_number(out, "step", step);
    rf_bytes_printf(out, "\"layers\":[");
    int16_t *steps = rf_alloc(cells, sizeof *steps);
    for (size_t layer = 0; layer < rf_grid_layers(&map->grid); layer++) {
        const size_t count = wanted == RF_EVERY_LAYER || wanted == layer ? cells : 0;
        const float *value = panel->value + layer * cells;
        for (size_t i = 0; i < count; i++)
            steps[i] = (int16_t)(isfinite(value[i]) ? lround(value[i] / step) : NO_VALUE);
        rf_json_bytes(out, NULL, steps, count * sizeof *steps);
    }
    rf_json_close(out, ']');
    free(steps);
}

void rf_put_page_panel(rf_bytes *out, const rf_coverage *map, const rf_map_panels *panels, size_t number,
                       size_t layer) {
    const rf_map_panel *panel = &panels->at[number];
    const rf_colour_scale *scale = &panel->scale;
    const bool has_classes = scale->palette == RF_CLASSES;
    const size_t colours = has_classes    ? scale->edges + 1
                           : panel->names ? (size_t)ceil(scale->high)
                                          : RAMP_COLOURS;
    rf_bytes_printf(out, "{\"isEarlier\":%s,", panel->senders ? "true" : "false");
    rf_json_text(out, "title", panel->title);
    rf_json_text(out, "unit", panel->unit);
    rf_bytes_printf(out, "\"colours\":[");
    for (size_t k = 0; k < colours; k++) {
        const double value = panel->names
                                 ? (double)k
                                 : scale->low + (scale->high - scale->low) * (double)k / (RAMP_COLOURS - 1);
        rf_bytes_printf(out, "%u,", has_classes ? rf_class_colour(k, colours) : rf_colour_of(scale, value));
    }
    rf_json_close(out, ']');
    if (panel->names || has_classes) rf_bytes_printf(out, "\"names\":[");
    for (size_t k = 0; (panel->names || has_classes) && k < colours; k++) {
        const char *whole =
            scale->colour == panels->server_colour && k < map->server.n ? map->server.at[k].name : NULL;
        char *name = has_classes ? rf_class_name(scale, k) : rf_strdup(whole ? whole : panel->names[k]);
        rf_json_text(out, NULL, name);
        free(name);
    }
    if (panel->names || has_classes) rf_json_close(out, ']');
    if (has_classes) rf_json_numbers(out, "edges", scale->edge, scale->edges);
    rf_json_numbers(out, "range", (const double[]){scale->low, scale->high}, 2);
    put_values(out, map, panel, layer);
    rf_json_close(out, '}');
}

/* The viewer's x and y are metres from the middle of the grid. */
static rf_v2 middle_of(const rf_grid *g) {
    return (rf_v2){g->x + g->step * g->nx / 2, g->y + g->step * g->ny / 2};
}

/* Longitude and latitude, as quadratics in those. */
static void put_place(rf_bytes *out, const rf_coverage *map) {
    const double reach = map->grid.step * RF_MAX(map->grid.nx, map->grid.ny) / 2,
                 meridian = map->scene->origin.longitude;
    const rf_v2 middle = middle_of(&map->grid);
    double longitude[9], latitude[9], term[RF_PROJECTION_TERMS];
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) {
            rf_place place = rf_scene_place_of(
                map->scene, (rf_v2){middle.x + (column - 1) * reach, middle.y + (row - 1) * reach});
            longitude[3 * row + column] = meridian + remainder(place.longitude - meridian, 360);
            latitude[3 * row + column] = place.latitude;
        }
    rf_fit_quadratic(longitude, reach, term);
    rf_json_numbers(out, "longitude", term, RF_COUNT(term));
    rf_fit_quadratic(latitude, reach, term);
    rf_json_numbers(out, "latitude", term, RF_COUNT(term));
}

static void put_backdrop(rf_bytes *out, const rf_coverage *layer) {
    const rf_v2 middle = middle_of(&layer->grid);
    rf_plan_lines walls = rf_walls_of_layer(layer);
    float *ends = rf_alloc(walls.n, 2 * sizeof *ends);
    for (size_t i = 0; i < walls.n; i++) {
        ends[2 * i] = (float)(walls.at[i].x - middle.x);
        ends[2 * i + 1] = (float)(walls.at[i].y - middle.y);
    }
    rf_json_bytes(out, "walls", ends, walls.n * 2 * sizeof *ends);
    free(ends);
    free(walls.at);
    uint8_t *bytes = rf_alloc(layer->cell.n, 1);
    for (size_t i = 0; i < layer->cell.n; i++)
        bytes[i] = layer->cell.at[i].is_absent ? ABSENT : layer->cell.at[i].indoors ? INDOORS : OUTDOORS;
    rf_json_bytes(out, "where", bytes, layer->cell.n);
    float *shade = rf_hill_shade(layer);
    for (size_t i = 0; shade && i < layer->cell.n; i++) bytes[i] = (uint8_t)lroundf(FULL_LIGHT * shade[i]);
    if (shade) rf_json_bytes(out, "shade", bytes, layer->cell.n);
    free(shade);
    free(bytes);
}

void rf_put_page_ground(rf_bytes *out, const rf_coverage *map) {
    const rf_v2 middle = middle_of(&map->grid);
    rf_json_numbers(out, "grid", (const double[]){map->grid.nx, map->grid.ny, map->grid.step}, 3);
    rf_json_numbers(out, "middle", (const double[]){middle.x, middle.y}, 2);
    if (map->scene->placed) put_place(out, map);
    rf_bytes_printf(out, "\"layers\":[");
    for (size_t k = 0; k < rf_grid_layers(&map->grid); k++) {
        const rf_coverage layer = rf_coverage_layer(map, k);
        char *name = rf_layer_name(&map->grid, k);
        rf_bytes_printf(out, "{");
        rf_json_text(out, "name", name);
        put_backdrop(out, &layer);
        rf_json_close(out, '}');
        free(name);
    }
    rf_json_close(out, ']');
}

void rf_put_page_servers(rf_bytes *out, const char *key, const rf_coverage *map) {
    const rf_v2 middle = middle_of(&map->grid);
    uint32_t *colour = rf_server_colours(map);
    rf_bytes_printf(out, "\"%s\":[", key);
    for (size_t i = 0; i < map->server.n; i++) {
        const rf_server *server = &map->server.at[i];
        const rf_v2 heading = rf_server_heading(server);
        char *label = rf_server_label(map, i);
        rf_bytes_printf(out, "{\"colour\":%u,\"isOn\":%s,", colour[i], server->power > 0 ? "true" : "false");
        rf_json_text(out, "name", server->name ? server->name : label);
        rf_json_numbers(out, "at", (const double[]){server->key.at.x - middle.x, server->key.at.y - middle.y},
                        2);
        rf_json_numbers(out, "heading", (const double[]){heading.x, heading.y}, 2);
        rf_json_close(out, '}');
        free(label);
    }
    rf_json_close(out, ']');
    free(colour);
}
