#include "learning/sample/power/inputs.h"

#include "learning/sample/power/sketch_inputs.h"
#include "learning/sample/quick_math.h"

#define DARKEST 1e-10 /* of free space: the levels of a link that has no path yet */
#define MOST_COUNTED 5

enum {
    /* From the levels. */
    ESTIMATE_OVER_FOUND,
    NOTABLE_OVER_FOUND,
    FOUND_OVER_FREE_SPACE,
    /* The action, and what the rules leave. */
    IS_REFLECT,
    IS_CROSS,
    IS_DIFFRACT,
    SEEKS_MIRRORS,
    UNUSED_7,
    IS_NEAR,
    ORDER,
    ORDERS_LEFT,
    MAY_DIFFRACT,
    MAY_PAIR,
    MAY_REFLECT,
    WALLS_LEFT,
    /* Power, materials and frequency. */
    CARRIED,
    WALL_SHARE,
    BENDING,
    OPENING,
    WAVELENGTHS,
    /* The bundle. */
    LENGTH,
    BREADTH,
    SIZE,
    UPRIGHT,
    TURN,
    UNUSED_25,
    SLOPE,
    OWN_SEEN,
    /* The way to the other antenna. */
    ONWARD,
    MISS,
    MISS_IN_PLAN,
    FACING,
    ONWARD_SLOPE,
    ABOVE_LEAST_SLOPE,
    UNDER_MOST_SLOPE,
    REACHES,
    TARGET_ROOM,
    IN_SIGHT,
    HIDDEN_PART,
    WALLS_ON_WAY,
    WAY_SHARE,
    /* Where its ray ends. */
    HITS,
    HIT_DISTANCE,
    HIT_TO_TARGET,
    HIT_TURNS_TO_TARGET,
    HIT_UPRIGHT,
    HIT_SEEN,
    PASSES_BY,
    INPUTS
};
_Static_assert(INPUTS == RF_UNSKETCHED_INPUTS, "formats/model.md lists them");

/* The logarithm of a ratio, scaled to about -2 to 2. */
static float ratio(double value) {
    return 0.3f * rf_quick_log((float)rf_clamp(value, 1e-5, 1e5));
}

static float log_power(float logarithm) {
    return 0.2f * fmaxf(-30, fminf(logarithm, 15));
}

static float power_share(double share) {
    return log_power(rf_quick_log((float)share + 1e-20f));
}

/* Fine near zero, and like a logarithm far from it. */
static float signed_ratio(double value) {
    return copysignf(0.5f * rf_quick_log(1 + 30 * (float)fmin(fabs(value), 1e3)), (float)value);
}

static double plan_length(rf_v3 v) {
    return sqrt(v.x * v.x + v.y * v.y) + RF_EPSILON;
}

void rf_input_builder_free(rf_input_builder *d) {
    free(d->prospect.at);
    free(d->walls.at);
}

/* 0 if the antenna does not see the surface, and up to 2 as it fills its view. */
static float seen_by(const rf_other_end *target, uint32_t surface) {
    float angle = target->surface ? target->surface[surface] : 0;
    return angle > 0 ? 0.5f + 0.1f * rf_quick_log(1 + 1e6f * angle) : 0;
}

static int describe_action(const rf_link_tree *t, const rf_link_state *state, float *input) {
    const rf_rules *rules = t->space->rules;
    int reflections = state->lighting.reflections + (state->action >= RF_SEEK_MIRRORS),
        transmissions = state->lighting.transmissions;
    int wedges = state->action >= RF_DIFFRACT ? 2 : 0, order = reflections + transmissions + wedges;
    int walls = rf_rules_walls(rules, reflections, wedges) - transmissions;
    input[IS_REFLECT + state->action - RF_REFLECT] = 1;
    input[IS_NEAR] = (float)(state->end == t->near || state->action == RF_SEEK_MIRRORS);
    input[ORDER] = 0.4f * (float)RF_MIN(order, MOST_COUNTED) - 1;
    input[ORDERS_LEFT] = 0.5f * (float)RF_MIN(rules->max_order - order, MOST_COUNTED) - 1;
    input[MAY_DIFFRACT] = rf_rules_allow(rules, reflections, 1, transmissions);
    input[MAY_PAIR] = rf_rules_allow(rules, reflections, 2, transmissions);
    input[MAY_REFLECT] = rf_rules_allow(rules, reflections + 1, wedges, transmissions);
    input[WALLS_LEFT] = 0.4f * (float)RF_MIN(walls, MOST_COUNTED);
    return walls;
}

static void describe_bundle(const rf_link_tree *t, const rf_bundle *b, double link, float *input) {
    input[WALL_SHARE] = power_share(b->share);
    input[BENDING] = power_share(b->bending);
    input[OPENING] = (float)b->opening / 2;
    input[WAVELENGTHS] = ratio(link / t->space->environment->wavelength / 2000);
    input[LENGTH] = 2 * ratio(b->length / link);
    input[BREADTH] = ratio(300 * b->breadth);
    input[UPRIGHT] = (float)b->upright;
    input[TURN] = (float)rf_dot(b->in, b->aim);
    input[SLOPE] = signed_ratio(b->aim.z / plan_length(b->aim));
}

static void describe_way(const rf_bundle *b, rf_v3 onward, double distance, float *input) {
    double run = plan_length(onward), slope = onward.z / run;
    input[SIZE] = ratio(20 * b->size / distance);
    input[MISS] = signed_ratio(rf_distance(b->aim, rf_scale(onward, 1 / distance))) - 1;
    input[MISS_IN_PLAN] = (float)((b->aim.x * onward.x + b->aim.y * onward.y) / (plan_length(b->aim) * run));
    input[FACING] = (float)(rf_dot(b->normal, onward) / distance);
    input[ONWARD_SLOPE] = signed_ratio(slope);
    input[ABOVE_LEAST_SLOPE] = signed_ratio(slope - b->slope[0]);
    input[UNDER_MOST_SLOPE] = signed_ratio(b->slope[1] - slope);
    input[REACHES] = b->reaches;
}

/* How far the other antenna is in sight: by the walls on the way if paths may cross them. */
static void look_at_target(rf_input_builder *d, const rf_bundle *b, rf_v3 target, int walls, float *input) {
    const rf_space *space = d->tree->space;
    rf_v3 onward = rf_sub(target, b->point);
    if (!walls) {
        rf_hit hit = rf_rays()->first_hit(space->surfaces, b->point, onward);
        input[IN_SIGHT] = (float)(hit.surface == RF_ABSENT || hit.along > 1);
        input[HIDDEN_PART] = input[IN_SIGHT] > 0 ? 0 : 1 + 2 * ratio(1 - hit.along);
        return;
    }
    rf_walls_between(space->mesh, b->point, target, &d->walls);
    input[IN_SIGHT] = (float)!d->walls.n;
    input[HIDDEN_PART] = d->walls.n ? 1 + 2 * ratio(1 - d->walls.at->along) : 0;
    input[WALLS_ON_WAY] = 0.4f * (float)RF_MIN(d->walls.n, 2 * (size_t)MOST_COUNTED);
    double share = 1;
    for (size_t k = 0; k < RF_MIN(d->walls.n, (size_t)MOST_COUNTED); k++)
        share *= rf_facet_share(space, d->walls.at[k].facet, rf_unit(onward), true);
    input[WAY_SHARE] = power_share(share);
}

static rf_hit look_ahead(const rf_surfaces *surfaces, const rf_bundle *b, const rf_other_end *other,
                         double distance, float *input) {
    const rf_v3 target = other->at;
    rf_hit hit = rf_rays()->first_hit(surfaces, b->point, b->aim);
    double nearest = rf_clamp(rf_dot(b->aim, rf_sub(target, b->point)), 0, hit.along);
    input[PASSES_BY] = 2 * ratio(rf_distance(rf_step(b->point, nearest, b->aim), target) / other->room);
    if (hit.surface == RF_ABSENT) return hit;
    rf_v3 normal = surfaces->surface.at[hit.surface].normal,
          onward = rf_sub(target, rf_step(b->point, hit.along, b->aim));
    double left = rf_norm(onward) + RF_EPSILON;
    input[HITS] = 1;
    input[HIT_DISTANCE] = 2 * ratio(hit.along / distance);
    input[HIT_TO_TARGET] = 2 * ratio(left / distance);
    input[HIT_TURNS_TO_TARGET] = (float)(rf_dot(rf_reflected(b->aim, normal), onward) / left);
    input[HIT_UPRIGHT] = 1 - (float)fabs(normal.z);
    input[HIT_SEEN] = seen_by(other, hit.surface);
    return hit;
}

/* A sketch tells nearly as much as the rays to the target and from a wedge do, and takes far less time. */
static void look_around(rf_input_builder *d, const rf_link_state *state, const rf_bundle *b, int walls,
                        double distance, float *input) {
    const rf_other_end *target = d->target[state->end];
    if (!target->sketch || walls) look_at_target(d, b, target->at, walls, input);
    if (target->sketch && state->action >= RF_DIFFRACT) {
        rf_sketch_wedge(d->tree, state, b, target, input + INPUTS);
        return;
    }
    const rf_hit hit = look_ahead(d->tree->space->surfaces, b, target, distance, input);
    if (target->sketch) rf_sketch_beam(d->tree, state, b, hit, target, input + INPUTS);
}

void rf_describe_state(rf_input_builder *d, uint32_t number, float *input) {
    const rf_link_tree *t = d->tree;
    const rf_link_state *state = &t->state.at[number];
    const rf_other_end *target = d->target[state->end];
    const rf_bundle b = rf_bundle_of(t, state, target->at);
    rf_v3 onward = rf_sub(target->at, b.point);
    double link = rf_distance(rf_link_antenna(t, state->end), target->at) + RF_EPSILON;
    double distance = rf_norm(onward) + RF_EPSILON;
    double carried = (state->depth > 1 ? d->prospect.at[state->parent].carried : 1) * b.share;
    double estimate = carried * b.bending * rf_free_space(t->space->environment, b.length + distance);
    RF_RESIZE(d->prospect, t->state.n)
    [number] = (rf_state_estimate){(float)carried, rf_quick_log((float)estimate + 1e-36f), (float)b.breadth};

    memset(input, 0, d->inputs * sizeof *input);
    int walls = describe_action(t, state, input);
    describe_bundle(t, &b, link, input);
    describe_way(&b, onward, distance, input);
    input[CARRIED] = power_share(carried);
    input[ONWARD] = 2 * ratio(distance / link);
    input[TARGET_ROOM] = 2 * ratio(distance / target->room) - 1;
    input[OWN_SEEN] = b.surface != RF_ABSENT
                          ? seen_by(target, b.surface)
                          : (float)(target->edge && target->edge[rf_link_lit(t, state)->edge]);
    look_around(d, state, &b, walls, distance, input);
}

/* Which antenna is the near one may differ. */
void rf_describe_again(rf_input_builder *d, uint32_t number, rf_state_estimate estimate, float *input) {
    RF_RESIZE(d->prospect, d->tree->state.n)[number] = estimate;
    describe_action(d->tree, &d->tree->state.at[number], input);
}

void rf_describe_mirror_search(rf_input_builder *d, uint32_t number, float *input) {
    const rf_link_state *state = &d->tree->state.at[number];
    if (input[WALLS_LEFT] > 0) { /* the mirror may leave fewer */
        rf_describe_state(d, number, input);
        return;
    }
    input[IS_DIFFRACT] = 0;
    rf_describe_again(d, number, d->prospect.at[state->parent], input);
}

rf_log_levels rf_log_levels_of(rf_levels levels, double free_space) {
    return (rf_log_levels){(float)log(fmax(levels.found, DARKEST * free_space)),
                           (float)log(fmax(levels.notable, DARKEST * DARKEST * free_space)),
                           (float)log(free_space)};
}

void rf_set_levels(float *input, float log_estimate, rf_log_levels levels) {
    input[ESTIMATE_OVER_FOUND] = log_power(log_estimate - levels.found) + 1;
    input[NOTABLE_OVER_FOUND] = 0.5f * fmaxf(levels.notable - levels.found, -8) + 2;
    input[FOUND_OVER_FREE_SPACE] = log_power(levels.found - levels.free_space) + 1;
}
