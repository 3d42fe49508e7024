#include "core/text.h"

#include <strings.h>

#include <iconv.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>

bool rf_is_utf8(const char *text, size_t length) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    for (size_t i = 0; i < length;) {
        uint32_t code = (unsigned char)text[i++];
        if (code < 0x80) continue;
        unsigned more = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;
        if (code < 0xc0 || code > 0xf4 || more > length - i) return false;
        code &= 0x3fu >> more;
        for (unsigned k = 0; k < more; k++, i++) {
            if ((text[i] & 0xc0) != 0x80) return false;
            code = code << 6 | (text[i] & 0x3f);
        }
        if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return false;
    }
    return true;
}

char *rf_utf8_copy(const char *text, size_t length) {
    char *copy = rf_strndup(text, length);
    if (!rf_is_utf8(copy, length))
        for (char *c = copy; *c; c++)
            if (*c & 0x80) *c = '?';
    return copy;
}

static const char *encoding_of(const rf_bytes *text, const char *declared) {
    const unsigned char *b = (const unsigned char *)text->at;
    if (text->n >= 4 && !b[2] && !b[3] && (!b[1] || b[1] == 0xfe)) return "UTF-32LE";
    if (text->n >= 4 && !b[0] && !b[1]) return "UTF-32BE";
    if (text->n >= 2 && ((b[0] == 0xff && b[1] == 0xfe) || !b[1])) return "UTF-16LE";
    if (text->n >= 2 && ((b[0] == 0xfe && b[1] == 0xff) || !b[0])) return "UTF-16BE";
    return rf_is_utf8(text->at, text->n) ? NULL : declared ? declared : "WINDOWS-1252";
}

static bool convert(rf_bytes *text, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) return false;
    rf_bytes utf8 = {0};
    RF_RESERVE(utf8, 3 * text->n + 1);
    char *from = text->at, *to = utf8.at;
    size_t left = text->n, room = utf8.capacity;
    bool ok = iconv(converter, &from, &left, &to, &room) != (size_t)-1;
    iconv_close(converter);
    utf8.n = utf8.capacity - room;
    free(ok ? text->at : utf8.at);
    if (ok) *text = utf8;
    return ok;
}

bool rf_decode_text(rf_bytes *text, const char *declared, rf_error *err) {
    const char *encoding = encoding_of(text, declared);
    /* Five bytes have no meaning in Windows-1252; Latin-1 takes them all. */
    if (encoding && !convert(text, encoding) &&
        (!strncmp(encoding, "UTF", 3) || !convert(text, "ISO-8859-1")))
        return rf_fail(err, "is not valid %s text; save it as UTF-8", encoding);
    RF_RESERVE(*text, text->n + 1);
    while (text->n >= 3 && !memcmp(text->at, "\xef\xbb\xbf", 3))
        memmove(text->at, text->at + 3, text->n -= 3);
    while (text->n && (text->at[text->n - 1] == 0x1a || !text->at[text->n - 1])) text->n--; /* DOS padding */
    text->at[text->n] = 0;
    return strlen(text->at) == text->n ||
           rf_fail(err, "holds binary data where text is expected; export it as text");
}

char *rf_next_line(char **cursor) {
    char *line = *cursor, *end = line + strcspn(line, "\r\n");
    if (!*line) return NULL;
    size_t returns = strspn(end, "\r");
    *cursor = end[returns] == '\n' ? end + returns + 1 : end + (*end != 0);
    *end = 0;
    return line;
}

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

char *rf_next_word(char **cursor) {
    char *word = *cursor;
    while (is_blank(*word)) word++;
    char *end = word;
    while (*end && !is_blank(*end)) end++;
    *cursor = end + (*end != 0);
    *end = 0;
    return *word ? word : NULL;
}

char *rf_trim(char *text) {
    while (is_blank(*text)) text++;
    for (size_t n = strlen(text); n && is_blank(text[n - 1]);) text[--n] = 0;
    return text;
}

static locale_t plain_locale;

static void make_locale(void) {
    plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

double rf_strtod(const char *text, char **end) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_locale);
    return strtod_l(text, end, plain_locale);
}

bool rf_parse_number(const char *text, double *value) {
    char *end;
    *value = rf_strtod(text, &end);
    if (end == text) return false;
    while (is_blank(*end)) end++;
    return !*end && isfinite(*value);
}

int rf_parse_numbers(const char *text, double *values, int most) {
    for (int count = 0;; count++) {
        while (is_blank(*text)) text++;
        if (!*text) return count;
        if (count && *text == ',') text++;
        char *end;
        double value = rf_strtod(text, &end);
        if (end == text || count == most || !isfinite(value) || (*end && *end != ',' && !is_blank(*end)))
            return -1;
        values[count] = value;
        text = end;
    }
}

void rf_put_fixed(rf_bytes *out, double value, int decimals) {
    static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    double scaled = fabs(value) * powers[decimals] + 0.5;
    if (!(scaled < 1e18)) {
        rf_bytes_printf(out, "%.*f", decimals, value);
        return;
    }
    char digits[24], *first = digits + sizeof digits;
    uint64_t rest = (uint64_t)scaled;
    for (int place = 0; rest || place <= decimals; place++, rest /= 10) {
        if (place && place == decimals) *--first = '.';
        *--first = (char)('0' + rest % 10);
    }
    if (value < 0 && scaled >= 1) *--first = '-';
    RF_APPEND(*out, first, (size_t)(digits + sizeof digits - first));
}

void rf_put_csv_text(rf_bytes *out, const char *text) {
    const char *first = text + strspn(text, " ");
    bool formula = *first && strchr("=+-@\t\r\n", *first), quoted = formula || strpbrk(text, ",;\"\t\r\n");
    if (quoted) RF_PUSH(*out, '"');
    if (formula) RF_PUSH(*out, '\'');
    for (; *text; text++) {
        if (*text == '"') RF_PUSH(*out, '"');
        RF_PUSH(*out, *text);
    }
    if (quoted) RF_PUSH(*out, '"');
}

int rf_find_word(const char *words, const char *separator, const char *text) {
    for (int index = 0; *words; index++) {
        size_t length = strcspn(words, separator);
        if (length == strlen(text) && !strncasecmp(words, text, length)) return index;
        words += length + (words[length] != 0);
    }
    return -1;
}
