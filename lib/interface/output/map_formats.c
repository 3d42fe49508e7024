#include "interface/output/map_formats.h"
#include "core/file.h"
#include "files/gis/geotiff.h"

typedef struct {
    const char *suffix;
    rf_map_writer *write;
    bool needs_grid, needs_place;
} format;

static const format formats[] = {
    {".csv", .write = rf_map_write_csv},
    {".png", .write = rf_map_write_png},
    {".npy", .write = rf_map_write_npy},
    {".tif", rf_map_write_geotiff, .needs_grid = true},
    {".tiff", rf_map_write_geotiff, .needs_grid = true},
    {".kmz", rf_map_write_kmz, .needs_grid = true, .needs_place = true},
    {".html", rf_map_write_html, .needs_grid = true},
};

static const format *format_of(const char *path) {
    for (size_t i = 0; i < RF_COUNT(formats); i++)
        if (rf_has_suffix(path, formats[i].suffix)) return &formats[i];
    return strcmp(path, "-") ? NULL : formats;
}

bool rf_map_check_format(const char *path, const rf_scene *scene, const rf_grid *grid, rf_error *err) {
    const format *f = format_of(path);
    if (!f) return rf_fail(err, "%s: is no format of a map; end its name in one of " RF_MAP_SUFFIXES, path);
    if (f->needs_grid && !grid->nx)
        return rf_fail(err, "%s: needs receivers on a grid; give scenegen --grid, or write a .csv or .png",
                       path);
    if (f->needs_place && !scene->placed)
        return rf_fail(err, "%s: the scene has no known place on the Earth; give scenegen --origin", path);
    return f->write != rf_map_write_geotiff || rf_can_write_geotiff(path, err);
}

bool rf_map_write(const rf_map_result *r, const char *path, rf_error *err) {
    return rf_map_check_format(path, r->map->scene, &r->map->grid, err) &&
           format_of(path)->write(r, path, err);
}
