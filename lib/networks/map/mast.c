#include "networks/map/mast.h"
#include "networks/map/corners.h"

rf_ends rf_mast_ends(const rf_mast *m, size_t sector, size_t cell) {
    rf_ends ends = m->sector[sector].ends;
    ends.rx_at = m->band->receiver[cell];
    if (ends.rx.looks || ends.rx.steers)
        ends.rx = rf_antenna_at(&m->band->map->options.radio->rx, ends.rx_at);
    return ends;
}

static void antennas_at(const void *mast, size_t cell, rf_ends_list *out) {
    const rf_mast *m = mast;
    for (size_t sector = 0; sector < m->sectors; sector++) RF_PUSH(*out, rf_mast_ends(m, sector, cell));
}

void rf_mast_open(rf_mast *m, rf_rows rows) {
    static const uint64_t any_number = 0; /* the exact search draws nothing by it */
    const rf_band *band = m->band;
    const size_t width = band->map->grid.nx;
    m->indoors = rf_scene_is_indoors(band->space->scene, m->at, NULL);
    m->links = (rf_link_span){band->map->cell.n,
                              &any_number,
                              &m->at,
                              band->receiver,
                              m->sector->is_plain ? NULL : antennas_at,
                              m,
                              .one_transmitter = true};
    m->search = (rf_transmitter_search){band->space, &m->links, band->cell + rows.first * width,
                                        (rows.end - rows.first) * width, .stores_mirrors = true};
    rf_transmitter_open(&m->search);
}

void rf_mast_close(rf_mast *m) {
    rf_transmitter_close(&m->search);
    rf_corners_free(m->corners);
}

static size_t member_of(const rf_mast *m, size_t cell) {
    return cell - m->search.link[0];
}

bool rf_mast_has_mirrors(const rf_mast *m, size_t cell) {
    return rf_store_count(&m->search.mirrors, member_of(m, cell)) > 0;
}

void rf_probe_open(rf_probe *p, const rf_mast *mast, rf_visible_walls *shared) {
    p->mast = mast;
    p->sequences = (rf_indices){0};
    p->worker = rf_link_worker_for(&mast->search);
    p->worker.finder.twin_rules = mast->band->rules;
    p->worker.around.shared = shared;
}

void rf_probe_close(rf_probe *p) {
    rf_link_worker_free(&p->worker);
    free(p->sequences.at);
}

static void add_up(rf_probe *p, rf_reception *sums) {
    rf_found found = rf_finder_finish(&p->worker.finder, p->cell, false);
    rf_correct_paths(p->mast->band->corrector, found.path, found.transfer, found.count);
    rf_receptions_of(p->ends, p->mast->sectors, &found, sums);
}

void rf_probe_main_paths(rf_probe *p, size_t cell, rf_reception *sums) {
    const rf_mast *m = p->mast;
    const rf_environment *environment = m->band->space->environment;
    const bool indoors[2] = {m->indoors, m->band->map->cell.at[cell].indoors};
    p->cell = cell;
    for (size_t sector = 0; sector < m->sectors; sector++) p->ends[sector] = rf_mast_ends(m, sector, cell);
    p->way_in.exists = false;
    p->way_in = rf_way_in_of(
        environment, (rf_antenna_place[]){{m->at, indoors[0], 1}, {m->band->receiver[cell], indoors[1], 0}});
    rf_find_main_paths(&p->worker, member_of(m, cell));
    if (m->corners) rf_probe_corners(p, m->corners, sums);
    else add_up(p, sums);
}

void rf_probe_corners(rf_probe *p, const rf_corners *corners, rf_reception *sums) {
    rf_find_round_corners(corners, p->cell, &p->worker.finder, &p->sequences);
    add_up(p, sums);
}

void rf_probe_all_paths(rf_probe *p, rf_reception *sums) {
    rf_find_side_paths(&p->worker, member_of(p->mast, p->cell));
    add_up(p, sums);
}

void rf_probe_correct(const rf_probe *p, size_t sector, rf_reception *sum) {
    rf_reception_correct(sum, p->mast->band->corrector, &p->ends[sector],
                         p->way_in.exists ? &p->way_in : NULL);
}
