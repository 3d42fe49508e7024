#include "interface/report/scores.h"
#include "tools/common/values.h"

static bool statistics;
static cli_tool tool;

static rf_option options[] = {RF_SWITCH("statistics",
                                        "take no TRUTH, and give the candidates tried and their valid share",
                                        &statistics),
                              CLI_PARTIAL(tool),
                              CLI_OUTPUT(tool),
                              {0}};

static cli_tool tool = {"pathscore", "TRUTH [STREAM...]",
                        "Give the accuracy and hit rate of each order, against a stored stream, as CSV.",
                        "scenegen --count 50 | pathenum -o truth.rf\n  scenegen --count 50 | flowsample "
                        "--samples 2 | pathscore truth.rf",
                        .option = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const char *truth = NULL;
    if (!statistics) {
        if (!tool.io.inputs) cli_usage_error("name the TRUTH: a stream of the same links from pathenum");
        truth = *tool.io.input++;
        tool.io.inputs--;
    }
    cli_expect_input();
    cli_exit(rf_show_scores(&tool.io, truth, &tool.err));
}
