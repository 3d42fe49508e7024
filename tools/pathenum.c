#include "interface/stage/search.h"
#include "tools/common/values.h"

static rf_search_options search;
static bool brute, keep;
static const char *device;
static cli_tool tool;

static rf_option options[] = {
    RF_SEARCH_OPTIONS(search),
    RF_FREQUENCY_OPTION(
        &search.frequency,
        "the frequency at which paths are weighed, and the default of later stages (default 3.5GHz)"),
    CLI_REVERSE(search),
    CLI_MEMORY(search),
    RF_SWITCH("brute", "try all N(N-1)^(K-1) candidates, and pass on those that hit their facets", &brute),
    RF_SWITCH("keep", "with --brute, pass on every candidate", &keep),
    CLI_DEVICE(&device),
    CLI_OUTPUT(tool),
    {0}};

static cli_tool tool = {
    "pathenum",
    "[STREAM...]",
    "Propose candidates that include every valid path, by beam tracing.",
    "scenegen --tx -22,0,32 --rx 22,0,32 | pathenum --order 0-3 --diffractions 1 | rfcat --csv",
    .option = options,
    .first = "output preset order freq"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_exclusive("brute", "reverse memory preset rooftop scatter within");
    if (!brute) cli_refuse("keep", "--brute");
    if (!brute && device && strcmp(device, "cpu") != 0)
        cli_usage_error("--device %s needs --brute, since the beam search runs on the CPU", device);
    cli_choose_search(&tool, &search);
    tool.io.search.method = RF_SEARCH_EXACT; /* whatever a preset would choose */
    cli_expect_input();
    cli_expect_output();
    if (!brute) cli_exit(rf_exact_stage(&tool.io, &tool.err));
    cli_choose_device(&tool, device);
    cli_exit(rf_brute_stage(&tool.io, keep, &tool.err));
}
