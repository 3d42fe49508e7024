#include "interface/report/scores.h"

#include "files/stream/csv.h"
#include "learning/score/power_score.h"
#include "learning/score/score.h"
#include "paths/trace/trace.h"

/* A link of the truth that has been read. */
typedef struct {
    const rf_batch *batch; /* NULL once it is scored */
    rf_cursor at;
} true_link;

/* The truth is read as far as needed, so memory grows only with how far the two streams are out of step. */
typedef struct {
    const rf_io *io;
    const char *name;
    rf_reader reader;
    rf_items held;
    rf_table numbers;
    RF_VEC(true_link) link;
    size_t waiting;
    bool orders_differ;
    rf_score score;
    bool weighs; /* whether the truth was searched with power in mind */
    rf_power_score power;
} scorer;

static void forget(scorer *s) {
    for (size_t i = 0; i < s->held.n; i++) rf_item_free(&s->held.at[i]);
    rf_table_free(&s->numbers);
    s->held.n = s->link.n = 0;
}

/* Reads one more batch, if there is one. */
static bool read_truth(scorer *s, bool *more, rf_error *err) {
    rf_item item = {0};
    if (!s->waiting) forget(s);
    do {
        rf_item_free(&item);
        if (!rf_reader_next(&s->reader, &item, err)) return false;
    } while (item.type != RF_ITEM_NONE && !item.batch);
    if (!(*more = item.batch != NULL)) return true;
    RF_PUSH(s->held, item);
    if (item.batch->content == RF_LINKS)
        return rf_fail(err, "%s: holds only links, but the truth needs paths; make it with pathenum",
                       s->name);
    if (!rf_batch_trace(item.batch, RF_VALIDATED, &s->io->device, err)) return false;
    rf_batch_drop_invalid(item.batch, true);
    for (rf_cursor at = {0}; at.link < item.batch->link.n; at.link++) {
        uint32_t slot = rf_table_add(&s->numbers, &item.batch->link.at[at.link]);
        RF_RESIZE(s->link, s->numbers.count)[slot] = (true_link){item.batch, at};
        s->waiting++;
        for (size_t left = item.batch->count.at[at.link]; left; left--) rf_batch_next(item.batch, &at);
    }
    return true;
}

static bool score_link(scorer *s, const rf_batch *batch, rf_cursor *at, rf_error *err) {
    unsigned long long number = batch->link.at[at->link];
    uint32_t slot;
    for (bool more = true;
         (slot = rf_table_find(&s->numbers, &number)) == RF_ABSENT || !s->link.at[slot].batch;) {
        if (!read_truth(s, &more, err)) return false;
        if (!more)
            return rf_fail(err, "%s: lacks link %llu; make both streams from the same scenegen command",
                           s->name, number);
    }
    true_link truth = s->link.at[slot];
    s->link.at[slot].batch = NULL;
    s->waiting--;
    if (rf_distance(batch->tx.at[at->link], truth.batch->tx.at[truth.at.link]) +
            rf_distance(batch->rx.at[at->link], truth.batch->rx.at[truth.at.link]) >
        RF_RIM)
        return rf_fail(
            err,
            "%s: link %llu has other antennas than in %s; make both streams from the same scenegen command",
            s->name, number, rf_input_name(s->io));
    if (batch->rules.min_order > truth.batch->rules.max_order ||
        batch->rules.max_order < truth.batch->rules.min_order)
        return rf_fail(err, "%s: holds orders %d-%d, but %s holds %d-%d; give both the same --order", s->name,
                       truth.batch->rules.min_order, truth.batch->rules.max_order, rf_input_name(s->io),
                       batch->rules.min_order, batch->rules.max_order);
    s->orders_differ |= batch->rules.min_order < truth.batch->rules.min_order ||
                        batch->rules.max_order > truth.batch->rules.max_order;
    const rf_rules *rules = &truth.batch->rules;
    s->weighs |= rules->frequency > 0 || rf_rules_have_kinds(rules) || rf_rules_weigh(rules);
    if (s->weighs && !rf_score_power(&s->power, batch, *at, truth.batch, truth.at, err)) return false;
    rf_score_link(&s->score, batch, at, truth.batch, &truth.at);
    return true;
}

static bool score_job(void *context, rf_job *job, rf_error *err) {
    scorer *s = context;
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        for (rf_cursor at = {0}, itself = {0}; at.link < batch->link.n;)
            if (!s->name) rf_score_link(&s->score, batch, &at, batch, &itself);
            else if (!score_link(s, batch, &at, err)) return false;
    }
    return true;
}

/* Reading to the end also shows whether the truth is whole. */
static bool drain(scorer *s, rf_error *err) {
    size_t unscored = 0;
    for (bool more = true; more;) {
        unscored += s->waiting;
        s->waiting = 0;
        if (!read_truth(s, &more, err)) return false;
    }
    if (unscored)
        rf_warn("%s: %zu of its links are not in %s, and were left out", s->name, unscored,
                rf_input_name(s->io));
    if (s->orders_differ)
        rf_warn("%s: lacks some of the orders of %s, which were left out", s->name, rf_input_name(s->io));
    return true;
}

static void put_tally(rf_bytes *out, const rf_tally *t, bool compared) {
    double links = (double)t->links;
    if (!compared) {
        rf_bytes_printf(out, "%.0f,%llu,%.2f,%.6g\n", links, (unsigned long long)t->paths, t->tried / links,
                        t->valid_share / links);
        return;
    }
    rf_csv_count(out, t->scored);
    rf_csv_count(out, t->paths);
    rf_csv_count(out, t->found);
    rf_csv_count(out, t->extra);
    rf_csv_number(out, t->accuracy / (double)t->scored, 4);
    rf_csv_number(out, t->hit_rate / (double)t->scored, 4);
    rf_csv_number(out, (double)t->found / (double)t->paths, 4);
}

/* Power belongs to whole links, so these are empty in the rows of single orders. */
static void put_power(rf_bytes *out, const rf_power_score *p) {
    double links = (double)p->links;
    rf_csv_number(out, p->power_found / links, 4);
    rf_csv_number(out, p->strongest_found / links, 4);
    rf_csv_number(out, p->error / links, 4);
    rf_csv_number(out, (double)p->close / links, 4);
    rf_csv_number(out, 1e9 * p->spread_error / links, 4);
    rf_csv_number(out, (double)p->foreseen / (double)p->estimated, 4);
}

bool rf_show_scores(const rf_io *io, const char *truth, rf_error *err) {
    scorer s = {io, truth, {.path = &truth, .paths = 1}, .numbers.key_size = sizeof(uint64_t)};
    bool ok = rf_sink_run(io, (rf_stage){.context = &s, .collect = score_job}, RF_VALID_PATHS, err) &&
              (!truth || drain(&s, err));
    rf_bytes text = {0};
    rf_bytes_printf(&text, "%s%s\n",
                    truth ? "order,links,paths,found,extra,accuracy,hit_rate,share_found"
                          : "order,links,paths,mean_tried,valid_share",
                    s.weighs ? ",power_found,strongest_found,power_error_db,within_half_db,delay_spread_"
                               "error_ns,missing_within_1_db"
                             : "");
    for (int order = 0; order <= RF_ALL_ORDERS; order++) {
        if (!s.score.order[order].links) continue;
        if (order < RF_ALL_ORDERS) rf_csv_count(&text, (uint64_t)order);
        else rf_bytes_printf(&text, "all,");
        put_tally(&text, &s.score.order[order], truth != NULL);
        if (s.weighs) put_power(&text, order == RF_ALL_ORDERS ? &s.power : &(rf_power_score){0});
        if (truth) rf_csv_end(&text);
    }
    ok = ok && rf_write_file(io->output, text.at, text.n, err);
    forget(&s);
    rf_reader_close(&s.reader);
    free(s.held.at);
    free(s.link.at);
    free(text.at);
    return ok;
}
