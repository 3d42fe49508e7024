/* Lines of a keyword and its value, and then two tables of angle and loss. A gain is in dBd unless it says
 * dBi. */
#include "files/import/msi.h"

#include <strings.h>

#include "core/text.h"
#include "core/units.h"

#define MOST_DECIBELS 1000

typedef struct {
    rf_cut_rows rows[2];
    double declared[2];
    int table; /* being read; -1 for none */
    bool has_gain;
} reader;

/* Some makers write gains relative to the peak, which are the losses negated. */
static void resample(rf_cut_rows *rows, double *cut) {
    bool negated = true;
    RF_EACH(const rf_v2, row, *rows) negated &= row->y <= 0;
    RF_EACH(rf_v2, row, *rows) row->y *= negated ? -1 : 1;
    rf_resample_cut(rows, cut);
}

static bool read_number(char *word, double *value) {
    char *comma = word ? strchr(word, ',') : NULL;
    if (comma) *comma = comma[1] ? '.' : 0;
    return word && rf_parse_number(word, value);
}

static bool read_gain(char *rest, rf_cuts *cuts, rf_error *err) {
    char *comma = strchr(rest, ','), *unit;
    if (comma) *comma = '.';
    rest = rf_trim(rest);
    cuts->gain = rf_strtod(rest, &unit);
    if (unit == rest || !(fabs(cuts->gain) <= MOST_DECIBELS))
        return rf_fail(err, "GAIN needs a number, such as 17.5 dBi");
    if (!strcasestr(unit, "dBi")) cuts->gain += RF_DIPOLE_GAIN;
    return true;
}

static bool read_line(reader *r, char *line, rf_cuts *cuts, rf_error *err) {
    char *word = rf_next_word(&line);
    if (!word) return true;
    if (r->table >= 0 && strchr("+-.0123456789", *word)) {
        rf_v2 row;
        char *second = rf_next_word(&line), *comma = second ? NULL : strpbrk(word, ",;");
        if (comma) *comma = 0;
        if (!read_number(word, &row.x) || !read_number(comma ? comma + 1 : second, &row.y) ||
            fabs(row.x) > RF_CUT_ANGLES || fabs(row.y) > MOST_DECIBELS)
            return rf_fail(err, "a row needs an angle in degrees and a loss in dB");
        if (r->rows[r->table].n == RF_MAX_CUT_ROWS)
            return rf_fail(err, "a cut is past the limit of %d rows", RF_MAX_CUT_ROWS);
        row.x = fmod(row.x + RF_CUT_ANGLES, RF_CUT_ANGLES);
        RF_PUSH(r->rows[r->table], row);
        return true;
    }
    r->table = !strcasecmp(word, "HORIZONTAL") ? 0 : !strcasecmp(word, "VERTICAL") ? 1 : -1;
    if (r->table >= 0 && r->rows[r->table].n)
        return rf_fail(err, "a second %s table starts; give a file with one pattern", word);
    if (r->table >= 0 && !read_number(rf_next_word(&line), &r->declared[r->table])) r->declared[r->table] = 0;
    if (strcasecmp(word, "GAIN") != 0) return true;
    r->has_gain = true;
    return read_gain(line ? line : word, cuts, err);
}

bool rf_parse_msi(char *text, const char *name, rf_cuts *cuts, rf_error *err) {
    reader r = {.table = -1};
    bool ok = true;
    char *cursor = text, *line;
    for (size_t number = 1; ok && (line = rf_next_line(&cursor)); number++)
        ok = read_line(&r, line, cuts, err) || rf_fail_in(err, "%s:%zu", name, number);
    for (int k = 0; k < 2; k++) {
        const char *table = k ? "VERTICAL" : "HORIZONTAL";
        if (ok && !r.rows[k].n)
            ok = rf_fail(err, "%s: has no %s table, so it is no MSI Planet pattern", name, table);
        if (ok && (double)r.rows[k].n < r.declared[k])
            ok = rf_fail(err, "%s: its %s table has %zu of %.0f rows; fetch the file again", name, table,
                         r.rows[k].n, r.declared[k]);
        if (ok) resample(&r.rows[k], k ? cuts->vertical : cuts->horizontal);
        free(r.rows[k].at);
    }
    if (ok) rf_cuts_find_peak(cuts);
    return ok && (r.has_gain || rf_fail(err, "%s: states no gain; add a line such as GAIN 17.5 dBi", name));
}
