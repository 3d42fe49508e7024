/* What scenegen is asked for. */
#ifndef RF_FILES_REQUEST_REQUEST_H
#define RF_FILES_REQUEST_REQUEST_H

#include "files/import/surroundings.h"
#include "scene/generate/families.h"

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
    rf_points rx_turn, rx_velocity;   /* each empty, or with an item for each receiver */
    rf_datum tx_above, rx_above;

    const char *links_file, *sites_file, *motion_file;
    int anticlockwise; /* whether the horizontal angles of the sites' MSI files run that way */
    char decimal;
    bool outdoors;      /* whether listed receivers are moved out of buildings */
    bool paired;        /* whether each transmitter has only the receiver of its own number */
    double step;        /* of the grid */
    rf_numbers heights; /* of its layers */
    bool floors;
    double facades, ceilings; /* the steps of receivers, and of access points; or 0 */
    uint64_t roofs;
    bool has_height, has_area;
    double height;
    bool has_tx_height, has_rx_height;
    double tx_height[2], rx_height[2]; /* of random antennas */
    rf_rectangle area;
    uint64_t count, receivers; /* random links, and how many share a transmitter */
    bool indoors;              /* where random antennas stand, in a town or a file's scene */
    uint64_t seed;
} rf_request;

static inline bool rf_request_has_sites(const rf_request *r) {
    return r->sites_file || r->roofs || r->ceilings > 0;
}

static inline bool rf_is_family(const rf_request *r, const char *name) {
    return !strcmp(r->scene ? r->scene : "canyon", name);
}

static inline bool rf_is_generated(const rf_request *r) {
    return rf_is_family(r, "canyon") || rf_is_family(r, "city");
}

static inline rf_site_conventions rf_request_conventions(const rf_request *r, const rf_scene *scene) {
    return (rf_site_conventions){r->tx_above == RF_ABOVE_ROOF, r->anticlockwise,
                                 scene->sites.conventions.within};
}

/* NULL for a generated scene. */
rf_sources *rf_request_sources(const rf_request *request);

/* Where random antennas stand in a scene that was not generated. */
rf_region rf_region_of(const rf_scene *scene);
/* Scene `number` of a request, and where random antennas stand in it. */
rf_scene *rf_request_scene(const rf_request *request, uint64_t number, rf_region *region, rf_error *err);

#endif
