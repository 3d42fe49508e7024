/* The rays that leave a state of any action, told by the one of them that heads most nearly for the other
 * antenna. These are estimates for the network to go by, and no bounds. */
#ifndef RF_LEARNING_SAMPLE_POWER_BUNDLE_H
#define RF_LEARNING_SAMPLE_POWER_BUNDLE_H

#include "learning/sample/power/link_tree.h"
#include "paths/wedge/lobes.h"

typedef struct {
    rf_v3 point;      /* where that ray leaves, just clear of the wall */
    rf_v3 in, aim;    /* its unit directions before and after */
    rf_v3 normal;     /* on the side that it leaves by */
    double length;    /* from the antenna to the point */
    double share;     /* of the power that a wall passes on there */
    double bending;   /* likewise for the latest wedge; 1 if there is none */
    double breadth;   /* the solid angle in which the antenna sees what is lit */
    double size;      /* metres across */
    double upright;   /* 0 for a floor or a level edge, and 1 for a wall or an upright edge */
    double opening;   /* of the latest wedge, past a half turn */
    double slope[2];  /* the least and greatest rise over run of the rays */
    uint32_t surface; /* RF_ABSENT for a wedge */
    bool reaches;     /* whether the bundle covers the other antenna */
} rf_bundle;

/* For a state that is no root, and is not yet expanded. */
rf_bundle rf_bundle_of(const rf_link_tree *tree, const rf_link_state *state, rf_v3 target);

/* The share of the power that a facet passes on, for a wave that is mostly vertical. */
double rf_facet_share(const rf_space *space, uint32_t facet, rf_v3 in, bool through);

#endif
