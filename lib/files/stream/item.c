#include "files/stream/item.h"

#include "core/text.h"
#include "files/stream/prediction_records.h"

void rf_item_free(rf_item *item) {
    if (item->header) {
        for (size_t i = 0; i < item->header->command.n; i++) free(item->header->command.at[i]);
        free(item->header->command.at);
        free(item->header->extra.packed.at);
        free(item->header);
    }
    rf_scene_release(item->scene);
    rf_batch_free(item->batch);
    free(item->raw.at);
    *item = (rf_item){0};
}

static void encode_header(const rf_header *header, rf_bytes *out) {
    rf_dict dict = rf_dict_open(out);
    rf_dict_text(&dict, "type", "header");
    rf_dict_text(&dict, "format", "rayflow");
    rf_dict_count(&dict, "version", RF_STREAM_VERSION);
    msgpack_pack_array(rf_dict_key(&dict, "commands"), header->command.n);
    for (size_t i = 0; i < header->command.n; i++) rf_pack_text(&dict.packer, header->command.at[i]);
    rf_dict_count(&dict, "links", header->links);
    if (header->shards) {
        rf_dict_count(&dict, "shard", header->shard);
        rf_dict_count(&dict, "shards", header->shards);
        rf_dict_count(&dict, "set", header->set);
    }
    rf_dict_extra(&dict, &header->extra);
}

bool rf_item_encode(const rf_item *item, rf_bytes *out, rf_error *err) {
    if (item->raw.n) RF_APPEND(*out, item->raw.at, item->raw.n);
    else if (item->type == RF_ITEM_HEADER) encode_header(item->header, out);
    else if (item->type == RF_ITEM_SCENE) rf_scene_encode(item->scene, out);
    else if (item->type == RF_ITEM_BATCH) return rf_batch_encode(item->batch, out, err);
    else if (item->type == RF_ITEM_END) {
        rf_dict dict = rf_dict_open(out);
        rf_dict_text(&dict, "type", "end");
        rf_dict_count(&dict, "links", item->links);
    }
    return true;
}

static bool decode_header(rf_decoder *d, rf_fields *fields, rf_item *item, rf_error *err) {
    if (d->open)
        return rf_fail(err, "a stream stops with no end record where another starts; make the first again");
    const msgpack_object *format = rf_field(fields, "format", MSGPACK_OBJECT_STR),
                         *commands = rf_field(fields, "commands", MSGPACK_OBJECT_ARRAY);
    uint64_t version = rf_field_count(fields, "version", 0, UINT64_MAX);
    if (!format || !rf_is_text(format, "rayflow") || !version)
        return rf_fail(err, "the header is not that of a rayflow stream");
    if (!rf_check_version("stream", (double)version, RF_STREAM_VERSION, err)) return false;
    rf_header *header = item->header = rf_zalloc(1, sizeof *header);
    item->type = RF_ITEM_HEADER;
    for (size_t i = 0; commands && i < commands->via.array.size; i++) {
        const msgpack_object *command = &commands->via.array.ptr[i];
        if (command->type == MSGPACK_OBJECT_STR)
            RF_PUSH(header->command, rf_utf8_copy(command->via.str.ptr, command->via.str.size));
    }
    header->links = rf_field_count(fields, "links", 0, RF_MAX_LINKS);
    header->shards = (uint32_t)rf_field_count(fields, "shards", 0, RF_MAX_SHARDS);
    header->shard = (uint32_t)rf_field_count(fields, "shard", 0, header->shards ? header->shards - 1 : 0);
    header->set = rf_field_count(fields, "set", 0, UINT64_MAX);
    rf_scene_release(d->scene.scene);
    d->scene = (rf_scene_decoder){0};
    d->open = d->started = true;
    d->links = 0;
    return rf_fields_end(fields, &header->extra, err);
}

static bool decode_scene(rf_decoder *d, const rf_record *record, rf_fields *fields, bool first, rf_item *item,
                         rf_error *err) {
    rf_scene *known = first ? rf_scene_recall(&d->earlier, record) : NULL;
    if (known) {
        rf_scene_release(d->scene.scene);
        d->scene = (rf_scene_decoder){rf_scene_retain(known), known->vertex.n, known->triangle.n};
    } else if (!(first ? rf_scene_decode_start : rf_scene_decode_more)(&d->scene, fields, err)) return false;
    if (d->keep_raw) RF_APPEND(d->raw, record->data, record->size);
    if (!rf_scene_decoded(&d->scene)) return true;
    if (first && !known) rf_scene_remember(&d->earlier, record, d->scene.scene);
    *item = (rf_item){.type = RF_ITEM_SCENE, .scene = rf_scene_retain(d->scene.scene), .raw = d->raw};
    d->raw = (rf_bytes){0};
    return true;
}

static bool decode_batch(rf_decoder *d, const rf_record *record, rf_item *item, rf_error *err) {
    if (!d->scene.scene) return rf_fail(err, "links come before any scene");
    rf_fields fields = rf_fields_of(&record->value);
    if (!(item->batch = rf_batch_decode(&fields, d->scene.scene, err))) return false;
    item->type = RF_ITEM_BATCH;
    d->links += item->batch->link.n;
    return true;
}

static bool decode(rf_decoder *d, const rf_record *record, rf_item *item, rf_error *err) {
    rf_fields fields = rf_fields_of(&record->value);
    const msgpack_object *type = rf_field(&fields, "type", MSGPACK_OBJECT_STR);
    if (!type) return rf_fail(err, "a record has no type, so this is not a rayflow stream");
    if (rf_is_text(type, "header")) return decode_header(d, &fields, item, err);
    if (!d->open && rf_is_text(type, "model"))
        return rf_fail(err, "this is a model, not a stream; give it to flowsample --model");
    if (!d->open) return rf_fail(err, "a record comes before any header; the start of the stream is missing");
    if (rf_is_text(type, "mesh")) return decode_scene(d, record, &fields, false, item, err);
    if (d->scene.scene && !rf_scene_decoded(&d->scene))
        return rf_fail(err, "a scene holds less than it declares; make the stream again");
    if (rf_is_text(type, "scene")) return decode_scene(d, record, &fields, true, item, err);
    for (size_t i = 0; i < RF_COUNT(rf_content_names); i++)
        if (rf_is_text(type, rf_content_names[i])) return decode_batch(d, record, item, err);
    const bool predicts = rf_is_text(type, RF_JOB_RECORD) || rf_is_text(type, RF_RECEIVERS_RECORD) ||
                          rf_is_text(type, RF_PREDICTION_RECORD);
    item->type = rf_is_text(type, "end") ? RF_ITEM_END : predicts ? RF_ITEM_PREDICTION : RF_ITEM_OTHER;
    RF_APPEND(item->raw, record->data, record->size);
    if (item->type != RF_ITEM_END) return true;
    d->open = false;
    item->links = rf_field_count(&fields, "links", d->links, UINT64_MAX);
    return item->links == d->links || rf_fail(err,
                                              "the stream holds %llu links, but its end record says %llu; "
                                              "part of it is lost, so make it again",
                                              (unsigned long long)d->links, (unsigned long long)item->links);
}

bool rf_decode(rf_decoder *decoder, const rf_record *record, rf_item *item, rf_error *err) {
    *item = (rf_item){0};
    if (decode(decoder, record, item, err)) return true;
    rf_item_free(item);
    return false;
}

bool rf_decoder_finish(const rf_decoder *decoder, rf_error *err) {
    if (!decoder->started)
        return rf_fail(err, "is empty; the stage before this one failed or wrote nothing, and a pipeline "
                            "starts with scenegen");
    return !decoder->open || rf_fail(err, "is cut short, with no end record; the stage that wrote it failed "
                                          "or was killed, so make it again");
}

void rf_decoder_free(rf_decoder *decoder) {
    rf_scene_release(decoder->scene.scene);
    rf_scene_memory_free(&decoder->earlier);
    free(decoder->raw.at);
    *decoder = (rf_decoder){.keep_raw = decoder->keep_raw};
}

bool rf_reader_step(rf_reader *r, rf_item *item, rf_error *err) {
    *item = (rf_item){0};
    r->record = (rf_record){0};
    while (r->container || r->next_path < RF_MAX(r->paths, 1)) {
        if (!r->container) {
            const char *path = r->paths ? r->path[r->next_path] : "-";
            r->name = strcmp(path, "-") != 0 ? path : "standard input";
            r->next_path++;
            r->records = 0;
            if (!(r->container = rf_container_open(path, err))) return rf_fail_in(err, "%s", r->name);
        }
        bool ok = rf_container_next(r->container, &r->record, err);
        if (ok && r->record.data)
            return r->records++,
                   rf_decode(&r->decoder, &r->record, item, err) ||
                       rf_fail_in(err, "%s: record %llu", r->name, (unsigned long long)r->records);
        if (!ok || !rf_decoder_finish(&r->decoder, err))
            return r->records
                       ? rf_fail_in(err, "%s, after record %llu", r->name, (unsigned long long)r->records)
                       : rf_fail_in(err, "%s", r->name);
        rf_reader_close(r);
    }
    return true;
}

bool rf_reader_next(void *reader, rf_item *item, rf_error *err) {
    rf_reader *r = reader;
    do
        if (!rf_reader_step(r, item, err)) return false;
    while (r->record.data && item->type == RF_ITEM_NONE);
    return true;
}

void rf_reader_close(rf_reader *reader) {
    rf_container_close(reader->container);
    reader->container = NULL;
    rf_decoder_free(&reader->decoder);
}
