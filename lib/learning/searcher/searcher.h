/* A search as a program runs it: many batches in turn, sharing their trees, by the exact search or by the
 * learned sampler. */
#ifndef RF_LEARNING_SEARCHER_SEARCHER_H
#define RF_LEARNING_SEARCHER_SEARCHER_H

#include "learning/searcher/settings.h"

/* Whether the learned sampler runs. `auto` goes by the rules and the scene alone, so that a link's paths do
 * not depend on which other links there are. */
bool rf_search_is_learned(const rf_search_settings *settings, const rf_scene *scene);

/* For each batch of links as it is read, from one thread. Fails if `total` links like the first batch's would
 * take hours, and warns of rules that do not suit the antennas. */
bool rf_searcher_judge(rf_searcher *searcher, rf_batch *links, uint64_t total, rf_error *err);

/* How many links are worth searching at once. */
size_t rf_search_grain(const rf_search_settings *settings, const rf_scene *scene);

/* How many batches from the first on hold links of one scene and frequency; 0 if the first holds more. */
size_t rf_run_of_links(rf_batch *const *batches, size_t count);

/* Hands the paths of such a run to a sink. `environment` is at the rules' frequency, or is NULL if the sink
 * needs no fields. */
bool rf_search_run(rf_searcher *searcher, rf_batch *const *batches, size_t count,
                   const rf_environment *environment, rf_sink sink, rf_error *err);

/* Likewise for links that are in no batch, by these rules. */
bool rf_search_span(rf_searcher *searcher, rf_scene *scene, const rf_rules *rules, const rf_link_span *links,
                    const rf_environment *environment, rf_sink sink, rf_error *err);

/* Fills those of the batches that hold only links. */
bool rf_search_batches(rf_searcher *searcher, rf_batch *const *batches, size_t count, rf_error *err);

#endif
