#include "networks/plan/goal.h"

#include "networks/map/quantity.h"

#define BLOCK 256          /* receivers, that are added up in single precision */
#define STEPS_AN_OCTAVE 32 /* of the histogram of SINR */
#define OCTAVES 40         /* on each side of 0 dB */
#define STEPS (2 * OCTAVES * STEPS_AN_OCTAVE)
#define TIE_BREAK                                                                                            \
    1e-4 /* the weight of a smooth figure, which leads a search across a goal's level ground                 \
          */
#define UNDER_FLOOR (-2.0)

/* log2 of a positive number, by the series of artanh. It is within 2e-6, and loops of it are vectorised. */
static inline float octaves_in(float value) {
    const int32_t mantissa_bits = 23, one = 0x3f800000;
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    const int32_t exponent = (bits - one) >> mantissa_bits;
    bits = (bits & ((1 << mantissa_bits) - 1)) | one;
    memcpy(&value, &bits, sizeof bits);
    const float t = (value - 1) / (value + 1), square = t * t;
    const float series =
        1 + square * (1.0f / 3 + square * (1.0f / 5 + square * (1.0f / 7 + square * (1.0f / 9))));
    return (float)exponent + (float)(2 / M_LN2) * t * series;
}

static double edge_of(const rf_served *s, double total) {
    double weight[STEPS] = {0}, under = 0;
    for (size_t i = 0; i < s->count; i++) {
        const float place = (octaves_in(s->sinr[i]) + OCTAVES) * STEPS_AN_OCTAVE;
        weight[(size_t)RF_MIN(RF_MAX(place, 0), STEPS - 1)] += s->weight[i];
    }
    int step = 0;
    while (step + 1 < STEPS && under + weight[step] < RF_EDGE_SHARE * total) under += weight[step++];
    const double place = step + (RF_EDGE_SHARE * total - under) / weight[step];
    return step ? fmin(RF_MOST_EFFICIENCY, log2(1 + exp2(place / STEPS_AN_OCTAVE - OCTAVES))) : 0;
}

rf_plan_figures rf_figures_of(const rf_served *s, const rf_plan_limits *limits, bool with_edge) {
    const float least_power = (float)rf_from_decibels(limits->power_threshold),
                least_sinr = (float)rf_from_decibels(limits->sinr_threshold);
    double total = 0, efficiency = 0, coverage = 0, nearness = 0;
    for (size_t first = 0; first < s->count; first += BLOCK) {
        const size_t end = RF_MIN(first + BLOCK, s->count);
        float weights = 0, bits = 0, covered = 0, near = 0;
#pragma omp simd reduction(+ : weights, bits, covered, near)
        for (size_t i = first; i < end; i++) {
            const float weight = s->weight[i], power = s->power[i], shannon = octaves_in(1 + s->sinr[i]);
            weights += weight;
            bits += weight * RF_MIN(shannon, RF_MOST_EFFICIENCY);
            covered += ((power >= least_power) & (s->sinr[i] >= least_sinr)) ? weight : 0;
            near += weight * (power / (power + least_power));
        }
        total += weights;
        efficiency += bits;
        coverage += covered;
        nearness += near;
    }
    return (rf_plan_figures){efficiency / total, with_edge && total > 0 ? edge_of(s, total) : NAN,
                             coverage / total, nearness / total};
}

rf_plan_figures rf_figures_of_map(const rf_coverage *map, const float *weight, const rf_plan_limits *limits) {
    const size_t cells = map->cell.n;
    float *power = rf_alloc(cells, 2 * sizeof *power), *sinr = power + cells;
    for (size_t i = 0; i < cells; i++) {
        power[i] = (float)map->cell.at[i].best;
        sinr[i] = (float)rf_cell_sinr(map, &map->cell.at[i]);
    }
    const rf_plan_figures figures = rf_figures_of(&(rf_served){cells, weight, power, sinr}, limits, true);
    free(power);
    return figures;
}

double rf_merit_of(const rf_plan_figures *f, const rf_plan_limits *limits) {
    if (f->coverage < limits->least_coverage) return UNDER_FLOOR + f->coverage + TIE_BREAK * f->nearness;
    return rf_goal_figure(limits->goal, f) +
           TIE_BREAK * (limits->goal == RF_GOAL_COVERAGE ? f->nearness : f->efficiency);
}
