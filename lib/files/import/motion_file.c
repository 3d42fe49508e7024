#include "files/import/motion_file.h"
#include "core/text.h"
#include "files/import/link_table.h"
#include "scene/model/objects.h"

typedef struct {
    rf_motion *motion;
    rf_box *bounds; /* of each object */
    rf_indices named;
} reader;

/* Columns that the table lacks leave their part as it is. */
static bool read_triple(const rf_link_table *t, int first, rf_v3 *triple, rf_error *err) {
    return rf_table_number(t, first, &triple->x, err) && rf_table_number(t, first + 1, &triple->y, err) &&
           rf_table_number(t, first + 2, &triple->z, err);
}

/* A row gives an offset, or the place of the object's foot. */
static bool read_offset(const rf_link_table *t, const rf_scene *scene, rf_v3 foot, rf_v3 *offset,
                        rf_error *err) {
    bool is_offset = t->sense[RF_COLUMN_RX] == RF_OFFSET;
    for (int k = RF_COLUMN_RX; k < RF_COORDINATES; k++)
        if (rf_table_has(t, k) && (t->sense[k] == RF_OFFSET) != is_offset)
            return rf_fail(err, "give x, y and z, or dx, dy and dz, but no mix of them");
    if (is_offset) foot = rf_vec(0, 0, 0);
    rf_v3 place = foot;
    if (!read_triple(t, RF_COLUMN_RX, &place, err) ||
        (t->degrees[1] && !rf_place_antenna(scene, &place, err)))
        return false;
    *offset = rf_sub(place, foot);
    return true;
}

static bool read_pose(const rf_link_table *t, void *context, rf_error *err) {
    reader *r = context;
    const rf_scene *scene = r->motion->scene;
    rf_pose pose = {.change.has_velocity = rf_table_has(t, RF_COLUMN_RX_VELOCITY) ||
                                           rf_table_has(t, RF_COLUMN_RX_VELOCITY + 1) ||
                                           rf_table_has(t, RF_COLUMN_RX_VELOCITY + 2)};
    r->named.n = 0;
    if (!rf_find_objects(scene, rf_trim(rf_table_cell(t, RF_COLUMN_TRANSMITTER)), &r->named, err) ||
        !rf_table_number(t, RF_COLUMN_TIME, &pose.time, err) ||
        !read_triple(t, RF_COLUMN_RX_TURN, &pose.change.turn, err) ||
        !read_triple(t, RF_COLUMN_RX_VELOCITY, &pose.change.velocity, err))
        return false;
    RF_EACH(const uint32_t, object, r->named) {
        pose.object = *object;
        if (!read_offset(t, scene, rf_foot_of(r->bounds[*object]), &pose.change.offset, err)) return false;
        RF_PUSH(r->motion->pose, pose);
    }
    return true;
}

bool rf_parse_motion(rf_motion *motion, rf_source_file *source, char decimal, rf_error *err) {
    rf_link_table t = {
        decimal, .of_motion = true,
        .needed = {[RF_COLUMN_RX] = true, true, [RF_COLUMN_TRANSMITTER] = true, [RF_COLUMN_TIME] = true}};
    reader r = {motion, .bounds = rf_object_bounds(motion->scene)};
    bool ok = rf_read_rows(&t, source, "time, object, and x and y or dx and dy", read_pose, &r, err) &&
              (motion->pose.n || rf_fail(err, "%s: has a header, but no rows", source->path)) &&
              (rf_motion_settle(motion, err) || rf_fail_in(err, "%s", source->path));
    if (ok && t.unused.n)
        rf_warn("%s: these columns are not used: %s; scenegen(1) lists those that are", source->path,
                t.unused.at);
    free(t.unused.at);
    free(r.bounds);
    free(r.named.at);
    return ok;
}
