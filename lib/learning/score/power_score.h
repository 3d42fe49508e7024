/* How much of a link's power a search found, between isotropic vertical antennas. */
#ifndef RF_LEARNING_SCORE_POWER_SCORE_H
#define RF_LEARNING_SCORE_POWER_SCORE_H

#include "files/stream/batch.h"

#define RF_CLOSE_DB 0.5    /* of the summed power */
#define RF_FORESEEN_DB 1.0 /* of the estimate of what is missing */

/* Sums over the links that truly have power. */
typedef struct {
    uint64_t links;
    double power_found;     /* the share of the true paths' power */
    double strongest_found; /* the share of the RF_STRONGEST strongest */
    double error;           /* of the summed power, in dB; a link with none adds RF_FAINT_DB */
    uint64_t close;         /* links within RF_CLOSE_DB */
    double spread_error;    /* of the RMS delay spread, in seconds */
    uint64_t estimated,
        foreseen; /* links with an estimate of the missing power, and those within RF_FORESEEN_DB */
} rf_power_score;

/* Adds the link at the cursors, at the truth's frequency. The batches hold valid paths only. */
bool rf_score_power(rf_power_score *score, const rf_batch *batch, rf_cursor at, const rf_batch *truth,
                    rf_cursor truth_at, rf_error *err);

#endif
