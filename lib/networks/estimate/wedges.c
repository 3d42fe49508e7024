#include "networks/estimate/wedges.h"

#include "paths/wedge/diffraction.h"

/* Of the scattered power, for the bound on a path's, which is several times its power. Chosen by
 * bench-network. */
#define FAINT_SHARE 0.1

static void try_point(const rf_wedge_link *link, rf_finder *f, const rf_edge *edge, rf_v3 point,
                      float stands_for, uint32_t *occluder) {
    const rf_mesh *mesh = f->space->mesh;
    const rf_leg leg = {.start.reach = RF_TOUCH};
    if (rf_is_out_of_sight(&link->view->sight, point)) return;
    f->floor = FAINT_SHARE * link->scattered / stands_for;
    if (rf_wedge_is_of_no_use(f, edge, point) || rf_wedge_hides(&edge->wedge, rf_sub(f->paths.tx, point), 0))
        return;
    if (rf_leg_is_cut_off(mesh, point, f->paths.rx, &leg, occluder) ||
        rf_rays()->blocker(mesh, point, f->paths.tx, &leg) != RF_ABSENT)
        return;
    rf_note_if_grazed(f, edge, point);
    if (rf_distance(point, link->known) < RF_SAME_POINT) return;
    rf_route route;
    route.order = 0;
    rf_route_add(&route, RF_DIFFRACTION, edge->facet, edge->side, point);
    rf_path path = rf_path_of(&route, f->paths.tx, f->paths.rx);
    path.weight = stands_for;
    f->floor = 0;
    rf_finder_keep(f, path, &edge->wedge);
}

void rf_find_seen_wedges(const rf_wedge_link *link, rf_finder *f, uint32_t *occluder) {
    if (!link->view->wedge[link->mast].n) return;
    const rf_edge *edges = rf_scene_edges(f->space->scene)->edge.at;
    RF_EACH(const rf_seen_wedge, seen, link->view->wedge[link->mast])
        for (uint32_t i = link->lit->first[seen->edge]; i < link->lit->first[seen->edge + 1]; i++) {
            const rf_lit_wedge *lit = &link->lit->lit.at[i];
            const double place = rf_keller(lit->place, seen->place);
            if (!(place >= lit->low && place <= lit->high)) continue;
            const rf_edge *edge = &edges[seen->edge];
            try_point(link, f, edge, rf_segment_at(&edge->line, place), seen->stands_for, occluder);
            break;
        }
    f->floor = f->space->least;
    rf_find_grazing_pairs(f);
}
