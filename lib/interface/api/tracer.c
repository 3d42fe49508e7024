/* Scenes, for the C interface. */
#include "interface/api/tracer.h"
#include "interface/api/options.h"

const char *rf_version(void) {
    return RF_VERSION;
}

/* A stream's sites belong to its own transmitters, not to those that a caller gives. */
static rf_scene *without_sites(rf_scene *scene) {
    if (!scene->sites.site.n) return scene;
    rf_scene *copy = rf_scene_copy(scene);
    rf_scene_release(scene);
    rf_sites_free(&copy->sites);
    return copy;
}

rf_tracer *rf_adopt_scene(rf_scene *scene, const rf_tracer *like) {
    if (!scene) return NULL;
    scene = without_sites(scene);
    scene->hash = rf_scene_hash(scene);
    rf_tracer *tracer = rf_alloc(1, sizeof *tracer);
    *tracer = (rf_tracer){scene,
                          rf_tree_cache_new(RF_TREE_CACHE_MEGABYTES, 0),
                          like ? like->family : RF_FROM_FILES,
                          like ? like->region : rf_region_of(scene),
                          NULL,
                          NULL};
    return tracer;
}

rf_tracer *rf_tracer_load(const char *const *files, size_t count, rf_options *options, rf_error *err) {
    rf_call call;
    rf_tracer *tracer = NULL;
    if (rf_call_begin(&call, RF_CALL_LOAD, options, err) && (count || rf_fail(call.err, "name a scene"))) {
        rf_request request = call.options->scene.request;
        rf_tracer like = {0};
        request.scene = count == 1 ? files[0] : "";
        request.file = files;
        request.files = count;
        if (rf_is_generated(&request))
            like.family = rf_is_family(&request, "city") ? RF_FROM_CITY : RF_FROM_CANYON;
        rf_scene *scene = rf_request_scene(&request, 0, &like.region, call.err);
        tracer = rf_adopt_scene(scene, &like);
        if (tracer) tracer->sources = rf_request_sources(&request);
    }
    rf_call_end(&call);
    return tracer;
}

rf_tracer *rf_tracer_open(const char *scene, rf_error *err) {
    return rf_tracer_load(&scene, 1, NULL, err);
}

rf_tracer *rf_tracer_build(const double *vertex, size_t vertices, const unsigned *triangle, size_t triangles,
                           const char *const *material, rf_options *options, rf_error *err) {
    rf_call call;
    rf_scene *scene = rf_scene_new("the mesh");
    bool ok = rf_call_begin(&call, RF_CALL_LOAD, options, err) &&
              ((vertices <= RF_MAX_VERTICES && triangles <= RF_MAX_FACETS) ||
               rf_fail(call.err, "the mesh is past the limit of %u triangles", RF_MAX_FACETS));
    if (ok) RF_APPEND(scene->vertex, vertex, vertices);
    for (size_t i = 0; ok && i < triangles; i++) {
        uint32_t index = rf_scene_material(scene, material ? material[i] : RF_NO_MATERIAL);
        ok = index != RF_ABSENT ||
             rf_fail(call.err, "the mesh is past the limit of %u materials", RF_MAX_MATERIALS);
        rf_scene_add_triangle(scene, triangle[3 * i], triangle[3 * i + 1], triangle[3 * i + 2], index);
    }
    ok = ok && rf_scene_finish(scene, &call.options->scene.request.load, true, call.err);
    if (!ok) rf_scene_release(scene);
    rf_call_end(&call);
    return ok ? rf_adopt_scene(scene, NULL) : NULL;
}

void rf_tracer_close(rf_tracer *tracer) {
    if (!tracer) return;
    rf_tree_cache_free(tracer->tree_cache);
    rf_sources_free(tracer->sources);
    rf_scene_release(tracer->scene);
    rf_scene_release(tracer->with_objects);
    free(tracer);
}
