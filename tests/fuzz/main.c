/* libFuzzer's entry. PARSER names the one to fuzz. */
#include "core/pool.h"
#include "tests/fuzz/parsers.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *parser = getenv("PARSER");
    rf_error err = {""};
    rf_set_threads(1);
    if (!fuzz_parse(parser ? parser : "stream", data, size, &err) && !*err.text)
        abort(); /* a refusal must say why */
    return 0;
}
