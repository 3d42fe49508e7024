#include "interface/report/netplan.h"
#include "tools/common/values.h"

static rf_plan_options plan;
static rf_search_options search;
static rf_radio_options radio;
static rf_map_options map = RF_DEFAULT_MAP_OPTIONS;
static rf_site_options sites;
static rf_texts files;
static cli_tool tool;

static rf_option options[] = {
    {"output", "FILE",
     "a .csv for the table of sites, or - to print it; a .png or .html for before and after; repeatable",
     rf_option_text_list, .target = &files, .repeats = true},
    RF_PLAN_OPTIONS(plan, "power"),
    {"zones", "FILE",
     "weigh each receiver by the polygons or lines of this GeoJSON or GIS file, and their column weight",
     rf_option_text, .target = &map.style.zones},
    RF_FREQUENCY_OPTION(&search.frequency,
                        "plan at this frequency, such as 3.5GHz (default: that of each site)"),
    RF_SITE_OPTIONS(sites),
    RF_NETWORK_OPTIONS(map),
    RF_SPACING_OPTION(map),
    RF_CALIBRATION_OPTION(radio),
    RF_STYLE_OPTIONS(map),
    RF_SEARCH_OPTIONS(search),
    RF_METHOD_OPTION(search),
    RF_EXACT_CELLS_OPTION(search),
    RF_RECEIVER_OPTIONS(radio),
    {0}};

static cli_tool tool = {
    "netplan",
    "[STREAM...]",
    "Plan a network on its predictions: tilt, turn and power its sectors, or pick its masts.",
    "scenegen city --size 300 --grid 8 --roofs 8 | netplan --preset outdoor --freq 3.5GHz --choose 3 -o "
    "best.csv",
    .option = options,
    .first = "output tilt electrical-tilt turn power choose cover goal"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_check_suffixes(&files, RF_PLAN_SUFFIXES);
    cli_choose_search(&tool, &search);
    if (!rf_radio_check(&radio, &tool.err) || !rf_settle_style(&map, options, &tool.err) ||
        !rf_check_network_options(&map, options, &tool.err) ||
        !rf_settle_plan(&plan, &map.style, options, "power", &tool.err))
        cli_usage_error("%s", tool.err.text);
    if (!sites.sites) cli_refuse("tx-above decimal", "--sites");
    cli_expect_input();
    const rf_plan_request request = {&plan, &map, rf_radio_of(&radio, search.frequency, &tool.err), &files};
    rf_bytes report = {0};
    const bool ok = request.radio && rf_netplan(&tool.io, &(rf_job_options){options, &search, &radio, &sites},
                                                &request, &report, &tool.err);
    if (report.n) cli_note("%.*s", (int)report.n - 1, report.at);
    free(report.at);
    cli_exit(ok);
}
