#include "files/gis/elevation.h"

#include "files/gis/raster.h"

#define NODES_A_CELL 3.0 /* of the lattice, along a cell of the finest raster */
#define MOST_SIDE 2049
#define LEAST_SIDE 33
#define ANCHORS 33         /* a side of the lattice, that PROJ places; the nodes between are interpolated */
#define DEEPEST (-11000.0) /* metres: a lower value marks a void */
#define HIGHEST 9000.0
#define LEAST_WEIGHT 0.2f /* of the cells round a node that have a height; a tile's corner has 0.25 */
#define MOST_VOID 0.5     /* of the area */

/* Heights times their weights, which add up to 1 where no cell is missing. */
typedef struct {
    float sum, weight;
} blend;

typedef struct {
    const rf_elevation *rasters;
    const rf_scene *scene;
    rf_geo_box extent;
    double finest; /* metres along a cell */
    rf_height_lattice *lattice;
    bool *covered;
    blend *blend; /* for each node */
    bool warned_of_content;
} job;

static bool inspect_rasters(const rf_gdal *gdal, void *context, rf_error *err) {
    job *j = context;
    j->extent = (rf_geo_box){INFINITY, INFINITY, -INFINITY, -INFINITY};
    j->finest = INFINITY;
    bool ok = true;
    for (size_t i = 0; ok && i < j->rasters->count; i++) {
        rf_raster tile;
        ok = rf_raster_open(gdal, j->rasters->path[i], j->scene ? j->scene->projection.system : NULL, &tile,
                            err) &&
             rf_raster_expect_heights(gdal, &tile, err);
        if (ok) {
            const rf_geo_box box = rf_raster_extent(gdal, &tile), all = j->extent;
            j->extent = (rf_geo_box){fmin(all.west, box.west), fmin(all.south, box.south),
                                     fmax(all.east, box.east), fmax(all.north, box.north)};
            j->finest = fmin(j->finest, rf_raster_step(gdal, &tile));
        }
        rf_raster_close(gdal, &tile);
    }
    return ok;
}

bool rf_elevation_extent(const rf_elevation *rasters, rf_geo_box *extent, rf_error *err) {
    job j = {.rasters = rasters};
    bool ok = rf_with_gdal(rasters->path[0], inspect_rasters, &j, err);
    *extent = j.extent;
    return ok && ((j.extent.west < j.extent.east && j.extent.south < j.extent.north) ||
                  rf_fail(err, "%s: its corners have no place on the Earth; choose a part with --bbox",
                          rasters->path[0]));
}

/* Many files mark voids so, and do not say. */
static bool is_usual_void(float value) {
    return value == -9999 || value == -9998 || value == -32767 || value == -32768;
}

static void convert_to_metres(const rf_gdal *gdal, job *j, const rf_raster *tile, rf_raster_window *w) {
    const double stated = j->rasters->unit, unit = stated > 0 ? stated : tile->height_unit;
    for (size_t i = 0; w->value && i < (size_t)w->size[0] * (size_t)w->size[1]; i++) {
        const double height = w->value[i] * unit;
        w->value[i] =
            height > DEEPEST && height < HIGHEST && !is_usual_void(w->value[i]) ? (float)height : NAN;
    }
    if (!w->value || j->warned_of_content || stated > 0) return;
    const bool holds_bytes = gdal->GDALGetRasterDataType(tile->band) == RF_GDAL_BYTE;
    if (tile->unit_is_guessed)
        rf_warn("%s: names no unit of height, so its heights are taken as feet, like its coordinates; if "
                "they are not, add --terrain-unit m",
                tile->path);
    if (holds_bytes)
        rf_warn("%s: holds bytes, as a shaded picture or classes of land cover do; if they are heights, say "
                "so with --terrain-unit m",
                tile->path);
    j->warned_of_content = tile->unit_is_guessed || holds_bytes;
}

/* Bilinear between the cells' middles, over those that the window has and that are no void. */
static blend height_at(const rf_raster_window *w, rf_v2 cell) {
    double x = (cell.x - w->first[0]) * w->size[0] / w->span[0] - 0.5,
           y = (cell.y - w->first[1]) * w->size[1] / w->span[1] - 0.5;
    blend own = {0, 0};
    for (int k = 0; k < 4; k++) {
        int column = (int)floor(x) + k % 2, row = (int)floor(y) + k / 2;
        if (column < 0 || column >= w->size[0] || row < 0 || row >= w->size[1]) continue;
        float weight = (float)((1 - fabs(x - column)) * (1 - fabs(y - row)));
        float height = w->value[(size_t)row * (size_t)w->size[0] + (size_t)column];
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

static bool sample_tile(const rf_gdal *gdal, job *j, const rf_raster *t, rf_error *err) {
    rf_height_lattice *l = j->lattice;
    double x[ANCHORS * ANCHORS], y[ANCHORS * ANCHORS];
    rf_v2 anchor[ANCHORS * ANCHORS];
    for (size_t i = 0; i < RF_COUNT(x); i++) {
        rf_place place =
            rf_scene_place_of(j->scene, rf_lattice_point(&(rf_height_lattice){l->area, .side = ANCHORS}, i));
        x[i] = place.longitude;
        y[i] = place.latitude;
    }
    rf_raster_cells_at(gdal, t, RF_COUNT(x), x, y);
    rf_box cells = rf_box_empty();
    for (size_t i = 0; i < RF_COUNT(x); i++) {
        anchor[i] = (rf_v2){x[i], y[i]};
        if (isfinite(anchor[i].x)) rf_box_grow(&cells, rf_vec(anchor[i].x, anchor[i].y, 0));
    }
    rf_raster_window w;
    bool ok = rf_raster_read(gdal, t, cells, &w, err);
    if (ok) convert_to_metres(gdal, j, t, &w);
    for (size_t i = 0; ok && w.value && i < l->side * l->side; i++) {
        rf_v2 cell = between_anchors(anchor, i % l->side, i / l->side, l->side);
        const double slack = 0.05; /* of a cell, so that no node falls between two tiles */
        double outside = fmax(fmax(-cell.x, cell.x - t->size[0]), fmax(-cell.y, cell.y - t->size[1]));
        if (!(outside < 1) || !isfinite(cell.x + cell.y)) continue;
        j->covered[i] |= outside <= slack;
        add_to_blend(&j->blend[i], height_at(&w, cell));
    }
    free(w.value);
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
                j->rasters->path[0], longest / 1e3, longest / (double)(l->side - 1), j->finest);
    l->height = rf_alloc(l->side * l->side, sizeof *l->height);
    j->covered = rf_zalloc(l->side * l->side, sizeof *j->covered);
    j->blend = rf_zalloc(l->side * l->side, sizeof *j->blend);
    bool ok = true;
    for (size_t i = 0; ok && i < j->rasters->count; i++) {
        rf_raster t;
        ok = rf_raster_open(gdal, j->rasters->path[i], j->scene->projection.system, &t, err) &&
             sample_tile(gdal, j, &t, err);
        rf_raster_close(gdal, &t);
    }
    for (size_t i = 0; i < l->side * l->side; i++)
        l->height[i] =
            j->covered[i] && j->blend[i].weight > LEAST_WEIGHT ? j->blend[i].sum / j->blend[i].weight : NAN;
    free(j->blend);
    return ok;
}

static bool check_cover(const job *j, rf_rectangle needed, rf_error *err) {
    const rf_height_lattice *l = j->lattice;
    const double slack = 0.002; /* of the nodes: a box in degrees is not quite a rectangle */
    double nodes = 0, uncovered = 0, voids = 0;
    for (size_t i = 0; i < l->side * l->side; i++) {
        rf_v2 p = rf_lattice_point(l, i);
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
                       j->rasters->path[0], low.longitude, low.latitude, high.longitude, high.latitude,
                       j->extent.west, j->extent.south, j->extent.east, j->extent.north,
                       ceil(100 * uncovered / nodes),
                       rf_geo_box_holds(j->extent, swapped) ? "latitude and longitude look swapped"
                                                            : "add the tiles beside it, or narrow --bbox");
    if (voids >= nodes)
        return rf_fail(err, "%s: has only voids in the area; take another raster", j->rasters->path[0]);
    if (voids > 0)
        rf_warn("%s: %.2g %% of the area is void, and was filled from the heights around it%s",
                j->rasters->path[0], 100 * voids / nodes,
                voids > MOST_VOID * nodes ? "; that is a guess, so prefer another raster" : "");
    return true;
}

bool rf_sample_elevation(const rf_elevation *rasters, const rf_scene *scene, const rf_rectangle *needed,
                         rf_height_lattice *lattice, rf_error *err) {
    job j = {rasters, scene, .lattice = lattice};
    const bool ok =
        rf_with_gdal(rasters->path[0], sample_tiles, &j, err) && (!needed || check_cover(&j, *needed, err));
    free(j.covered);
    return ok;
}
