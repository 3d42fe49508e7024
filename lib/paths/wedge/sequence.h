/* The sequence of a path over wedges: its edges and mirrors, without its points. Receivers that are near each
 * other have most of their sequences in common, and following one takes no search. */
#ifndef RF_PATHS_WEDGE_SEQUENCE_H
#define RF_PATHS_WEDGE_SEQUENCE_H

#include "paths/search/finder.h"

/* Equal sequences have equal bytes. A mirror is named by the first facet of its surface. */
typedef struct {
    uint32_t order, facet[RF_MAX_ORDER];
    uint8_t kind[RF_MAX_ORDER], side[RF_MAX_ORDER];
} rf_interaction_sequence;

/* False unless the path has a wedge, and otherwise only reflects. */
bool rf_sequence_of(const rf_space *space, const rf_path *path, rf_interaction_sequence *sequence);

/* Adds the finder's path on that sequence, if it has one. */
void rf_follow_sequence(rf_finder *finder, const rf_interaction_sequence *sequence);

#endif
