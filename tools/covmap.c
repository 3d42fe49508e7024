#include <sys/ioctl.h>
#include <unistd.h>

#include "interface/options/map.h"
#include "interface/options/radio.h"
#include "interface/output/map_formats.h"
#include "interface/report/covmap.h"
#include "tools/common/values.h"

static rf_covmap_request request;
static rf_search_options search;
static rf_radio_options radio;
static rf_map_options map = RF_DEFAULT_MAP_OPTIONS;
static rf_site_options sites;
static rf_texts files;
static cli_tool tool;

static rf_option options[] = {
    {"output", "FILE",
     "a .png, .html, .tif, .kmz, .npy or .csv file, or - for CSV on standard output; repeatable",
     rf_option_text_list, .target = &files, .repeats = true},
    RF_FREQUENCY_OPTION(&search.frequency, "compute fields at this frequency, such as 3.5e9 or 3.5GHz "
                                           "(default: the stream's, or else the sum of 1/length^2)"),
    RF_SITE_OPTIONS(sites),
    RF_MAP_OPTIONS(map),
    RF_SPACING_OPTION(map),
    RF_CALIBRATION_OPTION(radio),
    RF_STYLE_OPTIONS(map),
    RF_TABLE_OPTIONS(map),
    {"summary", "FILE.csv",
     "a row for each transmitter: the area that it serves, and its percentiles of power and SINR",
     rf_option_text, .target = &request.servers},
    {"against", "TRUTH",
     "compare with a stored stream, or an .npy map: what --show names, before and after; or the residuals "
     "and RMSE of the gain",
     rf_option_text, .target = &request.truth},
    RF_SEARCH_OPTIONS(search),
    RF_METHOD_OPTION(search),
    RF_EXACT_CELLS_OPTION(search),
    {"shard", "I/N",
     "map only strip I of N, from the south, with I from 0; the strips' rows join to those of one run",
     rf_option_shard, .target = &request.input.shard},
    RF_ANTENNA_OPTIONS(radio),
    CLI_PARTIAL(tool),
    {0}};

static cli_tool tool = {
    "covmap",
    "[STREAM...]",
    "Make a coverage map from links, paths or predictions. With no -o, print a summary, and a preview on a "
    "terminal.",
    "scenegen city --size 300 --grid 3 | covmap --preset outdoor --freq 3.5GHz --power 1W -o map.png -o "
    "map.csv",
    .option = options,
    .first = "output preset freq sites power technology show"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_check_suffixes(&files, RF_MAP_SUFFIXES);
    cli_check_summary(&files, request.servers);
    cli_check_summary(&files, map.style.zone_table);
    cli_check_summary(&files, map.style.floor_table);
    cli_choose_search(&tool, &search);
    if (!rf_radio_check(&radio, &tool.err) || !rf_settle_style(&map, options, &tool.err) ||
        !rf_check_network_options(&map, options, &tool.err))
        cli_usage_error("%s", tool.err.text);
    if (!sites.sites) cli_refuse("tx-above decimal", "--sites");
    request.input.options = (rf_job_options){options, &search, &radio, &sites};
    const char *need =
        map.style.has_show && (map.style.show == RF_SHOW_POWER || map.style.show >= RF_SHOW_PROBABILITY)
            ? "show"
            : RF_NEED_FREQUENCY;
    request.input.needs_frequency = cli_given(need);
    request.style = &map.style;
    request.input.output = files.at;
    request.input.outputs = files.n;
    struct winsize window = {0};
    if (isatty(STDOUT_FILENO) && !getenv("NO_COLOR"))
        request.preview_columns =
            !ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) && window.ws_col ? window.ws_col : 80;
    cli_expect_input();
    if (!(request.input.radio = rf_radio_of(&radio, search.frequency, &tool.err))) cli_exit(false);
    request.coverage = rf_coverage_of(&map, request.input.radio);
    bool ok = rf_covmap(&tool.io, &request, &tool.err);
    if (!ok && request.input.lacked_frequency) cli_refuse(need, "--freq");
    cli_exit(ok);
}
