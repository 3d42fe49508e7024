/* A prediction's corrections, fitted to measurements. See formats/calibration.md. All are in dB, and a gain
 * is positive. */
#ifndef RF_EM_CALIBRATION_H
#define RF_EM_CALIBRATION_H

#include "em/channel.h"

#define RF_SAME_FREQUENCY 0.01 /* as a share of it */

typedef struct {
    char *name;
    double reflection, transmission;
} rf_material_correction;

/* Kriged residuals, as a sum of exponentials, for the one antenna whose measurements they are. */
typedef struct {
    rf_v3 tx, boresight;
    double range; /* metres */
    rf_points point;
    RF_VEC(double) weight;
} rf_residual_layer;

typedef struct rf_calibration {
    char *name;
    double frequency;
    bool has_scene;
    uint64_t scene;  /* its hash */
    unsigned kinds;  /* a bit for each that the search allowed */
    double offset;   /* of every gain */
    double power;    /* dBm, that the measured powers imply; NaN if losses were measured */
    bool over_sites; /* whether the sites had powers of their own, so that `offset` corrects those */
    double clutter;  /* the loss for each metre between the antennas */
    double floor;    /* over the clear path; -INFINITY for none */
    double kind[RF_KINDS];
    RF_VEC(rf_material_correction) material;
    RF_VEC(rf_residual_layer) layer;
    _Atomic bool warned;
} rf_calibration;

void rf_calibration_free(rf_calibration *calibration); /* not the structure itself */

unsigned rf_kinds_allowed(const rf_rules *rules);
double rf_residual_at(const rf_residual_layer *layer, rf_v3 rx);
/* The power of a line of sight between the antennas, if nothing stood in its way. */
double rf_clear_power(const rf_ends *ends);

/* A rooftop leg is corrected once, however many edges it has. */
static inline bool rf_is_corrected(const rf_path *path, int k) {
    return !k || path->kind[k] != RF_ROOFTOP;
}

/* A calibration in one scene. With none, it changes nothing. */
typedef struct {
    const rf_calibration *calibration;
    const rf_scene *scene;
    double (*by_material)[2]; /* the gains of a reflection and of a transmission */
} rf_corrector;

/* Fails for another scene or frequency. Free `by_material` when done. */
bool rf_corrector_open(rf_corrector *corrector, rf_calibration *calibration, const rf_medium *medium,
                       rf_error *err);

/* Scales the transfers of a link's paths. If they carry no power, returns what the floor alone gives. */
double rf_correct(const rf_corrector *corrector, const rf_ends *ends, const rf_path *paths,
                  rf_transfer *transfers, size_t count);

#endif
