/* All that a path's field depends on: a flat record of the path, and the parameters of the wave and the
 * materials. Neither refers to a scene. physics/environment/transfer.h fills them. Lengths are metres. */
#ifndef RF_PHYSICS_FIELD_RECORD_H
#define RF_PHYSICS_FIELD_RECORD_H

#include "core/limits.h"
#include "physics/field/slab.h"
#include "physics/path/path.h"
#include "scene/geom/wedge.h"

#define RF_INDOOR_LOSS 0.5 /* dB for each metre inside a shell: TR 38.901, table 7.4.3-2 */

/* What it costs to go through a facet. */
typedef enum {
    RF_CROSSES_SLAB,
    RF_CROSSES_SHELL,     /* only its roughness: the rest is in the record's entry loss */
    RF_CROSSES_OTHER_FACE /* nothing: it is one face of a solid wall, whose other has the slab */
} rf_crossing_kind;

typedef struct {
    rf_v3 point, normal;
    rf_v3 velocity;    /* of its object, in metres a second */
    double thickness;  /* of a slab that is not as thick as its material says; or 0 */
    uint32_t material; /* in rf_field_parameters.slab */
    uint8_t kind;      /* an rf_kind */
    uint8_t crossing;  /* an rf_crossing_kind */
    bool in_corner;    /* whether the next reflection is made at the same point */
} rf_interaction;

typedef struct {
    rf_wedge wedge;
    uint32_t material[2]; /* of its faces */
    bool pierced;         /* whether the ray through its walls is among the paths */
} rf_wedge_record;

/* Any rooftop leg comes first. */
typedef struct {
    rf_v3 tx, rx;
    int order;
    bool is_stopped;         /* the physics has no such path; see rf_crossing_rules */
    double weight;           /* as in rf_path */
    double shadow;           /* the share of the power that roofs and terrain leave */
    double foliage_depth;    /* how far it runs in foliage */
    double entry_loss;       /* dB, for facades and for the metres inside shells */
    unsigned indoor_legs;    /* a bit for each leg whose metres those are */
    double scattering_phase; /* radians */
    rf_interaction at[RF_MAX_POINTS];
    rf_wedge_record wedge[RF_MAX_DIFFRACTIONS];
} rf_path_record;

typedef struct {
    double rate, limit; /* dB a metre, and dB */
} rf_foliage_law;

/* For so many metres of foliage, after ITU-R P.833. */
RF_SHARED double rf_foliage_loss(rf_foliage_law law, double depth) {
    return law.limit * (1 - exp(-law.rate * depth / law.limit));
}

typedef struct {
    double wavelength, wavenumber;
    const rf_slab *slab;    /* for each material */
    double air_loss[2];     /* dB a metre with any rain, for a vertical field and a horizontal one */
    rf_foliage_law foliage; /* its rate is 0 if there is none */
} rf_field_parameters;

#endif
