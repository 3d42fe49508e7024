/* Reads the links that a model learns from. */
#ifndef RF_INTERFACE_TRAINING_READ_LINKS_H
#define RF_INTERFACE_TRAINING_READ_LINKS_H

#include "interface/stage/io.h"
#include "learning/train/links.h"

/* The validation links come from the stream `validation`, unless that is NULL. To be freed even on
 * failure. */
bool rf_link_set_read(rf_link_set *set, const rf_io *io, const char *validation, const rf_settings *settings,
                      rf_error *err);

#endif
