/* How a link's antennas weigh its paths and the sampler's states, by the directions in which they leave and
 * arrive. The network itself knows no antenna: a state that is heard a tenth as well is held against ten
 * times the level. */
#ifndef RF_LEARNING_SAMPLE_POWER_HEARING_H
#define RF_LEARNING_SAMPLE_POWER_HEARING_H

#include "learning/sample/power/link_tree.h"

/* One end. Gains are powers, as shares of the peak. */
typedef struct {
    const rf_antenna *antenna; /* NULL if it is isotropic, or is evened out */
    float *gain;               /* for each cell of directions, or 0 until it is needed; NULL if all are 1 */
    float mean;                /* round the horizon, where the paths of a street run */
} rf_ear;

/* Zeroed, it hears as isotropic antennas do. */
typedef struct {
    const rf_ends *ends; /* borrowed */
    rf_ear ear[2];
} rf_hearing;

/* `ends` may be NULL. */
rf_hearing rf_hearing_of(const rf_ends *ends);
void rf_hearing_free(rf_hearing *hearing);

/* The gain of the sector that stands for an unknown antenna, at some radians off its boresight. */
double rf_likely_sector(double angle);

/* For an end whose antenna is not known. It then hears best in the directions that these paths have left
 * weakest, so that a search goes on to the strong paths of those. */
void rf_even_out(rf_hearing *hearing, int end, const rf_transfer *transfer, size_t count);

static inline bool rf_hears_directions(const rf_hearing *hearing) {
    return hearing->ear[RF_TX].gain || hearing->ear[RF_RX].gain;
}

/* rf_reward, as the antennas hear it. */
double rf_heard_reward(rf_hearing *hearing, const rf_transfer *transfer);
/* The most near a unit direction. */
float rf_ear_gain(rf_ear *ear, rf_v3 direction);
/* The gain of a state's own antenna toward its rays. */
float rf_state_gain(rf_hearing *hearing, const rf_link_tree *tree, const rf_link_state *state);

#endif
