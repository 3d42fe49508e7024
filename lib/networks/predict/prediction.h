/* A mast's prediction: for each receiver, the power that leaves in each of a few directions. It knows the
 * receiver's antenna, but no transmit antenna, power or trust. It is held in the 16-bit codes that
 * formats/prediction.md defines, so a stored prediction gives just what a fresh one does. */
#ifndef RF_NETWORKS_PREDICT_PREDICTION_H
#define RF_NETWORKS_PREDICT_PREDICTION_H

#include "core/memory.h"
#include "files/stream/prediction_records.h"
#include "learning/searcher/settings.h"

#define RF_WAY_IN                                                                                            \
    (RF_KINDS + 1) /* the kind of a direction that is no paths' sum, but a link's least power                \
                    */

#define RF_CODES 65536.0f
#define RF_NO_POWER 0xffffu
#define RF_CODES_A_DECIBEL 160.0f
#define RF_GREATEST_GAIN 20.0f   /* dB, at code 0 */
#define RF_CODES_A_NEPER 4096.0f /* of 1 + a length in metres */
#define RF_NO_CORRELATION 0x8000u
#define RF_CODES_A_CORRELATION 16384.0f
#define RF_DECIBELS_AN_OCTAVE 3.0103f

/* A run of receivers. Their directions lie receiver by receiver. Empty when zeroed. */
typedef struct {
    size_t first;
#define RF_DECLARE(name, type, scalar) RF_VEC(type) name;
    RF_LINK_COLUMNS(RF_DECLARE)
    RF_DIRECTION_COLUMNS(RF_DECLARE)
#undef RF_DECLARE
} rf_prediction_part;

/* Appends some receivers of another part. `direction` is the place of the first one's directions. Returns the
 * place after the last one's. */
size_t rf_part_append(rf_prediction_part *part, const rf_prediction_part *from, size_t receiver,
                      size_t receivers, size_t direction);
void rf_part_free(rf_prediction_part *part);

/* One place and one frequency. */
typedef struct {
    rf_v3 at;
    double frequency;
    RF_VEC(rf_prediction_part) part; /* in the order of their receivers; none until it is traced */
    rf_learned_totals learned;
} rf_mast_prediction;

/* Forgets what was traced. */
void rf_mast_prediction_clear(rf_mast_prediction *mast);

static inline float rf_gain_of_code(uint16_t code) {
    const float decibels = RF_GREATEST_GAIN - (float)code * (1 / RF_CODES_A_DECIBEL);
    return code == RF_NO_POWER ? 0 : exp2f(decibels * (1 / RF_DECIBELS_AN_OCTAVE));
}

static inline float rf_length_of_code(uint16_t code) {
    return expf((float)code * (1 / RF_CODES_A_NEPER)) - 1;
}

static inline float rf_correlation_of_code(uint16_t code) {
    return ((float)code - RF_NO_CORRELATION) * (1 / RF_CODES_A_CORRELATION);
}

rf_v3 rf_direction_of_codes(uint16_t azimuth, uint16_t zenith);

#endif
