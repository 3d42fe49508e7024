#include "files/import/strokes.h"

#include "scene/model/polygon.h"
#include "scene/model/roles.h"

#define PARALLEL 0.02   /* the sine of an angle */
#define SAME_LINE 0.015 /* metres, as are the rest */
#define THINNEST_WALL 0.03
#define SMALL_GAP 0.15
#define SHORTEST 0.01
#define NARROWEST_OPENING 0.4
#define WIDEST_OPENING 8.0
#define NEAR_JAMB 0.35

static double length_of(const rf_stroke *s) {
    return hypot(s->to.x - s->from.x, s->to.y - s->from.y);
}

/* Along a stroke from its start, and to the left of it. */
static rf_v2 seen_from(const rf_stroke *s, rf_v2 p) {
    const double length = length_of(s), x = (s->to.x - s->from.x) / length,
                 y = (s->to.y - s->from.y) / length;
    return (rf_v2){(p.x - s->from.x) * x + (p.y - s->from.y) * y,
                   (p.y - s->from.y) * x - (p.x - s->from.x) * y};
}

static rf_v2 point_on(const rf_stroke *s, double along, double left) {
    const double length = length_of(s), x = (s->to.x - s->from.x) / length,
                 y = (s->to.y - s->from.y) / length;
    return (rf_v2){s->from.x + along * x - left * y, s->from.y + along * y + left * x};
}

static rf_stroke part_of(const rf_stroke *s, double first, double last, double left) {
    rf_stroke part = *s;
    part.from = point_on(s, first, left);
    part.to = point_on(s, last, left);
    return part;
}

/* Where another stroke lies beside one. */
typedef struct {
    bool is_parallel;
    double first, last, left;
} beside;

static beside beside_of(const rf_stroke *s, const rf_stroke *other) {
    const rf_v2 a = seen_from(s, other->from), b = seen_from(s, other->to);
    return (beside){fabs(a.y - b.y) <= PARALLEL * fabs(a.x - b.x), fmin(a.x, b.x), fmax(a.x, b.x),
                    (a.y + b.y) / 2};
}

static bool is_live(const rf_stroke *s) {
    return fabs(s->to.x - s->from.x) + fabs(s->to.y - s->from.y) >= SHORTEST;
}

static bool may_touch(const rf_stroke *a, const rf_stroke *b, double reach) {
    return a != b && RF_MIN(a->from.x, a->to.x) - reach <= RF_MAX(b->from.x, b->to.x) &&
           RF_MIN(b->from.x, b->to.x) - reach <= RF_MAX(a->from.x, a->to.x) &&
           RF_MIN(a->from.y, a->to.y) - reach <= RF_MAX(b->from.y, b->to.y) &&
           RF_MIN(b->from.y, b->to.y) - reach <= RF_MAX(a->from.y, a->to.y) && is_live(a) && is_live(b);
}

static void sweep_up(rf_strokes *strokes) {
    size_t kept = 0;
    RF_EACH(const rf_stroke, s, *strokes)
        if (is_live(s)) strokes->at[kept++] = *s;
    strokes->n = kept;
}

/* Takes a stretch out of one of them. */
static void cut_out(rf_strokes *strokes, size_t number, double first, double last) {
    const rf_stroke whole = strokes->at[number];
    const double length = length_of(&whole);
    strokes->at[number] = part_of(&whole, 0, rf_clamp(first, 0, length), 0);
    if (last < length) RF_PUSH(*strokes, part_of(&whole, fmax(last, 0), length, 0));
}

/* Another wall's junction leaves a gap in a double one. */
static void join_in_line(rf_strokes *walls, double small_gap) {
    for (size_t i = 0; i < walls->n; i++)
        for (size_t k = 0; k < walls->n; k++) {
            rf_stroke *s = &walls->at[i], *other = &walls->at[k];
            const double gap = s->thickness > 0 ? RF_THICKEST_WALL + SAME_LINE : small_gap;
            if (!may_touch(s, other, gap) || s->layer != other->layer ||
                fabs(s->thickness - other->thickness) > SAME_LINE)
                continue;
            const beside b = beside_of(s, other);
            if (!b.is_parallel || fabs(b.left) > SAME_LINE || b.first > length_of(s) + gap || b.last < -gap)
                continue;
            *s = part_of(s, fmin(0, b.first), fmax(length_of(s), b.last), 0);
            other->to = other->from;
            k = SIZE_MAX; /* it is longer now, so all are tried again */
        }
    sweep_up(walls);
}

/* The farthest line that a wall could have as its other face. SIZE_MAX if there is none. */
static size_t other_face(const rf_strokes *lines, const rf_stroke *s) {
    size_t found = SIZE_MAX;
    double farthest = THINNEST_WALL;
    RF_EACH(const rf_stroke, other, *lines) {
        if (other->layer != s->layer || !may_touch(s, other, RF_THICKEST_WALL + SAME_LINE)) continue;
        const beside b = beside_of(s, other);
        const double apart = fabs(b.left), shared = fmin(b.last, length_of(s)) - fmax(b.first, 0);
        if (!b.is_parallel || apart < farthest || apart > RF_THICKEST_WALL + SAME_LINE ||
            shared < fmax(apart, SMALL_GAP))
            continue;
        farthest = apart;
        found = (size_t)(other - lines->at);
    }
    return found;
}

/* Removes what lies within a double wall: its faces, its layers and its hatching. Past its ends, that is only
 * whole lines, which are its caps and its corners. */
static void absorb(rf_strokes *lines, const rf_stroke *wall, bool past_ends) {
    const double half = wall->thickness / 2 + SAME_LINE, reach = past_ends ? RF_THICKEST_WALL + SAME_LINE : 0;
    for (size_t i = 0, count = lines->n; i < count; i++) {
        rf_stroke *line = &lines->at[i];
        if (!may_touch(wall, line, half + reach)) continue;
        const rf_v2 a = seen_from(wall, line->from), b = seen_from(wall, line->to);
        if (fmax(fabs(a.y), fabs(b.y)) > half) continue;
        if (fmin(a.x, b.x) >= -reach && fmax(a.x, b.x) <= length_of(wall) + reach) line->to = line->from;
        else if (!past_ends && beside_of(wall, line).is_parallel) {
            const beside shared = beside_of(line, wall);
            if (shared.last > 0 && shared.first < length_of(line))
                cut_out(lines, i, shared.first, shared.last);
        }
    }
}

static void pair_faces(rf_strokes *lines) {
    rf_strokes walls = {0};
    for (size_t i = 0, other; i < lines->n; i++)
        while (is_live(&lines->at[i]) && (other = other_face(lines, &lines->at[i])) != SIZE_MAX) {
            const rf_stroke face = lines->at[i];
            const beside b = beside_of(&face, &lines->at[other]);
            rf_stroke wall = part_of(&face, fmax(b.first, 0), fmin(b.last, length_of(&face)), b.left / 2);
            wall.thickness = fabs(b.left);
            RF_PUSH(walls, wall);
            cut_out(lines, i, b.first, b.last);
            absorb(lines, &wall, false);
        }
    join_in_line(&walls, SMALL_GAP);
    RF_EACH(const rf_stroke, wall, walls) absorb(lines, wall, true);
    RF_APPEND(*lines, walls.at, walls.n);
    free(walls.at);
    sweep_up(lines);
}

/* Moves the end of a stroke to the nearest wall that crosses its line close by. */
static void meet_wall(const rf_strokes *walls, rf_stroke *s) {
    const double length = length_of(s);
    double nearest = INFINITY;
    RF_EACH(const rf_stroke, other, *walls) {
        const double reach = SMALL_GAP + fmax(s->thickness, other->thickness);
        if (!may_touch(s, other, reach)) continue;
        const rf_v2 a = seen_from(s, other->from), b = seen_from(s, other->to);
        const double share = a.y / (a.y - b.y), past = a.x + share * (b.x - a.x) - length,
                     spare = reach / length_of(other);
        if (share >= -spare && share <= 1 + spare && fabs(past) <= fmin(reach, fabs(nearest)) &&
            past > -length / 2)
            nearest = past;
    }
    if (isfinite(nearest)) s->to = point_on(s, length + nearest, 0);
}

static void meet_walls(const rf_strokes *walls, rf_strokes *strokes) {
    RF_EACH(rf_stroke, s, *strokes)
        for (int end = 0; end < 2; end++) {
            meet_wall(walls, s);
            const rf_v2 from = s->from;
            s->from = s->to;
            s->to = from;
        }
}

void rf_tidy_walls(rf_strokes *walls) {
    sweep_up(walls);
    join_in_line(walls, SAME_LINE);
    pair_faces(walls);
    join_in_line(walls, SMALL_GAP);
    meet_walls(walls, walls);
}

/* The nearest stroke within reach of a point, or NULL. */
static const rf_stroke *stroke_near(const rf_strokes *strokes, rf_v2 p, double reach) {
    const rf_stroke *nearest = NULL;
    RF_EACH(const rf_stroke, s, *strokes) {
        const double distance = may_touch(s, &(rf_stroke){.from = p, .to = {p.x + 2 * SHORTEST, p.y}}, reach)
                                    ? rf_distance_to_segment(p, s->from, s->to)
                                    : INFINITY;
        if (distance <= reach) nearest = s;
        reach = fmin(reach, distance);
    }
    return nearest;
}

static rf_v2 middle_of(const rf_stroke *s) {
    return (rf_v2){(s->from.x + s->to.x) / 2, (s->from.y + s->to.y) / 2};
}

/* A gap between two walls in one line is an opening if something is drawn at both of its jambs. */
static void fill_gap_after(const rf_strokes *walls, rf_stroke wall, const rf_strokes *drawn,
                           rf_strokes *found) {
    const double length = length_of(&wall);
    double next = length + WIDEST_OPENING;
    RF_EACH(const rf_stroke, other, *walls) {
        const beside b = beside_of(&wall, other);
        if (b.is_parallel && fabs(b.left) <= SMALL_GAP && b.last > length + SAME_LINE)
            next = fmin(next, b.first);
    }
    if (next < length + NARROWEST_OPENING || next >= length + WIDEST_OPENING) return;
    rf_stroke gap = part_of(&wall, length, next, 0);
    const rf_stroke *first = stroke_near(drawn, point_on(&gap, SMALL_GAP, 0), NEAR_JAMB),
                    *second = stroke_near(drawn, point_on(&gap, next - length - SMALL_GAP, 0), NEAR_JAMB);
    if (!first || !second || first->layer != second->layer || stroke_near(found, middle_of(&gap), SMALL_GAP))
        return;
    gap.layer = first->layer;
    RF_PUSH(*found, gap);
}

/* One that is drawn on a wall, or from one wall to another. */
static void take_as_drawn(rf_strokes *walls, rf_stroke line, rf_strokes *found) {
    const rf_stroke *host = stroke_near(walls, line.from, NEAR_JAMB);
    if (length_of(&line) < NARROWEST_OPENING || !host || !stroke_near(walls, line.to, NEAR_JAMB) ||
        stroke_near(found, middle_of(&line), NEAR_JAMB))
        return;
    const rf_stroke *hinge = stroke_near(found, line.from, SMALL_GAP);
    if (!hinge) hinge = stroke_near(found, line.to, SMALL_GAP);
    if (hinge && hinge->layer == line.layer && !beside_of(hinge, &line).is_parallel)
        return; /* an open leaf */
    const rf_stroke *under = stroke_near(walls, middle_of(&line), NEAR_JAMB);
    const beside b = under ? beside_of(under, &line) : (beside){0};
    const uint32_t layer = line.layer;
    line.host = host->host;
    if (b.is_parallel && fabs(b.left) <= under->thickness / 2 + SMALL_GAP) {
        line = part_of(under, b.first, b.last, 0);
        line.layer = layer;
        cut_out(walls, (size_t)(under - walls->at), b.first, b.last);
    } else meet_walls(walls, &(rf_strokes){&line, 1, 1});
    RF_PUSH(*found, line);
}

void rf_fit_openings(rf_strokes *walls, rf_strokes *openings) {
    rf_strokes found = {0};
    sweep_up(openings);
    RF_EACH(const rf_stroke, wall, *walls) {
        fill_gap_after(walls, *wall, openings, &found);
        fill_gap_after(walls, part_of(wall, length_of(wall), 0, 0), openings, &found);
    }
    RF_EACH(const rf_stroke, line, *openings) take_as_drawn(walls, *line, &found);
    sweep_up(walls);
    free(openings->at);
    *openings = found;
}
