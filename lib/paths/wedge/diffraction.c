#include "paths/wedge/diffraction.h"

#include "physics/field/utd.h"

#define GRAZING_DETOUR 0.5 /* wavelengths: the first Fresnel zone */

double rf_wedge_bound(const rf_edge *edge, rf_v3 back, rf_v3 onward, const double length[2],
                      double wavenumber) {
    double sine = rf_norm(rf_cross(back, edge->wedge.along)) / rf_norm(back);
    return rf_diffraction_bound(edge->opening, rf_wedge_angle(&edge->wedge, edge->opening, back),
                                rf_wedge_angle(&edge->wedge, edge->opening, onward), sine, length,
                                wavenumber);
}

bool rf_route_to_wedge(rf_route *route, const rf_finder *finder, const rf_image_source *source,
                       const rf_edge *edge, rf_v3 point) {
    route->order = 0;
    if (!rf_route_reflect(route, finder->space->surfaces, finder->space->mesh, &source->mirrors,
                          finder->paths.tx, point, false))
        return false;
    rf_route_add(route, RF_DIFFRACTION, edge->facet, edge->side, point);
    return true;
}

bool rf_route_from_wedge(rf_route *route, const rf_finder *finder, const rf_image_source *source,
                         rf_v3 point) {
    return rf_route_reflect(route, finder->space->surfaces, finder->space->mesh, &source->mirrors,
                            finder->paths.rx, point, true);
}

static bool is_faint(const rf_finder *f, const rf_edge *edge, const rf_wedge_ends *ends, rf_v3 point) {
    rf_v3 back = rf_sub(ends->source[0]->image, point), onward = rf_sub(ends->source[1]->image, point);
    const double length[2] = {rf_norm(back), rf_norm(onward)};
    double power = (double)ends->source[0]->gain * ends->source[1]->gain *
                   rf_free_space(f->space->environment, length[0] + length[1]);
    return power * RF_MOST_DIFFRACTED * RF_MOST_DIFFRACTED < f->floor ||
           power * pow(rf_wedge_bound(edge, back, onward, length, f->space->environment->wavenumber), 2) <
               f->floor;
}

static bool grazes(const rf_finder *f, rf_v3 point) {
    double detour = rf_distance(f->paths.tx, point) + rf_distance(point, f->paths.rx) -
                    rf_distance(f->paths.tx, f->paths.rx);
    return detour < GRAZING_DETOUR * f->space->environment->wavelength;
}

void rf_note_if_grazed(rf_finder *f, const rf_edge *edge, rf_v3 point) {
    if (f->space->rules->rooftop && grazes(f, point)) RF_PUSH(f->grazed, (rf_grazed_edge){edge, point});
}

bool rf_wedge_is_of_no_use(const rf_finder *f, const rf_edge *edge, rf_v3 point) {
    const rf_image_source tx = {f->paths.tx, .gain = 1}, rx = {f->paths.rx, .gain = 1};
    return f->floor > 0 && is_faint(f, edge, &(rf_wedge_ends){.source = {&tx, &rx}}, point) &&
           !grazes(f, point);
}

void rf_join_once(rf_finder *f, const rf_edge *edge, const rf_wedge_ends *ends) {
    const rf_lit_wedge *a = ends->lit[0], *b = ends->lit[1];
    double place = rf_keller(a->place, b->place);
    if (!(place >= RF_MAX(a->low, b->low) && place <= RF_MIN(a->high, b->high))) return;
    rf_v3 point = rf_segment_at(&edge->line, place);
    if (!rf_image_depth(ends->source[0]) && !rf_image_depth(ends->source[1]))
        rf_note_if_grazed(f, edge, point);
    rf_route route;
    if (!(f->floor > 0 && is_faint(f, edge, ends, point)) &&
        rf_route_to_wedge(&route, f, ends->source[0], edge, point) &&
        rf_route_from_wedge(&route, f, ends->source[1], point))
        rf_finder_try(f, &route);
}

void rf_find_single(rf_finder *f, const rf_lit_wedges *from_tx, const rf_lit_wedges *from_rx) {
    const rf_rules *rules = f->space->rules;
    const rf_edge *edges = rf_scene_edges(f->space->scene)->edge.at;
    RF_EACH(const rf_lit_wedge, b, from_rx->lit) {
        const rf_image_source *last = &from_rx->source.at[b->source];
        for (uint32_t i = from_tx->first[b->edge]; i < from_tx->first[b->edge + 1]; i++) {
            const rf_lit_wedge *a = &from_tx->lit.at[i];
            const rf_image_source *first = &from_tx->source.at[a->source];
            int order = rf_image_depth(first) + 1 + rf_image_depth(last);
            if (order > rules->max_order) break;
            if (order >= rules->min_order && rf_rules_allow(rules, first->mirrors.count + last->mirrors.count,
                                                            1, first->transmissions + last->transmissions))
                rf_join_once(f, &edges[b->edge], &(rf_wedge_ends){{a, b}, {first, last}});
        }
    }
}

static bool lies_along_face(const rf_grazed_edge *from, const rf_grazed_edge *to) {
    rf_v3 leg = rf_sub(to->point, from->point);
    return rf_wedge_runs_along(&from->edge->wedge, 0, leg, RF_SAME_WALL) ||
           rf_wedge_runs_along(&from->edge->wedge, 1, leg, RF_SAME_WALL);
}

void rf_find_grazing_pairs(rf_finder *f) {
    if (f->grazed.n < 2 || f->space->rules->diffractions != 1 || f->space->rules->max_order < 2) return;
    rf_rules with_two = *f->space->rules;
    with_two.diffractions = 2;
    with_two.transmissions = 0;
    RF_EACH(const rf_grazed_edge, first, f->grazed)
        RF_EACH(const rf_grazed_edge, second, f->grazed) {
            if (first->edge == second->edge || !lies_along_face(first, second) ||
                !lies_along_face(second, first))
                continue;
            rf_route route = {0};
            rf_wedge wedge[RF_MAX_DIFFRACTIONS];
            rf_route_add(&route, RF_DIFFRACTION, first->edge->facet, first->edge->side, first->point);
            rf_route_add(&route, RF_DIFFRACTION, second->edge->facet, second->edge->side, second->point);
            if (rf_route_complete(f->space->mesh, &with_two, &route, f->paths.tx, f->paths.rx, wedge,
                                  &f->walls))
                rf_finder_keep(f, rf_path_of(&route, f->paths.tx, f->paths.rx), wedge);
        }
}
