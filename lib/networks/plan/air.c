#include "networks/plan/air.h"

enum { BEST, LOADED_BEST, OTHERS, RUNS };

static float *run_of(const rf_sketch *s, rf_air *air, size_t band, size_t run) {
    return (float *)air + (band * RUNS + run) * s->receiver.n;
}

static size_t size_of(const rf_sketch *s) {
    return s->noise.n * RUNS * s->receiver.n * sizeof(float);
}

rf_air *rf_air_of(const rf_sketch *s) {
    rf_air *air = rf_zalloc(1, size_of(s));
    for (size_t i = 0; i < s->sector.n; i++)
        if (s->sector.at[i].is_on) rf_air_add(s, air, i, s->sector.at[i].power);
    return air;
}

rf_air *rf_air_copy(const rf_sketch *s, const rf_air *air) {
    return memcpy(rf_alloc(1, size_of(s)), air, size_of(s));
}

void rf_air_add(const rf_sketch *s, rf_air *air, size_t sector, const float *power) {
    const size_t band = s->sector.at[sector].band, count = s->receiver.n;
    const float load = s->sector.at[sector].load;
    float *best = run_of(s, air, band, BEST), *loaded_best = run_of(s, air, band, LOADED_BEST),
          *others = run_of(s, air, band, OTHERS);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const float own = power[i], loaded = own * load, earlier = best[i], loaded_earlier = loaded_best[i];
        others[i] += own > earlier ? loaded_earlier : loaded;
        loaded_best[i] = own > earlier ? loaded : loaded_earlier;
        best[i] = RF_MAX(own, earlier);
    }
}

/* A receiver is served on the band of its strongest sector. */
rf_plan_figures rf_air_figures(const rf_sketch *s, rf_air *air) {
    const size_t count = s->receiver.n;
    float *power = run_of(s, air, 0, BEST), *sinr = run_of(s, air, 0, LOADED_BEST);
    for (size_t band = 0; band < s->noise.n; band++) {
        const float *best = run_of(s, air, band, BEST), *others = run_of(s, air, band, OTHERS),
                    noise = s->noise.at[band];
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            const float own = best[i], ratio = own / (others[i] + noise), earlier = power[i], known = sinr[i];
            sinr[i] = own >= earlier ? ratio : known;
            power[i] = RF_MAX(own, earlier);
        }
    }
    const rf_plan_figures figures = rf_figures_of(&(rf_served){count, s->weight, power, sinr}, &s->limits,
                                                  s->limits.goal == RF_GOAL_EDGE);
    free(air);
    return figures;
}

double rf_air_merit(const rf_sketch *s, rf_air *air) {
    const rf_plan_figures figures = rf_air_figures(s, air);
    return rf_merit_of(&figures, &s->limits);
}
