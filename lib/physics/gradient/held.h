/* Links whose paths are kept, so that their channels can be worked out again. */
#ifndef RF_PHYSICS_GRADIENT_HELD_H
#define RF_PHYSICS_GRADIENT_HELD_H

#include "physics/environment/environment.h"
#include "physics/radio/channel.h"

typedef struct {
    rf_link link;
    double frequency;
    size_t first_path, paths;
} rf_held_link;

typedef struct {
    size_t first_point;
    int order;
    float weight, shadow;
    double peak; /* rf_transfer_peak, with its corrections */
} rf_held_route;

/* Empty when zeroed. It borrows nothing. */
typedef struct {
    rf_scene *scene;
    rf_rules rules;
    rf_radio radio;
    RF_VEC(void *) owned;
    RF_VEC(rf_held_link) link;
    RF_VEC(rf_held_route) route;
    rf_points point;
    rf_indices facet;
    RF_VEC(uint8_t) kind, side;
} rf_held;

void rf_held_open(rf_held *held, rf_scene *scene, const rf_rules *rules, const rf_radio *radio);
void rf_hold_link(rf_held *held, const rf_link *link, double frequency);
/* Of the latest link. */
void rf_hold_path(rf_held *held, const rf_path *path, const rf_transfer *corrected);
void rf_held_free(rf_held *held);

#endif
