#include "networks/fit/kriging.h"

#include "core/pool.h"
#include "networks/fit/cholesky.h"

#define MOST_POINTS 1000
#define TRIAL_POINTS 300
#define LEAST_RANGE 2.0 /* metres; each of the next is a half longer */
#define RANGES 13
#define NUGGETS 7
#define WIDER 1.2
#define GROUP_VARIANCE 10.0 /* of a group's shift, over the residuals' own: next to no prior */
#define SHARED_NUGGET 0.3   /* of the nugget, that averaging within a square does not remove */

typedef struct {
    rf_points point;
    RF_VEC(double) value, count;
    rf_indices group; /* empty for averages */
} data;

static double solve(const data *d, rf_variogram v, double *weight) {
    size_t n = d->point.n;
    double *matrix = rf_alloc(n * n, sizeof *matrix);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < i; j++)
            matrix[i * n + j] = (1 - v.nugget) * exp(-rf_distance(d->point.at[i], d->point.at[j]) / v.range);
        matrix[i * n + i] = 1 - v.nugget + v.nugget * (SHARED_NUGGET + (1 - SHARED_NUGGET) / d->count.at[i]);
        for (size_t j = 0; d->group.n && j <= i; j++)
            if (d->group.at[i] == d->group.at[j]) matrix[i * n + j] += GROUP_VARIANCE;
        weight[i] = d->value.at[i];
    }
    double log_determinant = rf_cholesky_solve(matrix, n, weight);
    free(matrix);
    return log_determinant;
}

static void free_data(data *d) {
    free(d->point.at);
    free(d->value.at);
    free(d->count.at);
    free(d->group.at);
}

static data some_of(const rf_residual *residual, size_t count, size_t most) {
    data d = {0};
    for (size_t k = 0, taken = RF_MIN(count, most); k < taken; k++) {
        const rf_residual *r = &residual[k * count / taken];
        RF_PUSH(d.point, r->point);
        RF_PUSH(d.value, r->value);
        RF_PUSH(d.count, 1);
        RF_PUSH(d.group, r->group);
    }
    return d;
}

static rf_variogram trial(size_t number) {
    static const double nuggets[NUGGETS] = {0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95};
    size_t range = number / NUGGETS;
    return (rf_variogram){LEAST_RANGE * pow(1.5, (double)range), nuggets[number % NUGGETS]};
}

typedef struct {
    data data;
    double cost[RANGES * NUGGETS];
} contest;

/* Twice the negated log likelihood, at the variance that suits it best. */
static void score(void *context, size_t number) {
    contest *c = context;
    double weight[TRIAL_POINTS], log_determinant = solve(&c->data, trial(number), weight), sum = 0;
    for (size_t i = 0; i < c->data.point.n; i++) sum += weight[i] * c->data.value.at[i];
    c->cost[number] = log_determinant + (double)c->data.point.n * log(sum);
}

rf_variogram rf_fit_variogram(const rf_residual *residual, size_t count) {
    contest c = {.data = some_of(residual, count, TRIAL_POINTS)};
    rf_parallel(RF_COUNT(c.cost), score, &c);
    double least = INFINITY, total = 0, log_range = 0, nugget = 0;
    for (size_t k = 0; k < RF_COUNT(c.cost); k++) least = fmin(least, c.cost[k]);
    for (size_t k = 0; k < RF_COUNT(c.cost); k++) {
        double likelihood = isfinite(c.cost[k]) ? exp((least - c.cost[k]) / 2) : 0;
        total += likelihood;
        log_range += likelihood * log(trial(k).range);
        nugget += likelihood * trial(k).nugget;
    }
    free_data(&c.data);
    return total > 0 ? (rf_variogram){exp(log_range / total), nugget / total} : trial(NUGGETS - 1);
}

void rf_level_groups(rf_residual *residual, size_t count, rf_variogram v, double *shift, size_t groups) {
    if (groups < 2) return;
    data d = some_of(residual, count, MOST_POINTS);
    double weight[MOST_POINTS], *common = rf_zalloc(groups, sizeof *common), mean = 0;
    bool solved = !isnan(solve(&d, v, weight));
    for (size_t i = 0; solved && i < d.group.n; i++) common[d.group.at[i]] += GROUP_VARIANCE * weight[i];
    for (size_t i = 0; i < count; i++) mean += common[residual[i].group] / (double)count;
    for (size_t i = 0; i < count; i++) residual[i].value -= common[residual[i].group] - mean;
    for (size_t g = 0; shift && g < groups; g++) shift[g] = common[g] - mean;
    free(common);
    free_data(&d);
}

static void average(const rf_residual *residual, size_t count, double side, data *d) {
    rf_table squares = {.key_size = sizeof(rf_v3)};
    d->point.n = d->value.n = d->count.n = 0;
    for (size_t i = 0; i < count; i++) {
        rf_v3 point = residual[i].point;
        size_t k = rf_table_add(
            &squares, &(rf_v3){floor(point.x / side), floor(point.y / side), floor(point.z / side)});
        if (k >= d->count.n) {
            RF_PUSH(d->point, point);
            RF_PUSH(d->value, 0);
            RF_PUSH(d->count, 0);
        }
        d->count.at[k]++;
        d->point.at[k] = rf_step(d->point.at[k], 1 / d->count.at[k], rf_sub(point, d->point.at[k]));
        d->value.at[k] += (residual[i].value - d->value.at[k]) / d->count.at[k];
    }
    rf_table_free(&squares);
}

void rf_krige(const rf_residual *residual, size_t count, rf_variogram v, rf_residual_layer *layer) {
    data d = {0};
    for (int step = 0; !step || d.point.n > MOST_POINTS; step++)
        average(residual, count, v.range / 50 * pow(WIDER, step), &d);
    layer->range = v.range;
    RF_RESIZE(layer->weight, d.point.n);
    bool solved = !isnan(solve(&d, v, layer->weight.at));
    for (size_t i = 0; i < d.point.n; i++)
        layer->weight.at[i] = solved ? layer->weight.at[i] * (1 - v.nugget) : 0;
    RF_APPEND(layer->point, d.point.at, d.point.n);
    free_data(&d);
}
