/* The formulas of ITU-R P.1812 for the median loss over a profile. Lengths are metres, and losses dB over
 * free space. They ask no scene. */
#ifndef RF_PHYSICS_ENVIRONMENT_P1812_H
#define RF_PHYSICS_ENVIRONMENT_P1812_H

#include "physics/environment/rooftop.h"

#define RF_EARTH_RADIUS (4.0 / 3 * 6371e3) /* with the usual refraction */
#define RF_LEAST_HEIGHT 1.0                /* of an antenna over the smooth Earth */

/* How far the Earth rises over the chord of a path. */
static inline double rf_bulge_at(double run, double length) {
    return run * (length - run) / (2 * RF_EARTH_RADIUS);
}

/* Where along a path step `k` of so many ends. Steps are shorter near the antennas, where the zone is narrow.
 */
static inline double rf_sample_share(int k, int steps) {
    const double even = (double)k / steps;
    return even * even * (3 - 2 * even);
}

/* The one knife edge that stands for a profile. */
typedef struct {
    rf_screen at;
    double v;
    double angle; /* radians between the two horizons; negative on a line of sight */
} rf_equivalent_edge;

/* Where the two horizons meet; or, on a line of sight, the point that comes nearest to it. The screens have
 * the bulge in them, and may be in any order. */
rf_equivalent_edge rf_bullington_edge(const rf_screen *ground, size_t count, rf_screen start, rf_screen end,
                                      double wavelength);
/* What the method adds to a knife edge's loss, since hills are round. */
double rf_roundness_loss(double knife_edge, double length);
double rf_bullington_loss(rf_equivalent_edge edge, double length);

typedef struct {
    double loss, of_roofs;
} rf_obstacle_loss;

/* The hills join the roofs as one more edge, and are round as far as that edge adds to the loss. The roofs
 * are as for rf_rooftop_over, and have room for that edge, which this may put among them. */
rf_obstacle_loss rf_over_hills_and_roofs(rf_equivalent_edge hills, rf_screen *roof, size_t count,
                                         double start_z, rf_screen end, double thinnest, double wavelength);

/* The method's loss includes the ground's reflection, so a path that bounces fades out as that loss grows. */
static inline double rf_loss_of_bounce(double loss) {
    const double times = 3, most_more = 30;
    return fmin(times * loss, loss + most_more);
}

/* A path over a smooth Earth. */
typedef struct {
    double length, wavelength;
    double height[2]; /* of the antennas over it */
    double sea;       /* the share of the way */
} rf_smooth_path;

/* The antennas' heights over the line that fits a profile (section 5.6). The profile has no bulge, runs from
 * one antenna's foot to the other's, and may be a few samples. `peak` has more of its points. */
void rf_effective_heights(const rf_screen *profile, size_t count, const rf_screen *peak, size_t peaks,
                          const double antenna_z[2], double height[2]);
/* A quick test. If true, the Earth takes nothing from the path, nor from one with higher antennas. */
bool rf_clears_smooth_earth(const rf_smooth_path *path);
/* By diffraction round a sphere, for vertical polarisation (sections 4.3.2 and 4.3.3). */
double rf_sphere_loss(const rf_smooth_path *path);
/* By the Bullington method. */
double rf_smooth_bullington_loss(const rf_smooth_path *path, bool is_curved);

/* What is left of a loss, once scattering in the troposphere has added its power (sections 4.4 and 4.6). */
double rf_with_troposcatter(double loss, double angle, double length, double wavelength);

#endif
