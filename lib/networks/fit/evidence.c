#include "networks/fit/evidence.h"

#include "networks/fit/cholesky.h"

#define MOST_ROWS 360
#define MOST_SQUARES 120
#define MOST_RAYS 10      /* of a row: its strongest */
#define SAME_WAY 0.9994   /* a cosine: two degrees */
#define LEAST_NUGGET 0.15 /* no map is as good as a smooth residual suggests */
#define OWN_OFFSET 0.3    /* the variance of a sector's power, over that of the shadowing */
#define WORST_ERROR 25.0  /* dB, past which an error grows only as its logarithm */

static int by_power(const void *a, const void *b) {
    return RF_COMPARE(((const rf_departing *)b)->power, ((const rf_departing *)a)->power);
}

/* Rays that are dropped give their power to the kept one that leaves most like them. */
static void add_rays(rf_evidence *e, const rf_drive_test *s, const rf_fitted *model, const rf_sample *sample,
                     rf_observation *row) {
    double *gain = rf_alloc(sample->terms, sizeof *gain), traced = 0;
    rf_weigh_sample(s, model, sample, gain);
    rf_departing *all = rf_alloc(sample->rays, sizeof *all), way_in = {.power = 0};
    size_t count = 0;
    for (uint32_t i = 0; i < sample->rays; i++) {
        rf_departing ray = s->ray.at[sample->first_ray + i];
        ray.power *= ray.term == RF_ABSENT ? rf_from_decibels(-model->more_entry * sample->way_in.entry)
                                           : gain[ray.term];
        if (ray.term == RF_ABSENT) way_in = ray;
        else traced += (all[count++] = ray).power;
    }
    if (way_in.power > traced) all[(count = 1) - 1] = way_in;
    rf_sort(all, count, sizeof *all, by_power);
    row->first = (uint32_t)e->ray.n;
    for (size_t i = 0; i < count; i++) {
        rf_departing *nearest = NULL;
        for (size_t k = row->first; k < e->ray.n; k++)
            if (!nearest ||
                rf_dot(e->ray.at[k].leaves, all[i].leaves) > rf_dot(nearest->leaves, all[i].leaves))
                nearest = &e->ray.at[k];
        if (nearest &&
            (e->ray.n - row->first == MOST_RAYS || rf_dot(nearest->leaves, all[i].leaves) > SAME_WAY))
            nearest->power += all[i].power;
        else RF_PUSH(e->ray, all[i]);
    }
    row->rays = (uint32_t)e->ray.n - row->first;
    free(all);
    free(gain);
}

static void add_row(rf_evidence *e, const rf_drive_test *s, const rf_fitted *model, const rf_sample *sample,
                    const rf_antenna *antenna) {
    const double distance = rf_distance(sample->tx, sample->rx);
    if (!(distance > 0)) return;
    rf_observation row = {sample->rx, rf_unit(rf_sub(sample->rx, sample->tx)),
                          .distrust = model->distrust * sample->reference_weight};
    const double own_gain = rf_pattern_gain(antenna, row.straight);
    const double reference = sample->antennas - rf_decibels(own_gain) - sample->reference -
                             (1 + model->more_entry) * sample->way_in.entry;
    row.floor = sample->clear / own_gain * rf_from_decibels(model->floor);
    row.measured =
        sample->measured - model->offset[sample->group] + model->slope * distance - row.distrust * reference;
    add_rays(e, s, model, sample, &row);
    if (row.rays || row.floor > 0) RF_PUSH(e->row, row);
}

static void find_squares(rf_evidence *e) {
    const double least_side = 10, wider = 1.2; /* metres */
    RF_RESIZE(e->square_of, e->row.n);
    for (int step = 0; !step || e->squares > MOST_SQUARES; step++) {
        const double side = least_side * pow(wider, step);
        rf_table squares = {.key_size = sizeof(rf_v2)};
        for (size_t i = 0; i < e->row.n; i++)
            e->square_of.at[i] = rf_table_add(
                &squares, &(rf_v2){floor(e->row.at[i].place.x / side), floor(e->row.at[i].place.y / side)});
        e->squares = squares.count;
        rf_table_free(&squares);
    }
    e->weight = rf_zalloc(e->squares, sizeof *e->weight);
    RF_EACH(const uint32_t, square, e->square_of) e->weight[*square]++;
    for (size_t k = 0; k < e->squares; k++) e->weight[k] = 1 / e->weight[k];
}

static void factor_covariance(rf_evidence *e, const rf_residual *square, rf_variogram v) {
    const size_t n = e->squares;
    double unused[MOST_SQUARES] = {0};
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++)
            e->factor[i * n + j] =
                OWN_OFFSET +
                (i == j   ? 1
                 : square ? (1 - v.nugget) * exp(-rf_distance(square[i].point, square[j].point) / v.range)
                          : 0);
    rf_cholesky_solve(e->factor, n, unused);
}

void rf_gather_evidence(rf_evidence *e, const rf_drive_test *s, const rf_fitted *model,
                        const rf_indices *samples, const rf_antenna *antenna) {
    const size_t taken = RF_MIN(samples->n, (size_t)MOST_ROWS);
    for (size_t k = 0; k < taken; k++)
        add_row(e, s, model, &s->sample.at[samples->at[k * samples->n / taken]], antenna);
    find_squares(e);
    e->factor = rf_alloc(e->squares * e->squares, sizeof *e->factor);
    factor_covariance(e, NULL, (rf_variogram){1, 1});
}

double rf_observation_error(const rf_evidence *e, const rf_observation *row, const rf_antenna *antenna) {
    const double straight = rf_pattern_gain(antenna, row->straight);
    double power = row->floor * straight;
    for (uint32_t k = row->first; k < row->first + row->rays; k++)
        power += e->ray.at[k].power * rf_pattern_gain(antenna, e->ray.at[k].leaves);
    return row->measured - (1 - row->distrust) * rf_decibels(power) - row->distrust * rf_decibels(straight);
}

static void mean_errors(const rf_evidence *e, const rf_antenna *antenna, double *mean) {
    memset(mean, 0, e->squares * sizeof *mean);
    for (size_t i = 0; i < e->row.n; i++) {
        const double error = rf_observation_error(e, &e->row.at[i], antenna),
                     size = fabs(error) / WORST_ERROR;
        mean[e->square_of.at[i]] += e->weight[e->square_of.at[i]] *
                                    (size > 1 ? copysign(WORST_ERROR * (1 + log(size)), error) : error);
    }
}

void rf_remove_shared_shadowing(rf_evidence *e, const rf_antenna *antenna, const rf_residual *other,
                                size_t count) {
    const double fading = 12, reach = 8 * fading; /* metres */
    const double doubt = 0.1;                     /* the weight of an error of zero */
    double *foretold = rf_alloc(e->row.n, sizeof *foretold), own_sum = 0, sum = 0, products = 0, squares = 0;
    for (size_t i = 0; i < e->row.n; i++) {
        double errors = 0, weights = doubt;
        for (size_t k = 0; k < count; k++) {
            const double distance = rf_distance(other[k].point, e->row.at[i].place),
                         weight = distance < reach ? exp(-distance / fading) : 0;
            errors += weight * rf_clamp(other[k].value, -WORST_ERROR, WORST_ERROR);
            weights += weight;
        }
        const double own = rf_observation_error(e, &e->row.at[i], antenna);
        sum += foretold[i] = errors / weights;
        own_sum += own;
        products += own * foretold[i];
        squares += foretold[i] * foretold[i];
    }
    const double rows = (double)e->row.n;
    const double share =
        rf_clamp((products - own_sum * sum / rows) / (squares - sum * sum / rows + rows), 0, 1);
    for (size_t i = 0; i < e->row.n; i++) e->row.at[i].measured -= share * foretold[i];
    free(foretold);
}

void rf_learn_shadowing(rf_evidence *e, const rf_antenna *antenna) {
    double mean[MOST_SQUARES];
    rf_residual square[MOST_SQUARES] = {0};
    mean_errors(e, antenna, mean);
    for (size_t i = 0; i < e->row.n; i++) {
        const uint32_t k = e->square_of.at[i];
        square[k] = (rf_residual){rf_step(square[k].point, e->weight[k], e->row.at[i].place), mean[k], 0};
    }
    rf_variogram v = rf_fit_variogram(square, e->squares);
    v.nugget = fmax(v.nugget, LEAST_NUGGET);
    factor_covariance(e, square, v);
}

/* The variance is whatever suits the errors best. */
double rf_antenna_cost(const rf_evidence *e, const rf_antenna *antenna) {
    const double least_variance = 0.25; /* dB squared */
    double error[MOST_SQUARES], squares = least_variance * (double)e->squares;
    mean_errors(e, antenna, error);
    rf_whiten(e->factor, e->squares, error);
    for (size_t k = 0; k < e->squares; k++) squares += error[k] * error[k];
    return (double)e->squares / 2 * log(squares);
}

void rf_evidence_free(rf_evidence *e) {
    free(e->row.at);
    free(e->ray.at);
    free(e->square_of.at);
    free(e->factor);
    free(e->weight);
    *e = (rf_evidence){0};
}
