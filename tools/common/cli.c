#include "tools/common/values.h"

#include "learning/nn/cpu_device.h"

#include "core/file.h"
#include "core/isa.h"
#include "core/text.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <unistd.h>

static cli_tool *current;
static uint64_t threads;
static bool quiet, help, version;
static rf_bytes command;
static RF_VEC(const rf_option *) repeated; /* options that were given again, though only the last counts */

static rf_option shared[] = {{"threads", "N", "threads to use (default: one for each core)", rf_option_count,
                              &threads, 1, .high = 1024},
                             RF_SWITCH("quiet", "show no warnings, notes or progress", &quiet),
                             RF_SWITCH("help", "show the options and an example", &help),
                             RF_SWITCH("version", "show the version", &version),
                             {0}};

static rf_option *find(const char *name, size_t length) {
    rf_option *option = rf_option_find(current->option, name, length);
    return option ? option : rf_option_find(shared, name, length);
}

void cli_usage_error(const char *format, ...) {
    char text[900];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    rf_error_set(&current->err, "%s; see %s --help", text, current->name);
    cli_say("", current->err.text);
    exit(2);
}

void cli_exit(bool ok) {
    if (ok && (fflush(stdout) || ferror(stdout)))
        ok = rf_fail(&current->err, "standard output: cannot write: %s", strerror(errno));
    cli_say("", ok ? NULL : current->err.text);
    exit(ok ? 0 : 1);
}

/* Adds a word to the command that streams record, quoted for a shell. */
static void record(const char *word) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:";
    char *valid = rf_utf8_copy(word, strlen(word));
    const char *quote = *valid && !valid[strspn(valid, plain)] ? "" : "'";
    rf_bytes_printf(&command, "%s%s", command.n ? " " : "", quote);
    for (const char *c = valid; *c; c++)
        rf_bytes_printf(&command, "%s", *c == '\'' ? "'\\''" : (char[]){*c, 0});
    rf_bytes_printf(&command, "%s", quote);
    free(valid);
}

/* Takes the option at the start of `words`, and returns how many words it used. */
static int take_option(char **words) {
    const char *word = words[0], *value = NULL;
    rf_option *option = NULL;
    if (word[1] == '-') {
        size_t length = strcspn(word + 2, "=");
        option = find(word + 2, length);
        if (word[2 + length]) value = word + 3 + length;
    } else {
        const char *name = word[1] == 'o'   ? "output"
                           : word[1] == 'h' ? "help"
                           : word[1] == 'q' ? "quiet"
                                            : "";
        option = find(name, strlen(name));
        if (word[2]) value = word + 2;
    }
    if (!option) cli_usage_error("unknown option %s", word);
    if (!option->value && value) cli_usage_error("--%s takes no value", option->name);
    int used = option->value && !value ? 2 : 1;
    if (used == 2 && !(value = words[1])) cli_usage_error("%s needs a value: %s", word, option->value);
    rf_error err;
    if (!option->value) *(bool *)option->target = true;
    else if (!option->parse(option, value, &err))
        cli_usage_error("--%s %s: %s", option->name, value, err.text);
    if (option->given && option->value && !option->repeats) RF_PUSH(repeated, option);
    option->given = true;
    /* What cannot change a result is left out, so that equal results are equal files. */
    bool matters =
        option->target != &threads && option->target != &quiet && strcmp(option->name, "output") != 0;
    for (int k = 0; matters && k < used; k++) record(words[k]);
    return used;
}

void cli_start(cli_tool *tool, int argc, char **argv) {
    current = tool;
    cli_name_program(tool->name);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN);
    rf_keep_heap();
    if (argc == 2 && !strcmp(argv[1], "--help=man")) {
        cli_print_help(tool, shared, true);
        cli_exit(true);
    }
    record(tool->name);
    bool options_ended = false;
    for (int i = 1; i < argc;) {
        if (!options_ended && argv[i][0] == '-' && argv[i][1] && strcmp(argv[i], "--") != 0) {
            i += take_option(argv + i);
            continue;
        }
        if (options_ended || strcmp(argv[i], "--") != 0) RF_PUSH(tool->operand, argv[i]);
        else options_ended = true;
        record(argv[i++]);
    }
    if (help) cli_print_help(tool, shared, false);
    else if (version) printf("%s (rayflow) %s\n", tool->name, RF_VERSION);
    if (help || version) cli_exit(true);
    rf_error err;
    if (!rf_isa_check(&err)) cli_usage_error("%s", err.text);
    rf_set_threads((unsigned)threads);
    tool->quiet = quiet;
    tool->io.input = tool->operand.at;
    tool->io.inputs = tool->operand.n;
    tool->io.command = command.at;
    tool->io.device = rf_cpu_device();
    tool->io.search = rf_default_search();
    cli_install_hooks(tool);
    for (size_t i = 0; i < repeated.n; i++)
        rf_warn("--%s is given more than once, and only the last counts", repeated.at[i]->name);
}

bool cli_given(const char *name) {
    return rf_first_given(current->option, name) != NULL;
}

void cli_exclusive(const char *name, const char *others) {
    const rf_option *other = cli_given(name) ? rf_first_given(current->option, others) : NULL;
    if (other) cli_usage_error("--%s and --%s do not go together", name, other->name);
}

void cli_refuse(const char *names, const char *needs) {
    const rf_option *option = rf_first_given(current->option, names);
    if (option) cli_usage_error("--%s needs %s", option->name, needs);
}

void cli_expect_input(void) {
    if (!current->io.inputs && isatty(STDIN_FILENO))
        cli_usage_error("there is nothing to read; pipe a stream in, or name a file");
}

void cli_expect_output(void) {
    if ((!current->io.output || !strcmp(current->io.output, "-")) && isatty(STDOUT_FILENO))
        cli_usage_error("a stream is binary; pipe it to another stage or to rfcat, or save it with -o FILE");
}

void cli_check_suffixes(const rf_texts *files, const char *suffixes) {
    for (size_t i = 0; i < files->n; i++) {
        const char *dot = strrchr(files->at[i], '.');
        if (strcmp(files->at[i], "-") != 0 && rf_find_word(suffixes, " ", dot ? dot : "") < 0)
            cli_usage_error("-o %s: the name must end in one of %s", files->at[i], suffixes);
    }
}

void cli_check_summary(const rf_texts *files, const char *summary) {
    for (size_t i = 0; summary && strcmp(summary, "-") != 0 && i < files->n; i++)
        if (rf_is_same_output(files->at[i], summary))
            cli_usage_error("-o and a summary both name %s; give each its own file", summary);
}

void cli_choose_search(cli_tool *tool, const rf_search_options *options) {
    tool->io.search = rf_search_of(options, tool->option);
}
