/* Finds where each sector really points, from a drive test. The antennas and the calibration are fitted in
 * turn. */
#ifndef RF_NETWORKS_FIT_AUDIT_H
#define RF_NETWORKS_FIT_AUDIT_H

#include "networks/fit/evidence.h"

typedef enum { RF_CANNOT_TELL, RF_AS_STATED, RF_POINTS_ELSEWHERE } rf_verdict;

typedef struct {
    uint64_t transmitter;
    rf_v3 at;
    rf_antenna stated, fitted;
    rf_v3 stated_turn, turn;      /* yaw, pitch and roll */
    double yaw_error, tilt_error; /* standard deviations in degrees; NaN where the drive cannot tell */
    rf_verdict verdict;
    uint32_t crossed_with; /* another of the audit's sectors, or RF_ABSENT */
    rf_indices sample;
    rf_evidence evidence;
} rf_audited_sector;

/* Empty when zeroed. */
typedef struct {
    bool fits_widths;
    RF_VEC(rf_audited_sector) sector;
    double error_before, error_after; /* dB, on the rows that were fitted */
} rf_audit;

/* For each transmitter that has samples. The antenna's pattern is borrowed. */
void rf_audit_add(rf_audit *audit, uint64_t transmitter, rf_v3 at, const rf_antenna *antenna);
/* Leaves the drive test with the fitted antennas. It needs its rays. */
void rf_audit_run(rf_audit *audit, rf_drive_test *drive_test);
void rf_audit_free(rf_audit *audit);

#define RF_ONE_MAST 30.0 /* metres between sectors that share a roof */

#endif
