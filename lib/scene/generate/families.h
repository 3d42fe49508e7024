/* Generated scenes, and where antennas stand in them. Scenes still need rf_scene_finish. */
#ifndef RF_SCENE_GENERATE_FAMILIES_H
#define RF_SCENE_GENERATE_FAMILIES_H

#include "core/random.h"
#include "scene/model/scene.h"

/* Where random antennas go. Heights are above the ground if `outdoors`, and absolute otherwise. */
typedef struct {
    rf_v2 low, high;
    double tx_height[2], rx_height[2];
    bool outdoors;
} rf_region;

typedef enum { RF_GROUND_ALWAYS, RF_GROUND_OPTIONAL, RF_GROUND_NEVER } rf_ground;

typedef struct {
    bool whole_scene;   /* antennas anywhere, not only in the street */
    bool remove_facets; /* instead of whole objects */
    rf_ground ground;
    double fill[2]; /* the range of the share that is kept */
} rf_canyon_options;

/* The paper's street canyon: a random member of the family, or all of it if rng is NULL. */
rf_scene *rf_canyon(const rf_canyon_options *options, rf_rng *rng, rf_region *region);

typedef enum {
    RF_LAYOUT_ANY,
    RF_LAYOUT_GRID,
    RF_LAYOUT_IRREGULAR,
    RF_LAYOUT_INTERIOR,
    RF_LAYOUT_OLD_TOWN,
    RF_LAYOUT_DOMES
} rf_layout;

/* A town `size` metres across, or of a random size if that is 0. RF_LAYOUT_ANY is one of the two street
 * plans, and RF_LAYOUT_INTERIOR a single floor of rooms with the antennas inside. RF_LAYOUT_OLD_TOWN is
 * irregular and closely built, with pitched roofs and steeples; RF_LAYOUT_DOMES has onion domes instead. */
rf_scene *rf_city(rf_layout layout, double size, rf_rng *rng, rf_region *region);

#endif
