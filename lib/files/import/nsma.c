/* Lines of "KEYWORD:,value", and after each PATCUT rows of angle and gain. Azimuths run clockwise, and
 * elevations upwards. The first co-polar cut of each plane counts, which is at the first frequency. */
#include "files/import/nsma.h"

#include "core/text.h"
#include "core/units.h"

#define MOST_DECIBELS 1000
#define LEAST_FIELD 1e-5 /* of a linear pattern, for its nulls */

enum { NO_CUT = -1, HORIZONTAL, VERTICAL };
enum { IN_DBI, IN_DBD, IN_DBR, IN_LINEAR_FIELD };

typedef struct {
    rf_cut_rows rows[2];
    double declared[2];
    int cut; /* being read */
    int gain_unit, pattern_unit;
    double gain, downtilt, frequencies;
} reader;

static bool read_units(reader *r, char *text, rf_error *err) {
    const char *const units = "DBI DBD DBR LIN";
    r->gain_unit = rf_find_word(units, " ", rf_trim(strsep(&text, "/")));
    r->pattern_unit = text ? rf_find_word(units, " ", rf_trim(text)) : IN_DBR;
    return ((r->gain_unit == IN_DBI || r->gain_unit == IN_DBD) && r->pattern_unit >= 0) ||
           rf_fail(err, "GUNITS needs DBI or DBD, a slash, and DBR, DBI, DBD or LIN");
}

static bool read_row(reader *r, char *line, rf_error *err) {
    double v[3];
    if (rf_parse_numbers(line, v, 3) < 2 || fabs(v[0]) > RF_CUT_ANGLES || fabs(v[1]) > MOST_DECIBELS)
        return rf_fail(err, "a row needs an angle in degrees and a gain");
    if (r->rows[r->cut].n == RF_MAX_CUT_ROWS)
        return rf_fail(err, "a cut is past the limit of %d rows", RF_MAX_CUT_ROWS);
    const double angle = r->cut == VERTICAL ? -v[0] : v[0];
    RF_PUSH(r->rows[r->cut], (rf_v2){fmod(angle + RF_CUT_ANGLES, RF_CUT_ANGLES), v[1]});
    return true;
}

static bool is_cross_polar(char *text) {
    const char *sent = rf_trim(strsep(&text, "/"));
    return text && strcasecmp(sent, rf_trim(text)) != 0;
}

static bool read_line(reader *r, char *line, rf_error *err) {
    line[strcspn(line, "!")] = 0; /* a comment */
    line = rf_trim(line);
    for (size_t length = strlen(line); length && line[length - 1] == ',';) line[--length] = 0;
    char *value = strchr(line, ':');
    if (!value) return !*line || r->cut == NO_CUT || read_row(r, line, err);
    *value++ = 0;
    value = rf_trim(value + strspn(value, ", "));
    if (!strcasecmp(line, "PATCUT")) {
        const int word = rf_find_word("H V AZ EL", " ", value);
        r->cut = word < 0 || r->rows[word % 2].n ? NO_CUT : word % 2;
    }
    if (!strcasecmp(line, "POLARI") && is_cross_polar(value)) r->cut = NO_CUT;
    if (!strcasecmp(line, "NUPOIN") && r->cut != NO_CUT) r->declared[r->cut] = rf_strtod(value, NULL);
    if (!strcasecmp(line, "MDGAIN") && *value) r->gain = rf_strtod(value, NULL);
    if (!strcasecmp(line, "ELTILT")) r->downtilt = rf_strtod(value, NULL);
    if (!strcasecmp(line, "NOFREQ")) r->frequencies = rf_strtod(value, NULL);
    return strcasecmp(line, "GUNITS") != 0 || read_units(r, value, err);
}

/* A vertical cut may cover the front alone. The back is then taken as its mirror image. */
static void complete_back(rf_cut_rows *rows) {
    const size_t count = rows->n;
    RF_EACH(const rf_v2, row, *rows)
        if (row->x > 90 && row->x < 270) return;
    for (size_t i = 0; i < count; i++)
        RF_PUSH(*rows, (rf_v2){fmod(540 - rows->at[i].x, RF_CUT_ANGLES), rows->at[i].y});
}

static double loss_of(const reader *r, double value, double peak) {
    if (r->pattern_unit == IN_LINEAR_FIELD) return -20 * log10(fmax(value, LEAST_FIELD));
    return r->pattern_unit == IN_DBR ? -value
                                     : peak - value - (r->pattern_unit == IN_DBD ? RF_DIPOLE_GAIN : 0);
}

static bool finish(reader *r, const char *name, rf_cuts *cuts, rf_error *err) {
    if (!(fabs(r->gain) <= MOST_DECIBELS) || r->gain_unit < 0)
        return rf_fail(err, "%s: this NSMA pattern needs MDGAIN and GUNITS", name);
    cuts->gain = r->gain + (r->gain_unit == IN_DBD ? RF_DIPOLE_GAIN : 0);
    for (int k = HORIZONTAL; k <= VERTICAL; k++) {
        const char *plane = k ? "vertical" : "horizontal";
        if (!r->rows[k].n) return rf_fail(err, "%s: this NSMA pattern has no co-polar %s cut", name, plane);
        if ((double)r->rows[k].n < r->declared[k])
            return rf_fail(err, "%s: its %s cut has %zu of %.0f rows; fetch the file again", name, plane,
                           r->rows[k].n, r->declared[k]);
        RF_EACH(rf_v2, row, r->rows[k]) row->y = loss_of(r, row->y, cuts->gain);
        if (k == VERTICAL) complete_back(&r->rows[k]);
        rf_resample_cut(&r->rows[k], k ? cuts->vertical : cuts->horizontal);
    }
    rf_cuts_find_peak(cuts);
    if (r->downtilt > 0 && cuts->tilt < 0) { /* its maker counts elevations downwards */
        RF_EACH(rf_v2, row, r->rows[VERTICAL]) row->x = fmod(RF_CUT_ANGLES - row->x, RF_CUT_ANGLES);
        rf_resample_cut(&r->rows[VERTICAL], cuts->vertical);
        rf_cuts_find_peak(cuts);
    }
    if (r->frequencies > 1)
        rf_warn("%s: has patterns at %g frequencies, and the first is used", name, r->frequencies);
    return true;
}

bool rf_parse_nsma(char *text, const char *name, rf_cuts *cuts, rf_error *err) {
    reader r = {.cut = NO_CUT, .gain_unit = -1, .gain = NAN};
    bool ok = true;
    char *line;
    for (size_t number = 1; ok && (line = rf_next_line(&text)); number++)
        ok = read_line(&r, line, err) || rf_fail_in(err, "%s:%zu", name, number);
    ok = ok && finish(&r, name, cuts, err);
    free(r.rows[HORIZONTAL].at);
    free(r.rows[VERTICAL].at);
    return ok;
}
