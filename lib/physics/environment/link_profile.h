/* What stands in a link's vertical plane, and what the straight way loses to it. */
#ifndef RF_PHYSICS_ENVIRONMENT_LINK_PROFILE_H
#define RF_PHYSICS_ENVIRONMENT_LINK_PROFILE_H

#include "physics/environment/environment.h"

#define RF_PROFILE_POINTS 1201

/* Heights are the scene's z, with the Earth's bulge added. */
typedef struct {
    double run, bulge, ray, zone; /* the last is the first Fresnel zone's radius */
    double ground, roof;          /* NaN where there is none */
    double foliage[2];            /* its bottom and top; likewise */
} rf_profile_point;

typedef enum {
    RF_FREE_SPACE_LOSS,
    RF_TERRAIN_LOSS,
    RF_ROOF_LOSS,
    RF_FOLIAGE_LOSS,
    RF_AIR_LOSS,
    RF_ENTRY_LOSS,
    RF_PROFILE_LOSSES
} rf_profile_loss;
extern const char *const rf_profile_loss_names[RF_PROFILE_LOSSES];

typedef struct {
    rf_profile_point point[RF_PROFILE_POINTS];
    size_t tightest;  /* the point whose ground or roof comes nearest to the ray, in zones */
    double clearance; /* there, in metres; negative if it is in the way, and infinite if there is nothing */
    double loss[RF_PROFILE_LOSSES]; /* dB */
} rf_link_profile;

/* The caller frees it. */
rf_link_profile *rf_profile_of(const rf_environment *environment, rf_v3 tx, rf_v3 rx);

#endif
