/* The training loop: steps, validation, curves and checkpoints. */
#ifndef RF_INTERFACE_TRAINING_TRAIN_H
#define RF_INTERFACE_TRAINING_TRAIN_H

#include "interface/stage/io.h"
#include "learning/train/settings.h"

typedef struct {
    rf_settings settings;
    const rf_model *init;   /* the weights to start from; may be NULL */
    const char *log;        /* the curves' file; NULL for standard output */
    const char *validation; /* a stream to validate on; NULL to hold links out */
    uint64_t checkpoint_every;
    bool resume;
} rf_training;

/* Learns from the links of io->input, and writes the model to io->output. The checkpoint is beside it,
 * with .ckpt added to the name. */
bool rf_train(const rf_io *io, const rf_training *training, rf_error *err);

#endif
