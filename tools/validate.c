#include "tools/common/tracing.h"

static cli_tool tool = {
    .name = "validate",
    .summary = "Test the sides and the occlusion of paths, and drop the invalid and the repeated.",
    .example = "scenegen --count 100 | pathenum | imgtrace | validate -o truth.rf"};

int main(int argc, char **argv) {
    cli_run_tracing(&tool, RF_VALIDATED, argc, argv);
}
