/* A map as a GeoTIFF: first the quantity that is shown, and then the others. */
#include "files/gis/geotiff.h"
#include "interface/output/map_formats.h"

bool rf_map_write_geotiff(const rf_map_result *r, const char *path, rf_error *err) {
    const rf_coverage *map = r->map;
    rf_quantity shown = rf_map_shown(r), quantity[RF_QUANTITIES] = {shown};
    size_t count = 1;
    for (rf_quantity other = RF_SHOW_GAIN; other <= RF_SHOW_SINR; other++)
        if (other != shown && (other != RF_SHOW_POWER || map->frequency > 0)) quantity[count++] = other;
    rf_raster_band band[RF_QUANTITIES];
    float *values = rf_alloc(map->cell.n, (count + 1) * sizeof *values);
    for (size_t k = 0; k < count; k++) {
        float *value = values + k * map->cell.n;
        for (size_t i = 0; i < map->cell.n; i++) value[i] = rf_map_level(map, i, quantity[k]);
        band[k] = (rf_raster_band){rf_quantity_column(quantity[k]), value};
    }
    if (r->before) {
        float *change = values + count * map->cell.n;
        for (size_t i = 0; i < map->cell.n; i++) change[i] = rf_map_change(r, i);
        band[count++] = (rf_raster_band){"change", change};
    }
    if (!map->scene->placed)
        rf_warn("%s: has no coordinate system, since the scene has no known place; give scenegen --origin",
                path);
    bool ok = rf_write_geotiff(path, map->scene, &map->grid, band, count, err);
    free(values);
    return ok;
}
