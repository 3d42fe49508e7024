/* A scene's objects as CSV. */
#include "scene/model/objects.h"
#include "files/import/load.h"
#include "files/stream/csv.h"
#include "interface/report/show.h"

static bool keep_first_scene(void *context, rf_job *job, rf_error *err) {
    rf_scene **scene = context;
    (void)err;
    RF_EACH(const rf_item, item, job->item)
        if (item->scene && !*scene) *scene = rf_scene_retain(item->scene);
    return true;
}

static void put_objects(rf_scene *scene, rf_bytes *out) {
    rf_scene *settled = rf_scene_with_objects(scene);
    rf_box *bounds = rf_object_bounds(settled);
    rf_bytes_printf(out, "name,role,low_x,low_y,low_z,high_x,high_y,high_z\n");
    for (size_t i = 0; i < settled->object.n; i++) {
        rf_put_csv_text(out, settled->object.at[i].name);
        RF_PUSH(*out, ',');
        rf_csv_word(out, rf_role_names[settled->object.at[i].role]);
        rf_csv_point(out, bounds[i].low);
        rf_csv_point(out, bounds[i].high);
        rf_csv_end(out);
    }
    free(bounds);
    rf_scene_release(settled);
}

bool rf_show_objects(const rf_io *io, rf_error *err) {
    rf_scene *scene = NULL;
    bool ok =
        io->inputs && rf_is_scene_file(io->input[0])
            ? (scene = rf_scene_load(io->input, io->inputs, &(rf_load_options){0}, err)) != NULL
            : rf_read_run(io, (rf_stage){.context = (void *)&scene, .collect = keep_first_scene}, err) &&
                  (scene || rf_fail(err, "%s: holds no scene", rf_input_name(io)));
    rf_bytes text = {0};
    if (ok) put_objects(scene, &text);
    ok = ok && rf_write_file(io->output, text.at, text.n, err);
    free(text.at);
    rf_scene_release(scene);
    return ok;
}
