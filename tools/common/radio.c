#include "tools/common/radio.h"

#include "core/text.h"

#include <strings.h>

bool cli_frequency(const cli_option *option, const char *text, rf_error *err) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz", "THz"};
    char *unit;
    double value = rf_strtod(text, &unit), hertz = *unit ? NAN : value;
    unit += strspn(unit, " ");
    for (size_t k = 0; k < RF_COUNT(units); k++)
        if (!strcasecmp(unit, units[k])) hertz = value * pow(1000, (double)k);
    *(double *)option->target = hertz;
    return (hertz >= 1e5 && hertz <= 1e14) ||
           rf_fail(err, "give a frequency from 100kHz to 100THz, such as 3.5e9, 3.5GHz or 923MHz");
}

bool cli_choice_list(const cli_option *option, const char *text, rf_error *err) {
    int index;
    bool ok = cli_choice(&(cli_option){.value = option->value, .target = &index}, text, err);
    RF_PUSH(*(cli_choices *)option->target, index);
    return ok;
}

#define NTH(list, index, fallback) ((list).n ? (list).at[RF_MIN(index, (list).n - 1)] : (fallback))

static rf_antenna antenna_at(const cli_radio *r, int end, size_t index) {
    return rf_antenna_of((rf_pattern)NTH(r->pattern[end], index, 0), NTH(r->polarisation[end], index, 0),
                         NTH(r->turn[end], index, rf_vec(0, 0, 0)));
}

rf_radio *cli_radio_of(cli_radio *r) {
    if (r->pattern[1].n > 1 || r->polarisation[1].n > 1 || r->turn[1].n > 1)
        cli_usage_error("the receivers share one antenna; give each --rx option once");
    for (size_t i = 0; !i || i < r->pattern[0].n || i < r->polarisation[0].n || i < r->turn[0].n; i++)
        RF_PUSH(r->tx, antenna_at(r, 0, i));
    r->radio = (rf_radio){r->frequency, r->tx.at, r->tx.n, antenna_at(r, 1, 0), r->baseband, false};
    return &r->radio;
}
