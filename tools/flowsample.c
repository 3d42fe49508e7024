#include "interface/stage/search.h"
#include "learning/nn/load.h"
#include "tools/common/values.h"

#define STRING(x) #x
#define VALUE_OF(x) STRING(x)

static rf_search_options search;
static rf_texts files;
static uint64_t samples, budget = RF_BUDGET_AUTO;
static int arch, action_mask = -1, distance_weight = -1;
static rf_policy policy;

static const char *device;
static RF_VEC(rf_model *) models;
static cli_tool tool;

static bool parse_budget(const rf_option *option, const char *text, rf_error *err) {
    *(uint64_t *)option->target = RF_BUDGET_ALL;
    return !strcmp(text, "all") || rf_option_count(option, text, err);
}

static rf_option options[] = {
    RF_SEARCH_OPTIONS(search),
    RF_FREQUENCY_OPTION(
        &search.frequency,
        "the frequency at which paths are weighed, and the default of later stages (default 3.5GHz)"),
    {"budget", "B|all",
     "expand the B most promising states of each link (default: until little power is left; guided " VALUE_OF(
         RF_DEFAULT_BUDGET) ")",
     parse_budget, &budget, 1, .high = 1e9},
    {"samples", "M",
     "instead, draw M trajectories in proportion to flow; of each order, unless they follow power (default "
     "10 with the paper's models)",
     rf_option_count, &samples, 1, .high = 1e6},
    {"model", "FILE",
     "an .rfm or .eqx file; repeat it for the paper's, which serve one order each (default built in)",
     rf_option_text_list, .target = &files, .repeats = true},
    {"arch", "paper|guided|power",
     "which built-in network to use (default: guided for reflections alone, or else power); a --model must "
     "be of that kind",
     rf_option_choice, .target = &arch},
    {"policy", "learned|widest|uniform|bound",
     "rank states by the network, or by a control that needs none (default learned)", rf_option_choice,
     .target = &policy},
    {"action-mask", "off|on", "paper: mask second choices behind the first (default: as trained)",
     rf_option_choice, .target = &action_mask},
    {"distance-weight", "off|on", "paper: favour near objects (default: as trained)", rf_option_choice,
     .target = &distance_weight},
    CLI_REVERSE(search),
    CLI_MEMORY(search),
    CLI_DEVICE(&device),
    CLI_OUTPUT(tool),
    {0}};

static cli_tool tool = {"flowsample",
                        "[STREAM...]",
                        "Propose candidates with a learned policy, and estimate what it left.",
                        "scenegen city --count 20 --size 300 | flowsample --order 0-5 | rfcat --csv",
                        .option = options,
                        .first = "output preset order freq budget model"};

static bool needs_power(void) {
    return rf_rules_have_kinds(&tool.io.search.rules) || rf_rules_weigh(&tool.io.search.rules);
}

static void name_builtin_models(void) {
    int wanted = cli_given("arch") ? arch : needs_power() ? RF_ARCH_POWER : RF_ARCH_GUIDED;
    if (wanted != RF_ARCH_PAPER) {
        RF_PUSH(files, wanted == RF_ARCH_POWER ? RF_BUILTIN_POWER : RF_BUILTIN_GUIDED);
        return;
    }
    if (tool.io.search.rules.max_order > RF_BUILTIN_ORDERS)
        cli_usage_error("--arch paper is built in only up to order %d; train a --model for each order",
                        RF_BUILTIN_ORDERS);
    RF_APPEND(files, rf_builtin_papers, RF_BUILTIN_ORDERS);
}

static bool load_models(void) {
    if (policy != RF_POLICY_LEARNED) cli_refuse("model arch", "--policy learned");
    else if (!files.n) name_builtin_models();
    for (size_t i = 0; i < files.n; i++) {
        rf_model *model = rf_model_open(files.at[i], &tool.err);
        if (!model) return false;
        RF_PUSH(models, model);
        if (cli_given("arch") && (int)model->arch != arch)
            return rf_fail(&tool.err, "%s: is a %s model, not a %s one; leave out --arch", files.at[i],
                           rf_arch_names[model->arch], rf_arch_names[arch]);
    }
    if (models.n && models.at[0]->arch == RF_ARCH_PAPER)
        cli_refuse("budget", "a guided model; the paper's take --samples");
    else cli_refuse("action-mask distance-weight", "one of the paper's models");
    return true;
}

static bool follows_power(void) {
    return models.n ? models.at[0]->arch == RF_ARCH_POWER : policy == RF_POLICY_BOUND;
}

static void check_policy(void) {
    if (policy == RF_POLICY_BOUND) cli_refuse("samples", "a network, since a bound is no flow");
    if (follows_power())
        cli_refuse("reverse",
                   "a search for reflections alone; the one that follows power starts from both ends");
    else if (needs_power())
        cli_usage_error(
            "this %s knows only reflections, and not their power; use --arch power or --policy bound",
            models.n ? "model" : "policy");
}

static void report(const rf_completeness *total) {
    double found = (double)total->found;
    if (total->links)
        cli_note("found %.0f path%s and expects %.1f more: about %.1f %% complete", found,
                 total->found == 1 ? "" : "s", total->unexplored,
                 100 * (1 - total->unexplored / fmax(found + total->unexplored, 1)));
    if (total->weighed)
        cli_note("expects the paths that it left to add %.2f dB to a link, and %.2f dB to the worst",
                 total->missing / (double)total->weighed, total->most_missing);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_exclusive("budget", "samples");
    cli_choose_search(&tool, &search);
    cli_expect_input();
    cli_expect_output();
    cli_choose_device(&tool, device);
    if (!load_models()) cli_exit(false);
    check_policy();
    if (budget == RF_BUDGET_ALL && follows_power()) cli_exit(rf_exact_stage(&tool.io, &tool.err));
    rf_strategy strategy = {policy, NULL, tool.io.search.rules, budget, samples, .seed = search.seed};
    rf_sampler *sampler = rf_sampler_new(&strategy, models.at, models.n, tool.io.device.ops,
                                         tool.io.search.megabytes, &tool.err);
    if (!sampler) cli_exit(rf_fail_in(&tool.err, "%s", files.n == 1 ? files.at[0] : "--model"));
    rf_sampler_set_switches(sampler, action_mask, distance_weight);
    rf_completeness total;
    bool ok = rf_sample_stage(&tool.io, sampler, search.reverse, &total, &tool.err);
    if (ok) report(&total);
    rf_sampler_free(sampler);
    cli_exit(ok);
}
