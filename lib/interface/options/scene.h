/* The options that load a scene, and lay a grid in it. */
#ifndef RF_INTERFACE_OPTIONS_SCENE_H
#define RF_INTERFACE_OPTIONS_SCENE_H

#include "files/request/request.h"
#include "interface/options/option.h"

/* Zero it, but for what the request has as defaults. */
typedef struct {
    rf_request request;
    rf_texts materials, roles, layers;
    int up, decimal;
} rf_scene_options;

rf_option_parser rf_option_layer, rf_option_building_place, rf_option_origin, rf_option_material,
    rf_option_role, rf_option_box, rf_option_length_unit;

/* Completes the request, by which of the options were given. */
void rf_settle_request(rf_scene_options *options, rf_option *table);

/* clang-format off */
#define RF_PLACE_NAMES "tx-geo rx-geo sites links decimal tx-above rx-above"
#define RF_PLACE_OPTIONS(o)                                                                                   \
    {"tx-geo", "LAT,LON,Z", "a transmitter in degrees, with its height in metres; repeatable",                \
     rf_option_points, .target = &(o).request.tx_geo, .repeats = true},                                       \
    {"rx-geo", "LAT,LON,Z", "a receiver in degrees, with its height in metres; repeatable",                   \
     rf_option_points, .target = &(o).request.rx_geo, .repeats = true},                                       \
    {"sites", "FILE.csv", "transmitters from a table, with their names, places, antennas, directions, powers and frequencies", \
     rf_option_text, .target = &(o).request.sites_file},                                                      \
    {"links", "FILE.csv", "links from a table with the columns tx_x,tx_y,tx_z,rx_x,rx_y,rx_z, or latitudes and longitudes; or with --tx or --sites, receivers alone", \
     rf_option_text, .target = &(o).request.links_file},                                                      \
    RF_SWITCH("outdoors", "move each listed receiver that is inside a building to the nearest place outside", &(o).request.outdoors), \
    {"decimal", "auto|point|comma", "the decimal mark in tables (default auto)", rf_option_choice, .target = &(o).decimal}

#define RF_GRID_NAMES "grid height heights floors roofs ceilings area"
#define RF_FACADES_OPTION(o) \
    {"facades", "STEP", "receivers 0.5 m outside the walls, STEP metres apart", rf_option_number, &(o).request.facades, 0.01, .high = 1e4}
#define RF_GRID_OPTIONS(o) \
    {"tx-above", "zero|ground|roof", "what the transmitters' z is counted from (default zero)", \
     rf_option_choice, .target = &(o).request.tx_above}, \
    {"rx-above", "zero|ground|roof", "likewise for the receivers and --height (default zero; a grid follows hilly ground)", \
     rf_option_choice, .target = &(o).request.rx_above}, \
    {"grid", "STEP", "receivers on a grid, STEP metres apart (default 1, or more in a large scene)", \
     rf_option_number, &(o).request.step, 1e-3, .high = 1e6}, \
    {"height", "Z", "z of the grid (default 1.5), or the height of random or listed receivers", \
     rf_option_number, &(o).request.height, -RF_MAX_COORDINATE, .high = RF_MAX_COORDINATE}, \
    {"heights", "Z,...", "a layer of the grid at each of these heights over the ground", \
     rf_option_number_list, &(o).request.heights, -1e5, 1e5, .repeats = true}, \
    RF_SWITCH("floors", "a layer of the grid 1.5 m, or --height, over each floor of each building", &(o).request.floors), \
    {"roofs", "N", "N candidates for masts, 4 m over high roofs that are spread over the area", rf_option_count, &(o).request.roofs, 1, .high = RF_MAX_SITES}, \
    {"ceilings", "STEP", "candidates for access points of 20 dBm, STEP metres apart under every ceiling", rf_option_number, &(o).request.ceilings, 0.1, .high = 1e4}, \
    {"area", "X0,Y0,X1,Y1", "keep the grid or the random antennas to this rectangle", \
     rf_option_rectangle, .target = &(o).request.area}
#define RF_SCENE_OPTIONS(o) \
    {"layout", "any|grid|irregular|interior|old-town|domes", "city: its streets, or one floor of rooms (default any streets)", \
     rf_option_choice, .target = &(o).request.layout}, \
    {"size", "METRES", "city: its width (default random, from 150 to 1000)", \
     rf_option_number, &(o).request.size, 8, .high = 20000}, \
    {"up", "z|y", "the file's upward axis (default z)", \
     rf_option_choice, .target = &(o).up}, \
    {"scale", "FACTOR", "metres in one unit of the file, such as 0.001", \
     rf_option_number, &(o).request.load.scale, 1e-9, .high = 1e9}, \
    {"crop", "X0,Y0,X1,Y1", "cut the scene to this rectangle", \
     rf_option_rectangle, .target = &(o).request.load.crop_to}, \
    {"material", "NAME=WHAT", "give the materials that NAME matches an ITU name, or PERMITTIVITY,CONDUCTIVITY; either may end in ,THICKNESS and in properties such as ,scattering=0.3; repeatable", \
     rf_option_material, .target = &(o).materials, .repeats = true}, \
    {"role", "NAME=ROLE", "make the objects that NAME matches ground, building, vegetation or other; repeatable", \
     rf_option_role, .target = &(o).roles, .repeats = true}, \
    {"layer", "NAME=MATERIAL,THICKNESS", "a floor plan: make walls, doors or windows of the layers that NAME matches; repeatable", \
     rf_option_layer, .target = &(o).layers, .repeats = true}, \
    {"storeys", "N", "a floor plan: stack it so many times (default 1)", rf_option_count, &(o).request.load.storeys, 1, .high = RF_MOST_LAYERS}, \
    {"storey-height", "METRES", "from floor to floor (default 3)", rf_option_number, &(o).request.load.storey_height, 2, .high = 100}, \
    {"building-at", "X,Y,YAW", "where the origin of a plan or an IFC model stands in its town, and its turn anticlockwise (default: where the file says)", \
     rf_option_building_place, .target = &(o).request.load.building_place}, \
    {"bbox", "W,S,E,N", "read only this part of a map, in degrees, and make it the area", \
     rf_option_box, .target = &(o).request.load.box}, \
    {"surface", "FILE", "a lidar surface model, for the heights of footprints that have none and for the trees", \
     rf_option_text, .target = &(o).request.load.surface}, \
    {"terrain-error", "METRES", "how far the ground's triangles may be from a raster's heights (default 1)", \
     rf_option_number, &(o).request.load.terrain_error, 0.01, .high = 1000}, \
    {"terrain-unit", "UNIT", "of a raster's heights, such as m, ft or cm (default: what the file says)", \
     rf_option_length_unit, .target = &(o).request.load.terrain_unit}, \
    {"sea-level", "METRES", "ground at or under this height is water at it (default: 0 where a raster has the sea floor)", \
     rf_option_number, &(o).request.load.sea_level, -11000, .high = 9000}, \
    {"margin", "METRES", "also load the ground, buildings and woods so far round the area, for masts that come later", \
     rf_option_number, &(o).request.load.margin, 0, .high = 1e5}, \
    {"sites-within", "METRES", "leave out the sites that are farther from --bbox (default 30000)", \
     rf_option_number, &(o).request.load.sites_within, 1, .high = 1e6}, \
    {"height-column", "NAME", "the column of a register that holds its buildings' heights", \
     rf_option_text, .target = &(o).request.load.height_column}, \
    {"height-unit", "UNIT", "of those heights (default: that of the register's coordinates, or metres)", \
     rf_option_length_unit, .target = &(o).request.load.height_unit}, \
    {"default-height", "METRES", "of a footprint whose tags give none (default 10)", \
     rf_option_number, &(o).request.load.default_height, 0.1, .high = 1000}, \
    {"origin", "LAT,LON", "the place of x = y = 0 (default: the middle of a map)", \
     rf_option_origin, .target = &(o).request.load.origin}
/* clang-format on */

#endif
