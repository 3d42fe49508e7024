/* Errors, warnings and progress. The library never prints: a function that can fail returns false or
 * NULL and fills an rf_error, and everything else goes to the hooks that the program installs. */
#ifndef RF_CORE_ERROR_H
#define RF_CORE_ERROR_H

#include <stdbool.h>
#include <stddef.h>

/* The public header stands alone, so it declares the same type under the same guard. */
#ifndef RF_ERROR_DECLARED
#define RF_ERROR_DECLARED
typedef struct {
    char text[1024];
} rf_error;
#endif

#define RF_VERSION "0.2.0" /* the compiler holds the public header to this */

#define RF_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

void rf_error_set(rf_error *err, const char *format, ...) RF_PRINTF(2);
void rf_error_prefix(rf_error *err, const char *format, ...) RF_PRINTF(2);

/* Both are false, so that `return rf_fail(...)` reports and fails at once. rf_fail_in puts a place,
 * such as "file:line", before the message that a callee left. */
#define rf_fail(...) (rf_error_set(__VA_ARGS__), false)
#define rf_fail_in(...) (rf_error_prefix(__VA_ARGS__), false)

/* Fails for a format that is newer than this release reads. */
bool rf_check_version(const char *format, double version, int newest, rf_error *err);

typedef struct {
    void (*warn)(const char *text);
    void (*progress)(const char *label, double done, double total); /* any thread; total 0 is unknown */
    void (*out_of_memory)(size_t bytes);                            /* must not return */
    void (*inform)(const char *text); /* what is worth knowing, and no warning */
} rf_hooks;

/* Call before any thread starts. Hooks may be NULL. */
void rf_set_hooks(const rf_hooks *hooks);
/* Stands for one caller of the C interface. The pool hands it on to the threads that work for that caller. */
typedef struct rf_watch {
    void (*warn)(void *context, const char *text); /* in place of the hook */
    void *context;
    int cancelled;                                              /* read and written atomically */
    void (*progress)(void *context, double done, double total); /* likewise; may be NULL */
    const struct rf_watch *outer;                               /* whose cancelling counts too; may be NULL */
} rf_watch;

/* Sets this thread's, which may be NULL, and returns the one before. */
rf_watch *rf_watch_swap(rf_watch *watch);
rf_watch *rf_current_watch(void);
/* For work that is done a second time, and has had its warnings. Swap it in, and out again. */
rf_watch rf_silent_watch(void);
/* Long loops then end early, and leave a result that only their caller's failure makes safe. */
bool rf_is_cancelled(void);

void rf_warn(const char *format, ...) RF_PRINTF(1);
void rf_inform(const char *format, ...) RF_PRINTF(1);
void rf_progress(const char *label, double done, double total);
__attribute__((noreturn)) void rf_out_of_memory(size_t bytes);

/* Seconds on a clock that never steps back. */
double rf_now(void);

#endif
