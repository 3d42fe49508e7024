#include "files/gis/geotiff.h"
#include "core/file.h"
#include "core/text.h"
#include "files/gis/gdal.h"

#define NO_DATA (-9999.0f)

typedef struct {
    const char *path;
    const rf_scene *scene;
    const rf_grid *grid;
    const rf_raster_band *band;
    size_t bands;
} raster;

/* A transverse Mercator about the origin stands for the tangent plane, since every GIS has it. The two are
 * 4 mm apart at 10 km, and 0.5 m at 50 km. */
static char *system_of(const rf_scene *scene) {
    if (scene->projection.system) return rf_strdup(scene->projection.system);
    rf_bytes text = {0};
    rf_bytes_printf(&text, "+proj=tmerc +datum=WGS84 +units=m +k=1 +lat_0=");
    rf_put_fixed(&text, scene->origin.latitude, 9);
    rf_bytes_printf(&text, " +lon_0=");
    rf_put_fixed(&text, scene->origin.longitude, 9);
    RF_PUSH(text, 0);
    return text.at;
}

static bool place(const rf_gdal *gdal, const raster *r, void *dataset) {
    const rf_grid *g = r->grid;
    double unit = r->scene->projection.system ? r->scene->projection.unit : 1;
    double west = g->x / unit, north = (g->y + g->ny * g->step) / unit, step = g->step / unit;
    if (gdal->GDALSetGeoTransform(dataset, (double[]){west, step, 0, north, 0, -step})) return false;
    if (!r->scene->placed) return true;
    char *name = system_of(r->scene);
    void *system = rf_gdal_system(gdal, name);
    bool ok = system && !gdal->GDALSetSpatialRef(dataset, system);
    if (system) gdal->OSRRelease(system);
    free(name);
    return ok;
}

static bool put_band(const rf_gdal *gdal, const raster *r, size_t number, void *dataset) {
    void *band = gdal->GDALGetRasterBand(dataset, (int)number + 1);
    gdal->GDALSetDescription(band, r->band[number].name);
    size_t width = r->grid->nx, height = r->grid->ny;
    float *row = rf_alloc(width, sizeof *row);
    bool ok = !gdal->GDALSetRasterNoDataValue(band, NO_DATA);
    for (size_t y = 0; ok && y < height; y++) {
        const float *from = r->band[number].value + (height - 1 - y) * width;
        for (size_t x = 0; x < width; x++) row[x] = isfinite(from[x]) ? from[x] : NO_DATA;
        ok = !gdal->GDALRasterIO(band, RF_GDAL_WRITE, 0, (int)y, (int)width, 1, row, (int)width, 1,
                                 RF_GDAL_FLOAT32, 0, 0);
    }
    free(row);
    return ok;
}

/* GDAL writes into memory, so that the file can appear whole. */
static bool write_raster(const rf_gdal *gdal, void *context, rf_error *err) {
    static const char *const options[] = {"COMPRESS=DEFLATE", "INTERLEAVE=BAND", "PHOTOMETRIC=MINISBLACK",
                                          "BIGTIFF=IF_SAFER", NULL};
    const raster *r = context;
    char *name = rf_format("/vsimem/%p.tif", context);
    void *driver = gdal->GDALGetDriverByName("GTiff");
    void *dataset = driver ? gdal->GDALCreate(driver, name, (int)r->grid->nx, (int)r->grid->ny, (int)r->bands,
                                              RF_GDAL_FLOAT32, options)
                           : NULL;
    bool ok = dataset && place(gdal, r, dataset);
    for (size_t i = 0; ok && i < r->bands; i++) ok = put_band(gdal, r, i, dataset);
    if (dataset) gdal->GDALClose(dataset);
    uint64_t size = 0;
    const unsigned char *bytes = ok ? gdal->VSIGetMemFileBuffer(name, &size, false) : NULL;
    ok = bytes ? rf_write_file(r->path, bytes, size, err)
               : rf_fail(err, "%s: GDAL cannot write it: %s", r->path, rf_gdal_complaint());
    gdal->VSIUnlink(name);
    free(name);
    return ok;
}

bool rf_can_write_geotiff(const char *path, rf_error *err) {
    return rf_load_gdal(path, err);
}

bool rf_write_geotiff(const char *path, const rf_scene *scene, const rf_grid *grid,
                      const rf_raster_band *bands, size_t count, rf_error *err) {
    return rf_with_gdal(path, write_raster, &(raster){path, scene, grid, bands, count}, err);
}
