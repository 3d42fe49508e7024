/* Parsers for the values of options, and the options that several tools share. */
#ifndef RF_TOOLS_VALUES_H
#define RF_TOOLS_VALUES_H

#include "tools/common/cli.h"

typedef struct {
    int low, high;
} cli_orders;

/* Beside each is the type of its target. */
cli_parser cli_text;      /* const char * */
cli_parser cli_text_list; /* cli_texts; repeatable */
cli_parser cli_count;     /* uint64_t, from low to high */
cli_parser cli_number;    /* double, likewise */
cli_parser cli_range;     /* double[2], likewise; one number stands for both */
cli_parser cli_choice;    /* int or an enum: the index among the words of the option's `value`, as in a|b */
cli_parser cli_order;     /* cli_orders */
cli_parser cli_points;    /* rf_points; repeatable */
cli_parser cli_rectangle; /* rf_rectangle */

/* Exactly `count` numbers, as the option's `value` names them. */
bool cli_numbers(const cli_option *option, const char *text, double *values, int count, rf_error *err);
/* Bad usage unless each file ends in one of the suffixes, which are separated by spaces. */
void cli_check_suffixes(const cli_texts *files, const char *suffixes);

#define CLI_SWITCH(name, help, flag)                                                                         \
    { name, NULL, help, .target = (flag) }
#define CLI_ORDER(orders)                                                                                    \
    {                                                                                                        \
        "order", "K|A-B", "reflections: exactly K, or from A to B, at most 12 (default 0-3)", cli_order,     \
            .target = (orders)                                                                               \
    }
#define CLI_SEED(seed)                                                                                       \
    { "seed", "N", "seed of the random numbers (default 0)", cli_count, (seed), 0, .high = 0x1p64 }
#define CLI_OUTPUT(tool)                                                                                     \
    {                                                                                                        \
        "output", "FILE", "write to FILE, whole or not at all, instead of standard output", cli_text,        \
            .target = &(tool).io.output                                                                      \
    }
#define CLI_DEVICE(name)                                                                                     \
    {                                                                                                        \
        "device", "cpu|cuda", "where to compute; cuda:N picks a GPU (default RAYFLOW_DEVICE, or cpu)",       \
            cli_text, .target = (name)                                                                       \
    }
#define CLI_MEMORY(megabytes)                                                                                \
    {                                                                                                        \
        "memory", "MB", "keep this much of the beam trees, and trace the rest again (default 256)",          \
            cli_count, (megabytes), 1, .high = 1e7                                                           \
    }
#define CLI_REVERSE(flag)                                                                                    \
    CLI_SWITCH("reverse",                                                                                    \
               "search from the receivers: faster if they are as few as the transmitters, and lower", flag)
#define CLI_PARTIAL(tool)                                                                                    \
    CLI_SWITCH("partial", "accept a sharded data set that lacks some shards", &(tool).io.partial)

#endif
