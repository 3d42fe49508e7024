#include "learning/sample/guided/features.h"

#include "learning/sample/quick_math.h"
#include "scene/geom/ray.h"

/* The axis runs from the beam's image to the centre of what it lights. From there the onward way leads to the
 * receiver, as does the direct way from the image. */
enum {
    /* Logarithms of ratios. */
    SOLID_ANGLE,
    LIT_AREA,
    SURFACE_AREA,
    AXIS_LENGTH,
    ONWARD_LENGTH,
    LINK_LENGTH,
    ONWARD_RUN,
    BACK_LENGTH,
    AZIMUTH_WIDTH,
    SLOPE_WIDTH,
    LOG_INCIDENCE,
    ONWARD_RISE,
    /* Slopes, through asinh. */
    LEAST_SLOPE,
    MOST_SLOPE,
    NEEDED_SLOPE,
    ONWARD_SLOPE,
    ABOVE_LEAST,
    UNDER_MOST,
    AXIS_SLOPE,
    DIRECT_SLOPE,
    ASIDE,
    IN_FRONT,
    /* As they are. */
    BOUNCES,
    TURN,
    FACING,
    TURN_IN_PLAN,
    DIRECT_IN_PLAN,
    INCIDENCE,
    NORMAL_UP,
    LAST_NORMAL_UP,
    COVERED,
    SEEN,
    /* Around the receiver. */
    NEARNESS,
    OPENNESS,
    /* Where the axis hits next. */
    HITS,
    HIT_DISTANCE,
    HIT_TO_RECEIVER,
    HIT_TURNS_TO_RECEIVER,
    HIT_NORMAL_UP,
    HIT_SEEN,
    INPUTS
};
_Static_assert(INPUTS == RF_GUIDED_INPUTS, "formats/model.md lists them");
#define CURVED 24 /* the inputs before BOUNCES, rounded up to whole vectors */

static void exponentiate(float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        float x = values[i] > -60 ? values[i] : -60;
        x = (x < 30 ? x : 30) * 1.44269504f;
        int32_t whole = (int32_t)(x + 127.5f), bits = whole * 0x800000;
        float f = (x - (float)(whole - 127)) * 0.69314718f, power;
        memcpy(&power, &bits, sizeof power);
        values[i] =
            power * (1 + f * (1 + f * (0.5f + f * (0.16666667f + f * (0.041666667f + f * 0.008333333f)))));
    }
}

static inline double plan_dot(rf_v3 a, rf_v3 b) {
    return a.x * b.x + a.y * b.y;
}

/* One more bounce of the beam's axis, as a sample of what its children are like. */
static void look_ahead(const rf_tree *tree, const rf_beam *beam, const rf_outline *outline, rf_v3 rx,
                       float unit, float *input) {
    memset(input + HITS, 0, (INPUTS - HITS) * sizeof *input);
    if (outline->ahead.surface == RF_ABSENT) return;
    rf_v3 axis = rf_sub(outline->centre, beam->image),
          normal = tree->surfaces->surface.at[outline->ahead.surface].normal;
    rf_v3 hit = rf_step(outline->centre, outline->ahead.along, axis), onward = rf_sub(rx, hit),
          bounced = rf_step(axis, -2 * rf_dot(axis, normal), normal);
    double squared = rf_dot(axis, axis);
    float distance = sqrtf((float)(rf_dot(onward, onward) + 1e-10 * squared)), length = sqrtf((float)squared);
    input[HITS] = 1;
    input[HIT_DISTANCE] = 0.5f * rf_quick_log((float)fmin(outline->ahead.along, 1e6) + 1e-3f);
    input[HIT_TO_RECEIVER] = 0.5f * rf_quick_log(distance * unit + 1e-3f);
    input[HIT_TURNS_TO_RECEIVER] = (float)rf_dot(bounced, onward) / (length * distance);
    input[HIT_NORMAL_UP] = (float)fabs(normal.z);
    bool seen = rf_dot(normal, onward) * rf_dot(normal, bounced) > 1e-6 * length * distance &&
                !rf_blocked(tree->mesh, hit, rx, NULL);
    input[HIT_SEEN] = seen;
}

static void describe(const rf_tree *tree, const rf_beam *beam, const rf_outline *outline,
                     const rf_target *target, bool covered, float *input) {
    rf_v3 rx = target->at;
    const rf_surface *surface = &tree->surfaces->surface.at[beam->surface];
    rf_v3 axis = rf_sub(outline->centre, beam->image), onward = rf_sub(rx, outline->centre),
          direct = rf_sub(rx, beam->image);
    rf_v3 link = rf_sub(rx, tree->root.image), back = rf_sub(outline->centre, tree->root.image);
    rf_v3 normal = rf_scale(surface->normal, rf_dot(surface->normal, axis) < 0 ? -1 : 1);
    double tiny = 1e-10 * rf_dot(axis, axis);
    float squared[8] = {(float)rf_dot(axis, axis),
                        (float)(rf_dot(onward, onward) + tiny),
                        (float)(rf_dot(direct, direct) + tiny),
                        (float)(plan_dot(axis, axis) + tiny),
                        (float)(plan_dot(onward, onward) + tiny),
                        (float)(plan_dot(direct, direct) + tiny),
                        (float)(rf_dot(link, link) + tiny),
                        (float)(rf_dot(back, back) + tiny)};
    float length[8], inverse[8];
    enum { AXIS, ONWARD, DIRECT, AXIS_PLAN, ONWARD_PLAN, DIRECT_PLAN, LINK, BACK };
    for (int k = 0; k < 8; k++) {
        length[k] = sqrtf(squared[k]);
        inverse[k] = 1 / length[k];
    }
    float unit = inverse[DIRECT], incidence = (float)rf_dot(normal, axis) * inverse[AXIS];
    /* Walls keep a ray's slope, so the slope that the shortest way on would need rules out most beams. */
    float needed = (float)direct.z / (length[AXIS_PLAN] + length[ONWARD_PLAN]);
    float aside =
        (float)fabs(axis.x * direct.y - axis.y * direct.x) * inverse[AXIS_PLAN] * inverse[DIRECT_PLAN];
    const float curved[CURVED] = {[SOLID_ANGLE] = 30 * outline->solid_angle,
                                  [LIT_AREA] = 100 * outline->area * unit * unit,
                                  [SURFACE_AREA] = 100 * (float)surface->area * unit * unit,
                                  [AXIS_LENGTH] = length[AXIS] * unit,
                                  [ONWARD_LENGTH] = length[ONWARD] * unit,
                                  [LINK_LENGTH] = length[LINK] * unit,
                                  [ONWARD_RUN] = length[ONWARD_PLAN] * inverse[AXIS_PLAN],
                                  [BACK_LENGTH] = length[BACK] * inverse[AXIS],
                                  [AZIMUTH_WIDTH] = 20 * outline->half_azimuth,
                                  [SLOPE_WIDTH] = 20 * (outline->slope[1] - outline->slope[0]) + 1e-3f,
                                  [LOG_INCIDENCE] = incidence + 1e-4f,
                                  [ONWARD_RISE] = fabsf((float)onward.z) * unit + 1e-4f,
                                  [LEAST_SLOPE] = 30 * outline->slope[0],
                                  [MOST_SLOPE] = 30 * outline->slope[1],
                                  [NEEDED_SLOPE] = 30 * needed,
                                  [ONWARD_SLOPE] = 30 * (float)onward.z * inverse[ONWARD_PLAN],
                                  [ABOVE_LEAST] = 100 * (needed - outline->slope[0]),
                                  [UNDER_MOST] = 100 * (outline->slope[1] - needed),
                                  [AXIS_SLOPE] = 30 * (float)axis.z * inverse[AXIS_PLAN],
                                  [DIRECT_SLOPE] = 30 * (float)direct.z * inverse[DIRECT_PLAN],
                                  [ASIDE] = 10 * (aside - outline->half_azimuth),
                                  [IN_FRONT] = 30 * (float)rf_dot(normal, onward) * unit};
    float bent[CURVED];
    for (int k = 0; k < CURVED; k++) { /* the logarithm of a ratio, and asinh of a slope */
        float x = curved[k], size = fabsf(x) < 1e6f ? fabsf(x) : 1e6f, lifted = size + sqrtf(size * size + 1);
        float y = rf_quick_log(k < LEAST_SLOPE ? size + 1e-9f : lifted);
        bent[k] = (x < 0 && k >= LEAST_SLOPE ? -y : y) * (k <= SURFACE_AREA ? 0.2f : 0.5f);
    }
    memcpy(input, bent, BOUNCES * sizeof *input);
    const rf_beam *parent = beam->parent;
    bool facing = rf_dot(normal, onward) > 1e-6 * length[ONWARD];
    bool seen = facing && !rf_blocked(tree->mesh, outline->centre, rx, NULL);
    input[BOUNCES] = (float)RF_MIN(beam->order, 4) - 2.5f;
    input[TURN] = (float)rf_dot(axis, onward) * inverse[AXIS] * inverse[ONWARD];
    input[FACING] = (float)rf_dot(normal, onward) * inverse[ONWARD];
    input[TURN_IN_PLAN] = (float)plan_dot(axis, onward) * inverse[AXIS_PLAN] * inverse[ONWARD_PLAN];
    input[DIRECT_IN_PLAN] = (float)plan_dot(axis, direct) * inverse[AXIS_PLAN] * inverse[DIRECT_PLAN];
    input[INCIDENCE] = incidence;
    input[NORMAL_UP] = (float)normal.z;
    input[LAST_NORMAL_UP] =
        parent->parent ? (float)fabs(tree->surfaces->surface.at[parent->surface].normal.z) : 0;
    input[COVERED] = covered;
    input[SEEN] = seen;
    input[NEARNESS] = 0.5f * rf_quick_log((float)target->nearness * length[DIRECT] + 0.01f) - 1;
    input[OPENNESS] = 3 * (float)target->openness - 1;
    look_ahead(tree, beam, outline, rx, unit, input);
}

const rf_feature_kernels RF_ISA_NAME(rf_features) = {describe, exponentiate};
