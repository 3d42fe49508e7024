#include "report/covmap.h"
#include "core/text.h"
#include "tools/common/radio.h"

#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

static rf_covmap_request request = {.coverage.noise = -101};
static cli_radio radio;
static cli_texts files;
static RF_VEC(double) powers;
static cli_tool tool;

static bool parse_power(const cli_option *option, const char *text, rf_error *err) {
    (void)option;
    char *unit;
    double value = rf_strtod(text, &unit);
    bool number = unit != text;
    unit += strspn(unit, " ");
    double dbm = !*unit || !strcasecmp(unit, "dBm") ? value
                 : !strcmp(unit, "W")               ? rf_decibels(value) + 30
                 : !strcmp(unit, "mW")              ? rf_decibels(value)
                                                    : NAN;
    RF_PUSH(powers, dbm);
    return (number && fabs(dbm) <= 200) || rf_fail(err, "give a power such as 30, 30dBm, 1W or 200mW");
}

static cli_option options[] = {
    {"output", "FILE", "a .png, .npy or .csv file, or - for CSV on standard output; repeatable",
     cli_text_list, .target = &files},
    {"freq", "HZ",
     "compute fields at this frequency, such as 3.5e9 or 3.5GHz (default: the sum of 1/length^2)",
     cli_frequency, .target = &radio.frequency},
    CLI_SWITCH("coherent", "sum fields with their phases, not powers", &request.coverage.coherent),
    {"power", "DBM",
     "the transmit power, such as 30, or 1W; repeat it to give each transmitter its own (default 30)",
     parse_power, .target = &powers},
    {"noise", "DBM", "for SINR (default -101, the thermal noise of 20 MHz)", cli_number,
     &request.coverage.noise, -300, .high = 100},
    CLI_ANTENNAS(radio),
    {"show", "gain|power|server|sinr|paths",
     "what .png and .npy files hold (default gain, or power with --power)", cli_choice,
     .target = &request.show},
    {"range", "LOW,HIGH", "of the colour bar (default: fitted)", cli_range, request.range, -1e6, .high = 1e6},
    {"against", "TRUTH", "compare with a stored stream, or an .npy map: residual maps and the RMSE", cli_text,
     .target = &request.truth},
    CLI_PARTIAL(tool),
    {0}};

static cli_tool tool = {
    "covmap", "[STREAM...]",
    "Sum paths into a coverage map. With no -o, print a summary, and a preview on a terminal.",
    "scenegen | pathenum | covmap --freq 3.5GHz --power 1W -o map.png -o map.csv", .option = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_check_suffixes(&files, ".png .npy .csv");
    if (cli_given("freq")) request.coverage.radio = cli_radio_of(&radio);
    else
        cli_refuse(request.show == RF_SHOW_POWER ? "show" : "coherent power noise " CLI_ANTENNA_NAMES,
                   "--freq");
    request.has_show = cli_given("show");
    request.has_range = cli_given("range");
    if (request.has_range && request.range[0] == request.range[1])
        cli_usage_error("--range: give two different numbers");
    if (powers.n && !request.has_show) request.show = RF_SHOW_POWER;
    if (!powers.n) RF_PUSH(powers, 30);
    request.coverage.power = powers.at;
    request.coverage.powers = powers.n;
    request.output = files.at;
    request.outputs = files.n;
    struct winsize window = {0};
    if (isatty(STDOUT_FILENO) && !getenv("NO_COLOR"))
        request.preview_columns =
            !ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) && window.ws_col ? window.ws_col : 80;
    cli_expect_input();
    cli_exit(rf_covmap(&tool.io, &request, &tool.err));
}
