#include "em/coverage.h"

#include "geom/query.h"

bool rf_receive(const rf_coverage_options *options, const rf_batch *batch, rf_reception *out, rf_error *err) {
    const rf_radio *radio = options->radio;
    rf_slab *slabs = radio ? rf_slabs_of(options->radio, batch->scene, err) : NULL;
    if (radio ? !slabs : !rf_expect_metres(batch->scene, err)) return false;
    for (rf_cursor at = {0}; at.link < batch->link.n; at.link++) {
        double complex field = 0;
        double gain = 0;
        for (size_t left = batch->count.at[at.link]; left; left--) {
            rf_path path = rf_batch_next(batch, &at);
            double length =
                rf_path_length(batch->tx.at[at.link], batch->rx.at[at.link], path.order, path.point);
            double complex a = radio ? rf_path_gain(radio, slabs, batch, at.link, path) : 1 / length;
            if (radio && options->coherent) field += a * rf_carrier(radio->frequency, length);
            else gain += rf_power_of(a);
        }
        out[at.link] = (rf_reception){gain + rf_power_of(field),
                                      rf_is_indoors(rf_scene_mesh(batch->scene), batch->rx.at[at.link])};
    }
    free(slabs);
    return true;
}

static double milliwatts(const rf_coverage *map, uint64_t transmitter) {
    const rf_coverage_options *o = &map->options;
    return o->radio ? pow(10, o->power[RF_MIN(transmitter, o->powers - 1)] / 10) : 1;
}

static int compare_servers(const rf_server *a, const rf_server *b) {
    const double difference[4] = {(double)a->number - (double)b->number, a->at.x - b->at.x, a->at.y - b->at.y,
                                  a->at.z - b->at.z};
    for (int k = 0; k < 4; k++)
        if (difference[k] != 0) return difference[k] < 0 ? -1 : 1;
    return 0;
}

static bool adopt_scene(rf_coverage *map, const rf_batch *batch, rf_error *err) {
    const rf_grid *g = &batch->scene->grid;
    if (!map->scene) {
        map->grid = *g;
        map->sites.key_size = sizeof(rf_v3);
        map->servers.key_size = sizeof(rf_server);
        map->cell.n = (size_t)g->nx * g->ny;
        map->cell.at = rf_zalloc(map->cell.capacity = map->cell.n, sizeof(rf_cell));
    } else if (g->nx != map->grid.nx || g->ny != map->grid.ny || g->step != map->grid.step ||
               !rf_same(rf_vec(g->x, g->y, g->z), rf_vec(map->grid.x, map->grid.y, map->grid.z)))
        return rf_fail(
            err, "the streams have different grids; give each the same scene, --grid, --area and --height");
    if (map->scene && map->scene != batch->scene && !map->many_scenes && !map->grid.nx)
        map->many_scenes = rf_scene_hash(map->scene) != rf_scene_hash(batch->scene);
    if (!map->scene || batch->link.at[0] < map->first_link) {
        rf_scene *old = map->scene;
        map->scene = rf_scene_retain(batch->scene);
        map->first_link = batch->link.at[0];
        rf_scene_release(old);
    }
    return true;
}

static rf_cell *cell_of(rf_coverage *map, rf_v3 rx, uint64_t link) {
    const rf_grid *g = &map->grid;
    if (g->nx) {
        double column = floor((rx.x - g->x) / g->step), row = floor((rx.y - g->y) / g->step);
        return column >= 0 && column < g->nx && row >= 0 && row < g->ny
                   ? &map->cell.at[(size_t)(row * g->nx + column)]
                   : NULL;
    }
    uint32_t index = rf_table_add(&map->sites, &rx);
    if (index == map->site.n) {
        RF_PUSH(map->site, (rf_site){rx, link});
        RF_PUSH(map->cell, (rf_cell){0});
    }
    map->site.at[index].link = RF_MIN(map->site.at[index].link, link);
    return &map->cell.at[index];
}

static void deliver(const rf_coverage *map, rf_cell *cell, rf_cell link) {
    if (cell->orders && cell->server == link.server) { /* the same link again, or its other orders */
        if (cell->orders & link.orders) return;
        cell->best += link.best;
        cell->orders |= link.orders;
    } else if (!cell->orders || link.best > cell->best ||
               (link.best == cell->best &&
                compare_servers(&map->server.at[link.server], &map->server.at[cell->server]) < 0)) {
        *cell = (rf_cell){link.best,   cell->others + cell->best, link.server, cell->paths, link.orders,
                          link.indoors};
    } else cell->others += link.best;
    cell->paths += link.paths;
}

bool rf_coverage_add(rf_coverage *map, const rf_batch *batch, const rf_reception *reception, rf_error *err) {
    if (batch->link.n && !adopt_scene(map, batch, err)) return false;
    rf_cell link = {.orders = (uint16_t)((2u << batch->max_order) - (1u << batch->min_order))};
    double power = 0;
    for (size_t i = 0; i < batch->link.n; i++) {
        rf_server server = {batch->transmitter.at[i], batch->tx.at[i]};
        if (!i || compare_servers(&server, &map->server.at[link.server])) {
            if ((link.server = rf_table_add(&map->servers, &server)) == map->server.n)
                RF_PUSH(map->server, server);
            power = milliwatts(map, server.number);
        }
        rf_cell *cell = cell_of(map, batch->rx.at[i], batch->link.at[i]);
        if (!cell)
            return rf_fail(err, "link %llu lies outside its scene's grid",
                           (unsigned long long)batch->link.at[i]);
        if (map->cell.n > RF_MAX_CELLS)
            return rf_fail(err, "the map is past the limit of %u cells", RF_MAX_CELLS);
        link.best = reception[i].gain * power;
        link.paths = batch->count.at[i];
        link.indoors = reception[i].indoors;
        deliver(map, cell, link);
    }
    return true;
}

static int by_server(const void *a, const void *b) {
    return compare_servers(a, b);
}

static int by_link(const void *left, const void *right) {
    const rf_site *a = left, *b = right;
    return compare_servers(&(rf_server){a->link, a->at}, &(rf_server){b->link, b->at});
}

void rf_coverage_settle(rf_coverage *map) {
    rf_sort(map->server.at, map->server.n, sizeof(rf_server), by_server);
    uint32_t *rank = rf_alloc(map->server.n, sizeof *rank);
    for (uint32_t i = 0; i < map->server.n; i++) rank[rf_table_find(&map->servers, &map->server.at[i])] = i;
    for (size_t i = 0; i < map->cell.n; i++) map->cell.at[i].server = rank[map->cell.at[i].server];
    free(rank);
    if (map->grid.nx) return;
    rf_sort(map->site.at, map->site.n, sizeof(rf_site), by_link);
    rf_cell *cells = rf_alloc(map->cell.capacity = map->cell.n, sizeof *cells);
    for (size_t i = 0; i < map->site.n; i++)
        cells[i] = map->cell.at[rf_table_find(&map->sites, &map->site.at[i].at)];
    free(map->cell.at);
    map->cell.at = cells;
}

void rf_coverage_free(rf_coverage *map) {
    rf_scene_release(map->scene);
    free(map->cell.at);
    free(map->site.at);
    free(map->server.at);
    rf_table_free(&map->sites);
    rf_table_free(&map->servers);
}

double rf_coverage_value(const rf_coverage *map, size_t index, rf_quantity quantity) {
    const rf_cell *cell = &map->cell.at[index];
    if (quantity == RF_SHOW_PATHS) return cell->paths;
    if (!(cell->best > 0)) return quantity == RF_SHOW_GAIN ? 0 : NAN;
    if (quantity == RF_SHOW_GAIN) return cell->best / milliwatts(map, map->server.at[cell->server].number);
    if (quantity == RF_SHOW_SERVER) return cell->server;
    if (quantity == RF_SHOW_POWER) return rf_decibels(cell->best);
    return rf_decibels(cell->best /
                       (cell->others + (map->options.radio ? pow(10, map->options.noise / 10) : 0)));
}
