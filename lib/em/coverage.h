/* A coverage map: for each receiver, its best transmitter and the sum of the others. The result does not
 * depend on the order in which links arrive. */
#ifndef RF_EM_COVERAGE_H
#define RF_EM_COVERAGE_H

#include "em/channel.h"

typedef struct {
    rf_radio *radio; /* NULL for the paper's gain, the sum of 1 / length^2 */
    bool coherent;
    const double *power; /* dBm, by transmitter as in rf_radio */
    size_t powers;
    double noise; /* dBm */
} rf_coverage_options;

typedef struct {
    double best, others; /* received power in mW, or without a radio the gain */
    uint32_t server;     /* in rf_coverage.server */
    uint32_t paths;
    uint16_t orders; /* a bit for each that the best server's links have covered */
    bool indoors;
} rf_cell;

typedef struct {
    uint64_t number;
    rf_v3 at;
} rf_server;

/* A receiver that is on no grid. */
typedef struct {
    rf_v3 at;
    uint64_t link; /* the first that has it */
} rf_site;

/* Set `options` and zero the rest. */
typedef struct {
    rf_coverage_options options;
    rf_scene *scene; /* that of the lowest link; NULL until there is one */
    uint64_t first_link;
    bool many_scenes;
    rf_grid grid; /* nx is 0 if the cells are sites */
    RF_VEC(rf_cell) cell;
    RF_VEC(rf_site) site;
    RF_VEC(rf_server) server;
    rf_table sites, servers;
} rf_coverage;

/* What one link delivers. */
typedef struct {
    double gain;
    bool indoors;
} rf_reception;

/* Any thread: fills one reception for each link of a batch of valid paths. */
bool rf_receive(const rf_coverage_options *options, const rf_batch *batch, rf_reception *out, rf_error *err);
bool rf_coverage_add(rf_coverage *map, const rf_batch *batch, const rf_reception *reception, rf_error *err);
/* Call after the last link: puts sites and servers in the order of their numbers. */
void rf_coverage_settle(rf_coverage *map);
void rf_coverage_free(rf_coverage *map);

typedef enum { RF_SHOW_GAIN, RF_SHOW_POWER, RF_SHOW_SERVER, RF_SHOW_SINR, RF_SHOW_PATHS } rf_quantity;

/* A cell's gain (linear), power (dBm), server (from 0), SINR (dB) or number of paths. With no signal, the
 * gain and the paths are 0 and the rest are NaN. */
double rf_coverage_value(const rf_coverage *map, size_t cell, rf_quantity quantity);

static inline rf_v3 rf_coverage_point(const rf_coverage *map, size_t cell) {
    return map->grid.nx ? rf_grid_point(&map->grid, cell) : map->site.at[cell].at;
}

#endif
