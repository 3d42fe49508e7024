/* What scenegen is asked for, and the numbered links that follow from it. Link n, and its scene, depend
 * only on the request and on n. */
#ifndef RF_PLACE_PLAN_H
#define RF_PLACE_PLAN_H

#include "generate/families.h"
#include "import/links_file.h"

/* What an antenna's z is counted from. */
typedef enum { RF_ABOVE_ZERO, RF_ABOVE_GROUND, RF_ABOVE_ROOF } rf_datum;

/* All zero is the full canyon with its default transmitter and grid. Everything is borrowed. */
typedef struct {
    const char *scene;       /* "canyon", "city" or a file */
    const char *const *file; /* if there are several, all of them */
    size_t files;
    rf_load_options load;
    rf_canyon_options canyon;
    rf_layout layout;
    double size;
    rf_points tx, rx, tx_geo, rx_geo; /* the last two as latitude, longitude and height */
    rf_datum tx_above, rx_above;
    const char *links_file;
    char decimal;
    double step; /* of the grid */
    bool has_height, has_area;
    double height;
    bool has_tx_height, has_rx_height;
    double tx_height[2], rx_height[2]; /* of random antennas */
    rf_rectangle area;
    uint64_t count, receivers; /* random links, and how many share a transmitter */
    bool indoors;              /* where random antennas stand, in a town or a file's scene */
    uint64_t seed;
} rf_request;

typedef struct {
    const rf_request *request;
    rf_scene *scene; /* NULL if each transmitter has a random one */
    rf_region region;
    rf_points tx, rx;
    rf_datum tx_above, rx_above;
    rf_links listed;      /* those of a file */
    rf_indices listed_tx; /* and their transmitters' numbers */
    uint64_t links, transmitters;
    uint64_t group; /* links a transmitter, unless they are listed */
} rf_plan;

/* To be freed even on failure. */
bool rf_plan_make(rf_plan *plan, const rf_request *request, rf_error *err);
void rf_plan_free(rf_plan *plan);
/* Equal for requests that give the same links. */
uint64_t rf_plan_hash(const rf_plan *plan);

static inline uint64_t rf_plan_transmitter(const rf_plan *plan, uint64_t link) {
    return plan->listed.n ? plan->listed_tx.at[link] : link / plan->group;
}

/* A new reference to a transmitter's scene. */
rf_scene *rf_plan_scene(const rf_plan *plan, uint64_t transmitter, rf_region *region, rf_error *err);
bool rf_plan_tx(const rf_plan *plan, rf_scene *scene, const rf_region *region, uint64_t link, rf_v3 *tx,
                rf_error *err);
bool rf_plan_rx(const rf_plan *plan, rf_scene *scene, const rf_region *region, uint64_t link, rf_v3 *rx,
                rf_error *err);

/* One warning that counts the user's own antennas that are on a wall or indoors. */
void rf_plan_warn(const rf_plan *plan);

static inline bool rf_is_family(const rf_request *r, const char *name) {
    return !strcmp(r->scene ? r->scene : "canyon", name);
}

static inline bool rf_is_generated(const rf_request *r) {
    return rf_is_family(r, "canyon") || rf_is_family(r, "city");
}

rf_region rf_region_of(const rf_scene *scene);

/* Scene `number` of a request, and where random antennas stand in it. */
rf_scene *rf_request_scene(const rf_request *request, uint64_t number, rf_region *region, rf_error *err);

rf_v3 rf_raised(rf_scene *scene, rf_datum datum, rf_v3 point);
/* These need the plan's request, scene and region. A grid sets its `group`, and on hills its `rx_above`. */
rf_v3 rf_default_tx(const rf_plan *plan);
bool rf_lay_grid(rf_plan *plan, rf_grid *grid, rf_error *err);

#endif
