#include "physics/gradient/dual_physics.h"

namespace dual {
namespace {

enum { SPARE_LANE = 6 }; /* past the coordinates of the two antennas */

/* ---- Plain values as constants ---- */

rf_v3 constant(::rf_v3 v) {
    return {v.x, v.y, v.z};
}

rf_segment constant(const ::rf_segment &s) {
    return {constant(s.start), constant(s.along), s.length};
}

/* `first` is the lane of x, or -1 for constants. */
rf_v3 inputs(::rf_v3 v, int first) {
    return first < 0 ? constant(v) : rf_v3{input(v.x, first), input(v.y, first + 1), input(v.z, first + 2)};
}

/* The record's materials become numbers in the path's own list. */
uint32_t listed(uint32_t material, rf_path_slopes *list) {
    int k = 0;
    while (k < list->materials && list->material[k] != material) k++;
    if (k == list->materials) list->material[list->materials++] = material;
    return (uint32_t)k;
}

void take_record(const ::rf_path_record &from, rf_path_record *to, rf_path_slopes *list) {
    to->tx = constant(from.tx);
    to->rx = constant(from.rx);
    to->order = from.order;
    to->is_stopped = from.is_stopped;
    to->weight = from.weight;
    to->shadow = from.shadow;
    to->foliage_depth = from.foliage_depth;
    to->entry_loss = from.entry_loss;
    to->indoor_legs = from.indoor_legs;
    to->scattering_phase = from.scattering_phase;
    list->materials = 0;
    for (int k = 0, wedges = 0; k < from.order; k++) {
        const ::rf_interaction &at = from.at[k];
        const uint32_t material = at.kind == RF_ROOFTOP ? 0 : listed(at.material, list);
        to->at[k] = {constant(at.point), constant(at.normal), {0, 0, 0}, at.thickness, material, at.kind,
                     at.crossing,        at.in_corner};
        if (at.kind != RF_DIFFRACTION) continue;
        const ::rf_wedge_record &w = from.wedge[wedges];
        to->wedge[wedges++] = {{constant(w.wedge.along),
                                {constant(w.wedge.face[0]), constant(w.wedge.face[1])},
                                {w.wedge.facet[0], w.wedge.facet[1]}},
                               {listed(w.material[0], list), listed(w.material[1], list)},
                               w.pierced};
    }
}

rf_slab slab_of(const rf_path_setting &setting, uint32_t material, bool is_input) {
    real value[RF_PROPERTIES];
    for (int k = 0; k < RF_PROPERTIES; k++)
        value[k] = is_input ? input(setting.property[k][material], k) : setting.property[k][material];
    const ::rf_roughness &r = setting.field.slab[material].roughness;
    const rf_roughness roughness = {r.stated,  value[RF_SCATTERING_COEFFICIENT],
                                    r.xpd,     (rf_scattering_pattern)r.pattern,
                                    r.alpha_r, r.alpha_i,
                                    r.lambda};
    return rf_slab_of(value[RF_PERMITTIVITY], value[RF_CONDUCTIVITY], value[RF_THICKNESS], roughness,
                      setting.frequency, setting.scatters);
}

/* `weight` has room for those of its ports. */
rf_antenna antenna_of(const ::rf_antenna &a, rf_complex *weight) {
    for (size_t i = 0; a.weight && i < ::rf_antenna_ports(&a); i++)
        weight[i] = {__real__ a.weight[i], __imag__ a.weight[i]};
    rf_antenna b = {};
    b.pattern = a.pattern;
    b.cuts = a.cuts;
    b.table = a.table;
    b.beam = a.beam;
    b.polarisations = a.polarisations;
    b.rows = a.rows;
    b.columns = a.columns;
    for (int k = 0; k < 2; k++) b.slant[k] = {a.slant[k].x, a.slant[k].y};
    for (int k = 0; k < 2; k++) b.spacing[k] = a.spacing[k];
    b.turn = constant(a.turn);
    b.electrical_tilt = a.electrical_tilt;
    b.looks = a.looks;
    b.steers = a.steers;
    b.look_at = constant(a.look_at);
    b.steer_to = constant(a.steer_to);
    b.weight = a.weight ? weight : nullptr;
    return b;
}

/* ---- The points of a path, as its antennas move ---- */

/* A point's wall. Sliding along it leaves it the same. */
rf_plane plane_at(const rf_path_record &r, int k) {
    return {r.at[k].normal, rf_dot(r.at[k].normal, r.at[k].point)};
}

bool is_on_wall(const rf_path_record &r, int k) {
    return k >= 0 && k < r.order && (r.at[k].kind == RF_REFLECTION || r.at[k].kind == RF_TRANSMISSION);
}

/* The nearest antenna, edge or rough patch before (way -1) or after (way 1) point k, as seen in the mirrors
 * between. */
rf_v3 seen_from(const rf_path_record &r, int k, int way) {
    int far = k + way;
    while (is_on_wall(r, far)) far += way;
    rf_v3 image = point_of(&r, far);
    for (int i = far - way; i != k; i -= way) {
        const rf_plane mirror = plane_at(r, i);
        if (r.at[i].kind == RF_REFLECTION) image = rf_mirror(&mirror, image);
    }
    return image;
}

/* Where an edge crosses the vertical plane through two points. */
rf_v3 in_vertical_plane(const rf_segment &edge, rf_v3 from, rf_v3 to) {
    const rf_v3 across = rf_cross(rf_sub(to, from), rf_vec(0, 0, 1));
    return rf_segment_at(&edge, rf_dot(across, rf_sub(from, edge.start)) / rf_dot(across, edge.along));
}

/* The root of Keller's law is found by iteration, so its derivatives come from the implicit function theorem.
 */
real place_on_first(const rf_edge_pair &pair, real old, real reach) {
    const double tolerance = 1e-12;
    real place[2] = {old, 0};
    if (!rf_keller_pair(&pair, old - reach, old + reach, tolerance, place)) place[0] = old;
    const real law = rf_pair_slope(&pair, input(place[0].value, SPARE_LANE), &place[1]);
    real root = chain(place[0].value, -inverse(law.slope[SPARE_LANE]), law);
    root.slope[SPARE_LANE] = 0;
    return root;
}

void slide_on_wedges(const rf_held_path &held, rf_path_record *r) {
    int first = 0, last = r->order - 1;
    while (first < r->order && r->at[first].kind != RF_DIFFRACTION) first++;
    if (first == r->order) return;
    while (r->at[last].kind != RF_DIFFRACTION) last--;
    const rf_segment near = constant(held.edge[first]), far = constant(held.edge[last]);
    rf_edge_pair pair = {rf_about(&near, seen_from(*r, first, -1)), rf_about(&far, seen_from(*r, last, 1)),
                         near, far};
    for (int k = last - 1; k > first; k--) {
        const rf_plane mirror = plane_at(*r, k);
        if (r->at[k].kind == RF_REFLECTION) pair.second = rf_mirror_segment(&mirror, pair.second);
    }
    real place[2];
    if (first == last) place[0] = place[1] = rf_keller(pair.source, pair.target);
    else {
        const real old = rf_about(&near, r->at[first].point).along;
        place[0] = place_on_first(pair, old,
                                  near.length + fabs(pair.source.along - old) + rf_distance(r->tx, r->rx));
        rf_pair_slope(&pair, place[0], &place[1]);
    }
    r->at[first].point = rf_segment_at(&near, place[0]);
    r->at[last].point = rf_segment_at(&far, place[1]);
}

int count_roofs(const rf_path_record &r) {
    int roofs = 0;
    while (roofs < r.order && r.at[roofs].kind == RF_ROOFTOP) roofs++;
    return roofs;
}

/* Where the leg over the obstacles would end if no mirror turned it. */
rf_v3 end_of_leg(const rf_path_record &r) {
    return count_roofs(r) ? seen_from(r, count_roofs(r) - 1, 1) : r.rx;
}

void slide_points(const rf_held_path &held, rf_path_record *r) {
    for (int k = 0; k < count_roofs(*r); k++)
        r->at[k].point = in_vertical_plane(constant(held.edge[k]), r->tx, end_of_leg(*r));
    slide_on_wedges(held, r);
    rf_v3 point[RF_MAX_POINTS];
    for (int k = 0; k < r->order; k++) {
        if (!is_on_wall(*r, k)) continue;
        const rf_plane wall = plane_at(*r, k);
        const rf_v3 source = seen_from(*r, k, -1), beyond = seen_from(*r, k, 1);
        const rf_v3 target = r->at[k].kind == RF_REFLECTION ? rf_mirror(&wall, beyond) : beyond;
        point[k] = rf_crossing(source, rf_height(&wall, source), target, rf_height(&wall, target));
    }
    for (int k = 0; k < r->order; k++)
        if (is_on_wall(*r, k)) r->at[k].point = point[k];
}

/* ---- The losses that follow from those points ---- */

real indoor_length(const rf_path_record &r) {
    real length = 0;
    for (int k = 0; k <= r.order; k++)
        if (r.indoor_legs >> k & 1) length += rf_distance(point_of(&r, k - 1), point_of(&r, k));
    return length;
}

size_t list_screens(const rf_held_path &held, bool ground, rf_v3 from, rf_v3 to, rf_screen *screen) {
    const real length = rf_plan_distance(from, to);
    const rf_v3 way = rf_vec((to.x - from.x) / length, (to.y - from.y) / length, 0);
    size_t count = 0;
    for (const rf_obstacle *o = held.obstacle; o < held.obstacle + held.obstacles; o++) {
        if (o->is_ground != ground) continue;
        const rf_v3 point = in_vertical_plane(constant(o->edge), from, to);
        const real run = rf_dot(rf_sub(point, from), way);
        if (!(run > 0 && run < length)) continue;
        size_t at = count++;
        for (; at && screen[at - 1].run > run; at--) screen[at] = screen[at - 1];
        screen[at] = {run, held.is_curved ? point.z + rf_bulge_at(run, length) : point.z, 0};
    }
    return count;
}

real obstacle_loss(const rf_held_path &held, const rf_path_record &r, double wavelength) {
    if (!held.obstacles) return 0;
    rf_screen *screen = (rf_screen *)rf_alloc(held.obstacles + 1, sizeof *screen);
    const rf_v3 to = end_of_leg(r);
    const rf_screen start = {0, r.tx.z, 0}, end = {rf_plan_distance(r.tx, to), to.z, 0};
    size_t count = list_screens(held, true, r.tx, to, screen);
    const rf_equivalent_edge hills = rf_bullington_edge(screen, count, start, end, wavelength);
    count = list_screens(held, false, r.tx, to, screen);
    const real loss =
        rf_over_hills_and_roofs(hills, screen, count, r.tx.z, end, held.thin_wall, wavelength).loss;
    free(screen);
    bool bounces = false;
    for (int k = 0; k < r.order; k++) bounces |= r.at[k].kind == RF_REFLECTION;
    return bounces && !count_roofs(r) ? rf_loss_of_bounce(loss) : loss;
}

/* The path between antennas at these places. Returns the dB of its shadow that no obstacle accounts for. */
double move_ends(const rf_held_path &held, const rf_v3 position[2], double wavelength, rf_path_record *r) {
    const double old_loss = obstacle_loss(held, *r, wavelength).value, old_length = indoor_length(*r).value;
    r->tx = position[held.is_reversed];
    r->rx = position[!held.is_reversed];
    slide_points(held, r);
    r->shadow *= rf_from_decibels(old_loss - obstacle_loss(held, *r, wavelength));
    r->entry_loss += RF_INDOOR_LOSS * (indoor_length(*r) - old_length);
    return held.record.shadow > 0 ? ::fabs(::rf_decibels(held.record.shadow) + old_loss) : 0;
}

/* ---- One pass for each group of inputs ---- */

/* Forgets the derivatives in a structure that is made of nothing but numbers. */
template <typename numbers> void freeze(numbers *x) {
    for (real *number = (real *)x; number < (real *)(x + 1); number++) *number = number->value;
}

::rf_complex slope_of(const rf_complex &z, int lane) {
    return ::rf_complex{z.re.slope[lane], z.im.slope[lane]};
}

struct evaluation {
    const rf_held_path &held;
    const rf_path_setting &setting;
    rf_path_record record;
    rf_slab slab[RF_MOST_MATERIALS];
    rf_antenna antenna[2];
    rf_v3 position[2];

    rf_transfer transfer() const {
        const ::rf_field_parameters &f = setting.field;
        const rf_field_parameters parameters = {f.wavelength,
                                                f.wavenumber,
                                                slab,
                                                {f.air_loss[0], f.air_loss[1]},
                                                {f.foliage.rate, f.foliage.limit}};
        const rf_transfer t = rf_field_of(&record, &parameters);
        return held.is_reversed ? rf_transfer_reversed(t) : t;
    }

    rf_complex gain(const rf_transfer &t, bool turns_are_inputs) const {
        rf_antenna placed[2];
        for (int end = 0; end < 2; end++) {
            placed[end] = rf_antenna_at(&antenna[end], position[end]);
            rf_antenna_turn(&placed[end], rf_add(placed[end].turn, inputs(setting.more_turn[end],
                                                                          turns_are_inputs ? 3 * end : -1)));
        }
        const rf_complex gain = rf_gain_between(&placed[0], &placed[1], &t) * held.correction;
        return setting.is_baseband ? gain * rf_phasor(-setting.field.wavenumber * t.length) : gain;
    }

    void freeze_places() {
        freeze(&position);
        freeze(&record.tx);
        freeze(&record.rx);
        freeze(&record.shadow);
        freeze(&record.entry_loss);
        for (int k = 0; k < record.order; k++) freeze(&record.at[k].point);
    }
};

void differentiate(evaluation &e, rf_path_slopes *out) {
    const rf_path_setting &setting = e.setting;
    for (int m = 0; m < out->materials; m++) e.slab[m] = slab_of(setting, out->material[m], false);
    for (int end = 0; end < 2; end++)
        e.position[end] = inputs(setting.position[end], setting.wants_positions ? 3 * end : -1);
    out->fixed_loss = move_ends(e.held, e.position, setting.field.wavelength, &e.record);
    rf_transfer t = e.transfer();
    rf_complex gain = e.gain(t, false);
    out->gain = ::rf_complex{gain.re.value, gain.im.value};
    out->length = t.length.value;
    out->fixed_loss += t.foliage_loss.value;
    for (int lane = 0; lane < SPARE_LANE; lane++) {
        out->by_position[lane / 3][lane % 3] = slope_of(gain, lane);
        out->length_by_position[lane / 3][lane % 3] = t.length.slope[lane];
    }
    e.freeze_places();
    if (setting.wants_turns) {
        freeze(&t.gain);
        freeze(&t.leaving);
        freeze(&t.arriving);
        freeze(&t.length);
        gain = e.gain(t, true);
        for (int lane = 0; lane < SPARE_LANE; lane++) out->by_turn[lane / 3][lane % 3] = slope_of(gain, lane);
    }
    for (int m = 0; setting.wants_materials && m < out->materials; m++) {
        const rf_slab fixed = e.slab[m];
        e.slab[m] = slab_of(setting, out->material[m], true);
        gain = e.gain(e.transfer(), false);
        e.slab[m] = fixed;
        for (int k = 0; k < RF_PROPERTIES; k++) out->by_property[m][k] = slope_of(gain, k);
    }
}

} // namespace
} // namespace dual

void rf_differentiate_path(const rf_held_path *path, const rf_path_setting *setting, rf_path_slopes *out) {
    dual::evaluation e = {*path, *setting};
    dual::take_record(path->record, &e.record, out);
    dual::complex *weight[2];
    for (int end = 0; end < 2; end++) {
        const rf_antenna *antenna = &setting->antenna[end];
        weight[end] =
            (dual::complex *)rf_alloc(antenna->weight ? rf_antenna_ports(antenna) : 0, sizeof(dual::complex));
        e.antenna[end] = dual::antenna_of(*antenna, weight[end]);
    }
    dual::differentiate(e, out);
    free(weight[0]);
    free(weight[1]);
}
