#include "networks/fit/model.h"

#include "core/quantile.h"
#include "networks/fit/cholesky.h"

/* The priors' standard deviations, in dB; all but the floor's are centred on no change. */
#define KIND_PRIOR 4.0
#define REFLECTION_PRIOR 2.0 /* of one material */
#define CLUTTER_PRIOR 0.05   /* a metre */
#define HELD 1e-6            /* for a number that is not to move */
#define ANTENNA_PRIOR 0.3    /* of the share of their gain */
#define ABSORPTION_PRIOR 0.3 /* of the share of the loss in foliage, and of entry */
#define EXPONENT_PRIOR 100.0 /* a decade */

/* Outdoors, what a map lacks nearly always fills its deepest shadows, and few paths cross a wall. Indoors,
 * walls are what there is to learn. */
typedef struct {
    double wall, usual_floor, floor;
    double worth_a_floor;            /* in log likelihood */
    double usual_distrust, distrust; /* the reference is for outdoors, so indoors it gets no share */
} setting;
static const setting outdoors = {4, -10, 4, -6, 0.3, 0.2}, indoors = {12, -30, 15, 3, 0, 1e-6};

/* The trust and the antennas' share differ from mast to mast, so a fit carries over to other masts better
 * without them. Each is fitted only if it gains this much in log likelihood. */
#define WORTH_FREEING 6.0
#define FREEDOM 5.0     /* of the errors' distribution */
#define LEAST_NOISE 0.2 /* dB */
#define MEDIAN_TO_DEVIATION 1.48
#define BLOCKS 24 /* errors within one block of so many along a drive test count as one */
#define MOST_FACTORS 60
#define ROUNDS 3
#define STEPS 20
#define SETTLED 1e-3

enum { SLOPE, FLOOR, DISTRUST, ANTENNA, FOLIAGE, ENTRY, FIRST_FACTOR };

typedef struct {
    const rf_drive_test *drive_test;
    const bool *used;
    rf_fitted *model;
    size_t unknowns;
    uint32_t *unknown_of; /* for each factor; RF_ABSENT if it stays as it is */
    uint32_t factor_of[MOST_FACTORS];
    double *gain; /* for each factor */
    double *residual, *rate;
    double noise, share; /* of an independent measurement, that each sample is */
} fit;

/* A term's power with its corrections. Adds that power times the derivatives of its level to `rate`. */
static double term_power(const fit *f, const rf_term *term, double *rate) {
    const uint32_t *factor = f->drive_test->factor.at;
    double absorbed = f->model->more_foliage * term->foliage + f->model->more_entry * term->entry;
    double power = absorbed != 0 ? term->power * rf_from_decibels(-absorbed) : term->power;
    for (uint32_t k = 0; k < term->count; k++) power *= f->gain[factor[term->first + k]];
    if (!rate) return power;
    for (uint32_t k = 0; k < term->count; k++) {
        uint32_t unknown = f->unknown_of[factor[term->first + k]];
        if (unknown != RF_ABSENT) rate[unknown] += power;
    }
    rate[FOLIAGE] -= power * term->foliage;
    rate[ENTRY] -= power * term->entry;
    return power;
}

/* As rf_link_power gives it, without the offset. `rate` gets its derivatives, unless that is NULL. */
static double level(const fit *f, const rf_sample *s, double *rate) {
    const rf_fitted *m = f->model;
    if (!f->unknowns) rate = NULL;
    if (rate) memset(rate, 0, f->unknowns * sizeof *rate);
    double distance = rf_distance(s->tx, s->rx);
    if (m->kind == RF_DISTANCE_LAW) {
        if (rate) rate[SLOPE] = -log10(distance + RF_SAME_POINT);
        return rf_decibels(s->clear) - m->slope * log10(distance + RF_SAME_POINT);
    }
    double power = 0, floor = s->clear * rf_from_decibels(m->floor);
    for (uint32_t i = 0; i < s->terms; i++)
        power += term_power(f, &f->drive_test->term.at[s->first + i], rate);
    if (term_power(f, &s->way_in, NULL) > power) {
        if (rate) memset(rate, 0, f->unknowns * sizeof *rate);
        power = term_power(f, &s->way_in, rate);
    }
    power += floor;
    double reference = s->antennas - s->reference - (1 + m->more_entry) * s->way_in.entry;
    const double distrust = m->distrust * s->reference_weight;
    double traced = distrust < 1 ? rf_decibels(power) : 0;
    if (rate && power > 0) {
        rate[FLOOR] = floor;
        for (size_t k = 0; k < f->unknowns; k++) rate[k] *= (1 - distrust) / power;
        rate[SLOPE] = -distance;
        rate[DISTRUST] = s->reference_weight * (reference - rf_decibels(power));
        rate[ANTENNA] = s->antennas;
        rate[ENTRY] -= distrust * s->way_in.entry;
    }
    return (1 - distrust) * traced + distrust * reference + m->more_antenna * s->antennas -
           m->slope * distance;
}

static const setting *setting_of(const rf_drive_test *drive_test) {
    return drive_test->outdoors ? &outdoors : &indoors;
}

static double *value_of(const fit *f, size_t unknown) {
    rf_fitted *m = f->model;
    double *const named[FIRST_FACTOR] = {&m->slope,        &m->floor,        &m->distrust,
                                         &m->more_antenna, &m->more_foliage, &m->more_entry};
    return unknown < FIRST_FACTOR ? named[unknown] : &m->factor[f->factor_of[unknown - FIRST_FACTOR]];
}

static double prior_of(const fit *f, size_t unknown) {
    const setting *s = setting_of(f->drive_test);
    const double named[FIRST_FACTOR] = {f->model->kind == RF_DISTANCE_LAW ? EXPONENT_PRIOR : CLUTTER_PRIOR,
                                        s->floor,
                                        s->distrust,
                                        ANTENNA_PRIOR,
                                        ABSORPTION_PRIOR,
                                        ABSORPTION_PRIOR};
    if ((unknown == DISTRUST || unknown == ANTENNA) && !(f->model->freed >> unknown & 1)) return HELD;
    if (unknown < FIRST_FACTOR) return named[unknown];
    uint32_t factor = f->factor_of[unknown - FIRST_FACTOR];
    return factor < RF_KINDS         ? KIND_PRIOR
           : (factor - RF_KINDS) % 2 ? setting_of(f->drive_test)->wall
                                     : REFLECTION_PRIOR;
}

static double usual_distrust(const rf_drive_test *drive_test, const rf_fitted *model) {
    return drive_test->distrust > 0 || !(model->freed >> DISTRUST & 1)
               ? drive_test->distrust
               : setting_of(drive_test)->usual_distrust;
}

/* In its prior's standard deviations. */
static double surprise(const fit *f, size_t unknown) {
    if (unknown == DISTRUST)
        return f->model->kind == RF_TUNED
                   ? (f->model->distrust - usual_distrust(f->drive_test, f->model)) / prior_of(f, DISTRUST)
                   : 0;
    if (unknown != FLOOR) return *value_of(f, unknown) / prior_of(f, unknown);
    return f->model->kind == RF_TUNED && isfinite(f->model->floor)
               ? (f->model->floor - setting_of(f->drive_test)->usual_floor) / prior_of(f, FLOOR)
               : 0;
}

static double error_of(const fit *f, size_t i) {
    return f->residual[i] - f->model->offset[f->drive_test->sample.at[i].group];
}

static double weight_of(const fit *f, size_t i) {
    return isfinite(f->residual[i])
               ? f->share * (FREEDOM + 1) / (FREEDOM * f->noise * f->noise + pow(error_of(f, i), 2))
               : 0;
}

static void set_gains(const fit *f) {
    for (size_t k = 0; k < f->drive_test->factors; k++) f->gain[k] = rf_from_decibels(f->model->factor[k]);
}

/* A group with no sample takes the mean of the others. */
static void settle_offsets(const fit *f, bool robustly) {
    const rf_drive_test *s = f->drive_test;
    double *sum = rf_zalloc(2 * (s->groups + 1), sizeof *sum), *weight = sum + s->groups + 1;
    for (size_t i = 0; i < s->sample.n; i++) {
        if (!isfinite(f->residual[i])) continue;
        double w = robustly ? weight_of(f, i) : 1;
        for (int all = 0; all < 2; all++) {
            sum[all ? s->groups : s->sample.at[i].group] += w * f->residual[i];
            weight[all ? s->groups : s->sample.at[i].group] += w;
        }
    }
    for (size_t g = 0; g < s->groups; g++) {
        size_t from = weight[g] > 0 ? g : s->groups;
        f->model->offset[g] = weight[from] > 0 ? sum[from] / weight[from] : 0;
    }
    free(sum);
}

/* Works out the residuals and their rates, and returns the negated log posterior. */
static double evaluate(const fit *f) {
    const rf_drive_test *s = f->drive_test;
    set_gains(f);
    for (size_t i = 0; i < s->sample.n; i++)
        f->residual[i] = f->used && !f->used[i] ? NAN
                                                : s->sample.at[i].measured -
                                                      level(f, &s->sample.at[i], f->rate + i * f->unknowns);
    for (int pass = 0; pass < 3; pass++) settle_offsets(f, pass);
    double cost = 0;
    for (size_t i = 0; i < s->sample.n; i++)
        if (isfinite(f->residual[i]))
            cost += f->share *
                    ((FREEDOM + 1) / 2 * log1p(pow(error_of(f, i) / f->noise, 2) / FREEDOM) + log(f->noise));
    for (size_t k = 0; k < f->unknowns; k++) cost += pow(surprise(f, k), 2) / 2;
    return cost;
}

static void estimate_noise(fit *f) {
    float *size = rf_alloc(f->drive_test->sample.n, sizeof *size);
    for (size_t i = 0; i < f->drive_test->sample.n; i++) size[i] = (float)fabs(error_of(f, i));
    rf_quantiles(size, f->drive_test->sample.n, (const double[]){0.5}, 1, &f->noise);
    f->noise = fmax(LEAST_NOISE, MEDIAN_TO_DEVIATION * f->noise);
    free(size);
}

/* The offsets take up each group's mean rate, so the equations are those of what is left. */
static void normal_equations(const fit *f, double *matrix, double *vector) {
    const rf_drive_test *s = f->drive_test;
    size_t n = f->unknowns;
    double *mean = rf_zalloc(s->groups * (n + 1), sizeof *mean), left[FIRST_FACTOR + MOST_FACTORS];
    for (size_t i = 0; i < s->sample.n; i++) {
        double w = weight_of(f, i), *row = mean + s->sample.at[i].group * (n + 1);
        for (size_t k = 0; w > 0 && k <= n; k++) row[k] += w * (k < n ? f->rate[i * n + k] : 1);
    }
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t k = 0; k < n; k++) {
        matrix[k * n + k] = pow(prior_of(f, k), -2);
        vector[k] = -surprise(f, k) / prior_of(f, k);
    }
    for (size_t i = 0; i < s->sample.n; i++) {
        double w = weight_of(f, i), *row = mean + s->sample.at[i].group * (n + 1);
        for (size_t k = 0; w > 0 && k < n; k++) {
            left[k] = f->rate[i * n + k] - row[k] / row[n];
            vector[k] += w * left[k] * error_of(f, i);
            for (size_t j = 0; j <= k; j++) matrix[k * n + j] += w * left[k] * left[j];
        }
    }
    free(mean);
}

/* Nothing that takes power may give any. */
static void keep_in_bounds(const fit *f) {
    rf_fitted *model = f->model;
    if (model->kind == RF_TUNED) model->slope = fmax(model->slope, 0);
    model->distrust = rf_clamp(model->distrust, 0, 1);
    model->more_antenna = fmax(model->more_antenna, -1);
    model->more_foliage = fmax(model->more_foliage, -1);
    model->more_entry = fmax(model->more_entry, -1);
    double *factor = f->model->factor;
    for (uint32_t m = 0; rf_material_factor(m, true) < f->drive_test->factors; m++)
        if (f->unknown_of[rf_material_factor(m, true)] != RF_ABSENT)
            factor[rf_material_factor(m, true)] = fmin(factor[rf_material_factor(m, true)],
                                                       f->drive_test->wall_loss[m] - factor[RF_TRANSMISSION]);
}

static void descend(fit *f) {
    size_t n = f->unknowns;
    double *matrix = rf_alloc(n * n, sizeof *matrix), step[FIRST_FACTOR + MOST_FACTORS],
           before[FIRST_FACTOR + MOST_FACTORS], damping = SETTLED;
    f->model->cost = evaluate(f);
    for (int tries = 0; n && tries < STEPS; tries++) {
        normal_equations(f, matrix, step);
        /* What may not be negative is held at zero, unless the slope leads up. */
        for (size_t k = 0; k < n; k++) {
            bool held = f->model->kind == RF_TUNED && (k == SLOPE || k == DISTRUST) && *value_of(f, k) <= 0 &&
                        step[k] < 0;
            matrix[k * n + k] *= held ? 1e12 : 1 + damping;
        }
        if (isnan(rf_cholesky_solve(matrix, n, step))) break;
        for (size_t k = 0; k < n; k++) *value_of(f, k) = (before[k] = *value_of(f, k)) + step[k];
        keep_in_bounds(f);
        double gained = f->model->cost - evaluate(f);
        damping *= gained > 0 ? 0.3 : 10;
        for (size_t k = 0; !(gained > 0) && k < n; k++) *value_of(f, k) = before[k];
        f->model->cost = gained > 0 ? f->model->cost - gained : evaluate(f);
        if (fabs(gained) < SETTLED) break;
    }
    free(matrix);
}

/* The factors that carry most of the links' power. */
static void choose_unknowns(fit *f) {
    const rf_drive_test *s = f->drive_test;
    double *carried = rf_zalloc(s->factors, sizeof *carried);
    for (const rf_sample *link = s->sample.at; f->model->kind == RF_TUNED && link != RF_END(s->sample);
         link++) {
        double total = 0;
        for (uint32_t i = 0; i < link->terms; i++) total += s->term.at[link->first + i].power;
        for (uint32_t i = 0; i < link->terms; i++) {
            const rf_term *term = &s->term.at[link->first + i];
            for (uint32_t k = 0; k < term->count; k++)
                carried[s->factor.at[term->first + k]] += term->power / total;
        }
    }
    memset(f->unknown_of, 0xff, s->factors * sizeof *f->unknown_of);
    for (f->unknowns = f->model->kind == RF_UNTUNED ? 0 : FIRST_FACTOR;
         f->unknowns < FIRST_FACTOR + MOST_FACTORS; f->unknowns++) {
        uint32_t most = 0;
        for (uint32_t k = 1; k < s->factors; k++) most = carried[k] > carried[most] ? k : most;
        if (!(carried[most] > 0)) break;
        carried[most] = 0;
        f->unknown_of[most] = (uint32_t)f->unknowns;
        f->factor_of[f->unknowns - FIRST_FACTOR] = most;
    }
    free(carried);
}

static void fit_from(const rf_drive_test *s, const bool *used, rf_fitted *model, double floor) {
    *model = (rf_fitted){model->kind,
                         model->holds_antennas,
                         rf_zalloc(s->factors, sizeof(double)),
                         rf_zalloc(s->groups, sizeof(double)),
                         .floor = floor,
                         .freed = model->freed};
    model->distrust = model->kind == RF_TUNED     ? usual_distrust(s, model)
                      : model->kind == RF_UNTUNED ? s->distrust
                                                  : 0;
    uint32_t *block = rf_alloc(s->sample.n, sizeof *block);
    fit f = {s,
             used,
             model,
             .unknown_of = rf_alloc(s->factors, sizeof(uint32_t)),
             .gain = rf_alloc(s->factors, sizeof(double)),
             .noise = 1,
             .share = (double)rf_drive_test_blocks(s, BLOCKS, block) / (double)s->sample.n};
    choose_unknowns(&f);
    f.residual = rf_alloc(s->sample.n, (f.unknowns + 1) * sizeof(double));
    f.rate = f.residual + s->sample.n;
    evaluate(&f);
    for (int round = 0; round < ROUNDS; round++) {
        estimate_noise(&f);
        descend(&f);
    }
    free(block);
    free(f.unknown_of);
    free(f.gain);
    free(f.residual);
}

/* Keeps the rival if it gains so much in log likelihood. */
static void keep_better(rf_fitted *model, rf_fitted *rival, double least_gain) {
    bool better = rival->cost < model->cost - least_gain;
    rf_fitted_free(better ? model : rival);
    if (better) *model = *rival;
}

static void fit_with_or_without_floor(const rf_drive_test *s, const bool *used, rf_fitted *model) {
    fit_from(s, used, model,
             model->kind == RF_UNTUNED ? -INFINITY
             : model->kind == RF_TUNED ? setting_of(s)->usual_floor
                                       : 0);
    bool all_lit = true;
    for (size_t i = 0; i < s->sample.n; i++)
        all_lit &= s->sample.at[i].terms || s->sample.at[i].way_in.power > 0 || (used && !used[i]);
    if (model->kind != RF_TUNED || !all_lit) return;
    rf_fitted bare = {.kind = RF_TUNED, .freed = model->freed};
    fit_from(s, used, &bare, -INFINITY);
    keep_better(model, &bare, -setting_of(s)->worth_a_floor);
}

void rf_fit_model(const rf_drive_test *s, const bool *used, rf_fitted *model) {
    const unsigned last = model->holds_antennas ? DISTRUST : ANTENNA;
    fit_with_or_without_floor(s, used, model);
    for (unsigned unknown = s->outdoors ? DISTRUST : ANTENNA; model->kind == RF_TUNED && unknown <= last;
         unknown++) {
        rf_fitted rival = {.kind = RF_TUNED, .freed = model->freed | 1u << unknown};
        fit_with_or_without_floor(s, used, &rival);
        keep_better(model, &rival, WORTH_FREEING);
    }
}

void rf_fitted_free(rf_fitted *model) {
    free(model->factor);
    free(model->offset);
}

void rf_predict(const rf_drive_test *s, const rf_fitted *model, double *predicted) {
    rf_fitted copy = *model;
    fit f = {s, .model = &copy, .gain = rf_alloc(s->factors, sizeof(double))};
    set_gains(&f);
    for (size_t i = 0; i < s->sample.n; i++)
        predicted[i] = level(&f, &s->sample.at[i], NULL) + model->offset[s->sample.at[i].group];
    free(f.gain);
}

void rf_weigh_sample(const rf_drive_test *s, const rf_fitted *model, const rf_sample *sample,
                     double *term_gain) {
    for (uint32_t i = 0; i < sample->terms; i++) {
        const rf_term *term = &s->term.at[sample->first + i];
        double decibels = -model->more_foliage * term->foliage - model->more_entry * term->entry;
        for (uint32_t k = 0; k < term->count; k++) decibels += model->factor[s->factor.at[term->first + k]];
        term_gain[i] = rf_from_decibels(decibels);
    }
}
