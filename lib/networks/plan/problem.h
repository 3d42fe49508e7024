/* What a plan may change, and what it aims for. */
#ifndef RF_NETWORKS_PLAN_PROBLEM_H
#define RF_NETWORKS_PLAN_PROBLEM_H

#include "networks/map/network.h"

typedef enum { RF_GOAL_EFFICIENCY, RF_GOAL_EDGE, RF_GOAL_COVERAGE } rf_plan_goal;
#define RF_GOAL_WORDS "efficiency|edge|coverage"

/* The settings of a sector: degrees, or dBm. An azimuth is counted clockwise from where it points at the
 * start. */
typedef enum { RF_DIAL_TILT, RF_DIAL_AZIMUTH, RF_DIAL_ELECTRICAL_TILT, RF_DIAL_POWER, RF_DIALS } rf_dial;

typedef struct {
    double at[RF_DIALS];
} rf_dials;

typedef struct {
    bool may_change[RF_DIALS];
    double range[RF_DIALS][2];
    uint64_t choose, most_changes; /* 0 for no choice, and for no limit */
    double cover;                  /* the share that the fewest masts must cover; or 0 */
    double least_coverage;         /* a share; NaN for a little under that of the start */
    rf_plan_goal goal;
    double power_threshold, sinr_threshold; /* dBm and dB, over both of which a receiver is covered */
} rf_plan_limits;

static inline bool rf_plan_chooses(const rf_plan_limits *limits) {
    return limits->choose || limits->cover > 0;
}

/* Everything is borrowed. */
typedef struct {
    rf_network_request network; /* it needs a memory, so that its job keeps the predictions */
    rf_coverage_options coverage;
    rf_plan_limits limits;
    const float *weight; /* for each receiver */
} rf_plan_problem;

#endif
