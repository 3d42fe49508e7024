/* The options of the tools that compute fields. */
#ifndef RF_TOOLS_RADIO_H
#define RF_TOOLS_RADIO_H

#include "em/channel.h"
#include "tools/common/values.h"

typedef RF_VEC(int) cli_choices;

/* Index 0 is for the transmitters, and 1 for the receivers. */
typedef struct {
    double frequency;
    bool baseband;
    cli_choices pattern[2], polarisation[2];
    rf_points turn[2];
    RF_VEC(rf_antenna) tx;
    rf_radio radio;
} cli_radio;

cli_parser cli_frequency;   /* double, in Hz */
cli_parser cli_choice_list; /* cli_choices */

/* The result belongs to `options`. */
rf_radio *cli_radio_of(cli_radio *options);

#define CLI_PATTERNS "iso|dipole|hw-dipole|tr38901"
#define CLI_ANTENNA_NAMES                                                                                    \
    "tx-antenna tx-polarization tx-orientation rx-antenna rx-polarization rx-orientation"
/* clang-format off */
#define CLI_ANTENNAS(r) \
    {"tx-antenna", CLI_PATTERNS, "the transmitters' pattern (default iso); repeat any --tx option to give each its own", \
     cli_choice_list, .target = &(r).pattern[0]}, \
    {"tx-polarization", "V|H", "their polarisation (default V)", cli_choice_list, .target = &(r).polarisation[0]}, \
    {"tx-orientation", "YAW,PITCH,ROLL", "degrees about z, y and x; 0,0,0 looks along x, and a pitch above 0 tilts down", \
     cli_points, .target = &(r).turn[0]}, \
    {"rx-antenna", CLI_PATTERNS, "the receivers' pattern (default iso)", cli_choice_list, .target = &(r).pattern[1]}, \
    {"rx-polarization", "V|H", "their polarisation (default V)", cli_choice_list, .target = &(r).polarisation[1]}, \
    {"rx-orientation", "YAW,PITCH,ROLL", "their orientation", cli_points, .target = &(r).turn[1]}
/* clang-format on */

#endif
