#include "networks/estimate/mast.h"

#include "paths/exact/specular.h"
#include "physics/environment/terrain.h"

rf_asked_cells rf_ask_for_cells(const rf_receiver_list *cells, rf_receiver_range range) {
    rf_asked_cells asked = {.member_of = rf_zalloc(range.end, sizeof(uint32_t))};
    for (size_t i = range.first; i < range.end; i++) {
        if (!rf_has_receiver(cells, i)) continue;
        asked.member_of[i] = (uint32_t)asked.cell.n;
        RF_PUSH(asked.cell, (uint32_t)i);
        RF_PUSH(asked.at, cells->at.at[i]);
    }
    return asked;
}

void rf_asked_cells_free(rf_asked_cells *asked) {
    free(asked->cell.at);
    free(asked->at.at);
    free(asked->member_of);
}

static void antennas_at(const void *mast, size_t cell, rf_ends_list *out) {
    const rf_mast *m = mast;
    RF_PUSH(*out, rf_band_ends(m->town->band, m->place.at, cell));
}

/* Its beams are needed once, so no cache keeps them. */
static void open_with_fan(rf_mast *m) {
    const rf_space *space = &m->town->space;
    rf_transmitter_search *s = &m->search;
    rf_tree tree = rf_passing_tree(space->tree_cache, space->scene, m->place.at);
    rf_children *view = rf_beam_children(space->surfaces, &tree.root, false);
    const rf_targets cells = {.count = s->count, .point = m->asked->at.at, .first_beams = view};
    s->mirrors = RF_EMPTY_STORE;
    rf_find_specular(space, &tree, &cells, &s->mirrors);
    rf_store_index(&s->mirrors, s->count);
    if (rf_rules_allow(space->rules, 0, 1, 0)) {
        const rf_state root = rf_root_state(&tree);
        rf_light_wedges(space, &root, view, &s->wedges);
        rf_lit_wedges_sort(&s->wedges, rf_scene_edges(space->scene)->edge.n);
        rf_segment_index_build(&s->segments, space, &s->wedges);
    }
    m->fan = rf_fan_for_legs(space->environment, m->place.at);
    m->light = rf_mast_light_open(m->town, m->place.at, m->fan, view);
}

void rf_mast_open(rf_mast *m, const rf_town *town, rf_mast_prediction *prediction,
                  const rf_asked_cells *asked) {
    static const uint64_t any_number = 0; /* the exact search draws nothing by it */
    const size_t count = asked->cell.n;
    *m = (rf_mast){town, prediction, rf_antenna_place_at(town->space.scene, prediction->at), .asked = asked};
    m->links = (rf_link_span){.count = town->cells->at.n,
                              .number = &any_number,
                              .tx = &m->place.at,
                              .rx = town->cells->at.at,
                              .antennas = rf_radio_is_plain(&town->band->radio) ? NULL : antennas_at,
                              .context = m,
                              .one_transmitter = true};
    m->search = (rf_transmitter_search){
        .space = &town->space, .links = &m->links, .count = count, .stores_mirrors = true};
    if (town->shares_light && !m->place.indoors) {
        open_with_fan(m);
        return;
    }
    m->search.link = asked->cell.at;
    rf_transmitter_open(&m->search);
}

void rf_mast_close(rf_mast *m) {
    if (m->fan) rf_mast_light_close(&m->light);
    rf_fan_free(m->fan);
    rf_transmitter_close(&m->search);
    free(m->around.at);
    free(m->around_area.at);
}
