#include "scene/model/motion.h"
#include "core/sort.h"
#include "core/text.h"
#include "scene/geom/frame.h"

static int by_time(const void *left, const void *right) {
    return RF_COMPARE(((const rf_pose *)left)->time, ((const rf_pose *)right)->time);
}

static int by_object_and_time(const void *left, const void *right) {
    const rf_pose *a = left, *b = right;
    return a->object != b->object ? RF_COMPARE(a->object, b->object) : by_time(a, b);
}

bool rf_motion_settle(rf_motion *m, rf_error *err) {
    rf_sort(m->pose.at, m->pose.n, sizeof *m->pose.at, by_time);
    RF_EACH(const rf_pose, pose, m->pose)
        if (!m->time.n || pose->time > m->time.at[m->time.n - 1]) RF_PUSH(m->time, pose->time);
    rf_sort(m->pose.at, m->pose.n, sizeof *m->pose.at, by_object_and_time);
    for (size_t i = 1; i < m->pose.n; i++) {
        const rf_pose *pose = &m->pose.at[i];
        if (!by_object_and_time(pose - 1, pose))
            return rf_fail(err, "\"%.100s\" has two rows for %g s", m->scene->object.at[pose->object].name,
                           pose->time);
    }
    return true;
}

/* The angular velocity of a body whose yaw, pitch and roll change at some degrees a second. */
static rf_v3 spin_of(rf_v3 turn, rf_v3 rate) {
    rf_v3 axis[3];
    rf_turned_axes(rf_vec(turn.x, turn.y, 0), axis);
    return rf_scale(rf_step(rf_step(rf_vec(0, 0, rate.x), rate.y, axis[1]), rate.z, axis[0]), RF_DEGREE);
}

/* It turns the shorter way round. */
static rf_object_change between(const rf_pose *from, const rf_pose *to, double time) {
    const rf_object_change *a = &from->change, *b = &to->change;
    double duration = to->time - from->time, share = (time - from->time) / duration;
    rf_v3 way = rf_sub(b->offset, a->offset), turn = rf_sub(b->turn, a->turn);
    turn = rf_vec(remainder(turn.x, 360), remainder(turn.y, 360), remainder(turn.z, 360));
    rf_v3 stated = rf_step(a->velocity, share, rf_sub(b->velocity, a->velocity));
    return (rf_object_change){rf_step(a->turn, share, turn), rf_step(a->offset, share, way),
                              .has_velocity = true,
                              .velocity = a->has_velocity ? stated : rf_scale(way, 1 / duration),
                              .spin = spin_of(rf_step(a->turn, share, turn), rf_scale(turn, 1 / duration))};
}

/* `pose` has those of one object. */
static rf_object_change change_at(const rf_pose *pose, size_t count, double time) {
    if (count > 1 && time >= pose[0].time && time <= pose[count - 1].time) {
        size_t next = 1;
        while (next < count - 1 && pose[next].time <= time) next++;
        return between(&pose[next - 1], &pose[next], time);
    }
    const rf_pose *nearest = time < pose[0].time ? pose : &pose[count - 1];
    rf_object_change still = nearest->change;
    still.has_velocity &= time == nearest->time;
    return still;
}

rf_scene *rf_motion_scene(const rf_motion *m, size_t step, rf_error *err) {
    rf_object_change *change = rf_zalloc(m->scene->object.n, sizeof *change);
    for (size_t first = 0, end = 0; first < m->pose.n; first = end) {
        uint32_t object = m->pose.at[first].object;
        while (end < m->pose.n && m->pose.at[end].object == object) end++;
        change[object] = change_at(m->pose.at + first, end - first, m->time.at[step]);
    }
    rf_scene *scene = rf_scene_changed(m->scene, change, err);
    free(change);
    if (!scene) return NULL;
    free(scene->name);
    scene->name = rf_format("%s at %g s", m->scene->name, m->time.at[step]);
    return scene;
}

void rf_motion_free(rf_motion *m) {
    rf_scene_release(m->scene);
    free(m->pose.at);
    free(m->time.at);
}
