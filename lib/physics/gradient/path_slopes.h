/* The gain and length of one path, and their derivatives, as its antennas and materials change. The path
 * keeps its facets and edges, whether or not it still meets them. */
#ifndef RF_PHYSICS_GRADIENT_PATH_SLOPES_H
#define RF_PHYSICS_GRADIENT_PATH_SLOPES_H

#ifdef __cplusplus
#include <math.h>
extern "C" {
#endif

#include "physics/radio/antenna.h"

enum { RF_PERMITTIVITY, RF_CONDUCTIVITY, RF_THICKNESS, RF_SCATTERING_COEFFICIENT, RF_PROPERTIES };

/* An edge that stands in the vertical plane of a path. */
typedef struct {
    rf_segment edge;
    bool is_ground;
} rf_obstacle;

/* All that the scene has to say of a path. */
typedef struct {
    rf_path_record record;
    bool is_reversed;               /* whether the record runs from the receiver */
    rf_segment edge[RF_MAX_POINTS]; /* at its wedges and roofs */
    const rf_obstacle *obstacle;    /* of its rooftop leg, or of its straight way over hills; nearest first */
    size_t obstacles;
    bool is_curved; /* whether the Earth bulges under those */
    double thin_wall;
    double correction; /* a factor of its field, which is held fixed */
} rf_held_path;

/* Where a path is evaluated. End 0 is the transmitter. */
typedef struct {
    rf_antenna antenna[2]; /* before rf_antenna_at */
    rf_v3 position[2];
    rf_v3 more_turn[2];                    /* degrees, added to the antennas' own */
    rf_field_parameters field;             /* of its slabs, only the shape of their scattering is used */
    const double *property[RF_PROPERTIES]; /* for each material */
    double frequency;
    bool scatters, is_baseband;
    bool wants_positions, wants_turns, wants_materials;
} rf_path_setting;

#define RF_MOST_MATERIALS (RF_MAX_POINTS + 2 * RF_MAX_DIFFRACTIONS)

typedef struct {
    rf_complex gain, by_position[2][3], by_turn[2][3];
    double length, length_by_position[2][3];
    int materials; /* those that it meets */
    uint32_t material[RF_MOST_MATERIALS];
    rf_complex by_property[RF_MOST_MATERIALS][RF_PROPERTIES];
    double fixed_loss; /* dB of foliage and of open country, which are held fixed */
} rf_path_slopes;

/* Derivatives that are not wanted are left as they are. */
void rf_differentiate_path(const rf_held_path *path, const rf_path_setting *setting, rf_path_slopes *out);

#ifdef __cplusplus
}
#endif

#endif
