#include "paths/search/finder.h"

#define FEW_PATHS 24 /* are sorted by insertion */

void rf_finder_start(rf_finder *f, uint64_t number, rf_v3 tx, rf_v3 rx) {
    rf_list_reset(&f->paths, tx, rx);
    f->number = number;
    f->transfer.n = f->grazed.n = 0;
    f->floor = f->space->least;
    f->settled = SIZE_MAX;
    if (f->space->margin > 0)
        f->running_floor = (rf_running_floor){.margin = f->space->margin, .least = f->space->least};
}

void rf_finder_start_link(rf_finder *f, const rf_link_span *links, size_t link) {
    size_t own = links->one_transmitter ? 0 : link;
    rf_finder_start(f, links->number[own], links->tx[own], links->rx[link]);
    if (!links->antennas) return;
    f->antennas.n = 0;
    links->antennas(links->context, link, &f->antennas);
    f->running_floor.ends = f->antennas.at;
    f->running_floor.antennas = RF_MIN(f->antennas.n, RF_MOST_SECTORS);
}

void rf_finder_free(rf_finder *f) {
    rf_list_free(&f->paths);
    free(f->transfer.at);
    free(f->antennas.at);
    free(f->grazed.at);
    free(f->walls.at);
    free(f->view.at);
    free(f->view_transfer.at);
    free(f->original.at);
}

static void add(rf_finder *f, const rf_path *path, const rf_transfer *transfer) {
    if (transfer && transfer->is_stopped) return;
    if (transfer && f->space->margin > 0 && f->settled == SIZE_MAX) {
        if (rf_transfer_peak(transfer) < f->floor) return;
        f->floor = rf_raise_floor(&f->running_floor, transfer);
    }
    if (transfer) RF_PUSH(f->transfer, *transfer);
    rf_list_add(&f->paths, path);
}

static rf_transfer transfer_of(const rf_finder *f, const rf_path *path, const rf_wedge *wedge) {
    const rf_environment *environment = f->space->environment;
    if (f->fan) return rf_transfer_with_shadow(environment, path, wedge, f->fan);
    if (!f->is_turned) return rf_path_transfer(environment, path, wedge);
    rf_route room;
    const rf_path reversed = rf_path_reversed(path, &room);
    return rf_transfer_reversed(rf_path_transfer(environment, &reversed, NULL));
}

void rf_finder_keep(rf_finder *f, rf_path path, const rf_wedge *wedge) {
    path.tx = f->paths.tx;
    path.rx = f->paths.rx;
    if (!rf_space_admits(f->space, &path)) return;
    if (!f->space->environment) {
        add(f, &path, NULL);
        return;
    }
    const rf_transfer transfer = transfer_of(f, &path, wedge);
    add(f, &path, &transfer);
}

bool rf_finder_try(rf_finder *f, rf_route *route) {
    rf_wedge wedge[RF_MAX_DIFFRACTIONS];
    if (!rf_route_complete(f->space->mesh, f->space->rules, route, f->paths.tx, f->paths.rx, wedge,
                           &f->walls))
        return false;
    rf_finder_keep(f, rf_path_of(route, f->paths.tx, f->paths.rx), wedge);
    return true;
}

bool rf_finder_try_straight(rf_finder *f, uint32_t *occluder) {
    const rf_space *space = f->space;
    bool hidden = rf_is_cut_off(space->mesh, f->paths.tx, f->paths.rx, 0, occluder);
    int walls = hidden && space->rules->transmissions ? rf_rules_walls(space->rules, 0, 0) : 0;
    if (!hidden || (walls && !rf_more_walls_than(space->mesh, f->paths.tx, f->paths.rx, walls))) {
        rf_route straight;
        straight.order = 0;
        rf_finder_try(f, &straight);
    }
    return hidden;
}

void rf_finder_undo(rf_finder *f) {
    f->paths.entry.n--;
    f->transfer.n--;
}

rf_finder rf_finder_branch(const rf_finder *f) {
    return (rf_finder){f->space,
                       .is_turned = f->is_turned,
                       .number = f->number,
                       .paths = {.tx = f->paths.tx, .rx = f->paths.rx},
                       .running_floor = f->running_floor,
                       .floor = f->floor,
                       .settled = SIZE_MAX};
}

void rf_finder_merge(rf_finder *f, rf_finder *branch) {
    for (size_t i = 0; i < branch->paths.entry.n; i++) {
        rf_path path = rf_list_path(&branch->paths, i);
        add(f, &path, branch->transfer.n ? &branch->transfer.at[i] : NULL);
    }
    rf_finder_free(branch);
}

static int compare_entries(const void *left, const void *right, void *list) {
    rf_path a = rf_list_path(list, *(const uint32_t *)left), b = rf_list_path(list, *(const uint32_t *)right);
    return rf_path_compare(&a, &b);
}

static void sort_entries(rf_path_list *list, uint32_t *entry, size_t count) {
    if (count > FEW_PATHS) qsort_r(entry, count, sizeof *entry, compare_entries, list);
    for (size_t i = 1; count <= FEW_PATHS && i < count; i++) {
        uint32_t moved = entry[i];
        size_t k = i;
        for (; k && compare_entries(&entry[k - 1], &moved, list) > 0; k--) entry[k] = entry[k - 1];
        entry[k] = moved;
    }
}

static void show(rf_finder *f, size_t entry) {
    RF_PUSH(f->view, rf_list_path(&f->paths, entry));
    if (f->transfer.n) RF_PUSH(f->view_transfer, f->transfer.at[entry]);
}

rf_found rf_finder_finish(rf_finder *f, size_t link, bool repeats) {
    size_t exact = RF_MIN(f->settled, f->paths.entry.n), strong = 0;
    uint32_t *entry = RF_RESIZE(f->original, 2 * exact), *original = entry + exact;
    for (uint32_t i = 0; i < exact; i++)
        if (!(f->floor > 0) || rf_transfer_peak(&f->transfer.at[i]) >= f->floor) entry[strong++] = i;
    sort_entries(&f->paths, entry, strong);

    RF_RESIZE(f->view, strong);
    for (size_t i = 0; i < strong; i++) f->view.at[i] = rf_list_path(&f->paths, entry[i]);
    if (!repeats) rf_find_repeats(f->view.at, strong, f->space->mesh->metre, original);
    for (uint32_t i = 0; repeats && i < strong; i++)
        original[i] = i && !rf_path_compare(&f->view.at[i - 1], &f->view.at[i]) ? i - 1 : i;

    f->view.n = f->view_transfer.n = 0;
    for (size_t i = 0; i < strong; i++)
        if (original[i] == i) show(f, entry[i]);
    for (size_t i = exact; i < f->paths.entry.n; i++) show(f, i);
    return (rf_found){link, f->view.n, f->view.at, .transfer = f->transfer.n ? f->view_transfer.at : NULL};
}
