#include "stage/search.h"
#include "tools/common/values.h"

static cli_orders orders = {RF_DEFAULT_MIN_ORDER, RF_DEFAULT_MAX_ORDER};
static bool brute, keep, force, reverse;
static uint64_t megabytes = RF_FOREST_MEGABYTES;
static const char *device;
static cli_tool tool;

static cli_option options[] = {
    CLI_ORDER(&orders),
    CLI_REVERSE(&reverse),
    CLI_MEMORY(&megabytes),
    CLI_SWITCH("brute", "try all N(N-1)^(K-1) candidates, and pass on those that hit their facets", &brute),
    CLI_SWITCH("keep", "with --brute, pass on every candidate", &keep),
    CLI_SWITCH("force", "with --brute, go past 10^10 candidates a link", &force),
    CLI_DEVICE(&device),
    CLI_OUTPUT(tool),
    {0}};

static cli_tool tool = {
    "pathenum", "[STREAM...]", "Propose candidates that include every valid path, by beam tracing.",
    "scenegen --tx -22,0,32 --rx 22,0,32 | pathenum --order 0-5 | rfcat --csv", .option = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_exclusive("brute", "reverse memory");
    if (!brute) cli_refuse("keep force", "--brute");
    if (!brute && device && strcmp(device, "cpu") != 0)
        cli_usage_error("--device %s needs --brute, since the beam search runs on the CPU", device);
    cli_expect_input();
    cli_expect_output();
    if (!brute) cli_exit(rf_exact_stage(&tool.io, orders.low, orders.high, megabytes, reverse, &tool.err));
    cli_choose_device(&tool, device);
    cli_exit(rf_brute_stage(&tool.io, &(rf_brute){orders.low, orders.high, keep, force, &tool.io.device},
                            &tool.err));
}
