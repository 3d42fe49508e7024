/* A stream's paths, and its links, as CSV. */
#include "files/stream/csv.h"
#include "interface/report/show.h"

static void put_path(rf_bytes *out, const rf_batch *batch, rf_cursor *at) {
    size_t link = at->link, index = at->path;
    rf_path path = rf_batch_next(batch, at);
    rf_status status = batch->status.at[index];
    rf_csv_count(out, batch->link.at[link]);
    rf_csv_count(out, (uint64_t)path.order);
    rf_csv_number(out, status == RF_PATH_MISS ? NAN : rf_path_length(&path), RF_METRE_DECIMALS);
    rf_csv_points(out, path.point, status == RF_PATH_MISS ? 0 : path.order);
    size_t start = out->n;
    for (int k = 0; k < path.order; k++) rf_csv_count(out, path.facet[k]);
    rf_csv_join(out, start);
    rf_csv_count(out, batch->draws.at[index]);
    rf_csv_word(out, rf_status_names[status]);
    rf_csv_kinds(out, &path);
    rf_csv_end(out);
}

static bool put_paths(void *context, rf_job *job, rf_error *err) {
    (void)context, (void)err;
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        for (rf_cursor at = {0}; at.link < batch->link.n; at.link++)
            for (size_t left = batch->count.at[at.link]; left; left--) put_path(&job->text, batch, &at);
    }
    return true;
}

/* The heading waits for the first rows, so that input that is no stream gives no output. */
typedef struct {
    rf_output out;
    const char *heading;
    bool has_missing; /* the links' column that only a sampler of power fills; the first link decides */
} table;

static bool put_heading(void *context, rf_job *job, rf_error *err) {
    table *t = context;
    (void)job;
    const char *heading = t->heading;
    t->heading = "";
    return rf_output_write(&t->out, heading, strlen(heading), err);
}

bool rf_show_paths(const rf_io *io, bool keep, rf_error *err) {
    table t = {.heading = "link,order,length_m,points,facets,draws,status,kinds\n"};
    rf_stage stage = {.context = &t, .work = put_paths, .collect = put_heading, .out = &t.out};
    return rf_output_close(&t.out,
                           rf_output_open(&t.out, io->output, err) &&
                               rf_sink_run(io, stage, keep ? RF_FAILED_PATHS_TOO : RF_VALID_PATHS, err),
                           err);
}

static void put_link(rf_bytes *out, const rf_batch *batch, size_t link, bool with_missing) {
    double tried = batch->content > RF_LINKS ? 0 : NAN;
    for (size_t k = 0; batch->content > RF_LINKS && k < rf_batch_orders(batch); k++)
        tried += (double)batch->tried.at[link * rf_batch_orders(batch) + k];
    rf_csv_count(out, batch->link.at[link]);
    rf_csv_count(out, batch->transmitter.at[link]);
    rf_csv_point(out, batch->tx.at[link]);
    rf_csv_point(out, batch->rx.at[link]);
    rf_csv_number(out, tried, 0);
    rf_csv_number(out, batch->count.n ? (double)batch->count.at[link] : NAN, 0);
    rf_csv_number(out, batch->expansions.n ? (double)batch->expansions.at[link] : NAN, 0);
    rf_csv_number(out, batch->unexplored.n ? batch->unexplored.at[link] : NAN, 6);
    if (with_missing) rf_csv_number(out, batch->missing.n ? batch->missing.at[link] : NAN, 3);
    rf_csv_end(out);
}

static bool starts_with_missing(const rf_job *job) {
    return job->batch.n && job->batch.at[0]->missing.n;
}

static void put_link_rows(rf_job *job, bool with_missing) {
    job->text.n = 0;
    for (size_t i = 0; i < job->batch.n; i++)
        for (size_t link = 0; link < job->batch.at[i]->link.n; link++)
            put_link(&job->text, job->batch.at[i], link, with_missing);
}

static bool put_links(void *context, rf_job *job, rf_error *err) {
    (void)context, (void)err;
    put_link_rows(job, starts_with_missing(job));
    return true;
}

#define LINK_COLUMNS "link,transmitter,tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,tried,kept,expansions,unexplored"

static bool fit_columns(void *context, rf_job *job, rf_error *err) {
    table *t = context;
    if (!t->heading) {
        if (!job->batch.n) return true;
        t->has_missing = starts_with_missing(job);
        t->heading = t->has_missing ? LINK_COLUMNS ",missing_db\n" : LINK_COLUMNS "\n";
    }
    if (starts_with_missing(job) != t->has_missing) put_link_rows(job, t->has_missing);
    return put_heading(t, job, err);
}

bool rf_show_links(const rf_io *io, rf_error *err) {
    table t = {0};
    rf_stage stage = {.context = &t, .work = put_links, .collect = fit_columns, .out = &t.out};
    bool ok = rf_output_open(&t.out, io->output, err) && rf_read_run(io, stage, err);
    if (ok && !t.heading) ok = rf_output_write(&t.out, LINK_COLUMNS "\n", sizeof LINK_COLUMNS, err);
    return rf_output_close(&t.out, ok, err);
}
