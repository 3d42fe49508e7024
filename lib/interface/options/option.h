/* Named options with values as text. One table serves a tool's command line, its help and the C interface. */
#ifndef RF_INTERFACE_OPTIONS_OPTION_H
#define RF_INTERFACE_OPTIONS_OPTION_H

#include "core/limits.h"
#include "core/text.h"
#include "scene/model/scene.h"

typedef struct rf_option rf_option;

/* Stores a value in option->target, or says what was expected. */
typedef bool rf_option_parser(const rf_option *option, const char *text, rf_error *err);

/* A table of them ends with a zeroed one. */
struct rf_option {
    const char *name;  /* without the dashes */
    const char *value; /* its name in the help; NULL for a switch, whose target is a bool */
    const char *help;
    rf_option_parser *parse;
    void *target;
    double low, high; /* the range of a number */
    bool repeats;     /* whether each use adds to the earlier ones */
    bool given;
};

typedef RF_VEC(const char *) rf_texts;
typedef RF_VEC(int) rf_choices;

typedef struct {
    int low, high;
} rf_orders;

typedef struct {
    uint32_t index, count;
} rf_shard_choice;

/* Beside each is the type of its target. Texts are borrowed. */
rf_option_parser rf_option_text;        /* const char * */
rf_option_parser rf_option_text_list;   /* rf_texts; repeatable */
rf_option_parser rf_option_count;       /* uint64_t, from low to high */
rf_option_parser rf_option_number;      /* double, likewise */
rf_option_parser rf_option_number_list; /* rf_numbers, likewise; repeatable, or with commas between */
rf_option_parser rf_option_frequency;   /* double, in Hz, likewise */
rf_option_parser rf_option_range;       /* double[2], likewise; one number stands for both */
rf_option_parser
    rf_option_choice; /* int or an enum: the index among the words of the option's `value`, as in a|b */
rf_option_parser rf_option_choice_list; /* rf_choices; repeatable */
rf_option_parser rf_option_order;       /* rf_orders */
rf_option_parser rf_option_shard;       /* rf_shard_choice */
rf_option_parser rf_option_points;      /* rf_points; repeatable */
rf_option_parser rf_option_rectangle;   /* rf_rectangle */

/* Exactly `count` numbers, as the option's `value` names them. */
bool rf_option_numbers(const rf_option *option, const char *text, double *values, int count, rf_error *err);

rf_option *rf_option_find(rf_option *table, const char *name, size_t length);
/* The first that was given, of names that spaces separate; or NULL. */
const rf_option *rf_first_given(rf_option *table, const char *names);

#define RF_SWITCH(name, help, flag)                                                                          \
    { name, NULL, help, .target = (flag) }
#define RF_SEED_OPTION(seed)                                                                                 \
    { "seed", "N", "seed of the random numbers (default 0)", rf_option_count, (seed), 0, .high = 0x1p64 }
#define RF_MSI_OPTION(anticlockwise)                                                                         \
    {                                                                                                        \
        "msi-angles", "clockwise|anticlockwise",                                                             \
            "how an MSI file's horizontal angles run, seen from above (default clockwise)",                  \
            rf_option_choice, .target = (anticlockwise)                                                      \
    }
#define RF_FREQUENCY_OPTION(hertz, help)                                                                     \
    { "freq", "HZ", help, rf_option_frequency, (hertz), RF_LEAST_FREQUENCY, .high = RF_MOST_FREQUENCY }

#endif
