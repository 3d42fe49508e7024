#include "interface/options/scene.h"
#include "interface/plot/walls.h"
#include "interface/stage/generate.h"
#include "tools/common/values.h"

#include <unistd.h>

static rf_scene_options chosen = {.request.canyon.fill = {0.5, 1}};
static rf_shard_choice shard;
static int region, removal;
static const char *drawing;
static cli_tool tool;

static rf_option options[] = {
    {"tx", "X,Y,Z", "a transmitter; repeatable", rf_option_points, .target = &chosen.request.tx,
     .repeats = true},
    {"rx", "X,Y,Z", "a receiver; repeatable, and every pair is a link", rf_option_points,
     .target = &chosen.request.rx, .repeats = true},
    RF_PLACE_OPTIONS(chosen),
    RF_MSI_OPTION(&chosen.request.anticlockwise),
    RF_GRID_OPTIONS(chosen),
    RF_FACADES_OPTION(chosen),
    {"motion", "FILE.csv",
     "move objects by a table with the columns time,object,x,y or dx,dy; every link comes again at each time",
     rf_option_text, .target = &chosen.request.motion_file},
    {"count", "N", "N random links; on canyon and city, in random scenes", rf_option_count,
     &chosen.request.count, 1, .high = RF_MAX_LINKS},
    {"receivers", "R", "let R random links share each transmitter and scene (default 1)", rf_option_count,
     &chosen.request.receivers, 1, .high = RF_MAX_LINKS},
    {"tx-height", "LOW,HIGH", "of random transmitters, above the ground (default 2,50)", rf_option_range,
     chosen.request.tx_height, -1e5, .high = 1e5},
    {"rx-height", "LOW,HIGH", "of random receivers (default 1,2)", rf_option_range, chosen.request.rx_height,
     -1e5, .high = 1e5},
    RF_SWITCH("indoors", "in a town or a file, put random antennas indoors instead of outdoors",
              &chosen.request.indoors),
    RF_SEED_OPTION(&chosen.request.seed),
    {"shard", "I/N", "write only part I of N, counted from 0", rf_option_shard, .target = &shard},
    {"region", "canyon|whole", "canyon: where random antennas stand (default canyon)", rf_option_choice,
     .target = &region},
    {"ground", "always|optional|never", "canyon: when the ground is kept (default always)", rf_option_choice,
     .target = &chosen.request.canyon.ground},
    {"remove", "objects|facets", "canyon: what a random scene leaves out (default objects)", rf_option_choice,
     .target = &removal},
    {"fill", "LOW,HIGH", "canyon: the range of the share that is kept (default 0.5,1)", rf_option_range,
     chosen.request.canyon.fill, 0, .high = 1},
    RF_SCENE_OPTIONS(chosen),
    {"draw", "FILE.png", "draw the walls as they were understood, by their materials", rf_option_text,
     .target = &drawing},
    CLI_OUTPUT(tool),
    {0}};

static cli_tool tool = {"scenegen",
                        "[canyon|city|FILE...]",
                        "Write a scene and links in it. FILE is a mesh, a map, a city model, an elevation "
                        "raster, a floor plan or an IFC model.",
                        "scenegen canyon --tx 0,0,32 --grid 2 | pathenum | covmap -o map.png",
                        .option = options,
                        .first = "tx rx sites links grid height bbox output"};

static void settle_request(void) {
    for (size_t i = 0; tool.operand.n > 1 && i < tool.operand.n; i++)
        if (!strcmp(tool.operand.at[i], "canyon") || !strcmp(tool.operand.at[i], "city"))
            cli_usage_error("give one scene, or several files, not both %s and %s", tool.operand.at[0],
                            tool.operand.at[1]);
    chosen.request.file = tool.operand.at;
    chosen.request.files = tool.operand.n;
    const char *scene = chosen.request.scene = tool.operand.n ? tool.operand.at[0] : "canyon";
    cli_exclusive("links", "rx rx-geo grid count area");
    if (chosen.request.links_file && chosen.request.tx.n + chosen.request.tx_geo.n > 1)
        cli_usage_error("a table of receivers takes one transmitter");
    cli_exclusive("sites", "tx tx-geo tx-height");
    cli_exclusive("motion", "shard");
    if (!cli_given("links") && !cli_given("rx") && !cli_given("rx-geo"))
        cli_refuse("outdoors", "--links, --rx or --rx-geo");
    if (!chosen.request.sites_file) cli_refuse("msi-angles", "--sites");
    cli_exclusive("grid", "rx rx-geo count");
    cli_exclusive("height", "rx rx-geo heights");
    cli_exclusive("heights", "rx rx-geo links count floors");
    cli_exclusive("floors", "rx rx-geo links count rx-above shard");
    cli_exclusive("facades", "rx rx-geo links count grid height heights floors rx-above");
    cli_exclusive("roofs", "tx tx-geo sites ceilings");
    cli_exclusive("ceilings", "tx tx-geo sites");
    if (strcmp(scene, "canyon") != 0) cli_refuse("region ground remove fill", "the canyon");
    else cli_refuse("indoors", "a town or a file");
    if (strcmp(scene, "city") != 0) cli_refuse("layout size", "scenegen city");
    if (!chosen.request.count)
        cli_refuse("receivers indoors tx-height rx-height region remove fill", "--count");
    rf_settle_request(&chosen, options);
    chosen.request.canyon.whole_scene = region;
    chosen.request.canyon.remove_facets = removal;

    chosen.request.has_tx_height = cli_given("tx-height");
    chosen.request.has_rx_height = cli_given("rx-height");
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    settle_request();
    const bool only_draws = drawing && !tool.io.output && isatty(STDOUT_FILENO);
    if (drawing) cli_check_suffixes(&(rf_texts){&drawing, 1, 1}, ".png");
    if (!only_draws) cli_expect_output();
    rf_link_layout layout;
    bool ok = rf_layout_make(&layout, &chosen.request, &tool.err) &&
              (!drawing || rf_plot_walls(&layout, drawing, &tool.err)) &&
              (only_draws || rf_generate_stage(&tool.io, &layout, shard.index, shard.count, &tool.err));
    if (ok && !tool.quiet) {
        close(STDOUT_FILENO); /* the next stage need not wait for the check */
        rf_layout_warn(&layout);
    }
    rf_layout_free(&layout);
    cli_exit(ok);
}
