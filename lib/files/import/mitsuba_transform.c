/* Mitsuba's <transform> elements. */
#include "core/text.h"
#include "files/import/mitsuba_tree.h"

#include <stdio.h>
#include <strings.h>

const rf_transform rf_identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

rf_transform rf_transform_then(const rf_transform *first, const rf_transform *second) {
    rf_transform both;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 4; j++) {
            both.m[i][j] = j == 3 ? second->m[i][3] : 0;
            for (int k = 0; k < 3; k++) both.m[i][j] += second->m[i][k] * first->m[k][j];
        }
    return both;
}

rf_v3 rf_transform_point(const rf_transform *transform, rf_v3 p) {
    double out[3];
    for (int i = 0; i < 3; i++)
        out[i] = rf_dot(rf_vec(transform->m[i][0], transform->m[i][1], transform->m[i][2]), p) +
                 transform->m[i][3];
    return rf_vec(out[0], out[1], out[2]);
}

static rf_transform from_columns(rf_v3 x, rf_v3 y, rf_v3 z, rf_v3 shift) {
    return (rf_transform){{{x.x, y.x, z.x, shift.x}, {x.y, y.y, z.y, shift.y}, {x.z, y.z, z.z, shift.z}}};
}

static bool triple(const char *text, rf_v3 *v) {
    double n[3];
    int count = rf_parse_numbers(text, n, 3);
    if (count == 1) *v = rf_vec(n[0], n[0], n[0]);
    if (count == 3) *v = rf_vec(n[0], n[1], n[2]);
    return count == 1 || count == 3;
}

/* From `value`, or from whichever of x, y and z are there. */
static bool vector_of(const rf_element *e, double fallback, rf_v3 *v) {
    if (*rf_element_get(e, "value")) return triple(rf_element_get(e, "value"), v);
    double n[3] = {fallback, fallback, fallback};
    for (int k = 0; k < 3; k++) {
        const char *text = rf_element_get(e, (const char *[]){"x", "y", "z"}[k]);
        if (*text && !rf_parse_number(text, &n[k])) return false;
    }
    *v = rf_vec(n[0], n[1], n[2]);
    return true;
}

static bool rotation(const rf_element *e, rf_transform *t) {
    rf_v3 axis, column[3];
    double degrees;
    if (!vector_of(e, 0, &axis) || !rf_parse_number(rf_element_get(e, "angle"), &degrees) ||
        rf_norm(axis) == 0)
        return false;
    axis = rf_unit(axis);
    double c = cos(degrees * RF_DEGREE), s = sin(degrees * RF_DEGREE);
    if (fmod(degrees, 90) == 0) { /* quarter turns are exact */
        c = round(c);
        s = round(s);
    }
    for (int k = 0; k < 3; k++) {
        rf_v3 v = rf_vec(k == 0, k == 1, k == 2);
        column[k] = rf_step(rf_step(rf_scale(v, c), s, rf_cross(axis, v)), (1 - c) * rf_dot(axis, v), axis);
    }
    *t = from_columns(column[0], column[1], column[2], rf_vec(0, 0, 0));
    return true;
}

static bool matrix(const rf_element *e, rf_transform *t) {
    double n[16];
    int count = rf_parse_numbers(rf_element_get(e, "value"), n, 16), side = count == 16 ? 4 : 3;
    if (count != 9 && (count != 16 || n[12] != 0 || n[13] != 0 || n[14] != 0 || n[15] == 0)) return false;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < side; j++) t->m[i][j] = n[i * side + j] / (count == 16 ? n[15] : 1);
    return true;
}

/* Mitsuba's choice: the first vector of the basis of Duff and others, JCGT 6(1), 2017. */
static rf_v3 default_up(rf_v3 n) {
    double sign = copysign(1, n.z), a = -1 / (sign + n.z);
    return rf_vec(1 + sign * n.x * n.x * a, sign * n.x * n.y * a, -sign * n.x);
}

static bool look_at(const rf_element *e, rf_transform *t) {
    rf_v3 origin, target, up;
    if (!triple(rf_element_get(e, "origin"), &origin) || !triple(rf_element_get(e, "target"), &target))
        return false;
    rf_v3 ahead = rf_unit(rf_sub(target, origin));
    if (!*rf_element_get(e, "up")) up = default_up(ahead);
    else if (!triple(rf_element_get(e, "up"), &up)) return false;
    rf_v3 left = rf_unit(rf_cross(up, ahead));
    *t = from_columns(left, rf_cross(ahead, left), ahead, origin);
    return rf_norm(left) > 0;
}

static bool operation(const rf_element *e, rf_transform *t) {
    rf_v3 v = {0, 0, 0};
    *t = rf_identity;
    if (rf_element_is(e, "rotate")) return rotation(e, t);
    if (rf_element_is(e, "matrix")) return matrix(e, t);
    if (!strcasecmp(e->name, "lookat")) return look_at(e, t);
    bool scale = rf_element_is(e, "scale");
    if ((!scale && !rf_element_is(e, "translate")) || !vector_of(e, scale, &v)) return false;
    for (int k = 0; k < 3; k++) t->m[k][scale ? k : 3] = (double[]){v.x, v.y, v.z}[k];
    return true;
}

static bool has_known_attributes(const rf_element *e, rf_error *err) {
    const char *known = rf_element_is(e, "rotate")       ? " value x y z angle "
                        : rf_element_is(e, "matrix")     ? " value "
                        : !strcasecmp(e->name, "lookat") ? " origin target up "
                                                         : " value x y z ";
    for (const char *const *name = e->attribute; *name; name += 2) {
        char word[32];
        snprintf(word, sizeof word, " %s ", *name);
        if (!strstr(known, word) && strcmp(*name, "id") != 0 && strcmp(*name, "name") != 0)
            return rf_fail(err, "has no attribute %s; it takes%s", *name, known);
    }
    return !*rf_element_get(e, "value") ||
           !(*rf_element_get(e, "x") || *rf_element_get(e, "y") || *rf_element_get(e, "z")) ||
           rf_fail(err, "give either value, or x, y and z");
}

bool rf_element_transform(const rf_element *shape, rf_transform *transform, rf_error *err) {
    const rf_element *list = rf_element_property(shape, "to_world");
    if (!list) list = rf_element_property(shape, "toWorld");
    *transform = rf_identity;
    for (const rf_element *e = shape->child; e; e = e->next)
        if (e == list ? !rf_element_is(e, "transform")
                      : rf_element_is(e, "transform") || rf_element_is(e, "animation") ||
                            operation(e, &(rf_transform){0})) {
            rf_error_set(err, "a shape moves only by one <transform name=\"to_world\">; check the spelling");
            return rf_element_blame(e, err);
        }
    for (const rf_element *e = list ? list->child : NULL; e; e = e->next) {
        rf_transform step;
        if (!has_known_attributes(e, err)) return rf_element_blame(e, err);
        if (!operation(e, &step)) {
            rf_error_set(err, "not a valid translate, rotate, scale, affine matrix or lookat; check its "
                              "numbers, and that each $name has a <default>");
            return rf_element_blame(e, err);
        }
        *transform = rf_transform_then(transform, &step);
    }
    return true;
}
