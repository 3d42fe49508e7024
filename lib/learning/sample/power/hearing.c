#include "learning/sample/power/hearing.h"

#include "learning/sample/power/tally.h"

#define BEARINGS 128 /* cells of 2.8 degrees each way */
#define ELEVATIONS (BEARINGS / 2)
#define CELL (2 * RF_PI / BEARINGS)
#define LEAST_GAIN 1e-5 /* so that no null, and no crossed polarisation, makes a search endless */
#define MOST_SAMPLES 16 /* across a wall or along an edge */
/* An unknown antenna is taken to be a sector of TR 38.901, which may face any way. */
#define SECTOR_WIDTH (65 * RF_DEGREE)
#define SECTOR_DEPTH 30.0 /* dB */

static rf_v3 direction_at(double row, double column) {
    const double elevation = row * CELL - RF_PI / 2, bearing = column * CELL - RF_PI;
    return rf_vec(cos(elevation) * cos(bearing), cos(elevation) * sin(bearing), sin(elevation));
}

static int column_of(rf_v3 direction) {
    return (int)((atan2f((float)direction.y, (float)direction.x) + RF_PI) / CELL) % BEARINGS;
}

static double gain_toward(const rf_antenna *antenna, rf_v3 direction) {
    rf_response feed[2];
    rf_feed_responses(antenna, direction, feed);
    return (rf_power_of(feed->part[0]) + rf_power_of(feed->part[1])) / rf_peak_gain(antenna);
}

static float gain_of_cell(rf_ear *ear, int row, int column) {
    float *gain = &ear->gain[ear->antenna ? row * BEARINGS + column : column];
    if (*gain > 0) return *gain;
    double most = LEAST_GAIN;
    for (int corner = 0; corner < 4; corner++)
        most =
            fmax(most, gain_toward(ear->antenna, direction_at(row + (corner >> 1), column + (corner & 1))));
    return *gain = (float)fmin(most, 1);
}

float rf_ear_gain(rf_ear *ear, rf_v3 direction) {
    if (!ear->gain) return 1;
    const int row = (int)((asinf((float)rf_clamp(direction.z, -1, 1)) + RF_PI / 2) / CELL);
    return gain_of_cell(ear, RF_MIN(row, ELEVATIONS - 1), column_of(direction));
}

static void take_mean(rf_ear *ear) {
    ear->mean = 0;
    for (int column = 0; column < BEARINGS; column++)
        ear->mean += gain_of_cell(ear, ELEVATIONS / 2, column) / BEARINGS;
}

rf_hearing rf_hearing_of(const rf_ends *ends) {
    rf_hearing hearing = {NULL, {{.mean = 1}, {.mean = 1}}};
    if (!ends) return hearing;
    for (int end = RF_TX; end <= RF_RX; end++) {
        const rf_antenna *antenna = end == RF_TX ? &ends->tx : &ends->rx;
        if (!rf_antenna_is_plain(antenna, (rf_v2){1, 0})) hearing.ends = ends;
        if (!rf_antenna_has_beam(antenna)) continue;
        hearing.ear[end] = (rf_ear){antenna, .gain = rf_zalloc((size_t)ELEVATIONS * BEARINGS, sizeof(float))};
        take_mean(&hearing.ear[end]);
    }
    return hearing;
}

void rf_hearing_free(rf_hearing *hearing) {
    free(hearing->ear[RF_TX].gain);
    free(hearing->ear[RF_RX].gain);
}

static rf_v3 way_at(const rf_transfer *transfer, int end) {
    return end == RF_TX ? transfer->leaving : transfer->arriving;
}

double rf_heard_reward(rf_hearing *h, const rf_transfer *transfer) {
    double reward = rf_reward(transfer);
    if (h->ends)
        reward = fmax(LEAST_GAIN * LEAST_GAIN * reward,
                      rf_power_of(rf_path_gain(h->ends, transfer)) /
                          (rf_peak_gain(&h->ends->tx) * rf_peak_gain(&h->ends->rx)));
    for (int end = RF_TX; end <= RF_RX; end++)
        if (!h->ear[end].antenna) reward *= rf_ear_gain(&h->ear[end], way_at(transfer, end));
    return reward;
}

double rf_likely_sector(double angle) {
    return rf_from_decibels(-fmin(SECTOR_DEPTH, 12 * pow(remainder(angle, 2 * RF_PI) / SECTOR_WIDTH, 2)));
}

void rf_even_out(rf_hearing *h, int end, const rf_transfer *transfer, size_t count) {
    double power[BEARINGS] = {0}, sector[BEARINGS], heard[BEARINGS] = {0}, least = INFINITY;
    for (size_t i = 0; i < count; i++)
        power[column_of(way_at(&transfer[i], end))] += rf_heard_reward(h, &transfer[i]);
    for (int k = 0; k < BEARINGS; k++) sector[k] = rf_likely_sector(k * CELL);
    for (int facing = 0; facing < BEARINGS; facing++) {
        for (int k = 0; k < BEARINGS; k++) heard[facing] += sector[k] * power[(facing + k) % BEARINGS];
        least = fmin(least, heard[facing]);
    }
    if (!(least > 0)) return;
    /* A direction counts as it does for the sector that has most need of it. */
    float *gain = rf_zalloc(BEARINGS, sizeof *gain);
    for (int column = 0; column < BEARINGS; column++)
        for (int k = 0; k < BEARINGS; k++)
            gain[column] = fmaxf(gain[column], (float)(sector[k] * least / heard[(column + k) % BEARINGS]));
    h->ear[end] = (rf_ear){.gain = gain};
    take_mean(&h->ear[end]);
}

/* A beam's ray through a point, as it left the antenna. */
static rf_v3 as_it_left(const rf_surfaces *surfaces, const rf_beam *beam, rf_v3 point) {
    rf_v3 way = rf_unit(rf_sub(point, beam->image));
    for (; beam->parent; beam = beam->parent)
        if (beam->kind == RF_REFLECTION) way = rf_reflected(way, surfaces->surface.at[beam->surface].normal);
    return way;
}

/* The most along a line that the beam lights. */
static float gain_along(rf_ear *ear, const rf_surfaces *surfaces, const rf_beam *beam, rf_v3 from, rf_v3 to) {
    const rf_v3 first = as_it_left(surfaces, beam, from), last = as_it_left(surfaces, beam, to);
    const int samples = 1 + (int)fmin(MOST_SAMPLES - 1, rf_distance(first, last) / CELL);
    float most = 0;
    for (int k = 0; k < samples; k++)
        most =
            fmaxf(most, rf_ear_gain(ear, rf_unit(rf_step(first, (k + 0.5) / samples, rf_sub(last, first)))));
    return most;
}

float rf_state_gain(rf_hearing *h, const rf_link_tree *t, const rf_link_state *state) {
    rf_ear *ear = &h->ear[state->end];
    const rf_surfaces *surfaces = t->space->surfaces;
    const rf_beam *beam = state->lighting.beam;
    if (!ear->gain) return 1;
    if (state->action >= RF_DIFFRACT) {
        const rf_lit_wedge *lit = rf_link_lit(t, state);
        const rf_segment *line = &rf_link_edge(t, state)->line;
        const rf_v3 point = rf_link_wedge_point(t, state, rf_link_antenna(t, !state->end));
        return fmaxf(
            gain_along(ear, surfaces, beam, point, point),
            gain_along(ear, surfaces, beam, rf_segment_at(line, lit->low), rf_segment_at(line, lit->high)));
    }
    /* Across the lit part of the wall: through its middle both ways, and where the rays are most nearly
     * level. */
    const rf_surface *surface = &surfaces->surface.at[beam->surface];
    const rf_v2 middle = {(beam->low[0] + beam->high[0]) / 2.0, (beam->low[1] + beam->high[1]) / 2.0};
    const double level = rf_clamp(rf_surface_flatten(surface, rf_sub(beam->image, surface->origin)).y,
                                  beam->low[1], beam->high[1]);
    const rf_v2 line[][2] = {{{beam->low[0], middle.y}, {beam->high[0], middle.y}},
                             {{middle.x, beam->low[1]}, {middle.x, beam->high[1]}},
                             {{beam->low[0], level}, {beam->high[0], level}}};
    float most = 0;
    for (size_t k = 0; k < RF_COUNT(line); k++)
        most = fmaxf(most, gain_along(ear, surfaces, beam,
                                      rf_add(surface->origin, rf_surface_lift(surface, line[k][0])),
                                      rf_add(surface->origin, rf_surface_lift(surface, line[k][1]))));
    return most;
}
