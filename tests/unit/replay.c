#include "core/file.h"
#include "tests/fuzz/parsers.h"
#include "tests/unit/unit.h"

/* Arguments: files named PARSER-ANYTHING. Each must be read or refused with a reason, and nothing worse. */
void replay_findings(char **arguments) {
    CHECK(*arguments, "no files were given");
    for (rf_bytes bytes = {0}; *arguments; arguments++, free(bytes.at), bytes = (rf_bytes){0}) {
        const char *name = strrchr(*arguments, '/') + 1;
        char *parser = rf_strndup(name, strcspn(name, "-"));
        rf_error err = {""};
        CHECK_OK(rf_read_file(*arguments, &bytes, &unit_error));
        CHECK(fuzz_parse(parser, bytes.at, bytes.n, &err) || *err.text, "%s is refused without a reason",
              name);
        free(parser);
    }
}
