#include "sample/features.h"

#include "geom/ray.h"

enum { RATIOS = 12, SLOPES = 10, CURVED = RATIOS + SLOPES, OWN = 32 };

/* Within 1e-4, smooth, and with no branch or table, so that loops over it vectorise. */
static inline float quick_log(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    int32_t exponent = (bits - 0x3f3504f3) / 0x800000 - (bits < 0x3f3504f3);
    bits -= exponent * 0x800000;
    memcpy(&x, &bits, sizeof x);
    float s = (x - 1) / (x + 1);
    return (float)exponent * 0.69314718f + s * (2 + s * s * (0.66666667f + s * s * 0.4f));
}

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
    memset(input, 0, 6 * sizeof *input);
    if (outline->ahead.surface == RF_ABSENT) return;
    rf_v3 axis = rf_sub(outline->centre, beam->image),
          normal = tree->surfaces->surface.at[outline->ahead.surface].normal;
    rf_v3 hit = rf_step(outline->centre, outline->ahead.along, axis), onward = rf_sub(rx, hit),
          bounced = rf_step(axis, -2 * rf_dot(axis, normal), normal);
    double squared = rf_dot(axis, axis);
    float distance = sqrtf((float)(rf_dot(onward, onward) + 1e-10 * squared)), length = sqrtf((float)squared);
    input[0] = 1;
    input[1] = 0.5f * quick_log((float)fmin(outline->ahead.along, 1e6) + 1e-3f);
    input[2] = 0.5f * quick_log(distance * unit + 1e-3f);
    input[3] = (float)rf_dot(bounced, onward) / (length * distance);
    input[4] = (float)fabs(normal.z);
    bool seen = rf_dot(normal, onward) * rf_dot(normal, bounced) > 1e-6 * length * distance &&
                !rf_blocked(tree->mesh, hit, rx, NULL);
    input[5] = seen;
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
    const float curved[24] = {30 * outline->solid_angle,
                              100 * outline->area * unit * unit,
                              100 * (float)surface->area * unit * unit,
                              length[AXIS] * unit,
                              length[ONWARD] * unit,
                              length[LINK] * unit,
                              length[ONWARD_PLAN] * inverse[AXIS_PLAN],
                              length[BACK] * inverse[AXIS],
                              20 * outline->half_azimuth,
                              20 * (outline->slope[1] - outline->slope[0]) + 1e-3f,
                              incidence + 1e-4f,
                              fabsf((float)onward.z) * unit + 1e-4f,
                              30 * outline->slope[0],
                              30 * outline->slope[1],
                              30 * needed,
                              30 * (float)onward.z * inverse[ONWARD_PLAN],
                              100 * (needed - outline->slope[0]),
                              100 * (outline->slope[1] - needed),
                              30 * (float)axis.z * inverse[AXIS_PLAN],
                              30 * (float)direct.z * inverse[DIRECT_PLAN],
                              10 * (aside - outline->half_azimuth),
                              30 * (float)rf_dot(normal, onward) * unit,
                              1,
                              1};
    float bent[24];
    for (int k = 0; k < 24; k++) { /* the logarithm of a ratio, and asinh of a slope */
        float x = curved[k], size = fabsf(x) < 1e6f ? fabsf(x) : 1e6f, lifted = size + sqrtf(size * size + 1);
        float y = quick_log(k < RATIOS ? size + 1e-9f : lifted);
        bent[k] = (x < 0 && k >= RATIOS ? -y : y) * (k < 3 ? 0.2f : 0.5f);
    }
    memcpy(input, bent, CURVED * sizeof *input);
    const rf_beam *parent = beam->parent;
    bool facing = rf_dot(normal, onward) > 1e-6 * length[ONWARD];
    bool seen = facing && !rf_blocked(tree->mesh, outline->centre, rx, NULL);
    const float plain[OWN - CURVED] = {
        (float)RF_MIN(beam->order, 4) - 2.5f,
        (float)rf_dot(axis, onward) * inverse[AXIS] * inverse[ONWARD],
        (float)rf_dot(normal, onward) * inverse[ONWARD],
        (float)plan_dot(axis, onward) * inverse[AXIS_PLAN] * inverse[ONWARD_PLAN],
        (float)plan_dot(axis, direct) * inverse[AXIS_PLAN] * inverse[DIRECT_PLAN],
        incidence,
        (float)normal.z,
        parent->parent ? (float)fabs(tree->surfaces->surface.at[parent->surface].normal.z) : 0,
        covered,
        seen};
    memcpy(input + CURVED, plain, sizeof plain);
    input[OWN] = 0.5f * quick_log((float)target->nearness * length[DIRECT] + 0.01f) - 1;
    input[OWN + 1] = 3 * (float)target->openness - 1;
    look_ahead(tree, beam, outline, rx, unit, input + OWN + 2);
}

const rf_feature_kernels RF_ISA_NAME(rf_features) = {describe, exponentiate};
