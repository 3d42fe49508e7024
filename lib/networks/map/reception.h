/* What links deliver to their receivers, straight from the search or from stored paths. */
#ifndef RF_NETWORKS_MAP_RECEPTION_H
#define RF_NETWORKS_MAP_RECEPTION_H

#include "learning/searcher/searcher.h"
#include "physics/radio/calibration.h"

/* Sums over a link's paths, so that those of two streams add up. */
typedef struct {
    double gain;
    double incident; /* as rf_incident_power gives it */
    double complex field;
    double length[2]; /* the powers times the path's excess over the straight line, and times its square */
    float by_kind[RF_KINDS + 1];
    uint32_t paths;
} rf_reception;

/* Adds a share of `more`. The paths are counted whole. */
void rf_reception_add(rf_reception *sum, double share, const rf_reception *more);

/* A batch's links, and what each delivers. */
typedef struct {
    double frequency; /* 0 for the paper's gain, the sum of 1 / length^2 */
    rf_reception *link;
    bool *indoors;
} rf_received;

typedef struct {
    rf_radio *radio;
    bool coherent;
    bool needs_frequency; /* whether some option has no meaning without one */
    bool asks_indoors, gives_field;
    rf_searcher searcher; /* for bare links, whose paths are never stored */
    _Atomic bool lacked_frequency;
} rf_reception_job;

/* Any thread. Batches hold links or valid paths. The result is one allocation, with an item for each
 * batch. */
rf_received *rf_receive(rf_reception_job *receiver, rf_batch *const *batches, size_t count, rf_error *err);

#endif
