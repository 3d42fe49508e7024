#include "tools/common/tracing.h"

static cli_tool tool = {
    .name = "imgtrace",
    .summary = "Turn candidates into points by the image method, and drop those that miss a facet.",
    .example = "scenegen --grid 2 | flowsample | imgtrace | covmap -o map.png"};

int main(int argc, char **argv) {
    cli_run_tracing(&tool, RF_TRACED, argc, argv);
}
