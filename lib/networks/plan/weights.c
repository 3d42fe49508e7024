#include "networks/plan/weights.h"

#include "files/gis/samples.h"
#include "networks/map/network.h"
#include "networks/map/zones.h"
#include "scene/model/floors.h"

static bool by_traffic(const rf_prediction_job *job, const char *path, double *weight, rf_error *err) {
    const rf_points *at = &job->receivers.at;
    float *traffic = rf_alloc(at->n, sizeof *traffic);
    bool ok = rf_sample_raster(path, job->scene, at->at, at->n, traffic, err);
    size_t missing = 0;
    for (size_t i = 0; ok && i < at->n; i++) {
        ok = !(traffic[i] < 0) || rf_fail(err, "%s: has negative values, so it is no traffic", path);
        if (!isfinite(traffic[i])) missing++;
        weight[i] *= isfinite(traffic[i]) ? traffic[i] : 0;
    }
    if (ok && missing)
        rf_warn("%s: has no value for %zu of %zu receivers, which count for nothing", path, missing, at->n);
    free(traffic);
    return ok;
}

/* A zone's weight is that of each receiver in it. */
static bool by_zones(const rf_coverage *map, const char *path, double *weight, rf_error *err) {
    rf_shapes zones = {0};
    rf_indices cells = {0};
    double *most = rf_zalloc(map->cell.n, sizeof *most);
    bool ok = rf_read_zones(path, map->scene, &zones, err);
    for (size_t i = 0; ok && i < zones.shape.n; i++) {
        const rf_shape *zone = &zones.shape.at[i];
        ok = !(zone->weight < 0) || rf_fail(err, "%s: zone %s has a negative weight", path, zone->name);
        rf_cells_of_zone(map, &zones, zone, &cells);
        RF_EACH(const uint32_t, cell, cells)
            most[*cell] = fmax(most[*cell], isnan(zone->weight) ? 1 : zone->weight);
    }
    for (size_t i = 0; i < map->cell.n; i++) weight[i] *= most[i];
    rf_shapes_free(&zones);
    free(cells.at);
    free(most);
    return ok;
}

/* Without a layer for each floor, a receiver indoors stands for all that are over it. */
static void by_floor_area(const rf_prediction_job *job, double *weight) {
    const rf_receiver_list *list = &job->receivers;
    rf_numbers floors = {0};
    for (size_t i = 0; i < list->at.n; i++) {
        if (list->indoors.at[i] && !list->grid.layers)
            rf_floors_at(job->scene, list->at.at[i].x, list->at.at[i].y, &floors);
        double count = 0;
        RF_EACH(const double, z, floors) count += !isnan(*z);
        weight[i] *= list->indoors.at[i] ? fmax(count, 1) : 0;
    }
    free(floors.at);
}

float *rf_weigh_receivers(rf_prediction_job *job, const rf_weighting *by, rf_error *err) {
    rf_coverage cells = {0};
    rf_list_cells(job, &cells);
    const size_t count = cells.cell.n;
    double *weight = rf_alloc(count, sizeof *weight), total = 0;
    for (size_t i = 0; i < count; i++) weight[i] = !cells.cell.at[i].is_absent;
    const bool ok = (!by->traffic || by_traffic(job, by->traffic, weight, err)) &&
                    (!by->zones || by_zones(&cells, by->zones, weight, err));
    if (by->floor_area) by_floor_area(job, weight);
    for (size_t i = 0; i < count; i++) total += weight[i];
    float *scaled = ok ? rf_zalloc(count, sizeof *scaled) : NULL;
    for (size_t i = 0; scaled && total > 0 && i < count; i++)
        scaled[i] = (float)(weight[i] * (double)count / total);
    rf_coverage_free(&cells);
    free(weight);
    return scaled;
}
