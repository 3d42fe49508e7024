/* The learned sampler with its built-in model, as one of a searcher's methods. */
#ifndef RF_LEARNING_SEARCHER_LEARNED_H
#define RF_LEARNING_SEARCHER_LEARNED_H

#include "learning/searcher/settings.h"

bool rf_learned_search(rf_searcher *searcher, rf_scene *scene, const rf_rules *rules,
                       const rf_link_span *links, rf_sink sink, rf_error *err);

#endif
