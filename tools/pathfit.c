#include "interface/report/pathfit.h"
#include "interface/options/radio.h"
#include "tools/common/values.h"

static rf_pathfit_request request;
static rf_search_options search;
static rf_radio_options radio;
static rf_texts files;
static int decimal;
static cli_tool tool;

static rf_option options[] = {
    {"measured", "TABLE.csv", "a row for each link, with power_dbm, rsrp_dbm or loss_db, and perhaps group",
     rf_option_text, .target = &request.table},
    {"output", "FILE",
     "the calibration as .json, a picture as .png, or each row's predictions as .csv; repeatable",
     rf_option_text_list, .target = &files, .repeats = true},
    RF_AUDIT_OPTIONS(&request.audit, &request.audits_widths),
    RF_FREQUENCY_OPTION(&search.frequency, "the frequency of the measurements (default: the stream's)"),
    {"decimal", "auto|point|comma", "the decimal mark in the table (default auto)", rf_option_choice,
     .target = &decimal},
    RF_SEARCH_OPTIONS(search),
    RF_METHOD_OPTION(search),
    RF_ANTENNA_OPTIONS(radio),
    {0}};

static cli_tool tool = {
    "pathfit",
    "[STREAM...]",
    "Fit a calibration to measured links, and say how much it gains on places that it has not seen.",
    "scenegen --count 200 --receivers 200 | pathcir --preset outdoor --freq 2GHz --summary drive.csv\n  "
    "scenegen --count 200 --receivers 200 | pathfit --freq 2GHz --measured drive.csv -o site.json -o fit.png",
    .option = options,
    .first = "measured output audit preset freq"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_check_suffixes(&files, ".json .png .csv");
    cli_choose_search(&tool, &search);
    if (!request.audit) cli_refuse("audit-widths", "--audit");
    if (!request.table) cli_usage_error("name the measurements with --measured TABLE.csv");
    if (!rf_radio_check(&radio, &tool.err)) cli_usage_error("%s", tool.err.text);
    request.decimal = "\0.,"[decimal];
    request.output = files.at;
    request.outputs = files.n;
    cli_expect_input();
    request.radio = rf_radio_of(&radio, search.frequency, &tool.err);
    cli_exit(request.radio && rf_pathfit(&tool.io, &request, &tool.err));
}
