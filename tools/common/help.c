/* A tool's options as --help, and as the OPTIONS section of its manual page. */
#include "interface/options/plan.h"
#include "interface/options/radio.h"
#include "interface/options/scene.h"
#include "interface/options/search.h"
#include "tools/common/cli.h"

#define COLUMN 26
#define WIDTH 80

static const char *short_form(const rf_option *option) {
    return !strcmp(option->name, "output")  ? "-o, "
           : !strcmp(option->name, "help")  ? "-h, "
           : !strcmp(option->name, "quiet") ? "-q, "
                                            : "";
}

/* How much of the text fits a line. */
static int fitting(const char *text, int room) {
    int length = (int)strlen(text), cut = room;
    while (length > room && cut && text[cut] != ' ') cut--;
    return length <= room || !cut ? length : cut;
}

static void print_plain(const rf_option *option) {
    int at = printf("  %s--%s%s%s", short_form(option), option->name, option->value ? " " : "",
                    option->value ? option->value : "");
    if (at > COLUMN - 2) at = printf("\n") - 1;
    for (const char *text = option->help; *text; at = 0) {
        int length = fitting(text, WIDTH - COLUMN);
        printf("%*s%.*s\n", COLUMN - at, "", length, text);
        text += length + (text[length] != 0);
    }
}

static void print_roff(const char *text, int length) {
    for (int k = 0; k < length && text[k]; k++) printf("%s%c", text[k] == '-' ? "\\" : "", text[k]);
}

static void print_manual(const rf_option *option) {
    printf(".TP\n\\fB");
    print_roff(short_form(option), WIDTH);
    printf("\\-\\-");
    print_roff(option->name, WIDTH);
    printf("\\fR%s%s%s\n", option->value ? " \\fI" : "", option->value ? option->value : "",
           option->value ? "\\fR" : "");
    for (const char *text = option->help; *text;) {
        int length = fitting(text, WIDTH - 12);
        if (*text == '.' || *text == '\'') printf("\\&");
        print_roff(text, length);
        printf("\n");
        text += length + (text[length] != 0);
    }
}

/* After a tool's first options, the rest stand under the first heading that names them. */
static const struct {
    const char *title, *names;
} headings[] = {
    {"The network", "sites roofs ceilings tx-above rx-above tx-geo rx-geo links outdoors motion decimal "
                    "coherent power per-transmitter calibration audit-widths " RF_NETWORK_NAMES},
    {"Limits and goals", RF_PLAN_NAMES},
    {"Receivers on a grid or on walls", "facades " RF_GRID_NAMES},
    {"Pictures, tables and zones",
     "summary against profile deepmimo link draw " RF_STYLE_NAMES " " RF_TABLE_NAMES},
    {"Time and frequency", "baseband " RF_SAMPLING_NAMES},
    {"Maps and terrain", "bbox surface terrain-error terrain-unit sea-level margin sites-within "
                         "height-column height-unit default-height origin"},
    {"Meshes and buildings", "up scale crop material role layer storeys storey-height building-at"},
    {"Generated scenes, and random links",
     "count receivers tx-height rx-height indoors region ground remove fill layout size"},
    {"Which paths are searched", "freq exact-cells " RF_SEARCH_NAMES},
    {"Losses along a path", RF_PHYSICS_NAMES},
    {"Antennas", "msi-angles " RF_ANTENNA_NAMES},
    {"The sampler", "budget samples model arch width policy action-mask distance-weight symmetric"},
    {"Learning", "loss batch epsilon replay prefill alpha optimiser rate decay-steps warmup-steps momentum"},
    {"Progress", "validation validation-links validate-every checkpoint-every log"}};

enum { FIRST = -1, OTHER = RF_COUNT(headings) };

static int heading_of(const cli_tool *tool, const rf_option *option) {
    if (!tool->first || rf_find_word(tool->first, " ", option->name) >= 0) return FIRST;
    int heading = 0;
    while (heading < OTHER && rf_find_word(headings[heading].names, " ", option->name) < 0) heading++;
    return heading;
}

static void print_group(const cli_tool *tool, const rf_option *shared, int heading, bool manual) {
    const char *title = heading == FIRST   ? "Options"
                        : heading == OTHER ? "Other options"
                                           : headings[heading].title;
    bool has_begun = manual && heading == FIRST;
    for (int table = 0; table < 2; table++)
        for (const rf_option *option = table ? shared : tool->option; option->name; option++) {
            if (heading_of(tool, option) != heading) continue;
            if (!has_begun) printf(manual ? ".SS %s\n" : "\n%s:\n", title);
            has_begun = true;
            (manual ? print_manual : print_plain)(option);
        }
}

void cli_print_help(const cli_tool *tool, const rf_option *shared, bool manual) {
    if (!manual) printf("Usage: %s [OPTION...] %s\n%s\n", tool->name, tool->operands, tool->summary);
    for (int heading = FIRST; heading <= OTHER; heading++) print_group(tool, shared, heading, manual);
    if (!manual)
        printf("\nExample:\n  %s\n\nMore in man %s, and man 7 rayflow.\n", tool->example, tool->name);
}
