#include "files/import/pattern_file.h"

#include "core/file.h"
#include "core/text.h"
#include "files/import/msi.h"
#include "files/import/nsma.h"

#define MOST_BYTES (4u << 20)

bool rf_parse_pattern(rf_bytes *text, const char *name, bool anticlockwise, rf_cuts *cuts, rf_error *err) {
    if (!rf_decode_text(text, NULL, err)) return rf_fail_in(err, "%s", name);
    if (strcasestr(text->at, "PATCUT:") || strcasestr(text->at, "REVNUM:"))
        return rf_parse_nsma(text->at, name, cuts, err);
    if (!rf_parse_msi(text->at, name, cuts, err)) return false;
    if (anticlockwise) rf_cuts_reverse(cuts);
    return true;
}

bool rf_read_pattern(const char *path, bool anticlockwise, rf_cuts *cuts, rf_error *err) {
    rf_bytes text = {0};
    const bool ok = rf_check_size(path, MOST_BYTES, "an antenna pattern", err) &&
                    rf_read_file(path, &text, err) && rf_parse_pattern(&text, path, anticlockwise, cuts, err);
    free(text.at);
    return ok;
}
