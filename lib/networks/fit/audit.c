#include "networks/fit/audit.h"

#include "core/pool.h"

#define ROUNDS 4
#define LEAST_SQUARES 8
/* Degrees. Most tables are right to a few; some sectors point anywhere. */
#define USUAL_YAW_ERROR 3.0
#define USUAL_TILT_ERROR 4.0
#define SHARE_TURNED 0.15
#define TURNED_BY 15.0
#define SURE 0.95
#define VAGUEST_YAW 25.0
#define CROSSED_WITHIN 30.0
#define ONE_PEAK 45.0
#define WIDTH_PRIOR 0.5 /* of its logarithm */

enum { YAW_STEP = 3, YAWS = 360 / YAW_STEP, TILT_STEP = 2, TILTS = 11, COARSE = 3 };

void rf_audit_add(rf_audit *audit, uint64_t transmitter, rf_v3 at, const rf_antenna *antenna) {
    const rf_v3 ahead = antenna->axis[0];
    const rf_v3 turn = rf_scale(rf_vec(atan2(ahead.y, ahead.x), -asin(rf_clamp(ahead.z, -1, 1)),
                                       atan2(antenna->axis[1].z, antenna->axis[2].z)),
                                1 / RF_DEGREE);
    RF_PUSH(audit->sector, (rf_audited_sector){transmitter, at, *antenna, *antenna, turn, turn, NAN, NAN,
                                               .crossed_with = RF_ABSENT});
}

/* The costs of turns from what the table states. */
typedef struct {
    const rf_audited_sector *sector;
    double cost[YAWS][TILTS];
    bool is_wanted[YAWS];
} survey;

static double yaw_at(size_t k) {
    return remainder((double)k * YAW_STEP, 360);
}

static double tilt_at(size_t k) {
    const int level = TILTS / 2 - 1; /* more tilt is likelier than less */
    return TILT_STEP * ((double)k - level);
}

static void try_yaw(void *context, size_t yaw) {
    survey *s = context;
    for (size_t tilt = 0; s->is_wanted[yaw] && tilt < TILTS; tilt++) {
        rf_antenna antenna = s->sector->fitted;
        rf_antenna_turn(&antenna, rf_add(s->sector->stated_turn, rf_vec(yaw_at(yaw), tilt_at(tilt), 0)));
        s->cost[yaw][tilt] =
            rf_antenna_cost(&s->sector->evidence, &antenna) + pow(tilt_at(tilt) / USUAL_TILT_ERROR, 2) / 2;
    }
}

static double least_of(const double *cost, size_t count) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) least = fmin(least, cost[i]);
    return least;
}

/* The whole circle coarsely, and then between the steps that could be right. */
static void survey_turns(survey *s) {
    const double hopeless = 12;
    for (size_t k = 0; k < YAWS; k++) {
        s->is_wanted[k] = k % COARSE == 0;
        for (size_t tilt = 0; tilt < TILTS; tilt++) s->cost[k][tilt] = INFINITY;
    }
    rf_parallel(YAWS, try_yaw, s);
    double least = INFINITY;
    for (size_t k = 0; k < YAWS; k++) least = fmin(least, least_of(s->cost[k], TILTS));
    for (size_t k = 0; k < YAWS; k++) {
        const size_t before = k - k % COARSE, after = (before + COARSE) % YAWS;
        s->is_wanted[k] = k % COARSE && fmin(least_of(s->cost[before], TILTS),
                                             least_of(s->cost[after], TILTS)) < least + hopeless;
    }
    rf_parallel(YAWS, try_yaw, s);
}

static double yaw_prior(double yaw) {
    const double near = exp(-pow(yaw / USUAL_YAW_ERROR, 2) / 2) / (USUAL_YAW_ERROR * sqrt(2 * RF_PI));
    return (1 - SHARE_TURNED) * near + SHARE_TURNED / 360;
}

typedef struct {
    double yaw, tilt, yaw_error, tilt_error; /* about the likeliest peak */
    double turned;                           /* the chance */
} belief;

static belief belief_of(const survey *s, bool trusts_table) {
    double least = INFINITY, chance[YAWS][TILTS], of_yaw[YAWS] = {0}, total = 0, turned = 0;
    for (size_t k = 0; k < YAWS; k++) least = fmin(least, least_of(s->cost[k], TILTS));
    size_t peak = 0;
    for (size_t k = 0; k < YAWS; k++) {
        for (size_t t = 0; t < TILTS; t++)
            of_yaw[k] += chance[k][t] =
                exp(least - s->cost[k][t]) * (trusts_table ? yaw_prior(yaw_at(k)) : 1);
        total += of_yaw[k];
        if (fabs(yaw_at(k)) >= TURNED_BY) turned += of_yaw[k];
        if (of_yaw[k] > of_yaw[peak]) peak = k;
    }
    double near = 0, yaw = 0, yaw_squared = 0, tilt = 0, tilt_squared = 0;
    for (size_t k = 0; k < YAWS; k++) {
        const double off = remainder(yaw_at(k) - yaw_at(peak), 360);
        yaw_squared += of_yaw[k] * off * off;
        for (size_t t = 0; fabs(off) <= ONE_PEAK && t < TILTS; t++) {
            near += chance[k][t];
            yaw += chance[k][t] * off;
            tilt += chance[k][t] * tilt_at(t);
            tilt_squared += chance[k][t] * tilt_at(t) * tilt_at(t);
        }
    }
    const double rounding = 1.0 / 12; /* the variance that a step leaves, over its square */
    return (belief){
        yaw_at(peak) + yaw / near, tilt / near,
        sqrt(fmax(0, yaw_squared / total - pow(yaw / near, 2)) + rounding * YAW_STEP * YAW_STEP),
        sqrt(fmax(0, tilt_squared / near - pow(tilt / near, 2)) + rounding * TILT_STEP * TILT_STEP),
        turned / total};
}

/* The peak gain follows the beam's solid angle. */
static void fit_widths(rf_audited_sector *sector) {
    const rf_main_lobe of_tr38901 = {8, 65, 65};
    const rf_main_lobe stated = sector->stated.pattern == RF_PANEL ? sector->stated.beam : of_tr38901;
    const double steps[] = {0.12, 0.18, 0.25, 0.35, 0.5, 0.7, 0.85, 1, 1.2, 1.4, 2, 3}, worth_a_change = 4;
    rf_antenna antenna = sector->stated;
    rf_antenna_turn(&antenna, sector->turn);
    sector->fitted = antenna;
    double least = rf_antenna_cost(&sector->evidence, &antenna) - worth_a_change;
    antenna.pattern = RF_PANEL;
    for (size_t n = 0; n < RF_COUNT(steps) * RF_COUNT(steps); n++) {
        const double wider = steps[n % RF_COUNT(steps)], higher = steps[n / RF_COUNT(steps)];
        antenna.beam = (rf_main_lobe){stated.gain - rf_decibels(wider * higher), round(stated.width * wider),
                                      round(2 * stated.height * higher) / 2};
        if (!rf_main_lobe_is_sound(antenna.beam) || antenna.beam.width >= RF_ALL_ROUND) continue;
        const double cost = rf_antenna_cost(&sector->evidence, &antenna) +
                            (pow(2 * log(wider), 2) + pow(log(higher), 2)) / (2 * WIDTH_PRIOR * WIDTH_PRIOR);
        if (cost < least) sector->fitted = antenna;
        least = fmin(least, cost);
    }
}

/* Until the last round the likeliest direction is taken, so that the calibration does not learn to doubt the
 * antennas. */
static void judge(rf_audited_sector *sector, bool is_last) {
    survey *s = rf_alloc(1, sizeof *s);
    s->sector = sector;
    survey_turns(s);
    const belief with_table = belief_of(s, true), alone = belief_of(s, false);
    free(s);
    const bool is_turned = with_table.turned > (is_last ? SURE : 0.5),
               tells_yaw = alone.yaw_error < VAGUEST_YAW;
    const bool is_confirmed = tells_yaw && with_table.turned < 0.5;
    const bool tells_tilt = with_table.tilt_error < 0.6 * USUAL_TILT_ERROR && (is_turned || is_confirmed);
    sector->verdict = is_turned ? RF_POINTS_ELSEWHERE : is_confirmed ? RF_AS_STATED : RF_CANNOT_TELL;
    sector->turn = sector->stated_turn;
    if (is_turned || (is_confirmed && fabs(with_table.yaw) > with_table.yaw_error))
        sector->turn.x += round(with_table.yaw);
    if (tells_tilt && fabs(with_table.tilt) > with_table.tilt_error)
        sector->turn.y += round(2 * with_table.tilt) / 2;
    sector->yaw_error = is_turned || tells_yaw ? alone.yaw_error : NAN;
    sector->tilt_error = tells_tilt ? with_table.tilt_error : NAN;
    rf_antenna_turn(&sector->fitted, sector->turn);
}

static void heed_neighbours(rf_audited_sector *sector, const rf_drive_test *s, const rf_fitted *model) {
    double *predicted = rf_alloc(s->sample.n, sizeof *predicted);
    rf_predict(s, model, predicted);
    RF_VEC(rf_residual) other = {0};
    for (size_t i = 0; i < s->sample.n; i++) {
        const rf_sample *sample = &s->sample.at[i];
        if (sample->transmitter != sector->transmitter &&
            rf_distance(sample->tx, sector->at) <= RF_ONE_MAST && isfinite(predicted[i]))
            RF_PUSH(other, (rf_residual){sample->rx, sample->measured - predicted[i], 0});
    }
    rf_remove_shared_shadowing(&sector->evidence, &sector->fitted, other.at, other.n);
    free(other.at);
    free(predicted);
}

static void audit_sector(const rf_audit *audit, rf_audited_sector *sector, rf_drive_test *s,
                         const rf_fitted *model, int round) {
    const rf_antenna was = sector->fitted;
    rf_evidence_free(&sector->evidence);
    rf_gather_evidence(&sector->evidence, s, model, &sector->sample, &was);
    if (sector->evidence.squares < LEAST_SQUARES || !rf_antenna_aims(&was) || was.looks || was.steers) return;
    if (round) {
        heed_neighbours(sector, s, model);
        rf_learn_shadowing(&sector->evidence, &was);
    }
    judge(sector, round == ROUNDS - 1);
    const bool has_widths = sector->stated.pattern == RF_PANEL || sector->stated.pattern == RF_TR38901;
    if (audit->fits_widths && has_widths && round) fit_widths(sector);
    RF_EACH(const uint32_t, i, sector->sample) rf_sample_turn(s, &s->sample.at[*i], &was, &sector->fitted);
}

/* Wrong antennas would pass for antennas that hardly count, so their share is held whole. Returns the error.
 */
static double fit_rest(const rf_drive_test *s, rf_fitted *model) {
    *model = (rf_fitted){.kind = RF_TUNED, .holds_antennas = true};
    rf_fit_model(s, NULL, model);
    double *predicted = rf_alloc(s->sample.n, sizeof *predicted), squares = 0, count = 0;
    rf_predict(s, model, predicted);
    for (size_t i = 0; i < s->sample.n; i++) {
        if (!isfinite(predicted[i])) continue;
        squares += pow(predicted[i] - s->sample.at[i].measured, 2);
        count++;
    }
    free(predicted);
    return sqrt(squares / count);
}

static bool points_as(const rf_audited_sector *a, const rf_audited_sector *b) {
    return a->verdict == RF_POINTS_ELSEWHERE &&
           fabs(remainder(a->turn.x - b->stated_turn.x, 360)) <= CROSSED_WITHIN;
}

/* Crossed feeders leave the antennas where the table has them, so each takes the other's direction unless the
 * drive says otherwise. */
static void find_crossed_pairs(rf_audit *audit, rf_drive_test *s) {
    const double deviations = 4;
    RF_EACH(rf_audited_sector, a, audit->sector)
        RF_EACH(const rf_audited_sector, b, audit->sector)
            if (a != b && rf_distance(a->at, b->at) <= RF_ONE_MAST && points_as(a, b) && points_as(b, a))
                a->crossed_with = (uint32_t)(b - audit->sector.at);
    RF_EACH(rf_audited_sector, a, audit->sector) {
        if (a->crossed_with == RF_ABSENT) continue;
        const double other = audit->sector.at[a->crossed_with].stated_turn.x;
        if (fabs(remainder(a->turn.x - other, 360)) > deviations * hypot(a->yaw_error, USUAL_YAW_ERROR))
            continue;
        const rf_antenna was = a->fitted;
        const double trust_in_drive = 1 / (1 + pow(a->yaw_error / USUAL_YAW_ERROR, 2));
        a->turn.x = other + round(trust_in_drive * remainder(a->turn.x - other, 360));
        rf_antenna_turn(&a->fitted, a->turn);
        RF_EACH(const uint32_t, i, a->sample) rf_sample_turn(s, &s->sample.at[*i], &was, &a->fitted);
    }
}

void rf_audit_run(rf_audit *audit, rf_drive_test *s) {
    for (uint32_t i = 0; i < s->sample.n; i++)
        RF_EACH(rf_audited_sector, sector, audit->sector)
            if (sector->transmitter == s->sample.at[i].transmitter) RF_PUSH(sector->sample, i);
    for (int round = 0; round <= ROUNDS && !rf_is_cancelled(); round++) {
        rf_fitted model;
        audit->error_after = fit_rest(s, &model);
        if (!round) audit->error_before = audit->error_after;
        for (size_t i = 0; round < ROUNDS && i < audit->sector.n; i++) {
            audit_sector(audit, &audit->sector.at[i], s, &model, round);
            rf_progress("auditing", (double)((size_t)round * audit->sector.n + i + 1),
                        (double)(ROUNDS * audit->sector.n));
        }
        rf_fitted_free(&model);
        if (round == ROUNDS - 1) find_crossed_pairs(audit, s);
    }
}

void rf_audit_free(rf_audit *audit) {
    RF_EACH(rf_audited_sector, sector, audit->sector) {
        free(sector->sample.at);
        rf_evidence_free(&sector->evidence);
    }
    free(audit->sector.at);
}
