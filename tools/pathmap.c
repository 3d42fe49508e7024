#include "interface/report/pathmap.h"
#include "tools/common/values.h"

static rf_search_options search;
static rf_radio_options radio;
static rf_site_options sites;
static rf_shard_choice shard;
static cli_tool tool;

static rf_option options[] = {
    CLI_OUTPUT(tool),
    RF_FREQUENCY_OPTION(&search.frequency,
                        "trace at this frequency, such as 3.5GHz (default: that of each site)"),
    RF_SITE_OPTIONS(sites),
    RF_CALIBRATION_OPTION(radio),
    {"shard", "I/N", "predict only strip I of N, from the south, with I from 0; the strips join by cat",
     rf_option_shard, .target = &shard},
    RF_SEARCH_OPTIONS(search),
    RF_METHOD_OPTION(search),
    RF_EXACT_CELLS_OPTION(search),
    RF_RECEIVER_OPTIONS(radio),
    {0}};

static cli_tool tool = {
    "pathmap",
    "[STREAM...]",
    "Trace each mast once, and write its prediction: what it sends to every receiver, for any antenna.",
    "scenegen city --size 300 --grid 3 | pathmap --preset outdoor --freq 3.5GHz -o town.rf",
    .option = options,
    .first = "output preset freq sites"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_choose_search(&tool, &search);
    if (!rf_radio_check(&radio, &tool.err)) cli_usage_error("%s", tool.err.text);
    if (!sites.sites) cli_refuse("tx-above decimal", "--sites");
    cli_expect_input();
    cli_expect_output();
    tool.io.any_shards = true;
    cli_exit(rf_radio_of(&radio, search.frequency, &tool.err) &&
             rf_pathmap(&tool.io, &(rf_job_options){options, &search, &radio, &sites}, shard, &tool.err));
}
