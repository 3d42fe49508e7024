#include "map/coverage.h"

#include "geom/query.h"

static double milliwatts(const rf_coverage *map, uint64_t transmitter) {
    const rf_coverage_options *o = &map->options;
    return map->frequency > 0 ? pow(10, o->power[RF_MIN(transmitter, o->powers - 1)] / 10) : 1;
}

static int compare_servers(const rf_server *a, const rf_server *b) {
    const double difference[4] = {(double)a->number - (double)b->number, a->at.x - b->at.x, a->at.y - b->at.y,
                                  a->at.z - b->at.z};
    for (int k = 0; k < 4; k++)
        if (difference[k] != 0) return difference[k] < 0 ? -1 : 1;
    return 0;
}

static bool adopt_scene(rf_coverage *map, const rf_batch *batch, rf_error *err) {
    const rf_grid *g = map->options.grid ? map->options.grid : &batch->scene->grid;
    if (!map->scene) {
        map->grid = *g;
        map->sites.key_size = sizeof(rf_v3);
        map->servers.key_size = sizeof(rf_server);
        map->cell.n = (size_t)g->nx * g->ny;
        map->cell.at = rf_zalloc(map->cell.capacity = map->cell.n, sizeof(rf_cell));
        if (g->draped) map->z = rf_zalloc(map->cell.n, sizeof *map->z);
    } else if (g->nx != map->grid.nx || g->ny != map->grid.ny || g->step != map->grid.step ||
               g->draped != map->grid.draped ||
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

static uint16_t search_number(rf_coverage *map, const rf_rules *rules) {
    size_t number = 0;
    while (number < map->search.n && !rf_rules_agree(&map->search.at[number], rules)) number++;
    if (number == map->search.n) RF_PUSH(map->search, *rules);
    map->has_kinds |= rf_rules_have_kinds(rules);
    return (uint16_t)number;
}

bool rf_coverage_add(rf_coverage *map, const rf_batch *batch, const rf_rules *rules,
                     const rf_received *received, rf_error *err) {
    if (!batch->link.n) return true;
    if (map->scene && received->frequency != map->frequency)
        return rf_fail(err, "the streams were searched at different frequencies; choose one with --freq");
    if (!adopt_scene(map, batch, err)) return false;
    map->frequency = received->frequency;
    rf_delivery delivery = {.orders = (uint16_t)rf_rules_orders(rules), .search = search_number(map, rules)};
    uint32_t number = 0;
    for (size_t i = 0; i < batch->link.n; i++) {
        rf_server server = {batch->transmitter.at[i], batch->tx.at[i]};
        if ((!i || compare_servers(&server, &map->server.at[number])) &&
            (number = rf_table_add(&map->servers, &server)) == map->server.n)
            RF_PUSH(map->server, server);
        rf_cell *cell = cell_of(map, batch->rx.at[i], batch->link.at[i]);
        if (!cell)
            return rf_fail(err, "link %llu lies outside its scene's grid",
                           (unsigned long long)batch->link.at[i]);
        if (map->cell.n > RF_MAX_CELLS)
            return rf_fail(err, "the map is past the limit of %u cells", RF_MAX_CELLS);
        cell->indoors = received->indoors[i];
        if (map->z) map->z[cell - map->cell.at] = batch->rx.at[i].z;
        if (!received->link[i].paths && !(received->link[i].gain > 0)) continue;
        delivery.cell = (uint32_t)(cell - map->cell.at);
        delivery.reception = received->link[i];
        if (!rf_ledger_add(&map->ledger, number, &delivery, err)) return false;
    }
    return true;
}

/* Servers come in their order, so of equal ones the first is the best. */
static void deliver(void *context, uint32_t server, const rf_delivery *delivery) {
    rf_coverage *map = context;
    const rf_reception *r = &delivery->reception;
    rf_cell *cell = &map->cell.at[delivery->cell];
    double power = (map->options.coherent ? rf_power_of(r->field) : r->gain) * map->server_power[server];
    cell->paths += r->paths;
    cell->others += fmin(power, cell->best);
    if (!(power > cell->best)) return;
    cell->best = power;
    cell->server = server;
    cell->spread =
        (float)(sqrt(fmax(0, r->length[1] / r->gain - pow(r->length[0] / r->gain, 2))) / RF_LIGHT_SPEED);
    cell->kind = RF_KINDS;
    for (int kind = 0; kind < RF_KINDS; kind++)
        if (r->by_kind[kind] > r->by_kind[cell->kind]) cell->kind = (uint8_t)kind;
}

static int by_server(const void *a, const void *b) {
    return compare_servers(a, b);
}

static int by_link(const void *left, const void *right) {
    const rf_site *a = left, *b = right;
    return compare_servers(&(rf_server){a->link, a->at}, &(rf_server){b->link, b->at});
}

bool rf_coverage_settle(rf_coverage *map, rf_error *err) {
    rf_sort(map->server.at, map->server.n, sizeof(rf_server), by_server);
    uint32_t *rank = rf_alloc(map->server.n, sizeof *rank);
    for (uint32_t i = 0; i < map->server.n; i++) rank[rf_table_find(&map->servers, &map->server.at[i])] = i;
    map->server_power = rf_alloc(map->server.n, sizeof *map->server_power);
    for (size_t i = 0; i < map->server.n; i++)
        map->server_power[i] = milliwatts(map, map->server.at[i].number);
    bool ok = rf_ledger_settle(&map->ledger, rank, deliver, map, err);
    rf_ledger_free(&map->ledger);
    free(rank);
    if (!ok || map->grid.nx) return ok;
    rf_sort(map->site.at, map->site.n, sizeof(rf_site), by_link);
    rf_cell *cells = rf_alloc(map->cell.capacity = map->cell.n, sizeof *cells);
    for (size_t i = 0; i < map->site.n; i++)
        cells[i] = map->cell.at[rf_table_find(&map->sites, &map->site.at[i].at)];
    free(map->cell.at);
    map->cell.at = cells;
    return true;
}

void rf_coverage_free(rf_coverage *map) {
    rf_scene_release(map->scene);
    free(map->cell.at);
    free(map->site.at);
    free(map->z);
    free(map->search.at);
    free(map->server_power);
    rf_ledger_free(&map->ledger);
    free(map->server.at);
    rf_table_free(&map->sites);
    rf_table_free(&map->servers);
}

double rf_coverage_value(const rf_coverage *map, size_t index, rf_quantity quantity) {
    const rf_cell *cell = &map->cell.at[index];
    if (quantity == RF_SHOW_PATHS) return cell->paths;
    if (!(cell->best > 0)) return quantity == RF_SHOW_GAIN ? 0 : NAN;
    if (quantity == RF_SHOW_GAIN) return cell->best / map->server_power[cell->server];
    if (quantity == RF_SHOW_KIND) return cell->kind;
    if (quantity == RF_SHOW_SPREAD) return 1e9 * cell->spread;
    if (quantity == RF_SHOW_SERVER) return cell->server;
    if (quantity == RF_SHOW_POWER) return rf_decibels(cell->best);
    return rf_decibels(cell->best /
                       (cell->others + (map->frequency > 0 ? pow(10, map->options.noise / 10) : 0)));
}
