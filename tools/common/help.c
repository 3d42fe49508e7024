/* A tool's options as --help, and as the OPTIONS section of its manual page. */
#include "tools/common/cli.h"

#define COLUMN 26
#define WIDTH 80

static const char *short_form(const rf_option *option) {
    return !strcmp(option->name, "output")  ? "-o, "
           : !strcmp(option->name, "help")  ? "-h, "
           : !strcmp(option->name, "quiet") ? "-q, "
                                            : "";
}

/* How much of the text fits a line. */
static int fitting(const char *text, int room) {
    int length = (int)strlen(text), cut = room;
    while (length > room && cut && text[cut] != ' ') cut--;
    return length <= room || !cut ? length : cut;
}

static void print_plain(const rf_option *option) {
    int at = printf("  %s--%s%s%s", short_form(option), option->name, option->value ? " " : "",
                    option->value ? option->value : "");
    if (at > COLUMN - 2) at = printf("\n") - 1;
    for (const char *text = option->help; *text; at = 0) {
        int length = fitting(text, WIDTH - COLUMN);
        printf("%*s%.*s\n", COLUMN - at, "", length, text);
        text += length + (text[length] != 0);
    }
}

static void print_roff(const char *text, int length) {
    for (int k = 0; k < length && text[k]; k++) printf("%s%c", text[k] == '-' ? "\\" : "", text[k]);
}

static void print_manual(const rf_option *option) {
    printf(".TP\n\\fB");
    print_roff(short_form(option), WIDTH);
    printf("\\-\\-");
    print_roff(option->name, WIDTH);
    printf("\\fR%s%s%s\n", option->value ? " \\fI" : "", option->value ? option->value : "",
           option->value ? "\\fR" : "");
    for (const char *text = option->help; *text;) {
        int length = fitting(text, WIDTH - 12);
        if (*text == '.' || *text == '\'') printf("\\&");
        print_roff(text, length);
        printf("\n");
        text += length + (text[length] != 0);
    }
}

void cli_print_help(const cli_tool *tool, const rf_option *shared, bool manual) {
    if (!manual)
        printf("Usage: %s [OPTION...] %s\n%s\n\nOptions:\n", tool->name, tool->operands, tool->summary);
    for (int table = 0; table < 2; table++)
        for (const rf_option *option = table ? shared : tool->option; option->name; option++)
            (manual ? print_manual : print_plain)(option);
    if (!manual)
        printf("\nExample:\n  %s\n\nMore in man %s, and man 7 rayflow.\n", tool->example, tool->name);
}
