#include "interface/live/netview.h"
#include "core/file.h"
#include "interface/report/covmap.h"
#include "tools/common/values.h"

static rf_workspace workspace;
static rf_search_options search;
static rf_radio_options radio;
static rf_map_options map = RF_DEFAULT_MAP_OPTIONS;
static rf_site_options sites;
static volatile sig_atomic_t stop;
static cli_tool tool;

static rf_option options[] = {
    {"output", "FILE.csv", "save the table of sites to this file (default: the browser downloads it)",
     rf_option_text, .target = &workspace.table_file},
    RF_FREQUENCY_OPTION(&search.frequency,
                        "map at this frequency, such as 3.5GHz (default: that of each site)"),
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
    "netview",
    "[STREAM...]",
    "Serve a live map to your own browser: turn sectors, drag masts and plan, and watch the network change.",
    "scenegen city --size 200 --grid 8 --roofs 3 | netview --preset outdoor --freq 3.5GHz -o sites.csv",
    .option = options,
    .first = "output sites technology"};

static void ask_to_stop(int number) {
    (void)number;
    stop = 1;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (workspace.table_file) cli_check_suffixes(&(rf_texts){&workspace.table_file, 1, 1}, ".csv");
    cli_choose_search(&tool, &search);
    if (!rf_radio_check(&radio, &tool.err) || !rf_settle_style(&map, options, &tool.err) ||
        !rf_check_network_options(&map, options, &tool.err))
        cli_usage_error("%s", tool.err.text);
    if (!sites.sites) cli_refuse("tx-above decimal", "--sites");
    cli_expect_input();
    rf_job_input input;
    rf_job_input_open(&input);
    workspace.job = &input.job;
    workspace.options = &map;
    workspace.tree_cache = rf_tree_cache_new(RF_TREE_CACHE_MEGABYTES, 0);
    bool ok = (workspace.radio = rf_radio_of(&radio, search.frequency, &tool.err)) &&
              rf_check_writable(workspace.table_file, &tool.err) &&
              rf_check_style_files(&map.style, &tool.err) &&
              rf_read_job(&input, &tool.io, &(rf_job_options){options, &search, &radio, &sites}, &tool.err) &&
              rf_workspace_open(&workspace, &tool.err);
    const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t k = 0; k < RF_COUNT(endings); k++)
        sigaction(endings[k], &(struct sigaction){.sa_handler = ask_to_stop}, NULL);
    ok = ok && rf_netview(&workspace, &stop, &tool.err);
    rf_workspace_close(&workspace);
    rf_tree_cache_free(workspace.tree_cache);
    rf_job_input_close(&input);
    cli_exit(ok);
}
