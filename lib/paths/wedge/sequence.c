#include "paths/wedge/sequence.h"

#include "physics/path/check.h"

bool rf_sequence_of(const rf_space *space, const rf_path *path, rf_interaction_sequence *sequence) {
    const int wedges = rf_path_count(path, RF_DIFFRACTION);
    if (!wedges || wedges + rf_path_count(path, RF_REFLECTION) < path->order) return false;
    memset(sequence, 0, sizeof *sequence);
    sequence->order = (uint32_t)path->order;
    for (int k = 0; k < path->order; k++) {
        const bool is_wedge = path->kind[k] == RF_DIFFRACTION;
        sequence->kind[k] = path->kind[k];
        sequence->side[k] = is_wedge ? path->side[k] : 0;
        sequence->facet[k] =
            is_wedge ? path->facet[k] : rf_first_facet(space, space->surfaces->surface_of[path->facet[k]]);
    }
    return true;
}

/* Most sequences that fail do so on this leg, since it is the receiver that has moved. */
static bool ends_hidden(const rf_finder *f, const rf_route *route) {
    const rf_path path = rf_path_of(route, f->paths.tx, f->paths.rx);
    const rf_leg leg = {.start = rf_end_at(f->space->mesh, &path, path.order - 1)};
    return rf_rays()->blocker(f->space->mesh, route->point[path.order - 1], path.rx, &leg) != RF_ABSENT;
}

void rf_follow_sequence(rf_finder *f, const rf_interaction_sequence *sequence) {
    const rf_space *space = f->space;
    const rf_path unsolved = {f->paths.tx,     f->paths.rx,    (int)sequence->order,
                              sequence->facet, sequence->kind, .side = sequence->side};
    int first = 0, last = unsolved.order - 1;
    while (unsolved.kind[first] != RF_DIFFRACTION) first++;
    while (unsolved.kind[last] != RF_DIFFRACTION) last--;
    rf_v3 point[RF_MAX_ORDER], from = unsolved.tx;
    if (!rf_path_diffract(space->mesh, &unsolved, first, last, point)) return;

    rf_route route;
    route.order = 0;
    rf_mirrors mirrors = {0};
    for (int k = 0; k < unsolved.order; k++) {
        if (unsolved.kind[k] == RF_REFLECTION) {
            mirrors.surface[mirrors.count++] = space->surfaces->surface_of[unsolved.facet[k]];
            continue;
        }
        if (!rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, from, point[k], false)) return;
        rf_route_add(&route, RF_DIFFRACTION, unsolved.facet[k], unsolved.side[k], point[k]);
        from = point[k];
        mirrors.count = 0;
    }
    if (rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, from, unsolved.rx, false) &&
        !ends_hidden(f, &route))
        rf_finder_try(f, &route);
}
