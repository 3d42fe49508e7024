/* What an antenna sends in a direction: the part of antenna.h that has derivatives. */
#include "physics/radio/antenna.h"

#include "scene/geom/frame.h"

void rf_antenna_turn(rf_antenna *antenna, rf_v3 turn) {
    antenna->turn = turn;
    rf_turned_axes(turn, antenna->axis);
}

rf_antenna rf_antenna_at(const rf_antenna *antenna, rf_v3 place) {
    rf_antenna placed = *antenna;
    rf_v3 way = rf_sub(antenna->look_at, place);
    if (antenna->looks)
        rf_antenna_turn(&placed, rf_scale(rf_vec(atan2(way.y, way.x), -atan2(way.z, hypot(way.x, way.y)), 0),
                                          1 / RF_DEGREE));
    if (antenna->steers) placed.steer_to = rf_unit(rf_sub(antenna->steer_to, place));
    return placed;
}

static double cut_at(const rf_cut cut, double degrees) {
    double whole = floor(degrees);
    int before = ((int)whole + RF_CUT_ANGLES) % RF_CUT_ANGLES;
    return cut[before] + (degrees - whole) * (cut[(before + 1) % RF_CUT_ANGLES] - cut[before]);
}

/* Makers cut a pattern through its beam's peak: the horizontal cut at the beam's tilt, and the vertical cut
 * at its azimuth. So the horizontal cut holds as written, all the way round, and the vertical cut says what
 * is lost by leaving that tilt. Its front half serves toward the beam, and its back half away from it. */
static double measured_decibels(const rf_antenna *antenna, rf_v3 local, double sine) {
    const rf_cuts *cuts = antenna->cuts;
    double clockwise = -atan2(local.y, local.x) / RF_DEGREE, down = -atan2(local.z, sine) / RF_DEGREE;
    double behind = fabs(remainder(clockwise - cuts->azimuth, 360)) / 180;
    double in_front = cut_at(cuts->vertical, down) - cut_at(cuts->vertical, cuts->tilt);
    double at_back = cut_at(cuts->vertical, 180 - down) - cut_at(cuts->vertical, 180 - cuts->tilt);
    double off_tilt = (1 - behind) * in_front + behind * at_back;
    return cuts->gain - fmax(0, cut_at(cuts->horizontal, clockwise) + off_tilt);
}

/* Bilinear in dB. */
static double table_decibels(const rf_gain_table *table, rf_v3 local, double sine) {
    double row = atan2(sine, local.z) / RF_PI * (double)(table->zeniths - 1);
    double turns = atan2(local.y, local.x) / (2 * RF_PI);
    double column = (turns < 0 ? turns + 1 : turns) * (double)table->azimuths;
    size_t upper = RF_MIN((size_t)row, table->zeniths - 2), before = (size_t)column;
    double gain[2];
    for (size_t k = 0; k < 2; k++) {
        const size_t ring = (upper + k) * table->azimuths;
        double first = table->dbi[ring + before % table->azimuths],
               second = table->dbi[ring + (before + 1) % table->azimuths];
        gain[k] = first + (column - (double)before) * (second - first);
    }
    return gain[0] + (row - (double)upper) * (gain[1] - gain[0]);
}

/* TR 38.901, table 7.3-1: beams 65 degrees wide, 8 dBi at the peak, and a floor 30 dB below it. */
static double sector_amplitude(rf_v3 local, double sine) {
    const double width = 65 * RF_DEGREE, peak = 8, depth = 30;
    const double cosine_at_floor = -0.23; /* the azimuth alone reaches it at 102.8 degrees */
    const double nepers_a_decibel = log(10) / 20;
    if (local.x < cosine_at_floor * sine) return exp((peak - depth) * nepers_a_decibel);
    double elevation = atan2(local.z, sine) / width, azimuth = atan2(local.y, local.x) / width;
    return exp((peak - fmin(depth, 12 * (elevation * elevation + azimuth * azimuth))) * nepers_a_decibel);
}

/* TR 36.814, table A.2.1.1-2: a parabola in each plane, down to side lobes of 20 dB and a back lobe of 25. */
static double panel_decibels(rf_main_lobe beam, rf_v3 local, double sine) {
    const double side_lobes = 20, back_lobe = 25;
    const double elevation = atan2(local.z, sine) / RF_DEGREE / beam.height;
    const double azimuth = beam.width < RF_ALL_ROUND ? atan2(local.y, local.x) / RF_DEGREE / beam.width : 0;
    return beam.gain - fmin(back_lobe, fmin(side_lobes, 12 * elevation * elevation) + 12 * azimuth * azimuth);
}

/* Where the pattern is read for a direction, if its beam is lowered by some radians. */
static rf_v3 raised(rf_v3 local, double tilt) {
    const double elevation = rf_clamp(atan2(local.z, hypot(local.x, local.y)) + tilt, -RF_PI / 2, RF_PI / 2);
    const double azimuth = atan2(local.y, local.x);
    return rf_vec(cos(elevation) * cos(azimuth), cos(elevation) * sin(azimuth), sin(elevation));
}

static double amplitude(const rf_antenna *antenna, rf_v3 local) {
    if (antenna->electrical_tilt != 0) local = raised(local, antenna->electrical_tilt * RF_DEGREE);
    const double sine = sqrt(local.x * local.x + local.y * local.y);
    if (antenna->pattern == RF_GAIN_TABLE)
        return rf_from_decibels(table_decibels(antenna->table, local, sine) / 2);
    if (antenna->pattern == RF_SHORT_DIPOLE) return sqrt(1.5) * sine;
    if (antenna->pattern == RF_HALF_WAVE_DIPOLE)
        return sine < 1e-8 ? 0 : sqrt(1.643) * cos(RF_PI / 2 * local.z) / sine;
    if (antenna->pattern == RF_MEASURED) return rf_from_decibels(measured_decibels(antenna, local, sine) / 2);
    if (antenna->pattern == RF_PANEL) return rf_from_decibels(panel_decibels(antenna->beam, local, sine) / 2);
    if (antenna->pattern != RF_TR38901) return 1;
    return sector_amplitude(local, sine);
}

/* The field of one element, for each polarisation. */
static void element_fields(const rf_antenna *antenna, rf_v3 direction, rf_v2 field[2]) {
    const rf_v3 *axis = antenna->axis;
    rf_v2 zenith = {1, 0}; /* its own, in the scene's zenith and azimuth directions */
    double size = 1;
    if (antenna->pattern != RF_ISOTROPIC || !rf_same(antenna->turn, rf_vec(0, 0, 0))) {
        rf_v3 local = {rf_dot(axis[0], direction), rf_dot(axis[1], direction), rf_dot(axis[2], direction)};
        rf_v3 own = rf_spherical(local).axis[1], around = rf_step(rf_scale(axis[0], own.x), own.y, axis[1]);
        rf_basis scene = rf_spherical(direction);
        zenith = (rf_v2){rf_dot(around, scene.axis[1]), -rf_dot(around, scene.axis[0])};
        size = amplitude(antenna, local);
    }
    for (int p = 0; p < 2; p++) {
        rf_v2 slant = antenna->slant[p];
        field[p] = (rf_v2){size * (slant.x * zenith.x - slant.y * zenith.y),
                           size * (slant.x * zenith.y + slant.y * zenith.x)};
    }
}

/* Visits the elements in the order of their ports, with the phase that each one's place gives a plane
 * wave. */
typedef struct {
    rf_complex column_start, at, down, across;
    int row;
} phases;

static phases phases_of(const rf_antenna *a, rf_v3 direction) {
    double down = -2 * RF_PI * a->spacing[0] * rf_dot(a->axis[2], direction),
           across = 2 * RF_PI * a->spacing[1] * rf_dot(a->axis[1], direction);
    rf_complex first = rf_phasor(-(down * (a->rows - 1) + across * (a->columns - 1)) / 2);
    return (phases){first, first, rf_phasor(down), rf_phasor(across), 0};
}

static rf_complex next_phase(const rf_antenna *a, phases *p) {
    rf_complex here = p->at;
    p->row = (p->row + 1) % a->rows;
    p->at = p->row ? p->at * p->down : (p->column_start *= p->across);
    return here;
}

void rf_port_responses(const rf_antenna *a, rf_v3 direction, rf_response *port) {
    rf_v2 field[2];
    element_fields(a, direction, field);
    for (int p = 0; p < a->polarisations; p++) {
        phases walk = phases_of(a, direction);
        for (int i = 0; i < a->rows * a->columns; i++) {
            rf_complex phase = next_phase(a, &walk);
            *port++ = (rf_response){{phase * field[p].x, phase * field[p].y}};
        }
    }
}

/* The direction in which an array's elements add in phase, as far as it lies in their plane. */
static rf_v3 phased_toward(const rf_antenna *a) {
    if (a->steers) return a->steer_to;
    return rf_scale(a->axis[2], a->weight ? 0 : -sin(a->electrical_tilt * RF_DEGREE));
}

int rf_feed_responses(const rf_antenna *a, rf_v3 direction, rf_response feed[2]) {
    rf_v2 field[2];
    element_fields(a, direction, field);
    int elements = a->rows * a->columns;
    feed[0] = feed[1] = (rf_response){{0, 0}};
    for (int p = 0; p < a->polarisations; p++) {
        rf_complex factor = 1;
        if (elements > 1 || a->weight) {
            phases walk = phases_of(a, rf_sub(direction, phased_toward(a)));
            factor = 0;
            for (int i = 0; i < elements; i++)
                factor += next_phase(a, &walk) * (a->weight ? a->weight[p * elements + i] : 1);
            if (!a->weight) factor /= sqrt(elements);
        }
        rf_response *sum = &feed[a->weight ? 0 : p];
        sum->part[0] += factor * field[p].x;
        sum->part[1] += factor * field[p].y;
    }
    return a->weight ? 1 : a->polarisations;
}

rf_complex rf_gain_between(const rf_antenna *tx, const rf_antenna *rx, const rf_transfer *transfer) {
    rf_response sent[2], taken[2];
    int sending = rf_feed_responses(tx, transfer->leaving, sent);
    int receiving = rf_feed_responses(rx, transfer->arriving, taken);
    rf_complex strongest = rf_couple(taken, &transfer->gain, sent);
    if (sending * receiving == 1) return strongest;
    double power = rf_power_of(strongest);
    for (int pair = 1; pair < sending * receiving; pair++) {
        rf_complex gain = rf_couple(&taken[pair / sending], &transfer->gain, &sent[pair % sending]);
        power += rf_power_of(gain);
        if (rf_power_of(gain) > 2 * rf_power_of(strongest)) strongest = gain; /* near equals keep the first */
    }
    return power > 0 ? strongest * sqrt(power / (sending * receiving) / rf_power_of(strongest)) : 0;
}
