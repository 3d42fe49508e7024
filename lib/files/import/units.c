#include "files/import/units.h"

#include "core/memory.h"
#include "core/text.h"
#include "scene/geom/vec.h"

static const rf_named_unit units[] = {
    {"m metre metres meter meters", RF_LENGTH, 1, false},
    {"km", RF_LENGTH, 1e3, false},
    {"cm", RF_LENGTH, 1e-2, false},
    {"mm", RF_LENGTH, 1e-3, false},
    {"ft feet foot", RF_LENGTH, 0.3048, false},
    {"usft ftus ussurveyfoot ussurveyfeet", RF_LENGTH, 1200.0 / 3937, false},
    {"deg degree degrees", RF_ANGLE, 1, false},
    {"rad radian radians", RF_ANGLE, 1 / RF_DEGREE, false},
    {"s sec second seconds", RF_TIME, 1, false},
    {"ms msec milliseconds", RF_TIME, 1e-3, false},
    {"min minutes", RF_TIME, 60, false},
    {"ms mps", RF_SPEED, 1, false},
    {"kmh kph kmph", RF_SPEED, 1 / 3.6, false},
    {"mph", RF_SPEED, 0.44704, false},
    {"hz", RF_FREQUENCY, 1, false},
    {"khz", RF_FREQUENCY, 1e3, false},
    {"mhz", RF_FREQUENCY, 1e6, false},
    {"ghz", RF_FREQUENCY, 1e9, false},
    {"dbm db", RF_LEVEL, 0, true},
    {"dbw", RF_LEVEL, 30, true},
    {"mw", RF_LEVEL, 1, false},
    {"w watt watts", RF_LEVEL, 1e3, false},
    {"kw", RF_LEVEL, 1e6, false},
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
