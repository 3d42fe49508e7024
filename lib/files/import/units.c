#include "files/import/units.h"

#include "core/memory.h"
#include "core/text.h"
#include "scene/geom/vec.h"

static const rf_named_unit units[] = {
    {"m metre metres meter meters", 1, RF_LENGTH, false},
    {"km", 1e3, RF_LENGTH, false},
    {"cm", 1e-2, RF_LENGTH, false},
    {"mm", 1e-3, RF_LENGTH, false},
    {"ft feet foot", 0.3048, RF_LENGTH, false},
    {"usft ftus ussurveyfoot ussurveyfeet", 1200.0 / 3937, RF_LENGTH, false},
    {"deg degree degrees", 1, RF_ANGLE, false},
    {"rad radian radians", 1 / RF_DEGREE, RF_ANGLE, false},
    {"s sec second seconds", 1, RF_TIME, false},
    {"ms msec milliseconds", 1e-3, RF_TIME, false},
    {"min minutes", 60, RF_TIME, false},
    {"ms mps", 1, RF_SPEED, false},
    {"kmh kph kmph", 1 / 3.6, RF_SPEED, false},
    {"mph", 0.44704, RF_SPEED, false},
    {"hz", 1, RF_FREQUENCY, false},
    {"khz", 1e3, RF_FREQUENCY, false},
    {"mhz", 1e6, RF_FREQUENCY, false},
    {"ghz", 1e9, RF_FREQUENCY, false},
    {"dbm db", 0, RF_LEVEL, true},
    {"dbw", 30, RF_LEVEL, true},
    {"mw", 1, RF_LEVEL, false},
    {"w watt watts", 1e3, RF_LEVEL, false},
    {"kw", 1e6, RF_LEVEL, false},
};

const rf_named_unit *rf_unit_named(const char *word, rf_measured_quantity quantity) {
    for (const rf_named_unit *unit = units; *word && unit != units + RF_COUNT(units); unit++)
        if ((!quantity || unit->quantity == quantity) && rf_find_word(unit->words, " ", word) >= 0)
            return unit;
    return NULL;
}

double rf_in_our_unit(double value, const rf_named_unit *unit) {
    if (unit->is_logarithmic) return value + unit->scale;
    return unit->quantity == RF_LEVEL ? 10 * log10(value * unit->scale) : value * unit->scale;
}
