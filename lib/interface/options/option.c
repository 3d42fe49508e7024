#include "interface/options/option.h"

#include "core/text.h"

#include <ctype.h>
#include <errno.h>
#include <strings.h>

bool rf_option_text(const rf_option *option, const char *text, rf_error *err) {
    *(const char **)option->target = text;
    return *text || rf_fail(err, "give a %s", option->value);
}

bool rf_option_text_list(const rf_option *option, const char *text, rf_error *err) {
    RF_PUSH(*(rf_texts *)option->target, text);
    return *text || rf_fail(err, "give a %s", option->value);
}

bool rf_option_count(const rf_option *option, const char *text, rf_error *err) {
    char *end;
    errno = 0;
    uint64_t value = strtoull(text, &end, 10);
    double real;
    bool ok = isdigit((unsigned char)*text) && !errno;
    if (ok && *end) { /* such as 1e6 */
        ok = rf_parse_number(text, &real) && real == floor(real) && real < 0x1p53;
        value = ok ? (uint64_t)real : 0;
    }
    *(uint64_t *)option->target = value;
    return (ok && (double)value >= option->low && (double)value <= option->high) ||
           rf_fail(err, "give a whole number from %.0f to %.0f", option->low, option->high);
}

bool rf_option_number(const rf_option *option, const char *text, rf_error *err) {
    double *value = option->target;
    return (rf_parse_number(text, value) && *value >= option->low && *value <= option->high) ||
           rf_fail(err, "give a number from %g to %g", option->low, option->high);
}

bool rf_option_number_list(const rf_option *option, const char *text, rf_error *err) {
    double value[32];
    int count = rf_parse_numbers(text, value, RF_COUNT(value));
    bool ok = count > 0;
    for (int k = 0; k < count; k++) {
        ok &= value[k] >= option->low && value[k] <= option->high;
        RF_PUSH(*(rf_numbers *)option->target, value[k]);
    }
    return ok || rf_fail(err, "give numbers from %g to %g", option->low, option->high);
}

bool rf_option_range(const rf_option *option, const char *text, rf_error *err) {
    double *range = option->target;
    int count = rf_parse_numbers(text, range, 2);
    if (count == 1) range[1] = range[0];
    return (count > 0 && option->low <= range[0] && range[0] <= range[1] && range[1] <= option->high) ||
           rf_fail(err, "give a number, or LOW,HIGH, from %g to %g", option->low, option->high);
}

bool rf_option_choice(const rf_option *option, const char *text, rf_error *err) {
    int index = rf_find_word(option->value, "|", text);
    memcpy(option->target, &index, sizeof index);
    return index >= 0 || rf_fail(err, "give one of %s", option->value);
}

bool rf_option_order(const rf_option *option, const char *text, rf_error *err) {
    char *end;
    long low = strtol(text, &end, 10), high = low;
    if (*end == '-' && isdigit((unsigned char)end[1])) high = strtol(end + 1, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || low > high)
        return rf_fail(err, "give an order such as 2, or a range such as 0-3");
    *(rf_orders *)option->target = (rf_orders){(int)low, (int)high};
    return high <= RF_MAX_ORDER || rf_fail(err, "the limit is order %d", RF_MAX_ORDER);
}

bool rf_option_numbers(const rf_option *option, const char *text, double *values, int count, rf_error *err) {
    if (rf_parse_numbers(text, values, count) != count)
        return rf_fail(err, "give %d finite numbers, as %s", count, option->value);
    for (int k = 0; k < count; k++)
        if (fabs(values[k]) > RF_MAX_COORDINATE)
            return rf_fail(err, "the limit of each number is %g", RF_MAX_COORDINATE);
    return true;
}

bool rf_option_shard(const rf_option *option, const char *text, rf_error *err) {
    char *end;
    unsigned long index = strtoul(text, &end, 10),
                  count = end != text && *end == '/' ? strtoul(end + 1, &end, 10) : 0;
    *(rf_shard_choice *)option->target = (rf_shard_choice){(uint32_t)index, (uint32_t)count};
    return (!*end && index < count && count <= RF_MAX_SHARDS) ||
           rf_fail(err, "give I/N, with I from 0 to N - 1 and N at most %u", RF_MAX_SHARDS);
}

bool rf_option_points(const rf_option *option, const char *text, rf_error *err) {
    double v[3];
    if (!rf_option_numbers(option, text, v, 3, err)) return false;
    RF_PUSH(*(rf_points *)option->target, rf_vec(v[0], v[1], v[2]));
    return true;
}

bool rf_option_rectangle(const rf_option *option, const char *text, rf_error *err) {
    double v[4];
    if (!rf_option_numbers(option, text, v, 4, err)) return false;
    *(rf_rectangle *)option->target =
        (rf_rectangle){{fmin(v[0], v[2]), fmin(v[1], v[3])}, {fmax(v[0], v[2]), fmax(v[1], v[3])}};
    return (v[0] != v[2] && v[1] != v[3]) ||
           rf_fail(err, "the rectangle has no area; give two opposite corners, as %s", option->value);
}

bool rf_option_choice_list(const rf_option *option, const char *text, rf_error *err) {
    int index;
    bool ok = rf_option_choice(&(rf_option){.value = option->value, .target = &index}, text, err);
    RF_PUSH(*(rf_choices *)option->target, index);
    return ok;
}

bool rf_option_frequency(const rf_option *option, const char *text, rf_error *err) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz", "THz"};
    char *unit;
    double value = rf_strtod(text, &unit), hertz = *unit ? NAN : value;
    unit += strspn(unit, " ");
    for (size_t k = 0; k < RF_COUNT(units); k++)
        if (!strcasecmp(unit, units[k])) hertz = value * pow(1000, (double)k);
    *(double *)option->target = hertz;
    return (hertz >= option->low && hertz <= option->high) ||
           rf_fail(err, option->low < RF_LEAST_FREQUENCY
                            ? "give a frequency such as 30e3 or 30kHz"
                            : "give a frequency from 100kHz to 100THz, such as 3.5e9, 3.5GHz or 923MHz");
}

rf_option *rf_option_find(rf_option *table, const char *name, size_t length) {
    for (rf_option *option = table; option->name; option++)
        if (strlen(option->name) == length && !strncmp(option->name, name, length)) return option;
    return NULL;
}

const rf_option *rf_first_given(rf_option *table, const char *names) {
    for (size_t length; (length = strcspn(names, " ")); names += length + (names[length] != 0)) {
        const rf_option *option = rf_option_find(table, names, length);
        if (option && option->given) return option;
    }
    return NULL;
}
