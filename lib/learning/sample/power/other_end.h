/* What the states of one antenna are told about the other: where it is, what it sees, and where its power
 * goes. None of that depends on the link, so a tree that a cache holds keeps it. */
#ifndef RF_LEARNING_SAMPLE_POWER_OTHER_END_H
#define RF_LEARNING_SAMPLE_POWER_OTHER_END_H

#include "learning/sample/power/sketch.h"

typedef struct {
    rf_v3 at;
    float *surface;    /* the solid angle in which it sees each; NULL if its view was not needed */
    bool *edge;        /* whether it lights each; NULL if it was not needed */
    double room;       /* a typical distance to what it sees */
    rf_sketch *sketch; /* NULL if the model or the rules have no use for one */
} rf_other_end;

/* `view` is the root's children, or NULL. `inputs` is how many the model takes. The space has a margin. */
rf_other_end rf_other_end_of(const rf_space *space, rf_tree *tree, const rf_children *view, size_t inputs);
void rf_other_end_free(rf_other_end *end);

/* Likewise for a tree from rf_tree_acquire, which owns it. */
const rf_other_end *rf_kept_other_end(const rf_space *space, rf_tree *tree, const rf_children *view,
                                      size_t inputs);

#endif
