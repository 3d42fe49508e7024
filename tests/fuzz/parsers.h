/* Each parser behind one signature, for libFuzzer and for replaying what it found. */
#ifndef RF_TESTS_PARSERS_H
#define RF_TESTS_PARSERS_H

#include "core/error.h"

/* `parser` is one of those that run.sh lists. Streams and models may be
 * given without their compression. Returns whether the input was accepted. */
bool fuzz_parse(const char *parser, const void *data, size_t size, rf_error *err);

#endif
