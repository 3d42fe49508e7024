#include "interface/report/show.h"
#include "tools/common/values.h"

static bool csv, keep, links, info, pack, objects;
static cli_tool tool;

static rf_option options[] = {
    RF_SWITCH("csv", "a row for each valid path", &csv),
    RF_SWITCH("keep", "with --csv, also the paths that fail, with the reason", &keep),
    RF_SWITCH("links", "a row for each link, with the sampler's estimate of the paths that it left", &links),
    RF_SWITCH("info", "a summary of a stream, a scene file or a model", &info),
    RF_SWITCH("objects", "a row for each object of a stream's first scene, or of a scene file", &objects),
    RF_SWITCH("pack", "turn JSON Lines back into a stream", &pack),
    CLI_OUTPUT(tool),
    {0}};

static cli_tool tool = {"rfcat", "[FILE...]",
                        "Show a stream as JSON Lines or CSV, summarise it, or make one from JSON Lines.",
                        "scenegen --count 3 | pathenum | rfcat --csv", .option = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_exclusive("pack", "csv links info");
    cli_exclusive("info", "csv links");
    cli_exclusive("links", "keep");
    cli_exclusive("objects", "csv links info pack");
    if (!csv) cli_refuse("keep", "--csv");
    cli_expect_input();
    if (pack) cli_expect_output();
    tool.io.any_shards = true; /* one shard is fit to look at */
    if (objects) cli_exit(rf_show_objects(&tool.io, &tool.err));
    if (csv && !links) cli_exit(rf_show_paths(&tool.io, keep, &tool.err));
    cli_exit((pack    ? rf_pack_json
              : links ? rf_show_links
              : info  ? rf_show_info
                      : rf_show_json)(&tool.io, &tool.err));
}
