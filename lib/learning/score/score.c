#include "learning/score/score.h"

#include "paths/trace/candidates.h"

typedef struct {
    uint64_t paths, found, extra;
    double tried, valid_draws;
} counts;

static void add(rf_tally *tally, const counts *c) {
    double accuracy = c->tried > 0 ? c->valid_draws / c->tried : 0;
    tally->links++;
    tally->paths += c->paths;
    tally->found += c->found;
    tally->extra += c->extra;
    tally->tried += c->tried;
    tally->valid_share += accuracy;
    if (!c->paths) return;
    tally->scored++;
    tally->hit_rate += fmin(1, (double)c->found / (double)c->paths);
    tally->accuracy += accuracy;
}

static bool is_among(rf_path path, const rf_batch *truth, rf_cursor at) {
    for (size_t left = truth->count.at[at.link]; left; left--) {
        rf_path other = rf_batch_next(truth, &at);
        if (rf_path_same(&path, &other, truth->scene->metre)) return true;
    }
    return false;
}

void rf_score_link(rf_score *score, const rf_batch *batch, rf_cursor *at, const rf_batch *truth,
                   rf_cursor *truth_at) {
    counts by_order[RF_ALL_ORDERS] = {{0}}, all = {0};
    for (size_t left = batch->count.at[at->link]; left; left--) {
        rf_path path = rf_batch_next(batch, at);
        counts *c = &by_order[rf_path_depth(&path)];
        ++*(batch == truth || is_among(path, truth, *truth_at) ? &c->found : &c->extra);
        c->valid_draws += batch->draws.at[at->path - 1];
    }
    for (size_t left = truth->count.at[truth_at->link]; left; left--)
        by_order[rf_path_depth((rf_path[]){rf_batch_next(truth, truth_at)})].paths++;
    for (int order = RF_MAX(batch->rules.min_order, truth->rules.min_order);
         order <= RF_MIN(batch->rules.max_order, truth->rules.max_order); order++) {
        counts *c = &by_order[order];
        c->tried = (double)*rf_tried(batch, at->link, order);
        add(&score->order[order], c);
        all = (counts){all.paths + c->paths, all.found + c->found, all.extra + c->extra, all.tried + c->tried,
                       all.valid_draws + c->valid_draws};
    }
    add(&score->order[RF_ALL_ORDERS], &all);
    at->link++;
    truth_at->link++;
}
