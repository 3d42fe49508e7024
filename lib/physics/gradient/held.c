#include "physics/gradient/held.h"

static void *copy_of(rf_held *held, const void *data, size_t bytes) {
    if (!data) return NULL;
    RF_PUSH(held->owned, memcpy(rf_alloc(bytes, 1), data, bytes));
    return held->owned.at[held->owned.n - 1];
}

static void own_patterns(rf_held *held, rf_antenna *a) {
    a->cuts = copy_of(held, a->cuts, sizeof *a->cuts);
    a->weight = copy_of(held, a->weight, rf_antenna_ports(a) * sizeof *a->weight);
    if (a->table)
        a->table = copy_of(held, a->table,
                           sizeof *a->table + a->table->zeniths * a->table->azimuths * sizeof *a->table->dbi);
}

void rf_held_open(rf_held *held, rf_scene *scene, const rf_rules *rules, const rf_radio *radio) {
    held->scene = rf_scene_retain(scene);
    held->rules = *rules;
    rf_antenna *tx = copy_of(held, radio->tx, radio->transmitters * sizeof *tx);
    held->radio = (rf_radio){
        radio->frequency, tx,  radio->transmitters, radio->rx, radio->baseband, NULL, radio->tx_stated,
        radio->rx_stated, true};
    for (size_t i = 0; i < radio->transmitters; i++) own_patterns(held, &tx[i]);
    own_patterns(held, &held->radio.rx);
}

void rf_hold_link(rf_held *held, const rf_link *link, double frequency) {
    RF_PUSH(held->link, (rf_held_link){*link, frequency, held->route.n, 0});
}

void rf_hold_path(rf_held *held, const rf_path *path, const rf_transfer *corrected) {
    const size_t order = (size_t)path->order;
    held->link.at[held->link.n - 1].paths++;
    RF_PUSH(held->route, (rf_held_route){held->point.n, path->order, path->weight, path->shadow,
                                         rf_transfer_peak(corrected)});
    RF_APPEND(held->point, path->point, order);
    RF_APPEND(held->facet, path->facet, order);
    RF_APPEND(held->kind, path->kind, order);
    RF_APPEND(held->side, path->side, order);
}

void rf_held_free(rf_held *held) {
    for (size_t i = 0; i < held->owned.n; i++) free(held->owned.at[i]);
    void *lists[] = {(void *)held->owned.at, held->link.at, held->route.at, held->point.at,
                     held->facet.at,         held->kind.at, held->side.at};
    for (size_t i = 0; i < RF_COUNT(lists); i++) free(lists[i]);
    rf_scene_release(held->scene);
}
