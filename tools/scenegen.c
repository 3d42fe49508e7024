#include "stage/generate.h"
#include "tools/common/values.h"

#include <unistd.h>

static rf_request request = {.canyon.fill = {0.5, 1}};
static rf_texts materials;
static uint32_t shard[2];
static int region, removal, up, decimal;
static cli_tool tool;

static bool parse_shard(const rf_option *option, const char *text, rf_error *err) {
    char *end;
    unsigned long index = strtoul(text, &end, 10),
                  count = end != text && *end == '/' ? strtoul(end + 1, &end, 10) : 0;
    memcpy(option->target, (uint32_t[]){(uint32_t)index, (uint32_t)count}, sizeof shard);
    return (!*end && index < count && count <= RF_MAX_SHARDS) ||
           rf_fail(err, "give I/N, with I from 0 to N - 1 and N at most %u", RF_MAX_SHARDS);
}

static bool parse_origin(const rf_option *option, const char *text, rf_error *err) {
    double v[2];
    if (!rf_option_numbers(option, text, v, 2, err)) return false;
    return rf_place_valid(*(rf_place *)option->target = (rf_place){v[0], v[1]}) ||
           rf_fail(err, "give degrees, latitude first");
}

static bool parse_material(const rf_option *option, const char *text, rf_error *err) {
    size_t matched;
    return rf_material_map(NULL, 0, text, &matched, err) && rf_option_text_list(option, text, err);
}

static rf_option options[] = {
    {"tx", "X,Y,Z", "a transmitter; repeatable", rf_option_points, .target = &request.tx},
    {"rx", "X,Y,Z", "a receiver; repeatable, and every pair is a link", rf_option_points,
     .target = &request.rx},
    {"tx-geo", "LAT,LON,Z", "a transmitter in degrees, with its height in metres; repeatable",
     rf_option_points, .target = &request.tx_geo},
    {"rx-geo", "LAT,LON,Z", "a receiver, likewise", rf_option_points, .target = &request.rx_geo},
    {"tx-above", "zero|ground|roof", "what the transmitters' z is counted from (default zero)",
     rf_option_choice, .target = &request.tx_above},
    {"rx-above", "zero|ground|roof",
     "likewise for the receivers and --height (default zero; a grid follows hilly ground)", rf_option_choice,
     .target = &request.rx_above},
    {"grid", "STEP", "receivers on a grid, STEP metres apart (default 1, or more in a large scene)",
     rf_option_number, &request.step, 1e-3, .high = 1e6},
    {"height", "Z", "z of the grid (default 1.5), or the height of random or listed receivers",
     rf_option_number, &request.height, -RF_MAX_COORDINATE, .high = RF_MAX_COORDINATE},
    {"area", "X0,Y0,X1,Y1", "keep the grid or the random antennas to this rectangle", rf_option_rectangle,
     .target = &request.area},
    {"links", "FILE.csv",
     "links from a table with the columns tx_x,tx_y,tx_z,rx_x,rx_y,rx_z, or latitudes and longitudes; or "
     "with --tx, receivers alone",
     rf_option_text, .target = &request.links_file},
    {"decimal", "auto|point|comma", "the decimal mark in that table (default auto)", rf_option_choice,
     .target = &decimal},
    {"count", "N", "N random links; on canyon and city, in random scenes", rf_option_count, &request.count, 1,
     .high = RF_MAX_LINKS},
    {"receivers", "R", "let R random links share each transmitter and scene (default 1)", rf_option_count,
     &request.receivers, 1, .high = RF_MAX_LINKS},
    {"tx-height", "LOW,HIGH", "of random transmitters, above the ground (default 2,50)", rf_option_range,
     request.tx_height, -1e5, .high = 1e5},
    {"rx-height", "LOW,HIGH", "of random receivers (default 1,2)", rf_option_range, request.rx_height, -1e5,
     .high = 1e5},
    RF_SWITCH("indoors", "in a town or a file, put random antennas indoors instead of outdoors",
              &request.indoors),
    RF_SEED_OPTION(&request.seed),
    {"shard", "I/N", "write only part I of N, counted from 0", parse_shard, .target = shard},
    {"region", "canyon|whole", "canyon: where random antennas stand (default canyon)", rf_option_choice,
     .target = &region},
    {"ground", "always|optional|never", "canyon: when the ground is kept (default always)", rf_option_choice,
     .target = &request.canyon.ground},
    {"remove", "objects|facets", "canyon: what a random scene leaves out (default objects)", rf_option_choice,
     .target = &removal},
    {"fill", "LOW,HIGH", "canyon: the range of the share that is kept (default 0.5,1)", rf_option_range,
     request.canyon.fill, 0, .high = 1},
    {"layout", "any|grid|irregular|interior",
     "city: its streets, or one floor of rooms (default any streets)", rf_option_choice,
     .target = &request.layout},
    {"size", "METRES", "city: its width (default random, from 150 to 1000)", rf_option_number, &request.size,
     8, .high = 20000},
    {"up", "z|y", "the file's upward axis (default z)", rf_option_choice, .target = &up},
    {"scale", "FACTOR", "metres in one unit of the file, such as 0.001", rf_option_number,
     &request.load.scale, 1e-9, .high = 1e9},
    {"crop", "X0,Y0,X1,Y1", "cut the scene to this rectangle", rf_option_rectangle,
     .target = &request.load.crop_to},
    {"material", "NAME=WHAT",
     "give the materials that NAME matches an ITU name, or PERMITTIVITY,CONDUCTIVITY; either may end in "
     ",THICKNESS and in properties such as ,scattering=0.3; repeatable",
     parse_material, .target = &materials},
    {"default-height", "METRES", "of a footprint whose tags give none (default 10)", rf_option_number,
     &request.load.default_height, 0.1, .high = 1000},
    {"origin", "LAT,LON", "the place of x = y = 0 (default: the middle of a map)", parse_origin,
     .target = &request.load.origin},
    CLI_OUTPUT(tool),
    {0}};

static cli_tool tool = {
    "scenegen", "[canyon|city|FILE...]",
    "Write a scene and links in it. FILE is Mitsuba .xml, .ply, .obj, .osm, GeoJSON or CityJSON.",
    "scenegen canyon --tx 0,0,32 --grid 2 | pathenum | covmap -o map.png", .option = options};

static void settle_request(void) {
    for (size_t i = 0; tool.operand.n > 1 && i < tool.operand.n; i++)
        if (!strcmp(tool.operand.at[i], "canyon") || !strcmp(tool.operand.at[i], "city"))
            cli_usage_error("give one scene, or several files, not both %s and %s", tool.operand.at[0],
                            tool.operand.at[1]);
    request.file = tool.operand.at;
    request.files = tool.operand.n;
    const char *scene = request.scene = tool.operand.n ? tool.operand.at[0] : "canyon";
    cli_exclusive("links", "rx rx-geo grid count area");
    if (request.links_file && request.tx.n + request.tx_geo.n > 1)
        cli_usage_error("a table of receivers takes one transmitter");
    cli_exclusive("grid", "rx rx-geo count");
    cli_exclusive("height", "rx rx-geo");
    if (strcmp(scene, "canyon") != 0) cli_refuse("region ground remove fill", "the canyon");
    else cli_refuse("indoors", "a town or a file");
    if (strcmp(scene, "city") != 0) cli_refuse("layout size", "scenegen city");
    if (!request.count) cli_refuse("receivers indoors tx-height rx-height region remove fill", "--count");
    request.canyon.whole_scene = region;
    request.canyon.remove_facets = removal;
    request.decimal = "\0.,"[decimal];
    request.has_height = cli_given("height");
    request.has_tx_height = cli_given("tx-height");
    request.has_rx_height = cli_given("rx-height");
    request.has_area = cli_given("area");
    request.load.y_up = up;
    request.load.z_up = cli_given("up") && !up;
    request.load.crop = cli_given("crop");
    request.load.placed = cli_given("origin");
    request.load.material_rule = materials.at;
    request.load.material_rules = materials.n;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    settle_request();
    cli_expect_output();
    rf_plan plan;
    bool ok = rf_plan_make(&plan, &request, &tool.err) &&
              rf_generate_stage(&tool.io, &plan, shard[0], shard[1], &tool.err);
    if (ok && !tool.quiet) {
        close(STDOUT_FILENO); /* the next stage need not wait for the check */
        rf_plan_warn(&plan);
    }
    rf_plan_free(&plan);
    cli_exit(ok);
}
