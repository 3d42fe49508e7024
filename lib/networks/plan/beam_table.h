/* An antenna's gain all round, as a table that serves it at any azimuth. */
#ifndef RF_NETWORKS_PLAN_BEAM_TABLE_H
#define RF_NETWORKS_PLAN_BEAM_TABLE_H

#include "core/table.h"
#include "networks/predict/prediction.h"
#include "physics/radio/antenna.h"

#define RF_BEAM_COLUMNS 256

/* A direction in the scene. */
typedef struct {
    uint16_t azimuth; /* as in a prediction */
    uint16_t row;
} rf_beam_place;

rf_beam_place rf_beam_place_of(uint16_t azimuth, uint16_t zenith);
rf_beam_place rf_beam_place_toward(rf_v3 direction);

/* A yaw in degrees, as a code of azimuth. */
static inline uint16_t rf_yaw_code(double yaw) {
    return (uint16_t)(llround(yaw / 360 * RF_CODES) & UINT16_MAX);
}

static inline float rf_beam_gain(const float *table, rf_beam_place place, uint16_t yaw) {
    return table[place.row * RF_BEAM_COLUMNS + (uint16_t)(place.azimuth - yaw) / (65536 / RF_BEAM_COLUMNS)];
}

/* Empty when zeroed. */
typedef struct {
    rf_table keys;
    RF_VEC(float *) table;
} rf_beam_tables;

/* The table of a site's antenna with its tilts. It is made if it is new, so only one thread may ask. */
const float *rf_beam_table_of(rf_beam_tables *tables, const rf_site *site, const rf_site_table *sites);
/* Frees them all, if they have grown many or if that is `forced`. */
void rf_beam_tables_trim(rf_beam_tables *tables, bool forced);

#endif
