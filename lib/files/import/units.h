/* The units that users' files name, and what they are in ours: metres, degrees, seconds, hertz and dBm. */
#ifndef RF_FILES_IMPORT_UNITS_H
#define RF_FILES_IMPORT_UNITS_H

#include <stdbool.h>

typedef enum {
    RF_NO_QUANTITY,
    RF_LENGTH,
    RF_ANGLE,
    RF_TIME,
    RF_SPEED,
    RF_FREQUENCY,
    RF_LEVEL
} rf_measured_quantity;

typedef struct {
    const char *words; /* in lower case, with letters alone */
    double scale;
    rf_measured_quantity quantity;
    bool is_logarithmic; /* whether `scale` is a number of dB to add; if not, a level's gives milliwatts */
} rf_named_unit;

/* NULL if the word is no unit of that quantity. RF_NO_QUANTITY stands for any. */
const rf_named_unit *rf_unit_named(const char *word, rf_measured_quantity quantity);

/* A negative number of watts gives NaN. */
double rf_in_our_unit(double value, const rf_named_unit *unit);

#endif
