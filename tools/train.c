#include "interface/training/train.h"
#include "learning/nn/load.h"
#include "tools/common/values.h"

static rf_training job = {.checkpoint_every = 1000};
static rf_orders orders;
static const char *init, *device;
static cli_tool tool;

static rf_option options[] = {
    {"output", "FILE", "the model to write; its checkpoint is FILE.ckpt", rf_option_text,
     .target = &tool.io.output},
    {"arch", "paper|guided|power", "the network (default guided); power learns from the paths of pathenum",
     rf_option_choice, .target = &job.settings.arch},
    {"order", "K|A-B",
     "paper: the one order it serves (default 3); guided: the orders to learn from (default 0-3)",
     rf_option_order, .target = &orders},
    {"steps", "N", "stop after step N (default: paper 500000, others 5000)", rf_option_count,
     &job.settings.steps, 1, .high = 1e12},
    RF_SWITCH("resume", "go on from the checkpoint, with the same input and options", &job.resume),
    {"init", "MODEL", "start from this model's weights; builtin and builtin-power name the default models",
     rf_option_text, .target = &init},
    RF_SEED_OPTION(&job.settings.seed),
    {"width", "D", "the paper's embedding size (default 128), or another network's hidden units (default 64)",
     rf_option_count, &job.settings.width, 1, .high = RF_MAX_WIDTH},
    {"loss", "flow|regression",
     "flow matching, or regression on the exact search's paths, which the paper's cannot use (default "
     "regression)",
     rf_option_choice, .target = &job.settings.loss},
    {"batch", "B", "trajectories a step (default 64), or examples for regression and power (default 4096)",
     rf_option_count, &job.settings.batch, 1, .high = 1e6},
    {"epsilon", "P", "the chance that a choice is uniform (default 0.1)", rf_option_number,
     &job.settings.epsilon, 0, .high = 1},
    {"replay", "N", "the size of the replay buffer; 0 for none (default 10000)", rf_option_count,
     &job.settings.replay, 0, .high = 1e6},
    {"prefill", "N", "paper: start the buffer with N paths from the exact search (default 0)",
     rf_option_count, &job.settings.prefill, 0, .high = 1e6},
    {"alpha", "A", "the replay's share of the gradient (default 0.5)", rf_option_number, &job.settings.alpha,
     0, .high = 1},
    {"symmetric", "off|on", "paper: also replay with TX and RX swapped (default off)", rf_option_choice,
     .target = &job.settings.symmetric},
    {"action-mask", "off|on", "paper: mask second choices behind the first (default on)", rf_option_choice,
     .target = &job.settings.action_mask},
    {"distance-weight", "off|on", "paper: favour near objects (default off)", rf_option_choice,
     .target = &job.settings.distance_weight},
    {"optimiser", "muon|adam", "for the weight matrices; biases always take Adam (default muon)",
     rf_option_choice, .target = &job.settings.optimiser},
    {"rate", "R", "the learning rate (default: paper 1e-4, others 4e-3, or 2e-4 with --init)",
     rf_option_number, &job.settings.rate, 1e-12, .high = 1},
    {"decay-steps", "N", "let the rate fall in a line to 1 % at step N (default: constant)", rf_option_count,
     &job.settings.decay_steps, 0, .high = 1e12},
    {"warmup-steps", "N", "let it rise from 0 over the first N steps (default 0)", rf_option_count,
     &job.settings.warmup_steps, 0, .high = 1e12},
    {"momentum", "BETA", "Muon's momentum (default 0.95)", rf_option_number, &job.settings.momentum, 0,
     .high = 0.9999},
    {"validation", "STREAM", "validate on links from this stream, instead of holding some out",
     rf_option_text, .target = &job.validation},
    {"validation-links", "N", "how many links with a path to validate on (default 100)", rf_option_count,
     &job.settings.validation_links, 0, .high = 1e6},
    {"validate-every", "N", "steps between rows of the curves (default 1000)", rf_option_count,
     &job.settings.validate_every, 1, .high = 1e12},
    {"checkpoint-every", "N", "steps between checkpoints (default 1000)", rf_option_count,
     &job.checkpoint_every, 1, .high = 1e12},
    {"log", "FILE.csv", "write the curves there instead of to standard output", rf_option_text,
     .target = &job.log},
    CLI_DEVICE(&device),
    {0}};

static cli_tool tool = {"train",
                        "-o FILE [STREAM...]",
                        "Learn a model for flowsample from the links of a stream.",
                        "scenegen --count 2000 | train --steps 500 -o canyon.rfm",
                        .option = options,
                        .first = "output arch order steps resume init"};

static void check_settings(const rf_settings *s) {
    if (s->arch == RF_ARCH_POWER)
        cli_refuse("order epsilon replay alpha",
                   "--arch guided or paper; a power model takes its rules from the stream");
    if (s->arch != RF_ARCH_PAPER) cli_refuse("prefill symmetric action-mask distance-weight", "--arch paper");
    if (s->arch == RF_ARCH_PAPER && s->loss == RF_LOSS_REGRESSION)
        cli_refuse("loss", "--arch guided to be regression");
    if (s->loss == RF_LOSS_REGRESSION) cli_refuse("epsilon replay alpha", "--loss flow");
    if (s->arch == RF_ARCH_PAPER && (s->min_order != s->max_order || !s->max_order))
        cli_usage_error("--order: the paper's network serves one order from 1 up; train a model for each");
    if (!s->max_order) cli_usage_error("--order 0: the line of sight needs no model");
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!tool.io.output || !strcmp(tool.io.output, "-")) cli_usage_error("name the model's file with -o");
    if (init && !(job.init = rf_model_open(init, &tool.err))) cli_exit(false);
    job.settings.min_order = (uint64_t)orders.low;
    job.settings.max_order = (uint64_t)orders.high;
    rf_settings_complete(&job.settings, job.init, cli_given);
    check_settings(&job.settings);
    cli_expect_input();
    cli_choose_device(&tool, device);
    cli_exit(rf_train(&tool.io, &job, &tool.err));
}
