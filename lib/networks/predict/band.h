/* What the masts of one frequency share while they are traced, and their predictions link by link. */
#ifndef RF_NETWORKS_PREDICT_BAND_H
#define RF_NETWORKS_PREDICT_BAND_H

#include "learning/searcher/searcher.h"
#include "networks/predict/bins.h"
#include "networks/predict/job.h"

/* It must not move once it is open. */
typedef struct {
    const rf_prediction_job *job;
    rf_search_settings search; /* with the band's frequency, and the deeper floor of a prediction */
    rf_tree_cache *tree_cache;
    rf_environment environment;
    rf_corrector corrector;
    rf_antenna plain;
    rf_radio radio; /* with an isotropic transmitter */
    const rf_resolution *resolution;
} rf_band;

/* The job's search, at a frequency. */
rf_search_settings rf_job_search(const rf_prediction_job *job, double frequency);
/* Whether its predictions have rf_fine_resolution. */
bool rf_job_is_fine(const rf_prediction_job *job);

/* To be closed even on failure. It `warns` of materials that are outside their range. */
bool rf_band_open(rf_band *band, const rf_prediction_job *job, const rf_search_settings *search,
                  rf_tree_cache *tree_cache, bool warns, rf_error *err);
void rf_band_close(rf_band *band);

/* The antennas that listen on a link of a prediction. */
rf_ends rf_band_ends(const rf_band *band, rf_v3 mast, size_t receiver);

/* Searches every link of some masts, with the links' own search. */
bool rf_predict_by_links(const rf_band *band, rf_mast_prediction *const *masts, size_t count,
                         rf_receiver_range range, rf_error *err);

#endif
