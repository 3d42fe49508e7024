#include "files/gis/elevation.h"

#include "core/text.h"
#include "files/gis/gdal.h"

#define NODES_A_CELL 3.0 /* of the lattice, along a cell of the finest raster */
#define MOST_SIDE 2049
#define LEAST_SIDE 33
#define MOST_WINDOW 4096  /* cells a side that are read; more are thinned */
#define ANCHORS 33        /* a side of the lattice, that PROJ places; the nodes between are interpolated */
#define DEEPEST (-1000.0) /* metres: a lower value marks a void */
#define HIGHEST 9000.0
#define FOOT 0.3048
#define LEAST_WEIGHT 0.2f /* of the cells round a node that have a height; a tile's corner has 0.25 */
#define MOST_VOID 0.5     /* of the area */

typedef struct {
    const char *path;
    void *dataset, *band, *to_degrees, *from_degrees;
    int size[2];
    double to_system[6], to_cell[6];
} tile;

static rf_v2 apply(const double affine[6], double x, double y) {
    return (rf_v2){affine[0] + affine[1] * x + affine[2] * y, affine[3] + affine[4] * x + affine[5] * y};
}

static void close_tile(const rf_gdal *gdal, tile *t) {
    if (t->to_degrees) gdal->OCTDestroyCoordinateTransformation(t->to_degrees);
    if (t->from_degrees) gdal->OCTDestroyCoordinateTransformation(t->from_degrees);
    if (t->dataset) gdal->GDALClose(t->dataset);
}

/* To be closed even on failure. A raster that names no system is in the scene's, or in degrees if it fits
 * those. */
static bool open_tile(const rf_gdal *gdal, const char *path, const char *scene_system, tile *t,
                      rf_error *err) {
    static const char *const drivers[] = {"GTiff", "SRTMHGT", "AAIGrid", "VRT", "DTED",
                                          "HFA",   "EHdr",    "USGSDEM", "XYZ", NULL};
    const double widest_cell_in_degrees = 0.02;
    *t = (tile){path, .dataset = rf_gdal_open(gdal, path, RF_GDAL_RASTER, drivers, err)};
    if (!t->dataset) return false;
    t->size[0] = gdal->GDALGetRasterXSize(t->dataset);
    t->size[1] = gdal->GDALGetRasterYSize(t->dataset);
    int bands = gdal->GDALGetRasterCount(t->dataset);
    t->band = bands ? gdal->GDALGetRasterBand(t->dataset, 1) : NULL;
    if (!t->band || (bands >= 3 && gdal->GDALGetRasterDataType(t->band) == RF_GDAL_BYTE))
        return rf_fail(err, "%s: is a picture, not a raster of heights", path);
    if (gdal->GDALGetGeoTransform(t->dataset, t->to_system) ||
        !gdal->GDALInvGeoTransform(t->to_system, t->to_cell))
        return rf_fail(err, "%s: does not say where it lies; export it as a GeoTIFF with its coordinates",
                       path);
    void *system = gdal->GDALGetSpatialRef(t->dataset), *assumed = NULL;
    bool fits_degrees = rf_place_valid((rf_place){t->to_system[3], t->to_system[0]}) &&
                        fabs(t->to_system[1]) < widest_cell_in_degrees;
    if (!system && (fits_degrees || scene_system))
        system = assumed = rf_gdal_system(gdal, fits_degrees ? "EPSG:4326" : scene_system);
    if (system) {
        t->to_degrees = rf_gdal_transformation(gdal, system, true);
        t->from_degrees = rf_gdal_transformation(gdal, system, false);
    }
    if (assumed) gdal->OSRRelease(assumed);
    return (t->to_degrees && t->from_degrees) ||
           rf_fail(err,
                   "%s: names no known coordinate system, so it has no place; put its .prj file beside it, "
                   "or assign one with gdal_translate -a_srs",
                   path);
}

static rf_place place_of_cell(const rf_gdal *gdal, const tile *t, double column, double row) {
    rf_v2 p = apply(t->to_system, column, row);
    rf_gdal_transform(gdal, t->to_degrees, 1, &p.x, &p.y);
    return (rf_place){p.y, p.x};
}

/* Heights times their weights, which add up to 1 where no cell is missing. */
typedef struct {
    float sum, weight;
} blend;

typedef struct {
    const char *const *paths;
    size_t count;
    const rf_scene *scene;
    rf_geo_box extent;
    double finest; /* metres along a cell */
    rf_height_lattice *lattice;
    bool *covered;
    blend *blend; /* for each node */
} job;

/* The extent of one tile is that of the largest box within it, where it lies askew. */
static bool inspect_rasters(const rf_gdal *gdal, void *context, rf_error *err) {
    job *j = context;
    j->extent = (rf_geo_box){INFINITY, INFINITY, -INFINITY, -INFINITY};
    j->finest = INFINITY;
    bool ok = true;
    for (size_t i = 0; ok && i < j->count; i++) {
        tile t;
        if ((ok = open_tile(gdal, j->paths[i], j->scene ? j->scene->projection.system : NULL, &t, err))) {
            rf_place a = place_of_cell(gdal, &t, 0, 0), b = place_of_cell(gdal, &t, t.size[0], 0),
                     c = place_of_cell(gdal, &t, 0, t.size[1]),
                     d = place_of_cell(gdal, &t, t.size[0], t.size[1]);
            bool north_up = a.latitude > c.latitude;
            j->extent.west = fmin(j->extent.west, fmax(a.longitude, c.longitude));
            j->extent.east = fmax(j->extent.east, fmin(b.longitude, d.longitude));
            j->extent.south =
                fmin(j->extent.south, north_up ? fmax(c.latitude, d.latitude) : fmax(a.latitude, b.latitude));
            j->extent.north =
                fmax(j->extent.north, north_up ? fmin(a.latitude, b.latitude) : fmin(c.latitude, d.latitude));
            rf_place middle = place_of_cell(gdal, &t, t.size[0] / 2.0, t.size[1] / 2.0);
            rf_v2 cell =
                rf_geo_to_local(middle, place_of_cell(gdal, &t, t.size[0] / 2.0 + 1, t.size[1] / 2.0));
            j->finest = fmin(j->finest, hypot(cell.x, cell.y));
        }
        close_tile(gdal, &t);
    }
    return ok;
}

bool rf_elevation_extent(const char *const *paths, size_t count, rf_geo_box *extent, rf_error *err) {
    job j = {paths, .count = count};
    bool ok = rf_with_gdal(paths[0], inspect_rasters, &j, err);
    *extent = j.extent;
    return ok &&
           ((j.extent.west < j.extent.east && j.extent.south < j.extent.north) ||
            rf_fail(err, "%s: its corners have no place on the Earth; choose a part with --bbox", paths[0]));
}

static rf_v2 point_at(rf_rectangle area, size_t column, size_t row, size_t side) {
    return (rf_v2){area.low.x + (area.high.x - area.low.x) * (double)column / (double)(side - 1),
                   area.low.y + (area.high.y - area.low.y) * (double)row / (double)(side - 1)};
}

/* The part of a tile that the lattice needs, in metres, with NaN in its voids. */
typedef struct {
    int first[2], span[2], size[2];
    float *height;
} window;

static bool read_window(const rf_gdal *gdal, const tile *t, rf_box cells, window *w, rf_error *err) {
    for (int k = 0; k < 2; k++) {
        w->first[k] = (int)rf_clamp(floor(k ? cells.low.y : cells.low.x) - 1, 0, t->size[k]);
        w->span[k] = (int)rf_clamp(ceil(k ? cells.high.y : cells.high.x) + 1, 0, t->size[k]) - w->first[k];
        w->size[k] = RF_MIN(w->span[k], MOST_WINDOW);
        if (w->span[k] <= 0) return true;
    }
    size_t count = (size_t)w->size[0] * (size_t)w->size[1];
    w->height = rf_alloc(count, sizeof *w->height);
    if (gdal->GDALRasterIO(t->band, RF_GDAL_READ, w->first[0], w->first[1], w->span[0], w->span[1], w->height,
                           w->size[0], w->size[1], RF_GDAL_FLOAT32, 0, 0) ||
        *rf_gdal_complaint())
        return rf_fail(err,
                       "%s: cannot be read (%s); it is cut short or damaged, or it refers to a file that is "
                       "missing or on the network, which is never read",
                       t->path, rf_gdal_complaint());
    int has_void;
    double void_value = gdal->GDALGetRasterNoDataValue(t->band, &has_void),
           scale = gdal->GDALGetRasterScale(t->band, NULL), offset = gdal->GDALGetRasterOffset(t->band, NULL);
    const char *unit = gdal->GDALGetRasterUnitType(t->band);
    double metres = strcasestr(unit, "foot") || strcasestr(unit, "feet") || strcasestr(unit, "ft") ? FOOT : 1;
    for (size_t i = 0; i < count; i++) {
        double height = (w->height[i] * scale + offset) * metres;
        bool is_void =
            (has_void && w->height[i] == (float)void_value) || !(height > DEEPEST && height < HIGHEST);
        w->height[i] = is_void ? NAN : (float)height;
    }
    return true;
}

/* Bilinear between the cells' middles, over those that the window has and that are no void. */
static blend height_at(const window *w, rf_v2 cell) {
    double x = (cell.x - w->first[0]) * w->size[0] / w->span[0] - 0.5,
           y = (cell.y - w->first[1]) * w->size[1] / w->span[1] - 0.5;
    blend own = {0, 0};
    for (int k = 0; k < 4; k++) {
        int column = (int)floor(x) + k % 2, row = (int)floor(y) + k / 2;
        if (column < 0 || column >= w->size[0] || row < 0 || row >= w->size[1]) continue;
        float weight = (float)((1 - fabs(x - column)) * (1 - fabs(y - row)));
        float height = w->height[(size_t)row * (size_t)w->size[0] + (size_t)column];
        if (isnan(height)) continue;
        own.sum += weight * height;
        own.weight += weight;
    }
    return own;
}

/* The cells round a node may lie in two tiles. Where tiles overlap, the first one that has a height counts.
 */
static void add_to_blend(blend *node, blend more) {
    if (!(more.weight > 0)) return;
    float share = fminf(1, fmaxf(0, 1 - node->weight) / more.weight);
    node->sum += share * more.sum;
    node->weight += share * more.weight;
}

static rf_v2 between_anchors(const rf_v2 *anchor, size_t column, size_t row, size_t side) {
    size_t stride = (side - 1) / (ANCHORS - 1), i = RF_MIN(column / stride, ANCHORS - 2u),
           j = RF_MIN(row / stride, ANCHORS - 2u);
    double s = (double)column / (double)stride - (double)i, t = (double)row / (double)stride - (double)j;
    const rf_v2 *low = anchor + j * ANCHORS + i, *high = low + ANCHORS;
    return (rf_v2){(1 - t) * ((1 - s) * low[0].x + s * low[1].x) + t * ((1 - s) * high[0].x + s * high[1].x),
                   (1 - t) * ((1 - s) * low[0].y + s * low[1].y) + t * ((1 - s) * high[0].y + s * high[1].y)};
}

static bool sample_tile(const rf_gdal *gdal, const job *j, const tile *t, rf_error *err) {
    rf_height_lattice *l = j->lattice;
    double x[ANCHORS * ANCHORS], y[ANCHORS * ANCHORS];
    rf_v2 anchor[ANCHORS * ANCHORS];
    for (size_t i = 0; i < RF_COUNT(x); i++) {
        rf_place place = rf_scene_place_of(j->scene, point_at(l->area, i % ANCHORS, i / ANCHORS, ANCHORS));
        x[i] = place.longitude;
        y[i] = place.latitude;
    }
    rf_gdal_transform(gdal, t->from_degrees, RF_COUNT(x), x, y);
    rf_box cells = rf_box_empty();
    for (size_t i = 0; i < RF_COUNT(x); i++) {
        anchor[i] = apply(t->to_cell, x[i], y[i]);
        if (isfinite(anchor[i].x)) rf_box_grow(&cells, rf_vec(anchor[i].x, anchor[i].y, 0));
    }
    window w = {0};
    bool ok = read_window(gdal, t, cells, &w, err);
    for (size_t i = 0; ok && w.height && i < l->side * l->side; i++) {
        rf_v2 cell = between_anchors(anchor, i % l->side, i / l->side, l->side);
        const double slack = 0.05; /* of a cell, so that no node falls between two tiles */
        double outside = fmax(fmax(-cell.x, cell.x - t->size[0]), fmax(-cell.y, cell.y - t->size[1]));
        if (!(outside < 1) || !isfinite(cell.x + cell.y)) continue;
        j->covered[i] |= outside <= slack;
        add_to_blend(&j->blend[i], height_at(&w, cell));
    }
    free(w.height);
    return ok;
}

static bool sample_tiles(const rf_gdal *gdal, void *context, rf_error *err) {
    job *j = context;
    if (!inspect_rasters(gdal, j, err)) return false;
    rf_height_lattice *l = j->lattice;
    double longest = fmax(l->area.high.x - l->area.low.x, l->area.high.y - l->area.low.y);
    for (l->side = LEAST_SIDE;
         l->side < MOST_SIDE && longest / (double)(l->side - 1) > j->finest / NODES_A_CELL;)
        l->side = 2 * l->side - 1;
    if (longest / (double)(l->side - 1) > 2 * j->finest)
        rf_warn("%s: the area is %.1f km wide, so the terrain is sampled every %.3g m, not every %.3g; a "
                "smaller --bbox keeps its detail",
                j->paths[0], longest / 1e3, longest / (double)(l->side - 1), j->finest);
    l->height = rf_alloc(l->side * l->side, sizeof *l->height);
    j->covered = rf_zalloc(l->side * l->side, sizeof *j->covered);
    j->blend = rf_zalloc(l->side * l->side, sizeof *j->blend);
    bool ok = true;
    for (size_t i = 0; ok && i < j->count; i++) {
        tile t;
        ok = open_tile(gdal, j->paths[i], j->scene->projection.system, &t, err) &&
             sample_tile(gdal, j, &t, err);
        close_tile(gdal, &t);
    }
    for (size_t i = 0; i < l->side * l->side; i++)
        l->height[i] =
            j->covered[i] && j->blend[i].weight > LEAST_WEIGHT ? j->blend[i].sum / j->blend[i].weight : NAN;
    free(j->blend);
    return ok;
}

/* Gives each void on a row or a column the last height before it. */
static void sweep_line(const rf_height_lattice *l, size_t line, bool by_row, bool backwards, double *sum,
                       double *weight) {
    float latest = NAN;
    for (size_t step = 0, since = 0; step < l->side; step++) {
        size_t along = backwards ? l->side - 1 - step : step;
        size_t i = by_row ? line * l->side + along : along * l->side + line;
        since = isnan(l->height[i]) ? since + 1 : 0;
        if (!since) latest = l->height[i];
        if (!since || isnan(latest)) continue;
        sum[i] += latest / (double)since;
        weight[i] += 1 / (double)since;
    }
}

/* Each void takes the nearest heights in four directions, weighed by one over their distances. That meets a
 * plane exactly. A corner that sees none is reached by a second round. */
static void fill_voids(rf_height_lattice *l) {
    size_t side = l->side, nodes = side * side;
    double *sum = rf_alloc(2 * nodes, sizeof *sum), *weight = sum + nodes;
    for (int round = 0; round < 2; round++) {
        memset(sum, 0, 2 * nodes * sizeof *sum);
        for (unsigned way = 0; way < 4; way++)
            for (size_t line = 0; line < side; line++) sweep_line(l, line, way % 2, way / 2, sum, weight);
        for (size_t i = 0; i < nodes; i++)
            if (weight[i] > 0) l->height[i] = (float)(sum[i] / weight[i]);
    }
    free(sum);
}

static bool check_cover(const job *j, rf_rectangle needed, rf_error *err) {
    const rf_height_lattice *l = j->lattice;
    const double slack = 0.002; /* of the nodes: a box in degrees is not quite a rectangle */
    double nodes = 0, uncovered = 0, voids = 0;
    for (size_t i = 0; i < l->side * l->side; i++) {
        rf_v2 p = point_at(l->area, i % l->side, i / l->side, l->side);
        if (p.x < needed.low.x || p.x > needed.high.x || p.y < needed.low.y || p.y > needed.high.y) continue;
        nodes++;
        uncovered += !j->covered[i];
        voids += j->covered[i] && isnan(l->height[i]);
    }
    rf_place low = rf_scene_place_of(j->scene, needed.low), high = rf_scene_place_of(j->scene, needed.high);
    rf_place swapped = {(low.longitude + high.longitude) / 2, (low.latitude + high.latitude) / 2};
    if (uncovered > slack * nodes)
        return rf_fail(err,
                       "%s: the terrain does not cover the area, %.4f,%.4f,%.4f,%.4f as W,S,E,N: it covers "
                       "%.4f,%.4f,%.4f,%.4f, and misses %.0f %% of it; %s",
                       j->paths[0], low.longitude, low.latitude, high.longitude, high.latitude,
                       j->extent.west, j->extent.south, j->extent.east, j->extent.north,
                       ceil(100 * uncovered / nodes),
                       rf_geo_box_holds(j->extent, swapped) ? "latitude and longitude look swapped"
                                                            : "add the tiles beside it, or narrow --bbox");
    if (voids >= nodes)
        return rf_fail(err, "%s: has only voids in the area; take another raster", j->paths[0]);
    if (voids > 0)
        rf_warn("%s: %.2g %% of the area is void, and was filled from the heights around it%s", j->paths[0],
                100 * voids / nodes,
                voids > MOST_VOID * nodes ? "; that is a guess, so prefer another raster" : "");
    return true;
}

bool rf_sample_elevation(const char *const *paths, size_t count, const rf_scene *scene, rf_rectangle needed,
                         rf_height_lattice *lattice, rf_error *err) {
    job j = {paths, count, scene, .lattice = lattice};
    bool ok = rf_with_gdal(paths[0], sample_tiles, &j, err) && check_cover(&j, needed, err);
    if (ok) fill_voids(lattice);
    free(j.covered);
    return ok;
}
