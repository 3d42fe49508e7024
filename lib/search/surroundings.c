#include "search/surroundings.h"

#include "search/diffraction.h"
#include "search/rooftops.h"

void rf_look_ahead(rf_surroundings *a, rf_finder *f, bool hidden) {
    if (!a->over_roofs) return;
    a->indoors = rf_is_indoors(f->space->mesh, f->paths.rx, &a->sky);
    if (hidden) (a->indoors ? rf_find_into_building : rf_find_over_roofs)(f, &a->screens);
}

static bool is_out_of_sight(const rf_sight *sight, rf_v3 point, rf_v3 eye) {
    return rf_sight_hides(sight, (float)(point.x - eye.x), (float)(point.y - eye.y),
                          (float)(point.z - eye.z));
}

static void try_wedges(rf_surroundings *a, rf_finder *f, uint32_t surface) {
    const rf_edges *edges = rf_scene_edges(f->space->scene);
    const rf_lit_wedges *wedges = a->wedges;
    const rf_source receiver = {f->paths.rx, .gain = 1};
    for (uint32_t k = edges->first[surface]; k < edges->first[surface + 1]; k++) {
        uint32_t number = edges->bounding[k], *tried = &a->tried[number % RF_RECENT_EDGES];
        if (wedges->first[number] == wedges->first[number + 1] || *tried == number) continue;
        *tried = number;
        const rf_edge *edge = &edges->edge.at[number];
        const rf_lit_wedge seen = {number, 0, -INFINITY, INFINITY, rf_about(&edge->line, receiver.image)};
        for (const rf_lit_wedge *lit = wedges->lit.at + wedges->first[number];
             lit < wedges->lit.at + wedges->first[number + 1]; lit++) {
            double place = rf_keller(lit->place, seen.place);
            if (place >= lit->low && place <= lit->high &&
                !is_out_of_sight(&a->sight, rf_segment_at(&edge->line, place), receiver.image) &&
                !rf_wedge_hides(&edge->wedge, rf_sub(receiver.image, edge->line.start), RF_SAME_WALL))
                rf_join_once(f, edge,
                             &(rf_wedge_ends){{lit, &seen}, {&wedges->source.at[lit->source], &receiver}});
        }
    }
}

void rf_look_around(rf_surroundings *a, rf_finder *f) {
    const rf_space *space = f->space;
    bool bounces =
        a->over_roofs && !a->indoors && space->rules->min_order <= 1 && rf_rules_allow(space->rules, 1, 0, 0);
    bool through = a->over_roofs && a->indoors && space->rules->transmissions;
    if (!bounces && !a->lighting && !a->wedges) return;
    if (bounces) rf_find_off_ground(f, &a->screens);

    const rf_sight_kernels *code = RF_ISA_PICK(rf_sight_code);
    const rf_panels *panels = rf_scene_panels(space->scene);
    memset(a->tried, 0xff, sizeof a->tried);
    code->start(&a->sight, panels, f->paths.rx);
    for (uint32_t number; (number = code->next(&a->sight)) != RF_ABSENT;) {
        const rf_panel *panel = &panels->panel.at[number];
        rf_v3 turn;
        if (bounces && rf_wall_turn(f, panel, &turn) && !is_out_of_sight(&a->sight, turn, f->paths.rx))
            rf_find_off_wall(f, panel, turn, &a->screens);
        if (a->wedges) try_wedges(a, f, panel->surface);
        if (a->lighting)
            rf_gather_panel(&a->gather, f, &a->sight, rf_lit_panel_of(a->lighting, space, number), through);
    }
}

void rf_surroundings_free(rf_surroundings *a) {
    free(a->screens.at);
    free(a->sight.waiting.at);
    rf_gather_free(&a->gather);
}
