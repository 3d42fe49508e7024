/* Functions for the inputs of networks, where speed counts for more than the last digits. */
#ifndef RF_LEARNING_SAMPLE_QUICK_MATH_H
#define RF_LEARNING_SAMPLE_QUICK_MATH_H

#include <stdint.h>
#include <string.h>

/* Within 1e-4, smooth, and with no branch or table, so that loops over it vectorise. */
static inline float rf_quick_log(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    int32_t exponent = (bits - 0x3f3504f3) / 0x800000 - (bits < 0x3f3504f3);
    bits -= exponent * 0x800000;
    memcpy(&x, &bits, sizeof x);
    float s = (x - 1) / (x + 1);
    return (float)exponent * 0.69314718f + s * (2 + s * s * (0.66666667f + s * s * 0.4f));
}

#endif
