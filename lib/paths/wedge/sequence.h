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

typedef RF_VEC(rf_interaction_sequence) rf_sequences;

/* False unless the path has a wedge, and otherwise only reflects. */
bool rf_sequence_of(const rf_space *space, const rf_path *path, rf_interaction_sequence *sequence);

/* Adds the finder's path on that sequence, if it has one. */
void rf_follow_sequence(rf_finder *finder, const rf_interaction_sequence *sequence);

/* The light that a wedge gets does not depend on where it goes next. So this adds to some sequences all that
 * come to a wedge as one of them does, and go on from it as another does. It adds only what the rules allow,
 * and no lone wedge. */
void rf_cross_sequences(rf_sequences *sequences, const rf_rules *rules);

/* Follows a sequence with a further mirror before it, and with one after it. Either may be RF_ABSENT. */
void rf_follow_with_mirrors(rf_finder *finder, const rf_interaction_sequence *sequence,
                            const uint32_t mirror[2], const rf_rules *rules);

#endif
