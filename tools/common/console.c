/* Messages and progress on standard error. */
#include "tools/common/cli.h"

#include <pthread.h>
#include <stdarg.h>
#include <unistd.h>

#define PACE_IS_KNOWN 10.0 /* seconds */
#define LONG_RUN 90.0
#define PATIENCE 1.0 /* seconds before progress shows */

static const char *program = "rayflow";
static bool silent, showing, has_terminal;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* The count that is being timed. */
static struct {
    const char *label;
    double since, first, done, shown_at;
    bool has_foretold;
} meter;

void cli_say(const char *kind, const char *text) {
    pthread_mutex_lock(&lock);
    if (showing) fputs("\r\033[K", stderr);
    showing = false;
    if (text) fprintf(stderr, "%s: %s%s\n", program, kind, text);
    pthread_mutex_unlock(&lock);
}

void cli_note(const char *format, ...) {
    char text[1024];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    if (!silent) cli_say("", text);
}

static void warn(const char *text) {
    cli_say("warning: ", text);
}

static void inform(const char *text) {
    cli_say("", text);
}

/* With no terminal, one line says that a run will take long, once its pace is known. */
static void foretell(double now, double done, double total) {
    const double left = (total - done) * (now - meter.since) / (done - meter.first);
    if (meter.has_foretold || now < meter.since + PACE_IS_KNOWN || !(done > meter.first && left >= LONG_RUN))
        return;
    fprintf(stderr, "%s: about %.0f min are left (%.0f of %.0f %s)\n", program, left / 60, done, total,
            meter.label);
    meter.has_foretold = true;
}

static void progress(const char *label, double done, double total) {
    double now = rf_now();
    pthread_mutex_lock(&lock);
    if (label != meter.label || done < meter.done / 2) {
        meter.label = label;
        meter.since = now;
        meter.first = done;
    }
    meter.done = done;
    if (!has_terminal) foretell(now, done, total);
    else if (now >= meter.shown_at + 0.2) {
        char rest[80] = "";
        long left =
            done > meter.first ? lround((total - done) * (now - meter.since) / (done - meter.first)) : -1;
        if (total > 0 && left >= 0)
            snprintf(rest, sizeof rest, " of %.0f, %ld:%02ld:%02ld left", total, left / 3600, left / 60 % 60,
                     left % 60);
        fprintf(stderr, "\r%s: %.0f%s (%s)\033[K\r", program, done, rest, label);
        showing = true;
        meter.shown_at = now;
    }
    pthread_mutex_unlock(&lock);
}

static void out_of_memory(size_t bytes) {
    fprintf(stderr,
            "%s: out of memory, asking for %zu bytes more; use a smaller scene or grid, a lower --order, or "
            "shards\n",
            program, bytes);
    _exit(1);
}

void cli_name_program(const char *name) {
    program = name;
}

void cli_install_hooks(const cli_tool *tool) {
    silent = tool->quiet;
    has_terminal = isatty(STDERR_FILENO);
    meter.shown_at = rf_now() + PATIENCE;
    rf_set_hooks(
        &(rf_hooks){silent ? NULL : warn, silent ? NULL : progress, out_of_memory, silent ? NULL : inform});
}
