/* The options that several tools share, and the C interface does not. */
#ifndef RF_TOOLS_VALUES_H
#define RF_TOOLS_VALUES_H

#include "tools/common/cli.h"

#define CLI_OUTPUT(tool)                                                                                     \
    {                                                                                                        \
        "output", "FILE", "write to FILE, whole or not at all, instead of standard output", rf_option_text,  \
            .target = &(tool).io.output                                                                      \
    }
#define CLI_DEVICE(name)                                                                                     \
    {                                                                                                        \
        "device", "cpu|cuda", "where to compute; cuda:N picks a GPU (default RAYFLOW_DEVICE, or cpu)",       \
            rf_option_text, .target = (name)                                                                 \
    }
#define CLI_MEMORY(search)                                                                                   \
    {                                                                                                        \
        "memory", "MB", "keep this much of the beam trees, and trace the rest again (default 256)",          \
            rf_option_count, &(search).megabytes, 1, .high = 1e7                                             \
    }
#define CLI_REVERSE(search)                                                                                  \
    RF_SWITCH("reverse",                                                                                     \
              "search from the receivers: faster if they are as few as the transmitters, and lower",         \
              &(search).reverse)
#define CLI_PARTIAL(tool)                                                                                    \
    RF_SWITCH("partial", "accept a sharded data set that lacks some shards", &(tool).io.partial)

#endif
