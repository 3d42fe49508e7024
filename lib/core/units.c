#include "core/units.h"

#include "core/memory.h"
#include "core/text.h"

#include <ctype.h>
#include <math.h>

static const rf_named_unit units[] = {
    {"m metre metres meter meters", 1, RF_LENGTH, false},
    {"km", 1e3, RF_LENGTH, false},
    {"dm decimetre decimetres decimeter decimeters", 1e-1, RF_LENGTH, false},
    {"cm centimetre centimetres centimeter centimeters", 1e-2, RF_LENGTH, false},
    {"mm millimetre millimetres millimeter millimeters", 1e-3, RF_LENGTH, false},
    {"ft feet foot internationalfoot footintl", RF_FOOT, RF_LENGTH, false},
    {"inch inches", RF_FOOT / 12, RF_LENGTH, false},
    {"yd yard yards", 3 * RF_FOOT, RF_LENGTH, false},
    {"usft ftus footus ussurveyfoot ussurveyfeet", 1200.0 / 3937, RF_LENGTH, false},
    {"deg degree degrees", 1, RF_ANGLE, false},
    {"rad radian radians", 180 / M_PI, RF_ANGLE, false},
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
    {"pct percent", 0.01, RF_SHARE, false},
    {"dbm db dbi", 0, RF_LEVEL, true},
    {"dbd", RF_DIPOLE_GAIN, RF_LEVEL, true},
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

void rf_plain_word(const char *text, char plain[RF_PLAIN_WORD]) {
    size_t n = 0;
    for (; *text && n < RF_PLAIN_WORD - 1; text++)
        if (!(*text & 0x80) && isalnum((unsigned char)*text))
            plain[n++] = (char)tolower((unsigned char)*text);
        else if (!strncmp(text, "\xce\x94", 2) || !strncmp(text, "\xce\xb4", 2) ||
                 !strncmp(text, "\xe2\x88\x86", 3))
            plain[n++] = 'd';
    plain[n] = 0;
}

double rf_metres_in(const char *unit) {
    char plain[RF_PLAIN_WORD];
    rf_plain_word(unit, plain);
    const rf_named_unit *found = rf_unit_named(plain, RF_LENGTH);
    return found ? found->scale : 0;
}

double rf_from_our_unit(double value, const rf_named_unit *unit) {
    if (unit->is_logarithmic) return value - unit->scale;
    return (unit->quantity == RF_LEVEL ? pow(10, value / 10) : value) / unit->scale;
}
