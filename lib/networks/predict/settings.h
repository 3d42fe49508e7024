/* What predictions are traced with: the search, the receivers' antenna, and any calibration. A stream carries
 * them, so that a later stage can trace more masts alike. */
#ifndef RF_NETWORKS_PREDICT_SETTINGS_H
#define RF_NETWORKS_PREDICT_SETTINGS_H

#include "learning/searcher/settings.h"
#include "physics/radio/calibration.h"

/* Empty when zeroed. It owns all that it points to, and may be moved. */
typedef struct {
    rf_rules rules; /* with no frequency, since each mast has its own; their trust is a map's default */
    rf_search_method method;
    bool estimates;
    rf_antenna rx;
    bool rx_is_turned;           /* by the options, which then override each receiver's own orientation */
    rf_calibration *calibration; /* may be NULL */
} rf_prediction_settings;

/* A copy of what matters in a search and a radio. */
rf_prediction_settings rf_prediction_settings_of(const rf_search_settings *search, const rf_radio *radio);
void rf_prediction_settings_free(rf_prediction_settings *settings);

/* Whether both give the same predictions. */
bool rf_prediction_settings_agree(const rf_prediction_settings *a, const rf_prediction_settings *b);

/* The receivers' side of a radio. It borrows from the settings. */
void rf_listen_as(rf_radio *radio, const rf_prediction_settings *settings);

void rf_prediction_settings_encode(const rf_prediction_settings *settings, rf_dict *dict, rf_bytes *out);
/* They are to be freed even on failure. */
bool rf_prediction_settings_decode(rf_prediction_settings *settings, rf_fields *fields, rf_error *err);

#endif
