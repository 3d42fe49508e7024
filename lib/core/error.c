#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static rf_hooks installed;

/* Messages quote names from users' files, which must not drive the terminal. */
__attribute__((format(printf, 3, 0))) static void format_plain(char *text, size_t size, const char *format,
                                                               va_list args) {
    vsnprintf(text, size, format, args);
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 127) *c = '?';
}

void rf_error_set(rf_error *err, const char *format, ...) {
    va_list args;
    va_start(args, format);
    format_plain(err->text, sizeof err->text, format, args);
    va_end(args);
}

void rf_error_prefix(rf_error *err, const char *format, ...) {
    rf_error cause = *err, place;
    va_list args;
    va_start(args, format);
    format_plain(place.text, sizeof place.text, format, args);
    va_end(args);
    rf_error_set(err, "%s: %s", place.text, cause.text);
}

void rf_set_hooks(const rf_hooks *hooks) {
    installed = *hooks;
}

void rf_warn(const char *format, ...) {
    if (!installed.warn) return;
    rf_error message;
    va_list args;
    va_start(args, format);
    format_plain(message.text, sizeof message.text, format, args);
    va_end(args);
    installed.warn(message.text);
}

void rf_progress(const char *label, double done, double total) {
    if (installed.progress) installed.progress(label, done, total);
}

void rf_out_of_memory(size_t bytes) {
    if (installed.out_of_memory) installed.out_of_memory(bytes);
    abort();
}

double rf_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
