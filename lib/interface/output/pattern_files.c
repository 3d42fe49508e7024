#include "interface/output/pattern_files.h"

#include "core/file.h"
#include "core/text.h"
#include "files/import/sites_file.h"

#include <sys/stat.h>

#define DECIMALS 6

static void put_cut(rf_bytes *out, const char *name, const double cut[RF_CUT_ANGLES]) {
    rf_bytes_printf(out, "\n%s %d", name, RF_CUT_ANGLES);
    for (int angle = 0; angle < RF_CUT_ANGLES; angle++) {
        rf_bytes_printf(out, "\n%d ", angle);
        rf_put_fixed(out, cut[angle], DECIMALS);
    }
}

static bool write_pattern(rf_cuts cuts, bool anticlockwise, const char *path, rf_error *err) {
    if (anticlockwise) rf_cuts_reverse(&cuts);
    rf_bytes text = {0};
    rf_bytes_printf(&text, "NAME pattern\nGAIN ");
    rf_put_fixed(&text, cuts.gain, DECIMALS);
    rf_bytes_printf(&text, " dBi");
    put_cut(&text, "HORIZONTAL", cuts.horizontal);
    put_cut(&text, "VERTICAL", cuts.vertical);
    rf_bytes_printf(&text, "\n");
    const bool ok = rf_write_file(path, text.at, text.n, err);
    free(text.at);
    return ok;
}

void rf_write_patterns_beside(const rf_site_table *table, const char *path) {
    struct stat file;
    if (!strcmp(path, "-") || stat(path, &file) || !S_ISREG(file.st_mode)) return;
    bool *is_done = rf_zalloc(table->cuts.n, sizeof *is_done);
    RF_EACH(const rf_site, site, table->site) {
        if (site->pattern != RF_MEASURED || !site->antenna || is_done[site->cuts]) continue;
        char *found = rf_find_pattern_file(path, site->antenna);
        char *name = rf_format("%s%s", site->antenna, rf_has_suffix(site->antenna, ".msi") ? "" : ".msi"),
             *beside = rf_path_beside(path, name);
        rf_error why;
        const bool is_plain = !strpbrk(name, "/\\") && *name != '.';
        if (!found && is_plain && lstat(beside, &file) &&
            write_pattern(table->cuts.at[site->cuts], table->conventions.anticlockwise, beside, &why))
            rf_inform("%s: was written too, since %s names it", beside, path);
        else if (!found) {
            rf_warn("%s: names the pattern %s, which scenegen will need beside it", path, site->antenna);
            is_done[site->cuts] = true;
        }
        free(found);
        free(name);
        free(beside);
    }
    free(is_done);
}
