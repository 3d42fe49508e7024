#include "tools/common/tracing.h"

#include "tools/common/values.h"

void cli_run_tracing(cli_tool *tool, rf_content goal, int argc, char **argv) {
    bool keep = false;
    const char *device = NULL;
    rf_option options[] = {RF_SWITCH("keep", "keep the paths that fail, each with its reason", &keep),
                           CLI_DEVICE(&device),
                           CLI_OUTPUT(*tool),
                           {0}};
    tool->operands = "[STREAM...]";
    tool->option = options;
    cli_start(tool, argc, argv);
    cli_expect_input();
    cli_expect_output();
    cli_choose_device(tool, device);
    cli_exit(rf_trace_stage(&tool->io, goal, keep, &tool->err));
}
