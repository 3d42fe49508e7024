/* Footprints and land cover from GeoPackage and Shapefile, in any coordinate system. Fields are read as tags.
 */
#include "core/text.h"
#include "files/gis/gdal.h"
#include "files/import/register.h"

#define BOX_SAMPLES 9

typedef struct {
    const rf_gdal *gdal;
    const rf_source_file *source;
    rf_town_features map;
    void *to_degrees;
} reader;

static rf_building_tags tags_of(const rf_gdal *gdal, void *feature, rf_register *layer) {
    rf_building_tags tags = {0};
    for (int k = 0; k < gdal->OGR_F_GetFieldCount(feature); k++)
        rf_register_value(layer, &tags, gdal->OGR_Fld_GetNameRef(gdal->OGR_F_GetFieldDefnRef(feature, k)),
                          gdal->OGR_F_GetFieldAsString(feature, k));
    rf_name_feature(&tags, "%s-%lld", layer->name, gdal->OGR_F_GetFID(feature));
    return tags;
}

static bool add_ring(const reader *r, rf_footprints *layer, void *line, bool hole, rf_error *err) {
    size_t count = (size_t)r->gdal->OGR_G_GetPointCount(line), first = layer->place.n;
    double *x = rf_alloc(2 * count, sizeof *x), *y = x + count;
    for (size_t k = 0; k < count; k++) {
        x[k] = r->gdal->OGR_G_GetX(line, (int)k);
        y[k] = r->gdal->OGR_G_GetY(line, (int)k);
    }
    rf_gdal_transform(r->gdal, r->to_degrees, count, x, y);
    bool ok = true;
    for (size_t k = 0; ok && k < count; k++) {
        RF_PUSH(layer->place, (rf_place){y[k], x[k]});
        ok = rf_place_valid(layer->place.at[first + k]) ||
             rf_fail(err, "a feature lies outside the file's own coordinate system; check its .prj");
    }
    rf_footprints_end_ring(layer, first, hole);
    free(x);
    return ok;
}

static bool add_geometry(reader *r, void *geometry, const rf_building_tags *tags, rf_error *err) {
    const rf_gdal *gdal = r->gdal;
    const char *type = gdal->OGR_G_GetGeometryName(geometry);
    rf_footprints *layer = rf_town_layer(&r->map, tags);
    bool polygon = !strcmp(type, "POLYGON"), ok = true;
    int parts = gdal->OGR_G_GetGeometryCount(geometry);
    if (!layer) return true;
    if (polygon) RF_PUSH(layer->footprint, (rf_footprint){*tags, layer->ring.n, (size_t)parts, false});
    for (int k = 0; ok && k < parts; k++) {
        void *part = gdal->OGR_G_GetGeometryRef(geometry, k);
        ok = polygon ? add_ring(r, layer, part, k > 0, err) : add_geometry(r, part, tags, err);
    }
    if (parts || polygon || layer != &r->map.cover || (tags->cover != RF_TREE && tags->cover != RF_TREE_ROW))
        return ok;
    RF_PUSH(layer->footprint, (rf_footprint){*tags, layer->ring.n, 1, false});
    return add_ring(r, layer, geometry, false, err);
}

/* Lets the file's own index pass over what lies outside the box. */
static void filter_by_box(const reader *r, void *layer, void *system) {
    const double margin = 100;
    rf_geo_box box = rf_geo_box_widened(r->source->options->box, margin);
    void *from_degrees = rf_gdal_transformation(r->gdal, system, false);
    if (!from_degrees) return;
    double x[BOX_SAMPLES], y[BOX_SAMPLES];
    for (int k = 0; k < BOX_SAMPLES; k++) {
        int column = k % 3, row = k / 3;
        x[k] = box.west + rf_geo_box_width(box) * column / 2;
        y[k] = box.south + (box.north - box.south) * row / 2;
    }
    rf_gdal_transform(r->gdal, from_degrees, BOX_SAMPLES, x, y);
    rf_box reach = rf_box_empty();
    for (int k = 0; k < BOX_SAMPLES; k++) rf_box_grow(&reach, rf_vec(x[k], y[k], 0));
    if (isfinite(reach.low.x + reach.high.y) && box.east > box.west)
        r->gdal->OGR_L_SetSpatialFilterRect(layer, reach.low.x, reach.low.y, reach.high.x, reach.high.y);
    r->gdal->OCTDestroyCoordinateTransformation(from_degrees);
}

typedef struct {
    rf_building_tags tags;
    void *geometry;
} feature_copy;

/* Of several layers, one whose features are not tagged holds buildings only if its name says so. */
static bool read_layer(reader *r, void *layer, bool alone, rf_error *err) {
    const rf_gdal *gdal = r->gdal;
    const char *name = gdal->OGR_L_GetName(layer);
    void *system = gdal->OGR_L_GetSpatialRef(layer);
    if (system && r->source->options->boxed) filter_by_box(r, layer, system);
    RF_VEC(feature_copy) all = {0};
    rf_register columns = {r->source, name, .system_unit = system ? rf_gdal_height_unit(gdal, system) : 1};
    for (void *feature; (feature = gdal->OGR_L_GetNextFeature(layer)); gdal->OGR_F_Destroy(feature)) {
        void *geometry = gdal->OGR_F_GetGeometryRef(feature);
        if (!geometry || !(geometry = gdal->OGR_G_GetLinearGeometry(geometry, 0, NULL))) continue;
        RF_PUSH(all, (feature_copy){tags_of(gdal, feature, &columns), geometry});
    }
    bool ok = !*rf_gdal_complaint() ||
              rf_fail(err, "is cut short or damaged (%s); fetch it again", rf_gdal_complaint());
    r->to_degrees = ok && system ? rf_gdal_transformation(gdal, system, true) : NULL;
    if (ok && all.n && !r->to_degrees)
        ok = rf_fail(err, "names no known coordinate system, so it has no place; put its .prj file beside "
                          "it, or assign one with ogr2ogr -a_srs");

    size_t before = r->map.buildings.footprint.n + r->map.cover.footprint.n;
    RF_EACH(feature_copy, f, all) {
        rf_register_judge(&columns, &f->tags, alone);
        ok = ok && add_geometry(r, f->geometry, &f->tags, err);
        gdal->OGR_G_DestroyGeometry(f->geometry);
    }
    if (ok && all.n && !alone && before == r->map.buildings.footprint.n + r->map.cover.footprint.n)
        rf_warn("%s: its layer \"%.80s\" has no polygon with a height or a building tag, and was left out",
                r->source->path, name);
    if (r->to_degrees) gdal->OCTDestroyCoordinateTransformation(r->to_degrees);
    free(all.at);
    return rf_register_close(&columns, ok, err) || rf_fail_in(err, "%s", r->source->path);
}

static bool read_layers(const rf_gdal *gdal, void *context, rf_error *err) {
    static const char *const drivers[] = {"GPKG", "ESRI Shapefile", "FlatGeobuf", NULL};
    reader *r = context;
    r->gdal = gdal;
    void *dataset = rf_gdal_open(gdal, r->source->path, RF_GDAL_VECTOR, drivers, err);
    if (!dataset) return false;
    int layers = gdal->GDALDatasetGetLayerCount(dataset);
    bool ok = true;
    for (int k = 0; ok && k < layers; k++)
        ok = read_layer(r, gdal->GDALDatasetGetLayer(dataset, k), layers == 1, err);
    gdal->GDALClose(dataset);
    return ok;
}

bool rf_read_gis_vectors(rf_scene *scene, rf_source_file *source, rf_error *err) {
    (void)scene;
    reader r = {.source = source};
    bool ok = rf_with_gdal(source->path, read_layers, &r, err) && rf_town_deliver(&r.map, source, err);
    rf_town_features_free(&r.map);
    return ok;
}
