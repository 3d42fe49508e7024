#include "physics/gradient/derivatives.h"

#include "core/pool.h"
#include "physics/environment/link_ends.h"
#include "physics/environment/terrain.h"
#include "physics/environment/transfer.h"
#include "physics/environment/walls.h"

#define LINKS_A_TASK 8

#define NAME(name) name,
static const char *const names[RF_VARIABLES] = {RF_VARIABLE_NAMES(NAME)};

static double property_of(const rf_held *held, size_t material, int property, double frequency) {
    const rf_material *m = &held->scene->material.at[material];
    double value[RF_PROPERTIES] = {[RF_THICKNESS] = m->thickness,
                                   [RF_SCATTERING_COEFFICIENT] =
                                       rf_roughness_under(&held->rules, m).coefficient};
    rf_material_at(m, frequency, &value[RF_PERMITTIVITY], &value[RF_CONDUCTIVITY]);
    return value[property];
}

void rf_held_values(const rf_held *held, int variable, double *values) {
    for (size_t m = 0; variable >= RF_FIRST_PROPERTY && m < held->scene->material.n; m++)
        values[m] = property_of(held, m, variable - RF_FIRST_PROPERTY, held->link.at->frequency);
    for (size_t i = 0; variable < RF_FIRST_PROPERTY && i < held->link.n; i++) {
        const rf_ends ends = rf_ends_of(&held->radio, held->scene, 0, &held->link.at[i].link);
        const rf_v3 value[] = {ends.tx_at, ends.rx_at, ends.tx.turn, ends.rx.turn};
        memcpy(values + 3 * i, &value[variable], sizeof(rf_v3));
    }
}

/* What the links of one frequency share. */
typedef struct {
    const rf_held *held;
    const double *const *value;
    const rf_derivatives *out;
    rf_environment environment;
    rf_path_setting setting;
} derivation;

typedef struct {
    rf_screens screens;
    RF_VEC(rf_obstacle) obstacle;
} scratch;

static void find_obstacles(const rf_environment *environment, const rf_path *path, scratch *s,
                           rf_held_path *out) {
    rf_scene *scene = environment->scene;
    const int roofs = rf_path_count(path, RF_ROOFTOP);
    const rf_v3 stop = roofs ? rf_path_point(path, roofs) : path->rx;
    s->screens.n = s->obstacle.n = 0;
    if (roofs) rf_profile_between(rf_scene_roof_grid(scene), path->tx, stop, &s->screens);
    else if (environment->hilly && rf_is_straight(environment, path))
        rf_profile_between(rf_scene_ground_grid(scene), path->tx, stop, &s->screens);
    if (roofs && roofs < path->order)
        s->screens.n = rf_screens_before(&s->screens, rf_plan_distance(path->tx, stop) - RF_OUTSIDE);
    const bool has_terrain = s->screens.n && rf_has_terrain(environment, path->tx, stop);
    RF_EACH(const rf_screen, screen, s->screens)
        RF_PUSH(s->obstacle,
                (rf_obstacle){rf_side_of(rf_scene_facets(scene), screen->side / 3, (int)(screen->side % 3)),
                              has_terrain && rf_facet_is(environment, screen->side / 3, RF_FACET_GROUND)});
    out->obstacle = s->obstacle.at;
    out->obstacles = s->obstacle.n;
    out->is_curved = has_terrain && environment->curved;
    out->thin_wall = rf_thin_wall(environment);
}

static void ask_scene(const derivation *d, const rf_link *link, const rf_held_route *route, bool is_swapped,
                      scratch *s, rf_held_path *out) {
    const rf_held *held = d->held;
    const size_t at = route->first_point;
    rf_path path = {link->tx,           link->rx,           route->order,        held->facet.at + at,
                    held->kind.at + at, held->side.at + at, held->point.at + at, route->weight,
                    route->shadow};
    rf_route room;
    out->is_reversed = rf_runs_from_receiver(&path, is_swapped);
    if (out->is_reversed) path = rf_path_reversed(&path, &room);
    rf_record_path(&d->environment, &path, NULL, &out->record);
    for (int k = 0; k < path.order; k++)
        if (path.kind[k] == RF_DIFFRACTION || path.kind[k] == RF_ROOFTOP)
            out->edge[k] = rf_side_of(rf_scene_facets(held->scene), path.facet[k], path.side[k]);
    find_obstacles(&d->environment, &path, s, out);
    const rf_transfer bare = rf_field_of(&out->record, &d->setting.field);
    out->correction = rf_transfer_peak(&bare) > 0 ? sqrt(route->peak / rf_transfer_peak(&bare)) : 1;
}

static rf_v3 value_or(const derivation *d, int variable, size_t link, rf_v3 otherwise) {
    const double *row = d->value[variable] ? d->value[variable] + 3 * link : NULL;
    return row ? rf_vec(row[0], row[1], row[2]) : otherwise;
}

static rf_path_setting setting_of(const derivation *d, size_t number) {
    const rf_radio *radio = &d->held->radio;
    const rf_link *link = &d->held->link.at[number].link;
    const rf_ends ends = rf_ends_of(radio, d->held->scene, 0, link);
    rf_path_setting setting = d->setting;
    setting.antenna[0] = ends.tx;
    setting.antenna[1] = ends.rx;
    setting.antenna[0].steer_to = radio->tx[RF_MIN(link->transmitter, radio->transmitters - 1)].steer_to;
    setting.antenna[1].steer_to = radio->rx.steer_to;
    for (int end = 0; end < 2; end++) {
        const rf_v3 own = setting.antenna[end].turn;
        setting.position[end] = value_or(d, RF_TX_POSITION + end, number, end ? link->rx : link->tx);
        setting.more_turn[end] = rf_sub(value_or(d, RF_TX_ORIENTATION + end, number, own), own);
    }
    return setting;
}

static void put_path(const derivation *d, size_t path, const rf_path_slopes *slopes) {
    const rf_derivatives *out = d->out;
    out->gain[path] = slopes->gain;
    out->delay[path] = slopes->length / RF_LIGHT_SPEED;
    for (int v = 0; v < RF_VARIABLES; v++) {
        if (!out->gain_by[v]) continue;
        double complex *row = out->gain_by[v] + path * rf_variable_width(d->held, v);
        if (v >= RF_FIRST_PROPERTY)
            for (int m = 0; m < slopes->materials; m++)
                row[slopes->material[m]] = slopes->by_property[m][v - RF_FIRST_PROPERTY];
        else
            memcpy(row,
                   v < RF_TX_ORIENTATION ? slopes->by_position[v] : slopes->by_turn[v - RF_TX_ORIENTATION],
                   3 * sizeof *row);
        for (size_t k = 0; v < RF_TX_ORIENTATION && k < 3; k++)
            out->delay_by[v][3 * path + k] = slopes->length_by_position[v][k] / RF_LIGHT_SPEED;
    }
}

/* The loss is -10 log10 of the sum of |a|^2, and that sum changes by 2 Re(conj(a) da). */
static void put_loss(const derivation *d, size_t number, double power) {
    const rf_held_link *link = &d->held->link.at[number];
    const rf_derivatives *out = d->out;
    out->loss[number] = power > 0 ? -rf_decibels(power) : NAN;
    for (int v = 0; v < RF_VARIABLES; v++)
        for (size_t k = 0, width = rf_variable_width(d->held, v); out->gain_by[v] && k < width; k++) {
            double change = 0;
            for (size_t p = link->first_path; p < link->first_path + link->paths; p++)
                change += 2 * creal(conj(out->gain[p]) * out->gain_by[v][p * width + k]);
            out->loss_by[v][number * width + k] = power > 0 ? -10 / M_LN10 * change / power : NAN;
        }
}

static void derive_link(const derivation *d, size_t number, scratch *s) {
    const rf_held_link *link = &d->held->link.at[number];
    const rf_path_setting setting = setting_of(d, number);
    const rf_antenna_place end[2] = {rf_antenna_place_at(d->held->scene, link->link.tx),
                                     rf_antenna_place_at(d->held->scene, link->link.rx)};
    const bool is_swapped = rf_rules_orient(&d->held->rules) && rf_starts_at_receiver(&end[0], &end[1]);
    double power = 0, fixed = 0;
    for (size_t p = link->first_path; p < link->first_path + link->paths; p++) {
        rf_held_path path;
        rf_path_slopes slopes;
        ask_scene(d, &link->link, &d->held->route.at[p], is_swapped, s, &path);
        rf_differentiate_path(&path, &setting, &slopes);
        put_path(d, p, &slopes);
        if (!(rf_power_of(slopes.gain) > 0)) continue;
        power += rf_power_of(slopes.gain);
        fixed += rf_power_of(slopes.gain) * (slopes.fixed_loss + fabs(2 * rf_decibels(path.correction)));
    }
    put_loss(d, number, power);
    d->out->fixed_loss[number] = power > 0 ? fixed / power : 0;
}

static void derive_links(void *context, size_t task) {
    const derivation *d = context;
    scratch s = {0};
    for (size_t i = task * LINKS_A_TASK; i < RF_MIN(d->held->link.n, (task + 1) * LINKS_A_TASK); i++)
        if (d->held->link.at[i].frequency == d->setting.frequency) derive_link(d, i, &s);
    free(s.screens.at);
    free(s.obstacle.at);
}

static bool derive_at(derivation *d, double frequency, rf_error *err) {
    const rf_held *held = d->held;
    const size_t materials = held->scene->material.n;
    _Atomic bool warned = true; /* the search has */
    const bool ok = rf_environment_open(&d->environment, held->scene, &held->rules, frequency, &warned, err);
    d->setting = (rf_path_setting){.field = rf_field_parameters_of(&d->environment),
                                   .frequency = frequency,
                                   .scatters = held->rules.scatter,
                                   .is_baseband = held->radio.baseband};
    double complex *const *wanted = d->out->gain_by;
    d->setting.wants_positions = wanted[RF_TX_POSITION] || wanted[RF_RX_POSITION];
    d->setting.wants_turns = wanted[RF_TX_ORIENTATION] || wanted[RF_RX_ORIENTATION];
    double *own = rf_alloc(RF_PROPERTIES * materials, sizeof *own);
    for (int k = 0; k < RF_PROPERTIES; k++) {
        const double *given = d->value[RF_FIRST_PROPERTY + k];
        double *values = own + (size_t)k * materials;
        for (size_t m = 0; m < materials; m++)
            values[m] = given ? given[m] : property_of(held, m, k, frequency);
        d->setting.property[k] = values;
        d->setting.wants_materials |= wanted[RF_FIRST_PROPERTY + k] != NULL;
    }
    if (ok) rf_parallel((held->link.n + LINKS_A_TASK - 1) / LINKS_A_TASK, derive_links, d);
    rf_environment_close(&d->environment);
    free(own);
    return ok;
}

static bool check_values(const rf_held *held, int variable, const double *values, rf_error *err) {
    const size_t count =
        rf_variable_width(held, variable) * (variable < RF_FIRST_PROPERTY ? held->link.n : 1);
    const int property = variable - RF_FIRST_PROPERTY;
    const double least = property == RF_PERMITTIVITY ? 1 : property < 0 ? -RF_MAX_COORDINATE : 0;
    const double most = property == RF_SCATTERING_COEFFICIENT ? 1
                        : property < 0                        ? RF_MAX_COORDINATE
                                                              : INFINITY;
    for (size_t i = 0; values && i < count; i++)
        if (!(isfinite(values[i]) && values[i] >= least && values[i] <= most))
            return rf_fail(err, "%s: %g is not a number from %g to %g", names[variable], values[i], least,
                           most);
    return true;
}

bool rf_differentiate(const rf_held *held, const double *const value[RF_VARIABLES], const rf_derivatives *out,
                      rf_error *err) {
    derivation d = {.held = held, .value = value, .out = out};
    rf_table frequencies = {.key_size = sizeof(double)};
    bool ok = true;
    for (int v = 0; ok && v < RF_VARIABLES; v++) ok = check_values(held, v, value[v], err);
    RF_EACH(const rf_held_link, link, held->link) {
        const size_t known = frequencies.count;
        if (rf_table_add(&frequencies, &link->frequency) < known) continue;
        ok = ok &&
             (!known || !value[RF_FIRST_PROPERTY + RF_CONDUCTIVITY] ||
              rf_fail(
                  err,
                  "conductivity: these links have several frequencies; take the paths of one at a time")) &&
             derive_at(&d, link->frequency, err);
    }
    rf_table_free(&frequencies);
    return ok;
}
