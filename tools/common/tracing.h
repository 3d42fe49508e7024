/* imgtrace and validate differ only in how far they take a path. */
#ifndef RF_TOOLS_TRACING_H
#define RF_TOOLS_TRACING_H

#include "tools/common/cli.h"

/* The tool needs its name, summary and example. */
_Noreturn void cli_run_tracing(cli_tool *tool, rf_content goal, int argc, char **argv);

#endif
