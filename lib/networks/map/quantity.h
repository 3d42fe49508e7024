/* What can be read off a map's cells. */
#ifndef RF_NETWORKS_MAP_QUANTITY_H
#define RF_NETWORKS_MAP_QUANTITY_H

#include "networks/map/coverage.h"

typedef enum {
    RF_SHOW_GAIN,
    RF_SHOW_POWER,
    RF_SHOW_SERVER,
    RF_SHOW_SINR,
    RF_SHOW_PATHS,
    RF_SHOW_KIND,
    RF_SHOW_SPREAD,
    RF_SHOW_RSRP,
    RF_SHOW_RSRQ,
    RF_SHOW_THROUGHPUT,
    RF_SHOW_UPLINK,
    RF_SHOW_OVERLAP,
    RF_SHOW_PROBABILITY,
    RF_SHOW_FIELD,
    RF_SHOW_EXPOSURE,
    RF_QUANTITIES
} rf_quantity;

#define RF_QUANTITY_WORDS                                                                                    \
    "gain|power|server|sinr|paths|kind|delay-spread|rsrp|rsrq|throughput|uplink|overlap|probability|field|"  \
    "exposure"

typedef struct {
    const char *array;  /* its name in the C interface */
    const char *column; /* and as a column or a band, such as sinr_db */
    const char *title, *unit;
    int decimals; /* in a table; negative for eight digits whatever its size */
} rf_quantity_names;

extern const rf_quantity_names rf_quantities[RF_QUANTITIES];

/* Whether a map was made with what the quantity needs. */
bool rf_map_has(const rf_coverage_options *options, rf_quantity quantity);

/* In the unit of its column, but the gain is linear. With no signal, those that count something are 0, and
 * the rest are NaN. */
double rf_coverage_value(const rf_coverage *map, size_t cell, rf_quantity quantity);
/* As a ratio; 0 with no signal. */
double rf_cell_sinr(const rf_coverage *map, const rf_cell *cell);

#endif
