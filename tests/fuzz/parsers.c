#include "tests/fuzz/parsers.h"

#include "files/import/calibration_file.h"
#include "files/import/drive_test_file.h"
#include "files/import/links_file.h"
#include "files/import/load.h"
#include "files/import/motion_file.h"
#include "files/import/pattern_file.h"
#include "files/import/shapes.h"
#include "files/import/sites_file.h"
#include "files/import/strokes.h"
#include "files/import/town_builder.h"
#include "files/stream/item.h"
#include "files/stream/json.h"
#include "interface/output/entry.h"
#include "learning/nn/cpu_device.h"
#include "learning/nn/eqx.h"
#include "learning/nn/load.h"
#include "learning/searcher/searcher.h"
#include "networks/map/network.h"
#include "networks/predict/reader.h"
#include "paths/trace/trace.h"
#include "scene/model/objects.h"

#define SMALL 300  /* triangles that are worth searching */
#define NARROW 500 /* metres across a scene whose patches are few enough to fuzz */

/* What a parser accepts must also be safe for the stages after it. */
static void use_batch(rf_batch *batch, rf_error *err) {
    if (batch->scene->triangle.n > SMALL || batch->link.n > 8) return;
    rf_device cpu = rf_cpu_device();
    rf_tree_cache *tree_cache = rf_tree_cache_new(1, 0);
    rf_rules rules = rf_reflections_only(0, 1);
    rules.diffractions = rules.transmissions = 1;
    rules.rooftop = batch->scene->triangle.n % 2;
    rf_box bounds = rf_scene_bounds(batch->scene);
    rules.scatter = rules.rooftop && rf_distance(bounds.low, bounds.high) < NARROW;
    rules.scattering = 0.3;
    rf_antenna antenna = rf_plain_antenna();
    antenna.pattern = RF_TR38901;
    rf_bytes entries = {0};
    if (rf_search_batches(&(rf_searcher){{rules, .force = true}, .tree_cache = tree_cache}, &batch, 1, err)) {
        if (batch->content == RF_VALIDATED && batch->order.n % 2) batch->content = RF_TRACED;
        rf_batch_trace(batch, RF_VALIDATED, &cpu, err);
        rf_batch_drop_invalid(batch, false);
        rf_batch_drop_invalid(batch, true);
        rf_put_entries(&(rf_radio){0, &antenna, 1, .rx = antenna}, batch, true, &entries, err);
    }
    free(entries.at);
    rf_tree_cache_free(tree_cache);
}

/* A checksum would stop nearly every mutation at the door. */
static rf_bytes compressed(const rf_bytes *input) {
    rf_bytes frame = {0};
    if (input->n && *input->at != '\x28') rf_compress(input, RF_LEVEL_PIPE, &frame);
    else RF_APPEND(frame, input->at, input->n);
    return frame;
}

static bool parse_stream(const rf_bytes *input, rf_error *err) {
    rf_bytes frame = compressed(input), text = {0};
    rf_container *container = rf_container_of(frame.at, frame.n);
    rf_decoder decoder = {0};
    rf_record record;
    rf_item item;
    bool ok;
    while ((ok = rf_container_next(container, &record, err)) && record.data &&
           (ok = rf_decode(&decoder, &record, &item, err))) {
        text.n = 0;
        if (record.size < 2000) rf_record_to_json(&record.value, &text);
        rf_item_encode(&item, &text, err);
        if (item.batch) use_batch(item.batch, err);
        rf_item_free(&item);
    }
    ok = ok && rf_decoder_finish(&decoder, err);
    rf_decoder_free(&decoder);
    rf_container_close(container);
    free(frame.at);
    free(text.at);
    return ok;
}

static bool map_job(rf_prediction_job *job, rf_error *err) {
    bool is_traced = job->receivers.at.n > 0;
    RF_EACH(const rf_mast_prediction, mast, job->mast) is_traced &= mast->part.n > 0;
    if (!is_traced) return true;
    const rf_antenna antenna = rf_plain_antenna();
    const rf_radio radio = {0, &antenna, 1, .rx = antenna};
    rf_coverage map = {.options = {.noise = NAN, .load = NAN, .radio = &radio}};
    const bool ok =
        rf_map_network(&(rf_network_request){job, &job->sectors, .range = rf_all_receivers(job)}, &map, err);
    rf_coverage_free(&map);
    return ok;
}

static bool parse_prediction(const rf_bytes *input, rf_error *err) {
    rf_bytes frame = compressed(input);
    rf_container *container = rf_container_of(frame.at, frame.n);
    rf_decoder decoder = {0};
    rf_prediction_job job = {0};
    rf_prediction_reader reader = {.job = &job};
    rf_record record;
    rf_item item;
    bool ok = true;
    while (ok && (ok = rf_container_next(container, &record, err)) && record.data &&
           (ok = rf_decode(&decoder, &record, &item, err))) {
        ok = rf_reader_take(&reader, &item, err);
        rf_item_free(&item);
    }
    ok =
        ok && rf_decoder_finish(&decoder, err) && rf_reader_finish(&reader, false, err) && map_job(&job, err);
    rf_prediction_reader_free(&reader);
    rf_job_free(&job);
    rf_decoder_free(&decoder);
    rf_container_close(container);
    free(frame.at);
    return ok;
}

static bool parse_model(const rf_bytes *input, bool eqx, rf_error *err) {
    rf_bytes frame = eqx ? (rf_bytes){0} : compressed(input);
    rf_model *model =
        eqx ? rf_model_parse_eqx(input->at, input->n, err) : rf_model_parse(frame.at, frame.n, err);
    bool ok = model != NULL;
    rf_model_free(model);
    free(frame.at);
    return ok;
}

static bool parse_json(const rf_bytes *input, rf_error *err) {
    rf_bytes records = {0};
    bool ok = true;
    for (const char *line = input->at; ok && *line; line += strcspn(line, "\n"), line += *line != 0)
        ok = rf_record_from_json(line, strcspn(line, "\n"), 1, &records, err);
    ok = ok && parse_stream(&records, err);
    free(records.at);
    return ok;
}

static bool parse_motion(rf_scene *scene, rf_source_file *source, rf_error *err) {
    RF_APPEND(scene->vertex, ((const rf_v3[]){{0, 0, 0}, {1, 0, 0}, {0, 1, 1}}), 3);
    rf_scene_begin_object(scene, "car", RF_ROLE_OTHER);
    rf_scene_add_triangle(scene, 0, 1, 2, rf_scene_material(scene, "metal"));
    rf_motion motion = {.scene = rf_scene_with_objects(scene)};
    bool ok = rf_parse_motion(&motion, source, 0, err);
    for (size_t step = 0; ok && step < motion.time.n; step++) {
        rf_scene *moved = rf_motion_scene(&motion, step, err);
        ok = moved != NULL;
        rf_scene_release(moved);
    }
    rf_motion_free(&motion);
    return ok;
}

/* Every other line is a wall. */
static void tidy_as_plan(const rf_shapes *shapes) {
    const double widest = 2000; /* metres, as for a plan that is read */
    rf_strokes strokes[2] = {{0}};
    for (size_t i = 0; i < shapes->line.n; i++)
        for (size_t k = 1; k < shapes->line.at[i].count; k++) {
            const rf_v2 *to = &shapes->point.at[shapes->line.at[i].first + k], *from = to - 1;
            if (hypot(from->x, from->y) + hypot(to->x, to->y) < widest)
                RF_PUSH(strokes[i % 2], (rf_stroke){*from, *to, .layer = 0});
        }
    rf_tidy_walls(&strokes[0]);
    rf_fit_openings(&strokes[0], &strokes[1]);
    free(strokes[0].at);
    free(strokes[1].at);
}

static bool parse_file(const char *parser, rf_source_file *source, rf_error *err) {
    rf_scene *scene = rf_scene_new("fuzz");
    rf_links links = {0};
    bool ok;
    if (!strcmp(parser, "links")) {
        scene->placed = true;
        ok = rf_parse_links(&links, source, 0, scene,
                            (rf_link_defaults){source->bytes.n % 3 ? NULL : &(rf_v3){1, 2, 3}, NULL, NULL},
                            err);
    } else if (!strcmp(parser, "sites")) {
        scene->placed = true;
        rf_site_index index = {0};
        ok = rf_parse_sites(&scene->sites, scene, source, (rf_site_reading){0}, &index, err);
        rf_site_index_free(&index);
    } else if (!strcmp(parser, "motion")) {
        ok = parse_motion(scene, source, err);
    } else if (!strcmp(parser, "shapes")) {
        rf_shapes shapes = {0};
        ok = rf_parse_shapes(&source->bytes, source->path, &shapes, err);
        if (ok) tidy_as_plan(&shapes);
        rf_shapes_free(&shapes);
    } else if (!strcmp(parser, "measured")) {
        rf_measurements table = {0};
        ok = rf_parse_measurements(&table, source, 0, err);
        rf_measurements_free(&table);
    } else if (!strcmp(parser, "calibration")) {
        rf_calibration calibration = {0};
        ok = rf_parse_calibration(&source->bytes, source->path, &calibration, err);
        rf_calibration_free(&calibration);
    } else if (!strcmp(parser, "msi") || !strcmp(parser, "nsma")) {
        rf_cuts cuts;
        ok = rf_parse_pattern(&source->bytes, source->path, false, &cuts, err);
    } else {
        rf_parser *parse = !strcmp(parser, "ply")        ? rf_parse_ply
                           : !strcmp(parser, "obj")      ? rf_parse_obj
                           : !strcmp(parser, "xml")      ? rf_parse_mitsuba
                           : !strcmp(parser, "pbf")      ? rf_read_osm_pbf
                           : !strcmp(parser, "osm")      ? rf_parse_osm
                           : !strcmp(parser, "cityjson") ? rf_parse_cityjson
                                                         : rf_parse_geojson;
        rf_town_features map = {0};
        source->map = &map;
        ok = parse(scene, source, err) &&
             rf_build_town(scene, &(rf_elevation){0}, &(rf_elevation){0}, source, err) &&
             rf_scene_finish(scene, source->options, true, err);
        rf_town_features_free(&map);
        source->map = NULL;
        rf_batch *batch = rf_batch_new(scene);
        rf_batch_add_link(batch, 0, 0, rf_vec(0.5, 1, 2), rf_vec(3, 2, 1));
        if (ok) use_batch(batch, err);
        rf_batch_free(batch);
    }
    rf_scene_release(scene);
    rf_links_free(&links);
    return ok;
}

bool fuzz_parse(const char *parser, const void *data, size_t size, rf_error *err) {
    rf_source_file source = {"tests/fixtures/fuzzed",
                             {rf_zalloc(size + 1, 1), size, size + 1},
                             &(rf_load_options){.crop = size % 4 == 3, .crop_to = {{-5, -5}, {8, 8}}},
                             NULL};
    rf_copy(source.bytes.at, data, size);
    bool eqx = !strcmp(parser, "eqx");
    bool ok = !strcmp(parser, "stream")         ? parse_stream(&source.bytes, err)
              : !strcmp(parser, "prediction")   ? parse_prediction(&source.bytes, err)
              : !strcmp(parser, "json")         ? parse_json(&source.bytes, err)
              : eqx || !strcmp(parser, "model") ? parse_model(&source.bytes, eqx, err)
                                                : parse_file(parser, &source, err);
    free(source.bytes.at);
    return ok;
}
