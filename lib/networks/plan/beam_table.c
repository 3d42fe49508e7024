#include "networks/plan/beam_table.h"

#include "core/pool.h"
#include "physics/radio/reference.h"

/* Rows are half a degree high within 30 degrees of the horizon, and two degrees elsewhere. */
#define NEAR_HORIZON 30.0
#define FINE_ROW 0.5
#define COARSE_ROW 2.0
#define ROWS 180
#define MOST_TABLES 1000

/* Rows from the horizon. */
static double rows_under(double degrees) {
    const double near = rf_clamp(degrees, -NEAR_HORIZON, NEAR_HORIZON);
    return near / FINE_ROW + (degrees - near) / COARSE_ROW;
}

static double degrees_under(double rows) {
    const double near = rf_clamp(rows, -NEAR_HORIZON / FINE_ROW, NEAR_HORIZON / FINE_ROW);
    return near * FINE_ROW + (rows - near) * COARSE_ROW;
}

rf_beam_place rf_beam_place_of(uint16_t azimuth, uint16_t zenith) {
    const double row = ROWS / 2.0 + rows_under(180.0 * zenith / RF_CODES - 90);
    return (rf_beam_place){azimuth, (uint16_t)rf_clamp(row, 0, ROWS - 1)};
}

rf_beam_place rf_beam_place_toward(rf_v3 way) {
    const double zenith = atan2(hypot(way.x, way.y), way.z) / RF_PI * RF_CODES;
    return rf_beam_place_of(rf_yaw_code(atan2(way.y, way.x) / RF_DEGREE), (uint16_t)fmin(zenith, UINT16_MAX));
}

typedef struct {
    rf_antenna antenna;
    float *table;
} filling;

static void fill_row(void *context, size_t row) {
    const filling *f = context;
    const double down = degrees_under((double)row + 0.5 - ROWS / 2.0) * RF_DEGREE;
    for (size_t column = 0; column < RF_BEAM_COLUMNS; column++) {
        const double around = 2 * RF_PI * ((double)column + 0.5) / RF_BEAM_COLUMNS;
        f->table[row * RF_BEAM_COLUMNS + column] = (float)rf_pattern_gain(
            &f->antenna, rf_vec(cos(down) * cos(around), cos(down) * sin(around), -sin(down)));
    }
}

const float *rf_beam_table_of(rf_beam_tables *tables, const rf_site *site, const rf_site_table *sites) {
    const double key[] = {site->pattern,     site->cuts,   site->beam.gain, site->beam.width,
                          site->beam.height, site->turn.y, site->turn.z,    site->electrical_tilt};
    tables->keys.key_size = sizeof key;
    const uint32_t number = rf_table_add(&tables->keys, key);
    if (number < tables->table.n) return tables->table.at[number];
    filling f = {rf_plain_antenna(), rf_alloc((size_t)ROWS * RF_BEAM_COLUMNS, sizeof(float))};
    rf_antenna_take_pattern(&f.antenna, site, sites);
    rf_antenna_turn(&f.antenna, rf_vec(0, site->turn.y, site->turn.z));
    f.antenna.electrical_tilt = site->electrical_tilt;
    rf_parallel(ROWS, fill_row, &f);
    RF_PUSH(tables->table, f.table);
    return f.table;
}

void rf_beam_tables_trim(rf_beam_tables *tables, bool forced) {
    if (!forced && tables->table.n < MOST_TABLES) return;
    RF_EACH(float *, table, tables->table) free(*table);
    free((void *)tables->table.at);
    rf_table_free(&tables->keys);
    *tables = (rf_beam_tables){0};
}
