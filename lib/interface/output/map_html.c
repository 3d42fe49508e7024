/* A map as one web page that needs no server: Leaflet, the viewer in page/, and the map's data. */
#include "core/file.h"
#include "core/text.h"
#include "interface/output/map_formats.h"
#include "interface/output/map_panels.h"
#include "interface/output/markup.h"
#include "interface/plot/relief.h"

#define RAMP_COLOURS 64
#define NO_VALUE INT16_MIN
#define FULL_LIGHT 128 /* a brightness of 1, as a byte */

/* The build turns each of these files into a list of its bytes. */
static const unsigned char leaflet_licence[] = {
#include "leaflet-licence.txt.inc"
    0};
static const unsigned char leaflet_style[] = {
#include "leaflet.css.inc"
    0};
static const unsigned char leaflet_script[] = {
#include "leaflet.min.js.inc"
    0};
static const unsigned char viewer_style[] = {
#include "viewer.css.inc"
    0};
static const unsigned char viewer_script[] = {
#include "viewer.js.inc"
    0};

/* JSON wants a point as the decimal mark, whatever the locale. */
static void put_numbers(rf_bytes *out, const char *key, const double *value, size_t count) {
    rf_bytes_printf(out, "\"%s\":[", key);
    for (size_t k = 0; k < count; k++) {
        size_t start = out->n + (k > 0);
        rf_bytes_printf(out, "%s%.17g", k ? "," : "", value[k]);
        for (char *c = out->at + start; *c; c++)
            if (*c == ',') *c = '.';
    }
    rf_bytes_printf(out, "],");
}

static void put_array(rf_bytes *out, const char *key, const void *data, size_t bytes) {
    rf_bytes_printf(out, "\"%s\":\"", key);
    rf_put_base64(out, data, bytes);
    rf_bytes_printf(out, "\",");
}

/* Each member was written with a comma after it. */
static void close_with(rf_bytes *out, char bracket) {
    if (out->at[out->n - 1] == ',') out->n--;
    rf_bytes_printf(out, "%c,", bracket);
}

/* Values travel as 16-bit multiples of a step: 0.01, unless they are too large for that. */
static void put_values(rf_bytes *out, const rf_map_panel *layer, size_t cells) {
    double most = 0, step = layer->names ? 1 : 0.01;
    for (size_t i = 0; i < cells; i++)
        if (isfinite(layer->value[i])) most = fmax(most, fabsf(layer->value[i]));
    while (most > step * INT16_MAX) step *= 10;
    int16_t *steps = rf_alloc(cells, sizeof *steps);
    for (size_t i = 0; i < cells; i++)
        steps[i] = (int16_t)(isfinite(layer->value[i]) ? lround(layer->value[i] / step) : NO_VALUE);
    put_numbers(out, "step", &step, 1);
    put_array(out, "values", steps, cells * sizeof *steps);
    free(steps);
}

static void put_layer(rf_bytes *out, const rf_map_panels *layers, const rf_map_panel *layer, size_t cells) {
    const rf_colour_scale *scale = &layer->scale;
    size_t colours = layer->names ? (size_t)ceil(scale->high) : RAMP_COLOURS;
    bool of_servers = scale->colour == layers->server_colour;
    rf_bytes_printf(out, "{\"title\":");
    rf_put_script_text(out, layer->title);
    rf_bytes_printf(out, ",\"unit\":");
    rf_put_script_text(out, layer->unit);
    rf_bytes_printf(out, ",\"ofServers\":%s,\"colours\":[", of_servers ? "true" : "false");
    for (size_t k = 0; k < colours; k++) {
        double value = layer->names
                           ? (double)k
                           : scale->low + (scale->high - scale->low) * (double)k / (RAMP_COLOURS - 1);
        rf_bytes_printf(out, "%u,", rf_colour_of(scale, value));
    }
    close_with(out, ']');
    if (layer->names && !of_servers) {
        rf_bytes_printf(out, "\"names\":[");
        for (size_t k = 0; k < colours; k++) {
            rf_put_script_text(out, layer->names[k]);
            RF_PUSH(*out, ',');
        }
        close_with(out, ']');
    }
    put_numbers(out, "range", (const double[]){scale->low, scale->high}, 2);
    put_values(out, layer, cells);
    close_with(out, '}');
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
    put_numbers(out, "longitude", term, RF_COUNT(term));
    rf_fit_quadratic(latitude, reach, term);
    put_numbers(out, "latitude", term, RF_COUNT(term));
}

static void put_backdrop(rf_bytes *out, const rf_coverage *map) {
    const rf_v2 middle = middle_of(&map->grid);
    rf_plan_lines walls = rf_wall_section(map->scene, map->grid.z, &map->grid, map->z);
    float *ends = rf_alloc(walls.n, 2 * sizeof *ends);
    for (size_t i = 0; i < walls.n; i++) {
        ends[2 * i] = (float)(walls.at[i].x - middle.x);
        ends[2 * i + 1] = (float)(walls.at[i].y - middle.y);
    }
    put_array(out, "walls", ends, walls.n * 2 * sizeof *ends);
    free(ends);
    free(walls.at);
    uint8_t *bytes = rf_alloc(map->cell.n, 1);
    for (size_t i = 0; i < map->cell.n; i++) bytes[i] = map->cell.at[i].indoors;
    put_array(out, "indoors", bytes, map->cell.n);
    float *shade = rf_hill_shade(map);
    for (size_t i = 0; shade && i < map->cell.n; i++) bytes[i] = (uint8_t)lroundf(FULL_LIGHT * shade[i]);
    if (shade) put_array(out, "shade", bytes, map->cell.n);
    free(shade);
    free(bytes);
}

static void put_servers(rf_bytes *out, const rf_coverage *map, const rf_map_panels *layers) {
    const rf_v2 middle = middle_of(&map->grid);
    rf_bytes_printf(out, "\"servers\":[");
    for (size_t i = 0; i < map->server.n; i++) {
        const rf_server *server = &map->server.at[i];
        rf_v2 heading = rf_server_heading(server);
        rf_bytes_printf(out, "{\"name\":");
        rf_put_script_text(out, server->name ? server->name : layers->server_label[i]);
        rf_bytes_printf(out, ",\"colour\":%u,", layers->server_colour[i]);
        put_numbers(out, "at", (const double[]){server->key.at.x - middle.x, server->key.at.y - middle.y}, 2);
        put_numbers(out, "heading", (const double[]){heading.x, heading.y}, 2);
        close_with(out, '}');
    }
    close_with(out, ']');
}

static void put_data(rf_bytes *out, const rf_map_result *r) {
    const rf_coverage *map = r->map;
    const rf_v2 middle = middle_of(&map->grid);
    rf_map_panels layers = rf_map_layers(r);
    rf_bytes_printf(out, "{");
    put_numbers(out, "grid", (const double[]){map->grid.nx, map->grid.ny, map->grid.step}, 3);
    put_numbers(out, "middle", (const double[]){middle.x, middle.y}, 2);
    if (map->scene->placed) put_place(out, map);
    put_backdrop(out, map);
    put_servers(out, map, &layers);
    rf_bytes_printf(out, "\"layers\":[");
    for (size_t i = 0; i < layers.n; i++) put_layer(out, &layers, &layers.at[i], map->cell.n);
    close_with(out, ']');
    out->at[out->n - 1] = '}';
    rf_map_panels_free(&layers);
}

bool rf_map_write_html(const rf_map_result *r, const char *path, rf_error *err) {
    rf_bytes page = {0};
    rf_bytes_printf(
        &page,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<link rel=\"icon\" href=\"data:,\">\n<title>Coverage</title>\n<style>\n%s%s</style>\n</head>\n"
        "<body>\n<div id=\"map\"></div>\n<script type=\"application/json\" id=\"data\">",
        leaflet_style, viewer_style);
    put_data(&page, r);
    rf_bytes_printf(&page,
                    "</script>\n<script type=\"text/plain\" id=\"leaflet-licence\">\n%s</script>\n"
                    "<script>\n%s\n</script>\n<script>\n%s</script>\n</body>\n</html>\n",
                    leaflet_licence, leaflet_script, viewer_script);
    bool ok = rf_write_file(path, page.at, page.n, err);
    free(page.at);
    return ok;
}
