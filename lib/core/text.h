/* Users' text, in and out: encodings, lines, numbers and CSV fields. Nothing depends on the locale. */
#ifndef RF_CORE_TEXT_H
#define RF_CORE_TEXT_H

#include "core/memory.h"

/* Turns a file's bytes into UTF-8 without a byte-order mark, ending in a NUL. UTF-16 and UTF-32 are
 * known by their mark or their zeros, and what is not UTF-8 is taken as `declared`, or if that is NULL as
 * Windows-1252. */
bool rf_decode_text(rf_bytes *text, const char *declared, rf_error *err);
bool rf_is_utf8(const char *text, size_t length);
/* A copy that is valid UTF-8, with ? for the bytes of a text that was not. The caller frees it. */
char *rf_utf8_copy(const char *text, size_t length);

/* These cut the text in place and advance the cursor. NULL means that nothing is left. */
char *rf_next_line(char **cursor); /* ends at LF, CRLF or CR */
char *rf_next_word(char **cursor);
char *rf_trim(char *text);

/* strtod, with a point as the decimal mark. */
double rf_strtod(const char *text, char **end);
/* The whole text as one finite number. */
bool rf_parse_number(const char *text, double *value);
/* Finite numbers between commas or spaces. Returns their count, or -1 for other text or too many. */
int rf_parse_numbers(const char *text, double *values, int most);

/* Appends the value with 0 to 9 decimals, several times faster than printf. */
void rf_put_fixed(rf_bytes *out, double value, int decimals);
/* Appends text as a CSV field that no spreadsheet takes for a formula. */
void rf_put_csv_text(rf_bytes *out, const char *text);

/* The index of a text among words that one character separates, or -1. Letter case is ignored. */
int rf_find_word(const char *words, const char *separator, const char *text);

#endif
