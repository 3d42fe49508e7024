#include "files/import/sheet.h"

#include <ctype.h>
#include <math.h>

#include "core/limits.h"
#include "core/text.h"

bool rf_sheet_next(rf_sheet *t) {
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
                c += *c == '"'; /* two stand for one */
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

char *rf_sheet_cell(const rf_sheet *t, size_t column) {
    return column < t->cells.n ? t->text.at + t->cells.at[column] : t->text.at + t->text.n - 1;
}

void rf_tidy_number(char *text) {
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

char rf_proven_mark(const char *text) {
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    if (point && comma) return point > comma ? '.' : ',';
    if (!point && !comma) return 0;
    char mark = point ? '.' : ',';
    if (!could_group(text, mark)) return mark;
    return (char)(strchr(text, mark) == strrchr(text, mark) ? 0 : point ? ',' : '.');
}

bool rf_sheet_number(const char *text, char decimal, double most, const char *name, double *value,
                     rf_error *err) {
    char grouping = decimal == '.' ? ',' : '.', plain[64];
    size_t n = 0;
    if (strchr(text, grouping) && !could_group(text, grouping))
        return rf_fail(err,
                       "%s is \"%.40s\", but this file's decimal mark is \"%c\"; use one mark throughout",
                       name, text, decimal);
    for (const char *c = text; *c && n < sizeof plain - 1; c++)
        if (*c != grouping) plain[n++] = (char)(*c == decimal ? '.' : *c);
    plain[n] = 0;
    if (n < sizeof plain - 1 && !strpbrk(plain, "xX") && rf_parse_number(plain, value) &&
        fabs(*value) <= most)
        return true;
    return rf_fail(err, "%s is \"%.40s\"; give a finite number within %g", name, text, most);
}
