#include "learning/sample/power/sketch_inputs.h"

#include "learning/nn/model.h"
#include "learning/sample/quick_math.h"

#define FAINTEST 1e-5f /* of free space: less than this in a sketch is like none */
#define MOST_BOUNCES_SHORT 3
#define MOST_BOUNCES_SPARE 2
/* One ray says too little of a beam that is wider than this, in steradians. */
#define WIDE 1e-4
#define VERY_WIDE 3e-3
#define RAYS_IF_WIDE 2
#define RAYS_IF_VERY_WIDE 6
#define OFF_CENTRE 0.4 /* how far those lie from the middle of the lit region, as a share of its size */
#define CLEARANCE 0.01 /* metres */
#define AHEAD 0.2      /* of the way to the other antenna: where a wedge's lobe is taken to end */

/* The first four have three inputs each. For a wedge, the next ray is that of its weaker lobe. */
enum { LIT_HERE, AGAINST = 3, AGAINST_NEXT = 6, LIT_AHEAD = 9, REST = 12, INPUTS = REST + 4 };
enum { MOST_AGAINST = REST, MOST_LIT, FARTHEST_HIT, SHARE_THAT_HIT };
enum { AGAINST_AIM = REST, FIRST_SHARE, SECOND_SHARE, LOBE_TO_AIM };
_Static_assert(RF_UNSKETCHED_INPUTS + INPUTS == RF_POWER_INPUTS, "formats/model.md lists them");

/* From 0 to about 3. */
static float scaled(float power) {
    return 0.25f * rf_quick_log(1 + power / FAINTEST);
}

/* `bounces` is how many the other antenna's rays may have had. */
static void put(rf_sketched_power power, float share, int bounces, float input[3]) {
    const int spare = RF_MIN(RF_MAX(bounces - power.bounces, -MOST_BOUNCES_SHORT), MOST_BOUNCES_SPARE);
    input[0] = scaled(share * power.here);
    input[1] = scaled(share * power.around);
    input[2] = power.here > 0 ? 1 + 0.5f * (float)spare : -1;
}

static int orders_left(const rf_link_tree *tree, const rf_link_state *state, int wedges) {
    return tree->space->rules->max_order - state->lighting.reflections - state->lighting.transmissions -
           wedges;
}

void rf_sketch_wedge(const rf_link_tree *tree, const rf_link_state *state, const rf_bundle *b,
                     const rf_other_end *target, float *input) {
    const rf_wedge *wedge = &rf_link_edge(tree, state)->wedge;
    const rf_boundary boundary[2] = {rf_boundary_of(tree->space, wedge, 0, b->in),
                                     rf_boundary_of(tree->space, wedge, 1, b->in)};
    const bool swapped = boundary[1].share > boundary[0].share;
    const rf_boundary first = boundary[swapped], second = boundary[!swapped];
    const rf_v3 ahead = rf_step(b->point, AHEAD * rf_distance(b->point, target->at), first.way);
    const int bounces = orders_left(tree, state, 2);
    put(rf_sketch_at(target->sketch, b->point), 1, bounces, input + LIT_HERE);
    put(rf_sketch_against(target->sketch, b->point, first.way), first.share, bounces, input + AGAINST);
    put(rf_sketch_against(target->sketch, b->point, second.way), second.share, bounces, input + AGAINST_NEXT);
    put(rf_sketch_at(target->sketch, ahead), first.share, bounces, input + LIT_AHEAD);
    input[AGAINST_AIM] = scaled(rf_sketch_against(target->sketch, b->point, b->aim).around);
    input[FIRST_SHARE] = scaled(first.share) - scaled(1);
    input[SECOND_SHARE] = scaled(second.share) - scaled(1);
    input[LOBE_TO_AIM] = (float)rf_dot(first.way, b->aim);
}

static void try_more_rays(const rf_surfaces *surfaces, const rf_link_state *state, const rf_bundle *b,
                          const rf_sketch *sketch, float *input) {
    const rf_beam *beam = state->lighting.beam;
    const rf_surface *surface = &surfaces->surface.at[beam->surface];
    const rf_v3 image = state->action == RF_CROSS ? beam->parent->image : beam->image;
    const int rays = b->breadth < VERY_WIDE ? RAYS_IF_WIDE : RAYS_IF_VERY_WIDE;
    double farthest = 0;
    for (int k = 0; k < rays; k++) {
        const double angle = 2 * RF_PI * (k + 0.25) / rays;
        const rf_v2 flat = {beam->low[0] + (0.5 + OFF_CENTRE * cos(angle)) * (beam->high[0] - beam->low[0]),
                            beam->low[1] + (0.5 + OFF_CENTRE * sin(angle)) * (beam->high[1] - beam->low[1])};
        const rf_v3 from =
            rf_step(rf_add(surface->origin, rf_surface_lift(surface, flat)), CLEARANCE, b->normal);
        const rf_v3 aim = rf_unit(rf_sub(from, image));
        const rf_hit hit = rf_rays()->first_hit(surfaces, from, aim);
        if (hit.surface == RF_ABSENT) continue;
        const rf_v3 end = rf_step(from, hit.along, aim);
        input[MOST_AGAINST] = fmaxf(input[MOST_AGAINST], scaled(rf_sketch_against(sketch, end, aim).here));
        input[MOST_LIT] = fmaxf(input[MOST_LIT], scaled(rf_sketch_at(sketch, end).here));
        input[SHARE_THAT_HIT] += 1 / (float)rays;
        farthest = fmax(farthest, hit.along);
    }
    input[FARTHEST_HIT] = 0.5f * rf_quick_log(1 + (float)(10 * farthest / (b->length + RF_EPSILON)));
}

void rf_sketch_beam(const rf_link_tree *tree, const rf_link_state *state, const rf_bundle *b, rf_hit hit,
                    const rf_other_end *target, float *input) {
    const rf_surfaces *surfaces = tree->space->surfaces;
    const int bounces = orders_left(tree, state, 1);
    put(rf_sketch_at(target->sketch, b->point), 1, bounces, input + LIT_HERE);
    put(rf_sketch_against(target->sketch, b->point, b->aim), 1, bounces, input + AGAINST);
    if (hit.surface != RF_ABSENT) {
        const rf_v3 end = rf_step(b->point, hit.along, b->aim);
        const rf_v3 next = rf_reflected(b->aim, surfaces->surface.at[hit.surface].normal);
        put(rf_sketch_against(target->sketch, end, next), 1, bounces - 1, input + AGAINST_NEXT);
        put(rf_sketch_at(target->sketch, end), 1, bounces, input + LIT_AHEAD);
        input[MOST_AGAINST] = scaled(rf_sketch_against(target->sketch, end, b->aim).here);
    }
    if (b->breadth >= WIDE) try_more_rays(surfaces, state, b, target->sketch, input);
}
