#include "learning/sample/power/bundle.h"

#include "paths/beam/visible.h"

#define LEAST_SQUARED_SINE 1e-6
#define CLEARANCE 0.01    /* metres */
#define TOWARD_CENTRE 0.1 /* keeps a ray off the rim of its windows */
#define OFF_FACE 0.02     /* radians by which a ray that would enter a wedge passes over its face */
#define HORIZONTAL_PART 0.1

static rf_v3 direction(rf_v3 from, rf_v3 to) {
    rf_v3 offset = rf_sub(to, from);
    return rf_scale(offset, 1 / (rf_norm(offset) + RF_EPSILON));
}

static double slope_of(rf_v3 way) {
    return way.z / (sqrt(way.x * way.x + way.y * way.y) + RF_EPSILON);
}

double rf_facet_share(const rf_space *space, uint32_t facet, rf_v3 in, bool through) {
    const rf_slab *slab = rf_environment_slab(space->environment, facet);
    double share[2];
    rf_wall_shares(slab, in, space->mesh->facet[facet].plane.normal, through, share);
    return (share[0] + HORIZONTAL_PART * (share[1] - share[0])) *
           (through ? 1 : slab->specular * slab->specular);
}

static void meet_wall(rf_bundle *b, const rf_space *space, uint32_t number, bool through) {
    const rf_surface *surface = &space->surfaces->surface.at[number];
    b->surface = number;
    b->aim = through ? b->in : rf_reflected(b->in, surface->normal);
    b->normal = rf_scale(surface->normal, copysign(1, rf_dot(surface->normal, b->aim)));
    b->point = rf_step(b->point, CLEARANCE, b->normal);
    b->share = rf_facet_share(space, space->surfaces->facet[surface->first], b->in, through);
    b->upright = 1 - fabs(surface->normal.z);
}

static rf_bundle of_beam(const rf_link_tree *t, const rf_link_state *state, rf_v3 target) {
    const rf_surfaces *surfaces = t->space->surfaces;
    bool through = state->action == RF_CROSS;
    const rf_beam beam = through ? rf_beam_through(state->lighting.beam) : rf_beam_copy(state->lighting.beam);
    const rf_surface *surface = &surfaces->surface.at[beam.surface];
    rf_outline shape = rf_beam_shape(surfaces, &beam);
    rf_bundle b = {shape.centre,
                   .bending = 1,
                   .breadth = shape.solid_angle,
                   .size = sqrtf(shape.area),
                   .slope = {shape.slope[0], shape.slope[1]},
                   .reaches = rf_beam_covers(surfaces, &beam, target)};
    rf_v2 flat;
    if (rf_beam_project(surface, beam.image, target, &flat)) {
        flat =
            (rf_v2){rf_clamp(flat.x, beam.low[0], beam.high[0]), rf_clamp(flat.y, beam.low[1], beam.high[1])};
        b.point = rf_add(surface->origin, rf_surface_lift(surface, flat));
        if (!b.reaches) b.point = rf_step(b.point, TOWARD_CENTRE, rf_sub(shape.centre, b.point));
    }
    b.in = direction(beam.parent->image, b.point);
    b.length = rf_distance(beam.image, b.point);
    meet_wall(&b, t->space, beam.surface, through);
    return b;
}

/* Aims along the Keller cone, at the target's bearing about the edge or over the nearer face. */
static rf_bundle of_wedge(const rf_link_tree *t, const rf_link_state *state, rf_v3 target) {
    const rf_edge *edge = rf_link_edge(t, state);
    const rf_wedge *wedge = &edge->wedge;
    const rf_lit_wedge *lit = rf_link_lit(t, state);
    rf_v3 image = state->lighting.beam->image, point = rf_link_wedge_point(t, state, target),
          onward = rf_sub(target, point);
    rf_v3 outward = rf_sub(rf_add(rf_wedge_normal(wedge, 0), rf_wedge_normal(wedge, 1)),
                           rf_add(wedge->face[0], wedge->face[1]));
    rf_bundle b = {.in = direction(image, point),
                   .normal = rf_unit(outward),
                   .length = rf_distance(image, point) + RF_EPSILON,
                   .share = 1,
                   .size = lit->high - lit->low,
                   .upright = fabs(wedge->along.z),
                   .opening = edge->opening - RF_PI,
                   .surface = RF_ABSENT,
                   .reaches = !rf_wedge_hides(wedge, onward, 0)};
    b.point = rf_step(point, CLEARANCE, b.normal);
    int face = rf_dot(wedge->face[1], onward) > rf_dot(wedge->face[0], onward);
    rf_v3 across = b.reaches ? direction(rf_scale(wedge->along, rf_dot(onward, wedge->along)), onward)
                             : rf_step(wedge->face[face], OFF_FACE, rf_wedge_normal(wedge, face));
    double cosine = rf_dot(b.in, wedge->along), sine = sqrt(fmax(LEAST_SQUARED_SINE, 1 - cosine * cosine));
    b.aim = rf_step(rf_scale(wedge->along, cosine), sine, across);
    b.bending = pow(rf_wedge_bound(edge, rf_negated(b.in), b.aim,
                                   (const double[]){b.length, rf_norm(onward) + RF_EPSILON},
                                   t->space->environment->wavenumber),
                    2);
    b.breadth = fmin(RF_PI, b.size * sine / b.length);
    for (int k = 0; k < 2; k++)
        b.slope[k] = slope_of(rf_sub(rf_segment_at(&edge->line, k ? lit->high : lit->low), image));
    if (b.slope[0] > b.slope[1]) {
        double steeper = b.slope[0];
        b.slope[0] = b.slope[1];
        b.slope[1] = steeper;
    }
    return b;
}

rf_bundle rf_bundle_of(const rf_link_tree *tree, const rf_link_state *state, rf_v3 target) {
    return state->action >= RF_DIFFRACT ? of_wedge(tree, state, target) : of_beam(tree, state, target);
}
