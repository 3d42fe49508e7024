/* The units that users' files name, and what they are in ours: metres, degrees, seconds, hertz and dBm. */
#ifndef RF_CORE_UNITS_H
#define RF_CORE_UNITS_H

#include <stdbool.h>

#define RF_FOOT 0.3048
#define RF_DIPOLE_GAIN 2.15 /* dBi, of a half-wave dipole */

typedef enum {
    RF_NO_QUANTITY,
    RF_LENGTH,
    RF_ANGLE,
    RF_TIME,
    RF_SPEED,
    RF_FREQUENCY,
    RF_LEVEL,
    RF_SHARE
} rf_measured_quantity;

typedef struct {
    const char *words; /* in lower case, with letters alone */
    double scale;
    rf_measured_quantity quantity;
    bool is_logarithmic; /* whether `scale` is a number of dB to add; if not, a level's gives milliwatts */
} rf_named_unit;

/* NULL if the word is no unit of that quantity. RF_NO_QUANTITY stands for any. */
const rf_named_unit *rf_unit_named(const char *word, rf_measured_quantity quantity);

/* The metres in a unit of length, however it is written: "US survey foot", "Metre". 0 if it is none. */
double rf_metres_in(const char *unit);

#define RF_PLAIN_WORD 32
/* Letters and digits alone, in lower case. A Greek delta is a d. */
void rf_plain_word(const char *text, char plain[RF_PLAIN_WORD]);

double rf_from_our_unit(double value, const rf_named_unit *unit);
/* A negative number of watts gives NaN. */
double rf_in_our_unit(double value, const rf_named_unit *unit);

#endif
