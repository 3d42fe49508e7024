/* From a mast's prediction to what its sectors deliver, with their antennas, the trust and any calibration.
 */
#ifndef RF_NETWORKS_MAP_SECTOR_H
#define RF_NETWORKS_MAP_SECTOR_H

#include "networks/predict/job.h"

/* An item for each receiver. One allocation: free `gain`. */
typedef struct {
    float *gain;
    float *incident; /* as rf_incident_power gives it; see rf_predicts_field */
    float *spread;   /* RMS, in seconds */
    uint8_t *kind;   /* the main one */
} rf_sector_signal;

/* Everything is borrowed. */
typedef struct {
    const rf_prediction_job *job;
    const rf_mast_prediction *mast;
    const rf_radio *radio; /* for its receivers */
    const rf_corrector *corrector;
    size_t count;
    const rf_antenna *antenna; /* of each sector, as it stands */
    bool gives_field;
} rf_mast_sectors;

/* A prediction has the powers that its receivers take. With two polarisations, their sum is what arrives.
 * With one, each path is taken to pass the other as well. Neither holds for a receiver with a pattern. */
static inline bool rf_predicts_field(const rf_prediction_settings *settings) {
    return settings->rx.pattern == RF_ISOTROPIC && settings->rx.rows * settings->rx.columns == 1 &&
           !settings->rx.weight;
}

/* Fills a signal for each. */
void rf_hear_sectors(const rf_mast_sectors *sectors, rf_sector_signal *signal);

#endif
