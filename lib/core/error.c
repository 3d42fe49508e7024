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

static _Thread_local rf_watch *watching;

rf_watch *rf_watch_swap(rf_watch *watch) {
    rf_watch *before = watching;
    watching = watch;
    return before;
}

rf_watch *rf_current_watch(void) {
    return watching;
}

bool rf_is_cancelled(void) {
    for (const rf_watch *watch = watching; watch; watch = watch->outer)
        if (__atomic_load_n(&watch->cancelled, __ATOMIC_RELAXED)) return true;
    return false;
}

void rf_inform(const char *format, ...) {
    if (watching || !installed.inform) return;
    rf_error message;
    va_list args;
    va_start(args, format);
    vsnprintf(message.text, sizeof message.text, format, args);
    va_end(args);
    installed.inform(message.text);
}

void rf_warn(const char *format, ...) {
    bool watched = watching && watching->warn;
    if (!watched && !installed.warn) return;
    rf_error message;
    va_list args;
    va_start(args, format);
    format_plain(message.text, sizeof message.text, format, args);
    va_end(args);
    if (watched) watching->warn(watching->context, message.text);
    else installed.warn(message.text);
}

void rf_progress(const char *label, double done, double total) {
    for (const rf_watch *watch = watching; watch; watch = watch->outer)
        if (watch->progress) {
            watch->progress(watch->context, done, total);
            return;
        }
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

bool rf_check_version(const char *format, double version, int newest, rf_error *err) {
    return version <= newest ||
           rf_fail(err,
                   "%s format version %.0f is newer than version %d, which rayflow " RF_VERSION
                   " reads; upgrade rayflow",
                   format, version, newest);
}

static void say_nothing(void *context, const char *text) {
    (void)context;
    (void)text;
}

rf_watch rf_silent_watch(void) {
    return (rf_watch){.warn = say_nothing, .outer = watching};
}
