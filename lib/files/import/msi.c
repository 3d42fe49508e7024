/* Lines of a keyword and its value, and then two tables of angle and loss. A gain is in dBd unless it says
 * dBi. */
#include "files/import/msi.h"

#include <strings.h>

#include "core/file.h"
#include "core/text.h"

#define DIPOLE_GAIN 2.15 /* dBi */
#define MOST_DECIBELS 1000

typedef RF_VEC(rf_v2) cut_rows;

typedef struct {
    cut_rows rows[2];
    double declared[2];
    int table; /* being read; -1 for none */
    bool has_gain;
} reader;

static int by_angle(const void *a, const void *b) {
    return RF_COMPARE(((const rf_v2 *)a)->x, ((const rf_v2 *)b)->x);
}

/* Some makers write gains relative to the peak, which are the losses negated. */
static void resample(cut_rows *rows, double *cut) {
    if (!rows->n) return;
    bool negated = true;
    for (size_t i = 0; i < rows->n; i++) negated &= rows->at[i].y <= 0;
    rf_sort(rows->at, rows->n, sizeof *rows->at, by_angle);
    for (size_t degree = 0, next = 0; degree < RF_CUT_ANGLES; degree++) {
        while (next < rows->n && rows->at[next].x <= (double)degree) next++;
        rf_v2 before = rows->at[(next + rows->n - 1) % rows->n], after = rows->at[next % rows->n];
        before.x -= next ? 0 : RF_CUT_ANGLES;
        after.x += next < rows->n ? 0 : RF_CUT_ANGLES;
        cut[degree] = (before.y + (after.y - before.y) * ((double)degree - before.x) / (after.x - before.x)) *
                      (negated ? -1 : 1);
    }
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
    if (!strcasestr(unit, "dBi")) cuts->gain += DIPOLE_GAIN;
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
        if (r->rows[r->table].n == RF_MAX_MSI_ROWS)
            return rf_fail(err, "a cut is past the limit of %d rows", RF_MAX_MSI_ROWS);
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

bool rf_parse_msi(rf_bytes *text, const char *name, rf_cuts *cuts, rf_error *err) {
    reader r = {.table = -1};
    bool ok = rf_decode_text(text, NULL, err) || rf_fail_in(err, "%s", name);
    char *cursor = text->at, *line;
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

bool rf_read_msi(const char *path, rf_cuts *cuts, rf_error *err) {
    rf_bytes text = {0};
    bool ok = rf_check_size(path, RF_MAX_MSI_BYTES, "an antenna pattern", err) &&
              rf_read_file(path, &text, err) && rf_parse_msi(&text, path, cuts, err);
    free(text.at);
    return ok;
}
