#include "files/gis/raster.h"

#include "core/text.h"
#include "core/units.h"

#define MOST_WINDOW 4096 /* cells a side that are read */
#define WIDEST_CELL_IN_DEGREES 0.02
enum { MASK_ALL_VALID = 1, MASK_FROM_NO_DATA = 8 };

static rf_v2 apply(const double affine[6], double x, double y) {
    return (rf_v2){affine[0] + affine[1] * x + affine[2] * y, affine[3] + affine[4] * x + affine[5] * y};
}

void rf_raster_close(const rf_gdal *gdal, rf_raster *r) {
    if (r->to_degrees) gdal->OCTDestroyCoordinateTransformation(r->to_degrees);
    if (r->from_degrees) gdal->OCTDestroyCoordinateTransformation(r->from_degrees);
    if (r->dataset) gdal->GDALClose(r->dataset);
}

/* From a .prj file, as WKT or in Arc/Info's older form. Some of GDAL's readers pass over it. 0 if it has
 * none. */
static double height_unit_in(const char *sidecar) {
    const char *vertical = strstr(sidecar, "VERT"), *unit = vertical ? strstr(vertical, "UNIT[") : NULL;
    if (unit && (unit = strchr(unit, ','))) return rf_strtod(unit + 1, NULL);
    char word[RF_PLAIN_WORD] = "";
    if ((unit = strcasestr(sidecar, "Zunits"))) sscanf(unit, "%*s %31s", word);
    return rf_metres_in(word);
}

static void find_height_unit(const rf_gdal *gdal, rf_raster *r, void *system, const char *sidecar) {
    r->height_unit = rf_metres_in(gdal->GDALGetRasterUnitType(r->band));
    if (!(r->height_unit > 0) && sidecar) r->height_unit = height_unit_in(sidecar);
    if (r->height_unit > 0) return;
    r->height_unit = rf_gdal_height_unit(gdal, system);
    r->unit_is_guessed = r->height_unit != 1 && !gdal->OSRIsCompound(system);
}

bool rf_raster_open(const rf_gdal *gdal, const char *path, const char *scene_system, rf_raster *r,
                    rf_error *err) {
    static const char *const drivers[] = {"GTiff", "SRTMHGT", "AAIGrid", "VRT", "DTED",
                                          "HFA",   "EHdr",    "USGSDEM", "XYZ", NULL};
    *r = (rf_raster){path, .dataset = rf_gdal_open(gdal, path, RF_GDAL_RASTER, drivers, err)};
    if (!r->dataset) return false;
    r->size[0] = gdal->GDALGetRasterXSize(r->dataset);
    r->size[1] = gdal->GDALGetRasterYSize(r->dataset);
    if (!gdal->GDALGetRasterCount(r->dataset)) return rf_fail(err, "%s: has no band of values", path);
    r->band = gdal->GDALGetRasterBand(r->dataset, 1);
    if (gdal->GDALGetGeoTransform(r->dataset, r->to_system) ||
        !gdal->GDALInvGeoTransform(r->to_system, r->to_cell))
        return rf_raster_expect_heights(gdal, r, err) &&
               rf_fail(err, "%s: does not say where it lies; export it as a GeoTIFF with its coordinates",
                       path);
    r->has_own_plan = true;
    char *sidecar = rf_gdal_sidecar(gdal, path);
    const bool is_wkt = sidecar && (!strncmp(sidecar, "PROJC", 5) || !strncmp(sidecar, "GEOG", 4) ||
                                    !strncmp(sidecar, "COMP", 4));
    const bool fits_degrees = rf_place_valid((rf_place){r->to_system[3], r->to_system[0]}) &&
                              fabs(r->to_system[1]) < WIDEST_CELL_IN_DEGREES;
    const char *fallback = is_wkt ? sidecar : fits_degrees ? "EPSG:4326" : scene_system;
    void *system = gdal->GDALGetSpatialRef(r->dataset), *assumed = NULL;
    if (!system && fallback) system = assumed = rf_gdal_system(gdal, fallback);
    if (system) {
        r->to_degrees = rf_gdal_transformation(gdal, system, true);
        r->from_degrees = rf_gdal_transformation(gdal, system, false);
        find_height_unit(gdal, r, system, sidecar);
    }
    if (assumed) gdal->OSRRelease(assumed);
    free(sidecar);
    return (r->to_degrees && r->from_degrees) ||
           rf_fail(err,
                   "%s: names no known coordinate system, so it has no place; put its .prj file beside it, "
                   "or assign one with gdal_translate -a_srs",
                   path);
}

bool rf_raster_expect_heights(const rf_gdal *gdal, const rf_raster *r, rf_error *err) {
    if (gdal->GDALGetRasterCount(r->dataset) >= 3 && gdal->GDALGetRasterDataType(r->band) == RF_GDAL_BYTE)
        return rf_fail(err, "%s: is a picture, not a raster of heights", r->path);
    return (!gdal->GDALGetRasterColorTable(r->band) && !gdal->GDALGetRasterCategoryNames(r->band)) ||
           rf_fail(err,
                   "%s: has a palette or names for its values, so it holds classes such as land cover, and "
                   "is not a raster of heights",
                   r->path);
}

static rf_place place_of_cell(const rf_gdal *gdal, const rf_raster *r, double column, double row) {
    rf_v2 p = apply(r->to_system, column, row);
    rf_gdal_transform(gdal, r->to_degrees, 1, &p.x, &p.y);
    return (rf_place){p.y, p.x};
}

void rf_raster_cells_at(const rf_gdal *gdal, const rf_raster *r, size_t count, double *x, double *y) {
    rf_gdal_transform(gdal, r->from_degrees, count, x, y);
    for (size_t i = 0; i < count; i++) {
        const rf_v2 cell = apply(r->to_cell, x[i], y[i]);
        x[i] = cell.x;
        y[i] = cell.y;
    }
}

/* For a raster whose rows run far from east: the square about its middle whose corners reach its edge. */
static rf_geo_box square_within(const rf_gdal *gdal, const rf_raster *r) {
    const double probe = 100; /* metres */
    const rf_place middle = place_of_cell(gdal, r, r->size[0] / 2.0, r->size[1] / 2.0);
    const rf_geo_box point = {middle.longitude, middle.latitude, middle.longitude, middle.latitude};
    const rf_geo_box small = rf_geo_box_widened(point, probe);
    double x[2] = {small.west, small.east}, y[2] = {small.north, small.north}, share = 0;
    rf_raster_cells_at(gdal, r, 2, x, y);
    for (int k = 0; k < 2; k++)
        share = fmax(share, fmax(fabs(2 * x[k] / r->size[0] - 1), fabs(2 * y[k] / r->size[1] - 1)));
    return rf_geo_box_widened(point, probe / share);
}

rf_geo_box rf_raster_extent(const rf_gdal *gdal, const rf_raster *r) {
    const double most_skew = 15 * RF_DEGREE;
    const rf_place a = place_of_cell(gdal, r, 0, 0), b = place_of_cell(gdal, r, r->size[0], 0),
                   c = place_of_cell(gdal, r, 0, r->size[1]),
                   d = place_of_cell(gdal, r, r->size[0], r->size[1]);
    const bool north_up = a.latitude > c.latitude;
    const rf_geo_box box = {fmax(a.longitude, c.longitude),
                            north_up ? fmax(c.latitude, d.latitude) : fmax(a.latitude, b.latitude),
                            fmin(b.longitude, d.longitude),
                            north_up ? fmin(a.latitude, b.latitude) : fmin(c.latitude, d.latitude)};
    const rf_v2 along_row = rf_geo_to_local(a, b);
    const bool is_askew =
        fabs(atan2(along_row.y, along_row.x)) > most_skew || box.west >= box.east || box.south >= box.north;
    return is_askew ? square_within(gdal, r) : box;
}

double rf_raster_step(const rf_gdal *gdal, const rf_raster *r) {
    const double column = r->size[0] / 2.0, row = r->size[1] / 2.0;
    const rf_v2 cell =
        rf_geo_to_local(place_of_cell(gdal, r, column, row), place_of_cell(gdal, r, column + 1, row));
    return hypot(cell.x, cell.y);
}

static bool read_band(const rf_gdal *gdal, void *band, const rf_raster_window *w, void *to, int type) {
    return !gdal->GDALRasterIO(band, RF_GDAL_READ, w->first[0], w->first[1], w->span[0], w->span[1], to,
                               w->size[0], w->size[1], type, 0, 0) &&
           !*rf_gdal_complaint();
}

bool rf_raster_read(const rf_gdal *gdal, const rf_raster *r, rf_box cells, rf_raster_window *w,
                    rf_error *err) {
    *w = (rf_raster_window){.value = NULL};
    for (int k = 0; k < 2; k++) {
        w->first[k] = (int)rf_clamp(floor(k ? cells.low.y : cells.low.x) - 1, 0, r->size[k]);
        w->span[k] = (int)rf_clamp(ceil(k ? cells.high.y : cells.high.x) + 1, 0, r->size[k]) - w->first[k];
        w->size[k] = RF_MIN(w->span[k], MOST_WINDOW);
        if (w->span[k] <= 0) return true;
    }
    const size_t count = (size_t)w->size[0] * (size_t)w->size[1];
    const bool is_masked = !(gdal->GDALGetMaskFlags(r->band) & (MASK_ALL_VALID | MASK_FROM_NO_DATA));
    uint8_t *mask = rf_alloc(is_masked ? count : 0, 1);
    w->value = rf_alloc(count, sizeof *w->value);
    const bool ok = read_band(gdal, r->band, w, w->value, RF_GDAL_FLOAT32) &&
                    (!is_masked || read_band(gdal, gdal->GDALGetMaskBand(r->band), w, mask, RF_GDAL_BYTE));
    int has_void;
    const float void_value = (float)gdal->GDALGetRasterNoDataValue(r->band, &has_void);
    const double scale = gdal->GDALGetRasterScale(r->band, NULL),
                 offset = gdal->GDALGetRasterOffset(r->band, NULL);
    for (size_t i = 0; ok && i < count; i++) {
        const bool is_void = (has_void && w->value[i] == void_value) || (is_masked && !mask[i]);
        w->value[i] = is_void ? NAN : (float)(w->value[i] * scale + offset);
    }
    free(mask);
    return ok ||
           rf_fail(err,
                   "%s: cannot be read (%s); it is cut short or damaged, or it refers to a file that is "
                   "missing or on the network, which is never read",
                   r->path, rf_gdal_complaint());
}
