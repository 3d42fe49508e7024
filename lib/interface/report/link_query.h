/* Links one at a time, by a search that is set up once. */
#ifndef RF_INTERFACE_REPORT_LINK_QUERY_H
#define RF_INTERFACE_REPORT_LINK_QUERY_H

#include "learning/searcher/searcher.h"
#include "physics/path/list.h"
#include "physics/radio/calibration.h"

/* It must not move once it is open. */
typedef struct {
    rf_searcher searcher;
    rf_environment environment;
    rf_corrector corrector;
    /* The latest link's. */
    rf_ends ends;
    rf_path_list paths;
    RF_VEC(rf_transfer) transfer; /* with their corrections */
    RF_VEC(rf_tap) tap;
    rf_channel channel;
} rf_link_query;

/* The settings have a frequency and a radio, which is borrowed, as the cache is. To be closed even on
 * failure. */
bool rf_link_query_open(rf_link_query *query, rf_scene *scene, const rf_search_settings *search,
                        rf_tree_cache *tree_cache, rf_error *err);
void rf_link_query_close(rf_link_query *query);

/* A transmitter with no record in the scene. */
#define RF_OWN_TRANSMITTER RF_MAX_SITES
bool rf_query_link(rf_link_query *query, const rf_link *link, rf_error *err);

#endif
