#include "files/gis/geotiff.h"
#include "core/file.h"
#include "core/text.h"
#include "files/gis/gdal.h"
#include "files/gis/projection.h"

#define NO_DATA (-9999.0f)

typedef struct {
    const char *path;
    const rf_scene *scene;
    const rf_grid *grid;
    const rf_raster_band *band;
    size_t bands;
    const char *system; /* or NULL */
    size_t size[2];
    double affine[6];
    uint32_t *cell; /* for each pixel in another system, from the north; RF_ABSENT outside the grid */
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

static void lay_own_cells(raster *r) {
    const rf_grid *g = r->grid;
    const double unit = r->scene->projection.system ? r->scene->projection.unit : 1;
    memcpy(
        r->affine,
        (const double[]){g->x / unit, g->step / unit, 0, (g->y + g->ny * g->step) / unit, 0, -g->step / unit},
        sizeof r->affine);
    r->size[0] = g->nx;
    r->size[1] = g->ny;
}

static void find_cells(const rf_gdal *gdal, raster *r, void *to_degrees) {
    const size_t width = r->size[0];
    r->cell = rf_alloc(width * r->size[1], sizeof *r->cell);
    double *x = rf_alloc(2 * width, sizeof *x), *y = x + width;
    for (size_t row = 0; row < r->size[1]; row++) {
        for (size_t k = 0; k < width; k++) {
            x[k] = r->affine[0] + ((double)k + 0.5) * r->affine[1];
            y[k] = r->affine[3] + ((double)row + 0.5) * r->affine[5];
        }
        rf_gdal_transform(gdal, to_degrees, width, x, y);
        for (size_t k = 0, cell; k < width; k++)
            r->cell[row * width + k] =
                rf_grid_cell_at(r->grid, rf_scene_point_at(r->scene, (rf_place){y[k], x[k]}), &cell)
                    ? (uint32_t)cell
                    : RF_ABSENT;
    }
    free(x);
}

/* Pixels are about as large as cells. In a projection they are square. */
static bool lay_other_cells(const rf_gdal *gdal, raster *r) {
    enum { PROBES = 9, MOST_GROWTH = 4 };
    const rf_grid *g = r->grid;
    void *system = rf_gdal_system(gdal, r->system);
    void *from_degrees = system ? rf_gdal_transformation(gdal, system, false) : NULL,
         *to_degrees = system ? rf_gdal_transformation(gdal, system, true) : NULL;
    double x[PROBES], y[PROBES];
    for (int k = 0; k < PROBES; k++) {
        const int column = k % 3, row = k / 3;
        const rf_place p = rf_scene_place_of(
            r->scene, (rf_v2){g->x + column * g->step * g->nx / 2, g->y + row * g->step * g->ny / 2});
        x[k] = p.longitude;
        y[k] = p.latitude;
    }
    bool ok = from_degrees && to_degrees;
    if (ok) rf_gdal_transform(gdal, from_degrees, PROBES, x, y);
    rf_box box = rf_box_empty();
    for (int k = 0; k < PROBES; k++) rf_box_grow(&box, rf_vec(x[k], y[k], 0));
    const double across = hypot(x[5] - x[3], y[5] - y[3]) / g->nx,
                 up = ok && gdal->OSRIsProjected(system) ? across : hypot(x[7] - x[1], y[7] - y[1]) / g->ny;
    const double width = ceil((box.high.x - box.low.x) / across),
                 height = ceil((box.high.y - box.low.y) / up);
    ok = ok && width >= 1 && height >= 1 && fmax(width, height) <= MOST_GROWTH * (double)(g->nx + g->ny);
    if (ok) {
        memcpy(r->affine, (const double[]){box.low.x, across, 0, box.high.y, 0, -up}, sizeof r->affine);
        r->size[0] = (size_t)width;
        r->size[1] = (size_t)height;
        find_cells(gdal, r, to_degrees);
    }
    if (from_degrees) gdal->OCTDestroyCoordinateTransformation(from_degrees);
    if (to_degrees) gdal->OCTDestroyCoordinateTransformation(to_degrees);
    if (system) gdal->OSRRelease(system);
    return ok;
}

static bool place(const rf_gdal *gdal, raster *r, void *dataset) {
    if (gdal->GDALSetGeoTransform(dataset, r->affine)) return false;
    if (!r->scene->placed) return true;
    char *name = r->system ? rf_strdup(r->system) : system_of(r->scene);
    void *system = rf_gdal_system(gdal, name);
    bool ok = system && !gdal->GDALSetSpatialRef(dataset, system);
    if (system) gdal->OSRRelease(system);
    free(name);
    return ok;
}

static bool put_band(const rf_gdal *gdal, const raster *r, size_t number, void *dataset) {
    void *band = gdal->GDALGetRasterBand(dataset, (int)number + 1);
    gdal->GDALSetDescription(band, r->band[number].name);
    const size_t width = r->size[0], height = r->size[1];
    float *row = rf_alloc(width, sizeof *row);
    bool ok = !gdal->GDALSetRasterNoDataValue(band, NO_DATA);
    for (size_t y = 0; ok && y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            const size_t cell = r->cell ? r->cell[y * width + x] : (height - 1 - y) * width + x;
            row[x] = cell != RF_ABSENT && isfinite(r->band[number].value[cell]) ? r->band[number].value[cell]
                                                                                : NO_DATA;
        }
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
    raster *r = context;
    if (!r->system) lay_own_cells(r);
    else if (!lay_other_cells(gdal, r))
        return rf_fail(
            err, "%s: the scene cannot be put into %s; give --crs a system such as EPSG:25832 that covers it",
            r->path, r->system);
    char *name = rf_format("/vsimem/%p.tif", context);
    void *driver = gdal->GDALGetDriverByName("GTiff");
    void *dataset = driver ? gdal->GDALCreate(driver, name, (int)r->size[0], (int)r->size[1], (int)r->bands,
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
    free(r->cell);
    free(name);
    return ok;
}

bool rf_can_write_geotiff(const char *path, rf_error *err) {
    return rf_load_gdal(path, err);
}

bool rf_write_geotiff(const char *path, const rf_scene *scene, const rf_grid *grid, const char *system,
                      const rf_raster_band *bands, size_t count, rf_error *err) {
    if (system && !scene->placed)
        return rf_fail(err, "%s: --crs needs a scene with a place on the Earth; give scenegen --origin",
                       path);
    return rf_with_gdal(path, write_raster, &(raster){path, scene, grid, bands, count, .system = system},
                        err);
}

bool rf_check_system(const char *system, rf_error *err) {
    rf_error why;
    return rf_load_gdal("--crs", err) &&
           (rf_places_from_system(system, NULL, 0, &(double){0}, &why) ||
            rf_fail(err, "--crs: PROJ does not know %s; give a system such as EPSG:25832", system));
}
