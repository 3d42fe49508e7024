#include "import/links_file.h"

#include "core/limits.h"
#include "core/text.h"

#include <ctype.h>

#define NO_COLUMN SIZE_MAX

static const char *const column_names[] = {"tx_x",   "tx_y",   "tx_z", "rx_x",   "rx_y",   "rx_z",
                                           "tx_lat", "tx_lon", "",     "rx_lat", "rx_lon", ""};

typedef struct {
    const char *at;
    size_t line, next_line; /* where this row starts, and the next */
    char delimiter, decimal;
    size_t doubtful_line; /* the first value such as 1,234, while nothing has settled its meaning */
    rf_bytes text;
    RF_VEC(size_t) cells; /* offsets into the text */
    size_t column[12];
    bool degrees[2];
} table;

/* Splits off one row, with quoted cells as RFC 4180 has them. */
static bool next_row(table *t) {
    const char *c = t->at;
    if (!*c) return false;
    t->line = t->next_line++;
    t->text.n = t->cells.n = 0;
    for (bool more = true; more; c += more) {
        RF_PUSH(t->cells, t->text.n);
        c += strspn(c, t->delimiter == ' ' ? " \t" : " ");
        const char *close = *c == '"' ? strchr(c + 1, '"') : NULL;
        while (close && close[1] == '"') close = strchr(close + 2, '"');
        if (close) {
            for (c++; c < close; c++) {
                t->next_line += *c == '\n';
                RF_PUSH(t->text, *c);
            }
            c++;
        }
        size_t length = strcspn(c, (char[]){t->delimiter, '\r', '\n', 0});
        RF_APPEND(t->text, c, length);
        RF_PUSH(t->text, 0);
        c += length;
        more = *c == t->delimiter;
    }
    size_t returns = strspn(c, "\r");
    t->at = c[returns] == '\n' ? c + returns + 1 : c + (*c != 0);
    return true;
}

static char *cell(table *t, size_t column) {
    return column < t->cells.n ? t->text.at + t->cells.at[column] : t->text.at + t->text.n - 1;
}

/* "TX X (m)" and "Tx-X" are tx_x. Other units are left in, so that they are not taken for metres. */
static int column_named(const char *heading) {
    static const char *const endings[][7] = {{"x", "xm"},
                                             {"y", "ym"},
                                             {"z", "zm", "height", "heightm", "h"},
                                             {"lat", "latitude", "latdeg", "latitudedeg"},
                                             {"lon", "longitude", "lng", "long", "londeg", "longitudedeg"}};
    char plain[32] = {0};
    for (size_t n = 0; *heading && n < sizeof plain - 1; heading++)
        if (!(*heading & 0x80) && isalnum((unsigned char)*heading))
            plain[n++] = (char)tolower((unsigned char)*heading);
    if ((plain[0] != 't' && plain[0] != 'r') || plain[1] != 'x') return -1;
    for (int k = 0; k < 5; k++)
        for (const char *const *ending = endings[k]; *ending; ending++)
            if (!strcmp(plain + 2, *ending)) return (plain[0] == 'r' ? 3 : 0) + (k < 3 ? k : k + 3);
    return -1;
}

/* How many of the six coordinates this row names. *twice is set to a column that it names twice. */
static int match_header(table *t, int *twice) {
    int found = 0;
    *twice = -1;
    for (size_t k = 0; k < RF_COUNT(t->column); k++) t->column[k] = NO_COLUMN;
    for (size_t i = 0; i < t->cells.n; i++) {
        int k = column_named(cell(t, i));
        if (k >= 0 && t->column[k] != NO_COLUMN) *twice = k;
        if (k >= 0) t->column[k] = i;
    }
    for (size_t end = 0; end < 2; end++) {
        size_t *column = t->column + 3 * end;
        t->degrees[end] = column[0] == NO_COLUMN && column[1] == NO_COLUMN &&
                          (column[6] != NO_COLUMN || column[7] != NO_COLUMN);
        if (t->degrees[end]) memcpy(column, column + 6, 2 * sizeof *column);
        for (int k = 0; k < 3; k++) found += column[k] != NO_COLUMN;
    }
    return found;
}

static const char *name_of(const table *t, int k) {
    return column_names[t->degrees[k / 3] && k % 3 < 2 ? k + 6 : k];
}

static bool find_header(table *t, const char *path, rf_error *err) {
    const char *start = t->at;
    int best = 0, twice;
    rf_error_set(err, "%s: no header row; the first row must name the columns tx_x,tx_y,tx_z,rx_x,rx_y,rx_z",
                 path);
    for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
        t->delimiter = *delimiter;
        t->at = start;
        t->next_line = 1;
        while (t->next_line < 200 && next_row(t)) {
            int found = match_header(t, &twice), missing = 0;
            if (found == 6)
                return twice < 0 || rf_fail(err, "%s:%zu: two columns are named %s; remove one", path,
                                            t->line, column_names[twice]);
            if (found <= best) continue;
            best = found;
            while (t->column[missing] != NO_COLUMN) missing++;
            rf_error_set(
                err, "%s:%zu: the header has no column %s; it needs tx_x,tx_y,tx_z,rx_x,rx_y,rx_z, in metres",
                path, t->line, name_of(t, missing));
        }
    }
    return false;
}

/* Drops the spaces and apostrophes that pad a number or group its digits, and mends a typeset minus. */
static void tidy(char *text) {
    static const char *const blanks[] = {
        " ",           "\t", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99", "\xe2\x80\x8b",
        "\xef\xbb\xbf"};
    char *out = text;
    for (const char *c = text; *c;) {
        size_t skip = 0;
        for (size_t i = 0; i < RF_COUNT(blanks) && !skip && (*c < '+' || *c > '9'); i++)
            if (!strncmp(c, blanks[i], strlen(blanks[i]))) skip = strlen(blanks[i]);
        /* Between digits, a blank must start a group of three: "1 2" is no number. */
        bool between =
            skip && out > text && isdigit((unsigned char)out[-1]) && isdigit((unsigned char)c[skip]);
        bool minus = !strncmp(c, "\xe2\x88\x92", 3) || !strncmp(c, "\xe2\x80\x93", 3);
        if (between && strspn(c + skip, "0123456789") != 3) skip = 0;
        if (!skip) *out++ = (char)(minus ? '-' : *c);
        c += skip ? skip : minus ? 3 : 1;
    }
    *out = 0;
}

/* Whether the mark could be grouping thousands, as in 1,234 or 12.345.678. */
static bool could_group(const char *text, char mark) {
    text += strspn(text, "+-");
    size_t digits = strspn(text, "0123456789");
    if (!digits || digits > 3 || *text == '0' || text[digits] != mark) return false;
    for (text += digits; *text == mark; text += 4)
        if (strspn(text + 1, "0123456789") != 3) return false;
    return !*text || *text == '.' || *text == ',';
}

/* The decimal mark that this value proves, or 0. */
static char proven_mark(const char *text) {
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    if (point && comma) return point > comma ? '.' : ',';
    if (!point && !comma) return 0;
    char mark = point ? '.' : ',';
    if (!could_group(text, mark)) return mark;
    return (char)(strchr(text, mark) == strrchr(text, mark) ? 0 : point ? ',' : '.');
}

static bool is_data(table *t) {
    if (*cell(t, 0) == '#' && !*cell(t, t->column[5])) return false;
    for (int k = 0; k < 6; k++) tidy(cell(t, t->column[k]));
    if (column_named(cell(t, t->column[0])) >= 0 && column_named(cell(t, t->column[5])) >= 0)
        return false; /* tables joined by cat */
    for (int k = 0; k < 6; k++) {
        const char *text = cell(t, t->column[k]);
        if (*text && strcmp(text, "m") != 0 && strcmp(text, "[m]") != 0 && strcmp(text, "(m)") != 0)
            return true; /* else a row of units */
    }
    return false;
}

/* Reads ahead to the first value that settles the decimal mark. */
static bool find_decimal(table *t, rf_error *err) {
    const char *start = t->at;
    size_t first_line = t->next_line;
    bool points = false;
    while (!t->decimal && next_row(t))
        for (int k = is_data(t) ? 0 : 6; k < 6 && !t->decimal; k++) {
            const char *text = cell(t, t->column[k]);
            t->decimal = proven_mark(text);
            points |= strchr(text, '.') != NULL;
            if (strchr(text, ',') && !t->doubtful_line) t->doubtful_line = t->line;
        }
    if (!t->decimal && t->doubtful_line && (points || t->delimiter != ';')) {
        t->line = t->doubtful_line;
        return rf_fail(err, "a value such as 1,234 could be decimals or thousands; say which with --decimal "
                            "comma or --decimal point");
    }
    if (!t->decimal) t->decimal = t->doubtful_line ? ',' : '.';
    t->at = start;
    t->next_line = first_line;
    return true;
}

static bool read_number(table *t, int k, double *value, rf_error *err) {
    char *text = cell(t, t->column[k]), grouping = t->decimal == '.' ? ',' : '.', plain[64];
    size_t n = 0;
    if (strchr(text, grouping) && !could_group(text, grouping))
        return rf_fail(err,
                       "%s is \"%.40s\", but this file's decimal mark is \"%c\"; use one mark throughout",
                       name_of(t, k), text, t->decimal);
    for (const char *c = text; *c && n < sizeof plain - 1; c++)
        if (*c != grouping) plain[n++] = (char)(*c == t->decimal ? '.' : *c);
    plain[n] = 0;
    if (n < sizeof plain - 1 && !strpbrk(plain, "xX") && rf_parse_number(plain, value) &&
        fabs(*value) <= RF_MAX_COORDINATE)
        return true;
    return rf_fail(err, "%s is \"%.40s\"; give a finite number within %g", name_of(t, k), text,
                   RF_MAX_COORDINATE);
}

bool rf_place_antenna(const rf_scene *scene, rf_v3 *antenna, rf_error *err) {
    rf_place place = {antenna->x, antenna->y};
    if (!scene->placed)
        return rf_fail(err, "latitude and longitude need a scene from a map, or --origin LAT,LON");
    if (!rf_place_valid(place) || fabs(place.latitude - scene->origin.latitude) > 3 ||
        fabs(remainder(place.longitude - scene->origin.longitude, 360)) * cos(place.latitude * RF_DEGREE) > 3)
        return rf_fail(
            err, "latitude %.6f, longitude %.6f is far from the scene at %.6f, %.6f; are the two swapped?",
            place.latitude, place.longitude, scene->origin.latitude, scene->origin.longitude);
    rf_v2 local = rf_geo_to_local(scene->origin, place);
    *antenna = rf_vec(local.x, local.y, antenna->z);
    return true;
}

static bool read_link(table *t, size_t headings, const rf_scene *scene, rf_link *link, rf_error *err) {
    double v[6];
    for (size_t i = headings; i < t->cells.n; i++)
        if (t->delimiter == ',' && isdigit((unsigned char)*cell(t, i)))
            return rf_fail(err, "this row has more values than the header has columns; quote decimal commas, "
                                "or save with semicolons");
    for (int k = 0; k < 6; k++)
        if (!read_number(t, k, &v[k], err)) return false;
    *link = (rf_link){{v[0], v[1], v[2]}, {v[3], v[4], v[5]}};
    return (!t->degrees[0] || rf_place_antenna(scene, &link->tx, err)) &&
           (!t->degrees[1] || rf_place_antenna(scene, &link->rx, err));
}

bool rf_parse_links(rf_links *links, rf_source *source, char decimal, const rf_scene *scene, rf_error *err) {
    if (!strncmp(source->bytes.at, "PK\3\4", 4))
        return rf_fail(err, "%s: is a workbook or an archive; save the sheet as CSV", source->path);
    if (!rf_decode_text(&source->bytes, NULL, err)) return rf_fail_in(err, "%s", source->path);
    table t = {.at = source->bytes.at, .decimal = decimal};
    bool ok = find_header(&t, source->path, err);
    if (ok) {
        size_t headings = t.cells.n;
        ok = find_decimal(&t, err);
        while (ok && next_row(&t)) {
            rf_link link;
            if (is_data(&t) && (ok = read_link(&t, headings, scene, &link, err))) RF_PUSH(*links, link);
        }
        if (!ok) rf_error_prefix(err, "%s:%zu", source->path, t.line);
    }
    if (ok && !links->n) rf_warn("%s: has a header, but no links", source->path);
    free(t.text.at);
    free(t.cells.at);
    return ok;
}
