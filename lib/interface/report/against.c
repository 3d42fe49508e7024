#include "interface/report/against.h"

#include "core/npy.h"

static bool compares_gains(const rf_map_result *r) {
    return !r->style->has_show || r->style->show == RF_SHOW_GAIN;
}

/* A map of gains lies between 0 and 1, and not all at 0. No other quantity's does. */
static bool holds_gains(const rf_npy *array) {
    bool any = false;
    for (size_t i = 0; i < array->count; i++) {
        const double value = rf_npy_real(array, i);
        if (!(value >= 0 && value < 1)) return false;
        any |= value > 0;
    }
    return any;
}

static bool take_array(const rf_npy *array, const char *path, const rf_map_result *r, rf_other_map *other,
                       rf_error *err) {
    if (!compares_gains(r) && (r->style->show >= RF_SHOW_PROBABILITY || !holds_gains(array))) {
        other->shown = rf_alloc(array->count, sizeof *other->shown);
        for (size_t i = 0; i < array->count; i++) {
            const double value = rf_npy_real(array, i);
            const double categories =
                r->style->show == RF_SHOW_KIND ? RF_KINDS + 1 : (double)r->map->server.n;
            const bool is_category = value >= 0 && value == floor(value) &&
                                     (value < categories || r->style->show == RF_SHOW_SERVER);
            if (rf_is_category(r->style->show) && !isnan(value) && !is_category)
                return rf_fail(
                    err, "%s: holds another quantity than --show names; make it with the same --show", path);
            other->shown[i] =
                (float)(r->style->show == RF_SHOW_SERVER && value > categories ? categories : value);
        }
        return true;
    }
    other->gain = rf_alloc(array->count, sizeof *other->gain);
    for (size_t i = 0; i < array->count; i++)
        if ((other->gain[i] = rf_npy_real(array, i)) < 0)
            return rf_fail(err,
                           "%s: holds negative values, but the truth is linear gains; make it with covmap "
                           "--show gain, or name its quantity with --show",
                           path);
    return true;
}

static bool read_array(const char *path, const rf_map_result *r, rf_other_map *other, rf_error *err) {
    const rf_coverage *map = r->map;
    rf_bytes bytes = {0};
    rf_npy array = {0};
    bool ok = rf_read_file(path, &bytes, err);
    ok = ok &&
         ((rf_npy_read(&(const char *){bytes.at}, bytes.at + bytes.n, &array) && rf_npy_is_real(&array)) ||
          rf_fail(err, "%s: is not a whole array of floats; make it with covmap -o", path));
    ok =
        ok &&
        ((array.count == map->cell.n && (array.axes < 2 || array.shape[array.axes - 1] == map->grid.nx)) ||
         rf_fail(err, "%s: has another shape than this map; make both from the same scenegen command", path));
    ok = ok && take_array(&array, path, r, other, err);
    free(bytes.at);
    return ok;
}

/* A server's number in the other map's table, by its name, or else by its place and heading. One past the
 * last if it is gone. */
static size_t number_in(const rf_coverage *map, const rf_server *server) {
    size_t found = map->server.n;
    for (size_t i = 0; i < map->server.n; i++) {
        const rf_server *other = &map->server.at[i];
        const bool same = server->name && other->name
                              ? !strcmp(server->name, other->name)
                              : rf_distance(server->key.at, other->key.at) <= RF_SAME_POINT;
        if (same && (found == map->server.n || other->key.number == server->key.number)) found = i;
    }
    return found;
}

void rf_take_other_map(const rf_coverage *before, const rf_map_result *r, rf_other_map *other) {
    const size_t cells = r->map->cell.n;
    other->gain = rf_alloc(cells, sizeof *other->gain);
    for (size_t i = 0; i < cells; i++) other->gain[i] = rf_coverage_value(before, i, RF_SHOW_GAIN);
    if (compares_gains(r)) return;
    other->shown = rf_alloc(cells, sizeof *other->shown);
    for (size_t i = 0; i < cells; i++) other->shown[i] = rf_map_level(before, i, r->style->show);
    if (r->style->show != RF_SHOW_SERVER) return;
    size_t *number = rf_alloc(before->server.n, sizeof *number);
    for (size_t i = 0; i < before->server.n; i++) number[i] = number_in(r->map, &before->server.at[i]);
    for (size_t i = 0; i < cells; i++)
        if (!isnan(other->shown[i])) other->shown[i] = (float)number[before->cell.at[i].server];
    free(number);
}

bool rf_read_other_map(const rf_io *io, const rf_map_request *request, const char *path,
                       const rf_map_result *r, rf_other_map *other, rf_error *err) {
    if (rf_has_suffix(path, ".npy")) return read_array(path, r, other, err);
    const rf_coverage *map = r->map;
    rf_coverage before = {.options = map->options};
    before.options.gives_sector_powers = false;
    rf_io from = {&path, 1, .device = io->device, .search = io->search, .partial = io->partial};
    from.search.chosen = false;
    rf_map_request same = *request;
    same.options.sites = NULL;
    /* Links that name no frequency of their own take the map's. */
    if (!map->many_frequencies) request->radio->frequency = from.search.rules.frequency = map->frequency;
    bool ok = rf_read_map(&from, &same, &before, err) &&
              ((before.frequency > 0) == (map->frequency > 0) ||
               rf_fail(err, "%s: was searched at a frequency, and %s was not; add --freq", path,
                       rf_input_name(io)));
    for (size_t i = 0; ok && i < map->cell.n; i++)
        if (before.cell.n != map->cell.n || before.cell.at[i].is_absent != map->cell.at[i].is_absent ||
            rf_distance(rf_coverage_point(&before, i), rf_coverage_point(map, i)) > RF_RIM)
            ok = rf_fail(err, "%s: has other receivers than %s; make both from the same scenegen command",
                         path, rf_input_name(io));
    if (ok) rf_take_other_map(&before, r, other);
    other->map = before;
    return ok;
}
