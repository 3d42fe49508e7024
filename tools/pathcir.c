#include "report/pathcir.h"
#include "tools/common/radio.h"

static rf_pathcir_request request;
static cli_radio radio = {.frequency = 3.5e9};
static cli_texts files;
static cli_tool tool;

static cli_option options[] = {
    {"freq", "HZ", "the frequency, such as 3.5e9, 3.5GHz or 923MHz (default 3.5GHz)", cli_frequency,
     .target = &radio.frequency},
    {"output", "FILE",
     "the paths as .csv, everything as .npz, or one link as .png; repeatable (default: CSV on standard "
     "output)",
     cli_text_list, .target = &files},
    {"summary", "FILE.csv", "a row for each link: path loss, delay spread and K-factor; - is standard output",
     cli_text, .target = &request.summary},
    {"deepmimo", "FOLDER", "a DeepMIMO v4 scenario", cli_text, .target = &request.deepmimo},
    {"link", "N", "the link that a .png shows (default: the first that has a path)", cli_count, &request.link,
     0, .high = RF_MAX_LINKS},
    CLI_SWITCH("baseband", "multiply each gain by exp(-j 2 pi f delay), so that the gains of a link add up",
               &radio.baseband),
    CLI_ANTENNAS(radio),
    CLI_PARTIAL(tool),
    {0}};

static cli_tool tool = {
    "pathcir", "[STREAM...]",
    "Give each path's complex gain, delay and angles, and each link's path loss and spread.",
    "scenegen --tx -40,2,15 --rx 30,-3,1.5 | pathenum | pathcir --freq 28GHz -o link.png -o paths.csv",
    .option = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_check_suffixes(&files, ".csv .npz .png");
    if (!files.n && !request.summary && !request.deepmimo) RF_PUSH(files, "-");
    bool picture = false;
    for (size_t i = 0; i < files.n; i++) picture |= rf_has_suffix(files.at[i], ".png");
    if (!picture) cli_refuse("link", "-o FILE.png");
    request.radio = cli_radio_of(&radio);
    request.output = files.at;
    request.outputs = files.n;
    request.has_link = cli_given("link");
    cli_expect_input();
    cli_exit(rf_pathcir(&tool.io, &request, &tool.err));
}
