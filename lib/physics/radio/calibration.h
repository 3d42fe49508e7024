/* A prediction's corrections, fitted to measurements. See formats/calibration.md. All are in dB, and a gain
 * is positive. */
#ifndef RF_PHYSICS_RADIO_CALIBRATION_H
#define RF_PHYSICS_RADIO_CALIBRATION_H

#include "physics/environment/way_in.h"
#include "physics/radio/reference.h"

#define RF_SAME_FREQUENCY 0.01 /* as a share of it */

typedef struct {
    char *name;
    double reflection, transmission;
} rf_material_correction;

/* Kriged residuals, as a sum of exponentials, for the one mast whose measurements they are. */
typedef struct {
    rf_v3 tx;
    rf_v3 boresight; /* of the sector that was measured; zero if there were several */
    double range;    /* metres */
    rf_points point;
    RF_VEC(double) weight;
} rf_residual_layer;

typedef struct rf_calibration {
    char *name;
    rf_bytes text; /* of its file, if it was read from one, for a prediction to carry */
    double frequency;
    uint64_t scene; /* its hash */
    unsigned kinds; /* a bit for each that the search allowed */
    bool has_scene;
    bool over_sites;         /* whether the sites had powers of their own, so that `offset` corrects those */
    bool knows_phone_height; /* whether it was fitted with that term of the reference */
    bool has_trust;          /* and then it takes the place of the search's */
    double offset;           /* of every gain */
    double power;            /* dBm, that the measured powers imply; NaN if losses were measured */
    double clutter;          /* the loss for each metre between the antennas */
    double floor;            /* over the clear path; -INFINITY for none */
    double kind[RF_KINDS];
    double distrust; /* 1 - trust */
    double error;    /* its standard deviation on places that the fit had not seen; 0 if it is not known */
    /* The shares of the antennas' gain, and of the losses of foliage and of entry, that are added to them. */
    double more_antenna, more_foliage, more_entry;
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

/* What is done to a link after its paths have their fields: its way in, the trust, and any calibration. */
typedef struct {
    const rf_calibration *calibration;
    rf_scene *scene;
    double (*by_material)[2]; /* the gains of a reflection and of a transmission */
    double distrust;
} rf_corrector;

/* Fails for another scene or frequency. Free `by_material` when done. */
bool rf_corrector_open(rf_corrector *corrector, rf_calibration *calibration,
                       const rf_environment *environment, rf_error *err);

/* For the second step alone, which needs no scene. `distrust` is what the user asks for. */
rf_corrector rf_link_corrector(rf_calibration *calibration, double distrust);

/* The gain that a calibration adds for a path that has lost so many dB to foliage and to entry. */
double rf_absorption_correction(const rf_calibration *calibration, double foliage_loss, double entry_loss);
/* And for the kinds and materials of its interactions. Both are 0 without one. */
double rf_interaction_correction(const rf_corrector *corrector, const rf_path *path);

/* The first step: scales each path's transfer by the calibration's corrections for it. */
void rf_correct_paths(const rf_corrector *corrector, const rf_path *paths, rf_transfer *transfers,
                      size_t count);

/* What a link's way in brings between its antennas, and the dB that it loses to entry. Zero if it has none.
 */
typedef struct {
    double power, entry_loss;
} rf_least_power;

/* `way_in` may be NULL. */
rf_least_power rf_least_power_of(const rf_corrector *corrector, const rf_ends *ends, const rf_way_in *way_in);

/* The second: the power of a link whose paths bring so much. The height matters only with distrust. */
double rf_link_power(const rf_corrector *corrector, const rf_ends *ends, rf_least_power least, double traced,
                     double phone_height);

static inline double rf_phone_height_for(const rf_corrector *corrector, const rf_ends *ends) {
    return corrector->distrust > 0 ? rf_phone_height(corrector->scene, ends) : 0;
}

static inline bool rf_corrects_links(const rf_corrector *corrector, const rf_way_in *way_in) {
    return corrector->calibration || corrector->distrust > 0 || way_in;
}

/* Both steps. All of a link's paths are scaled alike to give its power. If they carry none, it returns that.
 */
double rf_correct(const rf_corrector *corrector, const rf_ends *ends, const rf_way_in *way_in,
                  const rf_path *paths, rf_transfer *transfers, size_t count);

#endif
