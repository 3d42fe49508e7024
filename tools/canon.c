#include "interface/stage/search.h"
#include "tools/common/values.h"

static bool apply;
static cli_tool tool;

static rf_option options[] = {
    RF_SWITCH("apply", "move each link, and a copy of its scene, into that frame", &apply),
    CLI_OUTPUT(tool),
    {0}};

static cli_tool tool = {"canon", "[STREAM...]",
                        "Attach each link's canonical frame, which puts TX at (0, 0, 0) and RX at (0, 0, 1).",
                        "scenegen --tx 0,0,32 --rx 20,3,1.5 | canon | rfcat", .option = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_expect_input();
    cli_expect_output();
    cli_exit(rf_canon_stage(&tool.io, apply, &tool.err));
}
