/* What a result of the C interface holds. */
#ifndef RF_INTERFACE_API_RESULTS_H
#define RF_INTERFACE_API_RESULTS_H

#include "interface/api/rayflow.h"
#include "interface/options/option.h"
#include "interface/output/channel_arrays.h"
#include "networks/map/coverage.h"
#include "physics/gradient/held.h"

struct rf_result {
    rf_columns columns;
    rf_coverage map; /* has no scene unless the result is one */
    rf_held held;    /* likewise, unless it is channels */
    rf_gate saving;
    bool knows_indoors; /* of the map's cells */
};

rf_result *rf_new_result(void);

/* Adds an array of texts in UTF-8. */
void rf_put_texts(rf_result *result, const char *name, const rf_texts *texts);

#endif
