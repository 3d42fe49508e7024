#include "wedge/course.h"

#include "path/check.h"

bool rf_course_of(const rf_space *space, const rf_path *path, rf_course *course) {
    const int wedges = rf_path_count(path, RF_DIFFRACTION);
    if (!wedges || wedges + rf_path_count(path, RF_REFLECTION) < path->order) return false;
    memset(course, 0, sizeof *course);
    course->order = (uint32_t)path->order;
    for (int k = 0; k < path->order; k++) {
        const bool is_wedge = path->kind[k] == RF_DIFFRACTION;
        course->kind[k] = path->kind[k];
        course->side[k] = is_wedge ? path->side[k] : 0;
        course->facet[k] =
            is_wedge ? path->facet[k] : rf_first_facet(space, space->surfaces->surface_of[path->facet[k]]);
    }
    return true;
}

/* Most courses that fail do so on this leg, since it is the receiver that has moved. */
static bool ends_hidden(const rf_finder *f, const rf_route *route) {
    const rf_path path = rf_path_of(route, f->paths.tx, f->paths.rx);
    const rf_leg leg = {.start = rf_end_at(f->space->mesh, &path, path.order - 1)};
    return rf_rays()->blocker(f->space->mesh, route->point[path.order - 1], path.rx, &leg) != RF_ABSENT;
}

void rf_follow_course(rf_finder *f, const rf_course *course) {
    const rf_space *space = f->space;
    const rf_path plan = {f->paths.tx,   f->paths.rx,  (int)course->order,
                          course->facet, course->kind, .side = course->side};
    int first = 0, last = plan.order - 1;
    while (plan.kind[first] != RF_DIFFRACTION) first++;
    while (plan.kind[last] != RF_DIFFRACTION) last--;
    rf_v3 point[RF_MAX_ORDER], from = plan.tx;
    if (!rf_path_diffract(space->mesh, &plan, first, last, point)) return;

    rf_route route;
    route.order = 0;
    rf_mirrors mirrors = {0};
    for (int k = 0; k < plan.order; k++) {
        if (plan.kind[k] == RF_REFLECTION) {
            mirrors.surface[mirrors.count++] = space->surfaces->surface_of[plan.facet[k]];
            continue;
        }
        if (!rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, from, point[k], false)) return;
        rf_route_add(&route, RF_DIFFRACTION, plan.facet[k], plan.side[k], point[k]);
        from = point[k];
        mirrors.count = 0;
    }
    if (rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, from, plan.rx, false) &&
        !ends_hidden(f, &route))
        rf_finder_try(f, &route);
}
