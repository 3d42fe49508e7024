/* What every tool does alike: one table of options that drives parsing, --help and the manual, and one
 * way to report. */
#ifndef RF_TOOLS_CLI_H
#define RF_TOOLS_CLI_H

#include "interface/options/search.h"
#include "interface/stage/io.h"

typedef struct {
    const char *name, *operands, *summary, *example;
    rf_option *option; /* ends with a zeroed one */
    const char *first; /* the names of those that most users need; NULL if it has only a few */
    /* Filled by cli_start, which also points `io` at the operands. */
    rf_texts operand;
    rf_io io;
    bool quiet;
    rf_error err;
} cli_tool;

/* Parses the command line and installs the hooks. Exits after --help, --version or bad usage. */
void cli_start(cli_tool *tool, int argc, char **argv);
/* Reports the tool's error unless `ok`, and exits. */
_Noreturn void cli_exit(bool ok);
_Noreturn void cli_usage_error(const char *format, ...) RF_PRINTF(1);

bool cli_given(const char *name);
/* Bad usage if the option was given along with any of the others, which are separated by spaces. */
void cli_exclusive(const char *name, const char *others);
/* Bad usage if any of the options was given, since each `needs` something that is absent. */
void cli_refuse(const char *names, const char *needs);
/* Bad usage unless each file ends in one of the suffixes, which are separated by spaces. */
void cli_check_suffixes(const rf_texts *files, const char *suffixes);
/* Bad usage if one would overwrite the other. `summary` may be NULL. */
void cli_check_summary(const rf_texts *files, const char *summary);

/* Sets the tool's search from its options. */
void cli_choose_search(cli_tool *tool, const rf_search_options *options);

/* Bad usage if a stream would come from a terminal, or go to one. */
void cli_expect_input(void);
void cli_expect_output(void);
/* Sets the tool's device from --device, or failing that from RAYFLOW_DEVICE. Exits if it cannot be used. */
void cli_choose_device(cli_tool *tool, const char *name);

/* A line on standard error, unless --quiet. */
void cli_note(const char *format, ...) RF_PRINTF(1);
void cli_print_help(const cli_tool *tool, const rf_option *shared, bool manual);
void cli_name_program(const char *name);
void cli_install_hooks(const cli_tool *tool);
/* Clears the progress line and prints a message. */
void cli_say(const char *kind, const char *text);

#endif
