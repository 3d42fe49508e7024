/* Stages over the stream loop: filters, which pass a stream on, and sinks, which read valid paths. Both
 * do any step that was skipped before them. */
#ifndef RF_INTERFACE_STAGE_IO_H
#define RF_INTERFACE_STAGE_IO_H

#include "files/stream/stage.h"
#include "learning/searcher/searcher.h"
#include "physics/path/device.h"

typedef struct {
    const char *const *input; /* none means standard input */
    size_t inputs;
    const char *output;  /* NULL means standard output */
    const char *command; /* joins the header of the stream that is written */
    rf_device device;
    rf_search_settings search; /* for links that nothing has searched */
    rf_tree_cache *tree_cache; /* to search in; NULL for one that lasts as long as the stage */
    bool (*read)(void *source, rf_item *item, rf_error *err); /* if set, in place of the input */
    void *source;
    rf_searcher *judge;     /* if set, it sees each batch of links as that is read */
    bool partial;           /* a sink only warns of missing shards */
    bool takes_predictions; /* a sink refuses them otherwise */
    bool any_shards;        /* or does not check them at all */
} rf_io;

static inline rf_searcher rf_searcher_for(const rf_io *io) {
    return (rf_searcher){io->search, .tree_cache = io->tree_cache
                                                       ? io->tree_cache
                                                       : rf_tree_cache_new(io->search.megabytes, 0)};
}

static inline void rf_searcher_close(const rf_io *io, rf_searcher *searcher) {
    if (!io->tree_cache) rf_tree_cache_free(searcher->tree_cache);
}

/* Runs a stage on the input as it is. The stage's `read` and `source` are set here. */
bool rf_read_run(const rf_io *io, rf_stage stage, rf_error *err);
/* Likewise, and writes the items on to the output as a stream. */
bool rf_filter_run(const rf_io *io, rf_stage stage, rf_error *err);
/* Likewise for a sink: `work` and `collect` see validated batches, and the shards are checked at the end.
 * Set stage.out to have the jobs' text written. */
typedef enum { RF_VALID_PATHS, RF_FAILED_PATHS_TOO, RF_BARE_LINKS_TOO } rf_sink_input;
bool rf_sink_run(const rf_io *io, rf_stage stage, rf_sink_input sees, rf_error *err);

/* Takes a stream on to RF_TRACED or RF_VALIDATED. */
bool rf_trace_stage(const rf_io *io, rf_content goal, bool keep, rf_error *err);

/* Fails, naming the input, if a batch of the job holds more than links. */
bool rf_expect_links(const rf_io *io, const rf_job *job, rf_error *err);
const char *rf_input_name(const rf_io *io);

#endif
