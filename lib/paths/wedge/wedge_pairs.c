#include "paths/wedge/wedge_pairs.h"

#include "physics/field/utd.h"

/* The second wedge of a pair lies in the first one's field, not in a point source's. Near a shadow boundary
 * that can give more than the product of their bounds. */
#define PAIR_BOUND_MARGIN 2.0

rf_lit_segment rf_lit_segment_of(const rf_edges *edges, const rf_lit_wedges *wedges, size_t index) {
    const rf_lit_wedge *lit = &wedges->lit.at[index];
    const rf_segment *line = &edges->edge.at[lit->edge].line;
    double middle = ((double)lit->low + lit->high) / 2;
    return (rf_lit_segment){
        rf_segment_at(line, middle),
        line->along,
        (float)(lit->high - middle + RF_FLOAT_TEST * (fabs(lit->place.along - middle) + lit->place.away)),
        (float)(lit->place.along - middle),
        (float)lit->place.away,
        (uint32_t)index};
}

rf_candidate_wedge rf_candidate_wedge_of(const rf_edges *edges, const rf_lit_wedges *wedges, size_t index) {
    const rf_lit_wedge *lit = &wedges->lit.at[index];
    return (rf_candidate_wedge){rf_lit_segment_of(edges, wedges, index), lit->edge,
                                .depth = (uint8_t)rf_image_depth(&wedges->source.at[lit->source])};
}

/* A pair whose points are known. */
typedef struct {
    const rf_edge *edge[2];
    const rf_image_source *source[2];
    rf_v3 point[2];
    rf_v3 leg[2]; /* from each point toward the other, as if there were no mirror in the way */
} pair;

static bool is_faint(const rf_finder *f, const pair *p, double between_gain) {
    const rf_environment *environment = f->space->environment;
    rf_v3 back = rf_sub(p->source[0]->image, p->point[0]), onward = rf_sub(p->source[1]->image, p->point[1]);
    double first = rf_norm(back), middle = rf_norm(p->leg[0]), last = rf_norm(onward);
    double power = between_gain * p->source[0]->gain * p->source[1]->gain *
                   rf_free_space(environment, first + middle + last);
    double field =
        PAIR_BOUND_MARGIN *
        rf_wedge_bound(p->edge[0], back, p->leg[0], (const double[]){first, middle}, environment->wavenumber);
    if (power * pow(field * RF_MOST_DIFFRACTED, 2) < f->floor) return true;
    field *= rf_wedge_bound(p->edge[1], p->leg[1], onward, (const double[]){middle, last},
                            environment->wavenumber);
    return power * field * field < f->floor;
}

/* Most pairs end here. A leg along a face is left to the full check. */
static bool is_cut_off(const rf_space *space, const pair *p, rf_v3 from, rf_v3 to, int walls) {
    double reach = RF_SAME_WALL * space->mesh->metre;
    for (int k = 0; k < 4; k++)
        if (rf_wedge_runs_along(&p->edge[k / 2]->wedge, k % 2, p->leg[k / 2], 2 * reach)) return false;
    if (walls) return rf_more_walls_than(space->mesh, from, to, walls + 2); /* an end may count as one */
    return rf_rays()->blocker(space->mesh, from, to, &(rf_leg){.start.reach = reach, .end.reach = reach}) !=
           RF_ABSENT;
}

static bool place_points(const rf_space *space, const rf_lit_segment *const segment[2], pair *p) {
    const rf_lit_segment *a = segment[0], *b = segment[1];
    rf_edge_pair edges = {
        {a->offset, a->away}, {b->offset, b->away}, {a->centre, a->along, 0}, {b->centre, b->along, 0}};
    double place[2];
    if (!rf_keller_pair(&edges, -a->half, a->half, RF_EPSILON * space->mesh->metre, place) ||
        !(fabs(place[1]) <= b->half))
        return false;
    p->point[0] = rf_segment_at(&edges.first, place[0]);
    p->point[1] = rf_segment_at(&edges.second, place[1]);
    p->leg[0] = rf_sub(p->point[1], p->point[0]);
    p->leg[1] = rf_negated(p->leg[0]);
    return true;
}

/* Takes the second point back from its image, and finds the bounce between the two. */
static bool unfold(const rf_space *space, const rf_polygon *mirror, pair *p, rf_v3 *bounce, double *gain) {
    const rf_surface *surface = &space->surfaces->surface.at[mirror->surface];
    double from = rf_surface_height(surface, p->point[0]), to = rf_surface_height(surface, p->point[1]);
    if (!(from * to < 0)) return false;
    *bounce = rf_crossing(p->point[0], from, p->point[1], to);
    p->point[1] = rf_surface_mirror(surface, p->point[1]);
    p->leg[1] = rf_reflected(p->leg[1], surface->normal);
    if (space->margin > 0)
        *gain = rf_wall_bound(&space->bounds, mirror->surface, false, fabs(from - to) / rf_norm(p->leg[0]));
    return rf_polygon_comes_near(space->surfaces, mirror, *bounce, RF_SAME_POINT * space->mesh->metre);
}

void rf_join_twice(rf_finder *f, const rf_lit_wedges *const side[2], const rf_lit_segment *const segment[2],
                   uint32_t mirror) {
    const rf_space *space = f->space;
    const rf_edge *edges = rf_scene_edges(space->scene)->edge.at;
    const bool reflects = mirror != RF_ABSENT;
    const rf_polygon *polygon = reflects ? &space->surfaces->polygon.at[mirror] : NULL;
    uint32_t edge[2];
    pair p;
    for (int k = 0; k < 2; k++) {
        const rf_lit_wedge *lit = &side[k]->lit.at[segment[k]->lit];
        edge[k] = lit->edge;
        p.edge[k] = &edges[lit->edge];
        p.source[k] = &side[k]->source.at[lit->source];
    }
    int reflections = p.source[0]->mirrors.count + reflects + p.source[1]->mirrors.count,
        crossed = p.source[0]->transmissions + p.source[1]->transmissions;
    if ((p.edge[0] == p.edge[1] && !reflects) || !rf_rules_allow(space->rules, reflections, 2, crossed))
        return;
    const int walls = !reflects && rf_rules_allow(space->rules, reflections, 2, crossed + 1);
    rf_edge_views *views = rf_scene_edge_views(space->scene);
    const rf_edges_sight sight =
        reflects || walls ? RF_EDGES_MAY_MEET : rf_edges_recall(views, edge[0], edge[1]);
    if (sight == RF_EDGES_HIDDEN || !place_points(space, segment, &p)) return;

    rf_v3 bounce = p.point[1];
    double gain = 1, slack = 2 * RF_SAME_WALL * space->mesh->metre;
    if ((reflects && !unfold(space, polygon, &p, &bounce, &gain)) ||
        rf_wedge_hides(&p.edge[0]->wedge, p.leg[0], slack) ||
        rf_wedge_hides(&p.edge[1]->wedge, p.leg[1], slack) || (f->floor > 0 && is_faint(f, &p, gain)))
        return;
    if (is_cut_off(space, &p, p.point[0], bounce, walls)) {
        if (sight == RF_EDGES_UNTESTED) rf_edges_test(views, edge[0], edge[1]);
        return;
    }
    if (reflects && is_cut_off(space, &p, bounce, p.point[1], 0)) return;

    rf_route route;
    if (!rf_route_to_wedge(&route, f, p.source[0], p.edge[0], p.point[0])) return;
    if (reflects && !rf_route_reflect(&route, space->surfaces, space->mesh,
                                      &(rf_mirrors){1, {polygon->surface}}, p.point[0], p.point[1], false))
        return;
    rf_route_add(&route, RF_DIFFRACTION, p.edge[1]->facet, p.edge[1]->side, p.point[1]);
    if (rf_route_from_wedge(&route, f, p.source[1], p.point[1])) rf_finder_try(f, &route);
}
