#include "interface/report/pathcir.h"
#include "interface/options/radio.h"
#include "tools/common/values.h"

static rf_pathcir_request request = {.sampling = RF_DEFAULT_SAMPLING};
static rf_search_options search;
static rf_radio_options radio;
static rf_texts files;
static cli_tool tool;

static rf_option options[] = {
    RF_FREQUENCY_OPTION(
        &search.frequency,
        "the frequency, such as 3.5e9, 3.5GHz or 923MHz (default: the stream's, or else 3.5GHz)"),
    {"output", "FILE",
     "the paths as .csv, everything as .npz, one link as .png, or a 3D view as .glb; repeatable (default: "
     "CSV on standard "
     "output)",
     rf_option_text_list, .target = &files, .repeats = true},
    {"summary", "FILE.csv", "a row for each link: path loss, delay spread and K-factor; - is standard output",
     rf_option_text, .target = &request.summary},
    RF_PROFILE_OPTION(&request.profile),
    {"deepmimo", "FOLDER", "a DeepMIMO v4 scenario", rf_option_text, .target = &request.deepmimo},
    {"link", "N", "the link that a picture shows (default: the first that has a path, or all in a .glb)",
     rf_option_count, &request.link, 0, .high = RF_MAX_LINKS},
    RF_SWITCH("baseband", "multiply each gain by exp(-j 2 pi f delay), so that the gains of a link add up",
              &radio.baseband),
    RF_SAMPLING_OPTIONS(request.sampling),
    RF_CALIBRATION_OPTION(radio),
    RF_SEARCH_OPTIONS(search),
    RF_METHOD_OPTION(search),
    RF_ANTENNA_OPTIONS(radio),
    CLI_PARTIAL(tool),
    {0}};

static cli_tool tool = {
    "pathcir",
    "[STREAM...]",
    "Give each path's complex gain, delay and angles, and each link's path loss and spread.",
    "scenegen --tx -40,2,15 --rx 30,-3,1.5 | pathenum | pathcir --freq 28GHz -o link.png -o paths.csv",
    .option = options,
    .first = "output summary preset freq order"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_check_suffixes(&files, ".csv .npz .png .glb");
    cli_check_summary(&files, request.summary);
    if (!files.n && !request.summary && !request.deepmimo && !request.profile) RF_PUSH(files, "-");
    if (request.profile && !rf_has_suffix(request.profile, ".png"))
        cli_usage_error("--profile %s: the name must end in .png", request.profile);
    bool picture = request.profile, arrays = false;
    for (size_t i = 0; i < files.n; i++) {
        picture |= rf_has_suffix(files.at[i], ".png") || rf_has_suffix(files.at[i], ".glb");
        arrays |= rf_has_suffix(files.at[i], ".npz");
    }
    if (!picture) cli_refuse("link", "-o FILE.png");
    if (!arrays) cli_refuse(RF_SAMPLING_NAMES, "-o FILE.npz");
    cli_choose_search(&tool, &search);
    if (!rf_radio_check(&radio, &tool.err)) cli_usage_error("%s", tool.err.text);
    request.output = files.at;
    request.outputs = files.n;
    request.has_link = cli_given("link");
    cli_expect_input();
    request.radio = rf_radio_of(&radio, search.frequency, &tool.err);
    cli_exit(request.radio && rf_pathcir(&tool.io, &request, &tool.err));
}
