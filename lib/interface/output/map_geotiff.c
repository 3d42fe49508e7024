/* A map as a GeoTIFF: first the quantity that is shown, and then the others. Each has a band for each layer.
 */
#include "files/gis/geotiff.h"
#include "interface/output/map_formats.h"

typedef struct {
    RF_VEC(rf_raster_band) band;
    RF_VEC(void *) owned;
} bands;

static void add_bands(bands *b, const rf_grid *grid, const char *name, const float *value) {
    for (size_t layer = 0; layer < rf_grid_layers(grid); layer++) {
        char *of_layer = rf_layer_name(grid, layer),
             *whole = grid->layers ? rf_format("%s, %s", name, of_layer) : rf_strdup(name);
        RF_PUSH(b->band, (rf_raster_band){whole, value + layer * rf_layer_cells(grid)});
        RF_PUSH(b->owned, whole);
        free(of_layer);
    }
}

/* RF_QUANTITIES stands for the change. */
static void add_quantity(bands *b, const rf_map_result *r, rf_quantity quantity) {
    const rf_coverage *map = r->map;
    float *value = rf_alloc(map->cell.n, sizeof *value);
    for (size_t i = 0; i < map->cell.n; i++)
        value[i] = quantity == RF_QUANTITIES ? rf_map_change(r, i) : rf_map_level(map, i, quantity);
    RF_PUSH(b->owned, value);
    add_bands(b, &map->grid, quantity == RF_QUANTITIES ? "change" : rf_quantities[quantity].column, value);
}

bool rf_map_write_geotiff(const rf_map_result *r, const char *path, rf_error *err) {
    const rf_coverage *map = r->map;
    const rf_quantity shown = rf_map_shown(r);
    bands b = {0};
    add_quantity(&b, r, shown);
    for (rf_quantity other = RF_SHOW_GAIN; other <= RF_SHOW_SINR; other++)
        if (other != shown && (other != RF_SHOW_POWER || map->frequency > 0)) add_quantity(&b, r, other);
    if (r->before) add_quantity(&b, r, RF_QUANTITIES);
    for (rf_quantity other = RF_SHOW_RSRP; other < RF_QUANTITIES; other++)
        if (other != shown && rf_map_lists(r, other)) add_quantity(&b, r, other);
    for (size_t k = 0; map->sector_power && k < map->server.n; k++) {
        char *name = rf_server_column(map, k);
        add_bands(&b, &map->grid, name, map->sector_power + k * map->cell.n);
        free(name);
    }
    if (!map->scene->placed && !r->style->system)
        rf_warn("%s: has no coordinate system, since the scene has no known place; give scenegen --origin",
                path);
    const bool ok =
        rf_write_geotiff(path, map->scene, &map->grid, r->style->system, b.band.at, b.band.n, err);
    RF_EACH(void *, owned, b.owned) free(*owned);
    free((void *)b.owned.at);
    free(b.band.at);
    return ok;
}
