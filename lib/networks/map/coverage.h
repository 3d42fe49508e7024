/* A coverage map: for each receiver, its best transmitter and the sum of the others. The result does not
 * depend on the order in which links arrive. */
#ifndef RF_NETWORKS_MAP_COVERAGE_H
#define RF_NETWORKS_MAP_COVERAGE_H

#include "networks/map/partial_sums.h"
#include "physics/radio/technology.h"

#define RF_USUAL_POWER 30.0       /* dBm, of a transmitter that states none */
#define RF_DEFAULT_NOISE (-101.0) /* dBm, with no technology */

typedef struct {
    bool coherent;
    const double *power;     /* dBm, by transmitter as in rf_radio */
    size_t powers;           /* if 0, those of a calibration or of the sites' records serve, or else 1 W */
    double noise;            /* dBm; NaN for that of the technology */
    double load;             /* of every server; NaN for those of the sites */
    double threshold, sigma; /* dBm and dB, for the probability; a sigma of 0 is the calibration's */
    rf_air_interface air;
    bool asks_probability, gives_field, gives_sector_powers;
    const rf_grid *grid; /* NULL for that of the scene */
    const rf_radio *radio;
} rf_coverage_options;

typedef struct {
    double best, others;     /* received power in mW, or without a radio the gain */
    double loaded_others;    /* each times its load */
    float density, exposure; /* of all servers: watts a square metre, and the share of the public limit */
    uint32_t server;         /* in rf_coverage.server */
    uint32_t paths;
    float spread;    /* the best server's RMS delay spread, in seconds */
    uint8_t kind;    /* the main kind of the paths that carry most of its power */
    uint8_t overlap; /* servers on its frequency that are near its power, with itself */
    bool indoors;
    bool is_absent; /* whether its layer has no receiver here */
} rf_cell;

typedef struct {
    uint64_t number;
    rf_v3 at;
} rf_server_key;

static inline int rf_compare_servers(const rf_server_key *a, const rf_server_key *b) {
    const double difference[4] = {(double)a->number - (double)b->number, a->at.x - b->at.x, a->at.y - b->at.y,
                                  a->at.z - b->at.z};
    for (int k = 0; k < 4; k++)
        if (difference[k] != 0) return difference[k] < 0 ? -1 : 1;
    return 0;
}

/* A transmitter, as the map has it. */
typedef struct {
    rf_server_key key;
    double frequency; /* Hz; only servers on one frequency interfere */
    double power;     /* mW; 1 without a frequency, and 0 if it is switched off */
    double load;      /* the share of its resources that it uses */
    double feeders;   /* the share of a power that they pass */
    double noise;     /* mW */
    rf_carrier_plan carrier;
    rf_v3 boresight; /* zero for an antenna that is the same all round */
    char *name;      /* NULL if it has no record */
} rf_server;

/* Where it points in plan, as a unit vector; zero if it has no such direction. */
static inline rf_v2 rf_server_heading(const rf_server *server) {
    double level = hypot(server->boresight.x, server->boresight.y);
    return level > RF_RIGHT_ANGLE ? (rf_v2){server->boresight.x / level, server->boresight.y / level}
                                  : (rf_v2){0, 0};
}

/* A receiver that is on no grid. */
typedef struct {
    rf_v3 at;
    uint64_t copy; /* see rf_link */
    uint64_t link; /* the first that has it */
} rf_spot;

/* Set `options` and zero the rest. */
typedef struct {
    rf_coverage_options options;
    rf_scene *scene; /* that of the lowest link; NULL until there is one */
    uint64_t first_link;
    bool many_scenes, has_kinds;
    bool sites_state_power;
    bool is_estimated;      /* see networks/estimate/estimate.h */
    bool search_was_chosen; /* whether it might have been the learned one */
    rf_learned_outcome learned;
    double frequency;      /* 0 for the paper's gain */
    bool many_frequencies; /* and then that is the lowest */
    rf_grid grid;          /* nx is 0 if the cells are spots */
    RF_VEC(rf_cell) cell;
    RF_VEC(rf_spot) spot;
    RF_VEC(rf_server) server;
    rf_table spots, servers;
    double *z; /* of each cell of a draped grid */
    float
        *sector_power; /* dBm, for each server and cell, if it was asked for; NaN where there is no signal */

    RF_VEC(rf_rules) search;
    rf_partial_sums partial_sums;
} rf_coverage;

/* `rules` are those by which the batch was searched. */
bool rf_coverage_add(rf_coverage *map, const rf_batch *batch, const rf_rules *rules,
                     const rf_received *received, rf_error *err);

void rf_coverage_free(rf_coverage *map);

/* `site` is its record, or NULL. Fails if the technology has no such carrier. */
bool rf_coverage_add_server(rf_coverage *map, rf_server_key key, double frequency, const rf_site *site,
                            const rf_site_table *table, rf_error *err);
/* mW at its antenna, as if it were switched on. */
double rf_sent_power(const rf_coverage_options *options, uint64_t number, const rf_site *site,
                     const rf_antenna *antenna);

/* In seconds, from a power and its products with the paths' lengths and with their squares. */
static inline float rf_delay_spread(double power, double length, double length_squared) {
    const double mean = length / power, variance = length_squared / power - mean * mean;
    return variance > 0 ? (float)(sqrt(variance) / RF_LIGHT_SPEED) : 0;
}

/* Of equals, the line of sight, and then the first. */
static inline uint8_t rf_main_kind(const float by_kind[RF_KINDS + 1]) {
    int best = RF_KINDS;
    for (int kind = 0; kind < RF_KINDS; kind++) best = by_kind[kind] > by_kind[best] ? kind : best;
    return (uint8_t)best;
}

/* Of a grid, from the south. */
typedef struct {
    size_t first, end;
} rf_rows;
void rf_coverage_crop(rf_coverage *map, rf_rows kept);

/* One layer as a map of its own, which borrows everything. It has no powers of sectors. */
rf_coverage rf_coverage_layer(const rf_coverage *map, size_t layer);

static inline rf_v3 rf_coverage_point(const rf_coverage *map, size_t cell) {
    rf_v3 point = map->grid.nx ? rf_grid_point(&map->grid, cell) : map->spot.at[cell].at;
    if (map->z) point.z = map->z[cell];
    return point;
}

#endif
