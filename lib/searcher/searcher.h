/* The exact search as a program runs it: many batches in turn, sharing their trees. */
#ifndef RF_SEARCHER_SEARCHER_H
#define RF_SEARCHER_SEARCHER_H

#include "exact/batches.h"

typedef struct {
    rf_rules rules;
    bool chosen; /* whether the user named any of them */
    bool force, reverse;
    bool on_grid; /* whether the receivers are, though the scene does not say so */
    size_t megabytes;
} rf_search_settings;

static inline rf_search_settings rf_default_search(void) {
    return (rf_search_settings){rf_reflections_only(RF_DEFAULT_MIN_ORDER, RF_DEFAULT_MAX_ORDER),
                                .megabytes = RF_FOREST_MEGABYTES};
}

/* Set the first two, and zero the rest. Any number of threads may use it. */
typedef struct {
    rf_search_settings settings;
    rf_forest *forest;
    _Atomic bool warned, affordable;
} rf_searcher;

/* How many links are worth searching at once. */
size_t rf_search_grain(const rf_search_settings *settings, const rf_scene *scene);

/* How many batches from the first on hold links of one scene; 0 if the first holds more than links. */
size_t rf_run_of_links(rf_batch *const *batches, size_t count);

/* Hands the paths of a span to a sink. `medium` is at the rules' frequency, or is NULL if the sink needs no
 * fields. `total` is how many links the whole request has, if that is known. */
bool rf_search_span(rf_searcher *searcher, rf_scene *scene, const rf_link_span *span, const rf_medium *medium,
                    uint64_t total, rf_sink sink, rf_error *err);

/* Fills those of the batches that hold only links. */
bool rf_search_batches(rf_searcher *searcher, rf_batch *const *batches, size_t count, uint64_t total,
                       rf_error *err);

#endif
