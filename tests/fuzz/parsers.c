#include "tests/fuzz/parsers.h"

#include "em/channel.h"
#include "import/links_file.h"
#include "nn/model.h"
#include "search/exact.h"
#include "search/trace.h"
#include "stream/item.h"
#include "stream/json.h"

#define SMALL 300 /* triangles that are worth searching */

/* What a parser accepts must also be safe for the stages after it. */
static void use_batch(rf_batch *batch, rf_error *err) {
    if (batch->scene->triangle.n > SMALL || batch->link.n > 8) return;
    rf_device cpu = rf_cpu_device();
    rf_forest *forest = rf_forest_new(1, 0);
    if (batch->content == RF_LINKS) rf_find_reflections(forest, batch, 0, 1);
    rf_batch_trace(batch, RF_VALIDATED, false, &cpu, err);
    rf_antenna antenna = rf_antenna_of(RF_TR38901, false, rf_vec(0, 0, 0));
    rf_radio radio = {3.5e9, &antenna, 1, antenna, false, false};
    rf_slab *slabs = rf_slabs_of(&radio, batch->scene, err);
    for (rf_cursor at = {0}; slabs && at.link < batch->link.n; at.link++)
        for (size_t left = batch->count.at[at.link]; left; left--)
            rf_tap_of(&radio, slabs, batch, at.link, rf_batch_next(batch, &at));
    free(slabs);
    rf_forest_free(forest);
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

static bool parse_file(const char *parser, rf_source *source, rf_error *err) {
    rf_scene *scene = rf_scene_new("fuzz");
    rf_links links = {0};
    bool ok;
    if (!strcmp(parser, "links")) {
        scene->placed = true;
        ok = rf_parse_links(&links, source, 0, scene, err);
    } else {
        rf_parser *parse = !strcmp(parser, "ply")   ? rf_parse_ply
                           : !strcmp(parser, "obj") ? rf_parse_obj
                           : !strcmp(parser, "xml") ? rf_parse_mitsuba
                           : !strcmp(parser, "osm") ? rf_parse_osm
                                                    : rf_parse_geojson;
        ok = parse(scene, source, err) && rf_scene_finish(scene, source->options, true, err);
        rf_batch *batch = rf_batch_new(scene);
        rf_batch_add_link(batch, 0, 0, rf_vec(0.5, 1, 2), rf_vec(3, 2, 1));
        if (ok) use_batch(batch, err);
        rf_batch_free(batch);
    }
    rf_scene_release(scene);
    free(links.at);
    return ok;
}

bool fuzz_parse(const char *parser, const void *data, size_t size, rf_error *err) {
    rf_source source = {"tests/fixtures/fuzzed",
                        {rf_zalloc(size + 1, 1), size, size + 1},
                        &(rf_load_options){.crop = size % 4 == 3, .crop_to = {{-5, -5}, {8, 8}}}};
    rf_copy(source.bytes.at, data, size);
    bool eqx = !strcmp(parser, "eqx");
    bool ok = !strcmp(parser, "stream")         ? parse_stream(&source.bytes, err)
              : !strcmp(parser, "json")         ? parse_json(&source.bytes, err)
              : eqx || !strcmp(parser, "model") ? parse_model(&source.bytes, eqx, err)
                                                : parse_file(parser, &source, err);
    free(source.bytes.at);
    return ok;
}
