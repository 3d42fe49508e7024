#include "tests/unit/unit.h"

#include <stdarg.h>

rf_error unit_error;

void unit_fail(const char *file, int line, const char *format, ...) {
    va_list args;
    va_start(args, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
    _Exit(1);
}

int main(int argc, char **argv) {
#define RUN(name)                                                                                            \
    if (argc > 1 && !strcmp(argv[1], #name)) return name(argv + 2), 0;
    UNIT_CASES(RUN)
    fprintf(stderr, "unit: no such case\n");
    return 2;
}
