#include "learning/score/power_score.h"

#include "paths/trace/replay.h"

#include "learning/sample/power/search.h"
#include "learning/sample/power/tally.h"
#include "physics/radio/channel.h"

typedef struct {
    rf_path_views path;
    RF_VEC(rf_tap) tap;
    double power, delay_spread;
} weighed_link;

static bool weigh(weighed_link *link, const rf_batch *batch, rf_cursor at, double frequency, rf_error *err) {
    rf_environment environment;
    _Atomic bool warned = true; /* by the search, or else by whatever uses these paths */
    rf_v3 tx = batch->tx.at[at.link], rx = batch->rx.at[at.link];
    rf_batch_next_link(batch, &at, &link->path);
    bool ok = rf_environment_open(&environment, batch->scene, &batch->rules, frequency, &warned, err);
    rf_transfer *transfer = rf_alloc(link->path.n, sizeof *transfer);
    if (ok) rf_link_replay(&environment, tx, rx, &link->path, transfer, NULL);
    for (size_t i = 0; ok && i < link->path.n; i++) {
        RF_PUSH(link->tap, (rf_tap){transfer[i].gain.at[0][0], .delay = transfer[i].length / RF_LIGHT_SPEED});
        link->power += rf_power_of(transfer[i].gain.at[0][0]);
    }
    free(transfer);
    if (link->power > 0) link->delay_spread = rf_channel_of(link->tap.at, link->tap.n).delay_spread;
    rf_environment_close(&environment);
    return ok;
}

static bool has_path(const weighed_link *link, const rf_path *path) {
    for (size_t i = 0; i < link->path.n; i++)
        if (rf_path_same(&link->path.at[i], path, 1)) return true;
    return false;
}

/* `missing` is NaN where there is no estimate. */
static void compare(rf_power_score *score, const weighed_link *found, const weighed_link *truth,
                    double missing) {
    rf_power_tally tally = {0};
    for (size_t i = 0; i < truth->tap.n; i++) rf_power_tally_add(&tally, rf_power_of(truth->tap.at[i].gain));
    double strongest = 0, strongest_found = 0;
    for (size_t i = 0; i < truth->tap.n; i++) {
        double power = rf_power_of(truth->tap.at[i].gain);
        bool was_found = has_path(found, &truth->path.at[i]),
             is_strong = power >= tally.strongest[RF_STRONGEST - 1];
        score->power_found += was_found * power / truth->power;
        strongest += is_strong;
        strongest_found += is_strong && was_found;
    }
    double lacking = fmin(RF_FAINT_DB, rf_decibels(truth->power / found->power));
    score->links++;
    score->strongest_found += strongest_found / strongest;
    score->error += fabs(lacking);
    score->close += fabs(lacking) <= RF_CLOSE_DB;
    score->spread_error += fabs(found->delay_spread - truth->delay_spread);
    score->estimated += isnan(missing) ? 0u : 1u;
    score->foreseen += fabs(missing - lacking) <= RF_FORESEEN_DB;
}

bool rf_score_power(rf_power_score *score, const rf_batch *batch, rf_cursor at, const rf_batch *truth,
                    rf_cursor truth_at, rf_error *err) {
    double frequency = rf_rules_frequency(&truth->rules);
    weighed_link link[2] = {0};
    bool ok = weigh(&link[0], batch, at, frequency, err) && weigh(&link[1], truth, truth_at, frequency, err);
    if (ok && link[1].power > 0)
        compare(score, &link[0], &link[1], batch->missing.n ? batch->missing.at[at.link] : NAN);
    for (size_t i = 0; i < RF_COUNT(link); i++) {
        free(link[i].path.at);
        free(link[i].tap.at);
    }
    return ok;
}
