/* Everything that a run of training carries from step to step, and the file that holds it: a model with
 * one more key. See formats/model.md. */
#ifndef RF_LEARNING_TRAIN_CHECKPOINT_H
#define RF_LEARNING_TRAIN_CHECKPOINT_H

#include "learning/train/links.h"
#include "paths/trace/candidates.h"

/* In host memory. */
typedef struct {
    rf_model *model;
    rf_floats moments;
    uint64_t step;
    rf_candidates replay;
    uint64_t replay_next; /* the entry that is overwritten next, once the buffer is full */
    double loss;          /* summed since the last row of the curves */
    double seconds;
    rf_bytes curves; /* CSV */
    uint64_t origin; /* a hash of the weights that it started from */
} rf_training_state;

/* Records in the model how it was trained. With `resumable`, the rest of the state is saved too. */
bool rf_state_save(rf_training_state *state, const rf_settings *settings, const rf_link_set *links,
                   bool resumable, const char *path, rf_error *err);
/* Replaces a fresh state. Fails unless the checkpoint was made with these settings and links. */
bool rf_state_resume(rf_training_state *state, const rf_settings *settings, const rf_link_set *links,
                     const char *path, rf_error *err);
void rf_state_free(rf_training_state *state);

#endif
