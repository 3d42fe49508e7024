#include "tools/common/values.h"

#include "core/text.h"

#include <ctype.h>
#include <errno.h>
#include <strings.h>

bool cli_text(const cli_option *option, const char *text, rf_error *err) {
    *(const char **)option->target = text;
    return *text || rf_fail(err, "give a %s", option->value);
}

bool cli_text_list(const cli_option *option, const char *text, rf_error *err) {
    RF_PUSH(*(cli_texts *)option->target, text);
    return *text || rf_fail(err, "give a %s", option->value);
}

bool cli_count(const cli_option *option, const char *text, rf_error *err) {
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

bool cli_number(const cli_option *option, const char *text, rf_error *err) {
    double *value = option->target;
    return (rf_parse_number(text, value) && *value >= option->low && *value <= option->high) ||
           rf_fail(err, "give a number from %g to %g", option->low, option->high);
}

bool cli_range(const cli_option *option, const char *text, rf_error *err) {
    double *range = option->target;
    int count = rf_parse_numbers(text, range, 2);
    if (count == 1) range[1] = range[0];
    return (count > 0 && option->low <= range[0] && range[0] <= range[1] && range[1] <= option->high) ||
           rf_fail(err, "give a number, or LOW,HIGH, from %g to %g", option->low, option->high);
}

/* The index of a text among words that one character separates, or -1. */
static int find_word(const char *words, const char *separator, const char *text) {
    for (int index = 0; *words; index++) {
        size_t length = strcspn(words, separator);
        if (length == strlen(text) && !strncasecmp(words, text, length)) return index;
        words += length + (words[length] != 0);
    }
    return -1;
}

bool cli_choice(const cli_option *option, const char *text, rf_error *err) {
    int index = find_word(option->value, "|", text);
    memcpy(option->target, &index, sizeof index);
    return index >= 0 || rf_fail(err, "give one of %s", option->value);
}

bool cli_order(const cli_option *option, const char *text, rf_error *err) {
    char *end;
    long low = strtol(text, &end, 10), high = low;
    if (*end == '-' && isdigit((unsigned char)end[1])) high = strtol(end + 1, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || low > high)
        return rf_fail(err, "give an order such as 2, or a range such as 0-3");
    *(cli_orders *)option->target = (cli_orders){(int)low, (int)high};
    return high <= RF_MAX_ORDER || rf_fail(err, "the limit is order %d", RF_MAX_ORDER);
}

bool cli_numbers(const cli_option *option, const char *text, double *values, int count, rf_error *err) {
    if (rf_parse_numbers(text, values, count) != count)
        return rf_fail(err, "give %d finite numbers, as %s", count, option->value);
    for (int k = 0; k < count; k++)
        if (fabs(values[k]) > RF_MAX_COORDINATE)
            return rf_fail(err, "the limit of each number is %g", RF_MAX_COORDINATE);
    return true;
}

bool cli_points(const cli_option *option, const char *text, rf_error *err) {
    double v[3];
    if (!cli_numbers(option, text, v, 3, err)) return false;
    RF_PUSH(*(rf_points *)option->target, rf_vec(v[0], v[1], v[2]));
    return true;
}

bool cli_rectangle(const cli_option *option, const char *text, rf_error *err) {
    double v[4];
    if (!cli_numbers(option, text, v, 4, err)) return false;
    *(rf_rectangle *)option->target =
        (rf_rectangle){{fmin(v[0], v[2]), fmin(v[1], v[3])}, {fmax(v[0], v[2]), fmax(v[1], v[3])}};
    return (v[0] != v[2] && v[1] != v[3]) ||
           rf_fail(err, "the rectangle has no area; give two opposite corners, as %s", option->value);
}

void cli_check_suffixes(const cli_texts *files, const char *suffixes) {
    for (size_t i = 0; i < files->n; i++) {
        const char *dot = strrchr(files->at[i], '.');
        if (strcmp(files->at[i], "-") != 0 && find_word(suffixes, " ", dot ? dot : "") < 0)
            cli_usage_error("-o %s: the name must end in one of %s", files->at[i], suffixes);
    }
}
