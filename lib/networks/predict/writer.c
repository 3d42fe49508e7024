#include "networks/predict/writer.h"

#include "files/stream/stage.h"

#define RECEIVERS_A_RECORD 65536
#define DIRECTIONS_A_RECORD 262144 /* or those of one receiver more */

static bool write_records(rf_output *out, rf_bytes *records, rf_error *err) {
    rf_bytes frame = {0};
    rf_compress(records, RF_LEVEL_FILE, &frame);
    bool ok = rf_output_write(out, frame.at, frame.n, err);
    free(frame.at);
    free(records->at);
    *records = (rf_bytes){0};
    return ok;
}

static void encode_job(const rf_prediction_job *job, rf_receiver_range range, rf_bytes *out) {
    rf_dict dict = rf_dict_open(out);
    rf_dict_text(&dict, "type", RF_JOB_RECORD);
    rf_dict_array(&dict, "transmitter", job->sectors.number.at, job->sectors.number.n * sizeof(uint64_t));
    rf_dict_count(&dict, "receivers", job->receivers.at.n);
    rf_dict_count(&dict, "first", range.first);
    rf_dict_count(&dict, "end", range.end);
    rf_prediction_settings_encode(&job->settings, &dict, out);
}

static void encode_receivers(const rf_receiver_list *list, size_t first, rf_bytes *out) {
    const size_t count = RF_MIN(list->at.n - first, RECEIVERS_A_RECORD);
    rf_dict dict = rf_dict_open(out);
    rf_dict_text(&dict, "type", RF_RECEIVERS_RECORD);
    rf_dict_array(&dict, "rx", list->at.at + first, count * sizeof(rf_v3));
    if (list->copy.n) rf_dict_array(&dict, "rx_copy", list->copy.at + first, count * sizeof(uint32_t));
    if (list->turn.n) rf_dict_array(&dict, "rx_orientation", list->turn.at + first, count * sizeof(rf_v3));
    rf_dict_array(&dict, "indoors", list->indoors.at + first, count * sizeof(bool));
}

bool rf_write_job(rf_output *out, const rf_header *header, const rf_prediction_job *job,
                  rf_receiver_range range, rf_error *err) {
    rf_bytes records = {0};
    rf_scene *scene = rf_job_scene_with(job, &job->sectors);
    rf_item_encode(&(rf_item){RF_ITEM_HEADER, .header = (rf_header *)header}, &records, err);
    rf_scene_encode(scene, &records);
    rf_scene_release(scene);
    encode_job(job, range, &records);
    bool ok = write_records(out, &records, err);
    for (size_t first = 0; ok && first < job->receivers.at.n; first += RECEIVERS_A_RECORD) {
        encode_receivers(&job->receivers, first, &records);
        ok = write_records(out, &records, err);
    }
    return ok;
}

/* Of a part: some receivers, and their directions. */
typedef struct {
    rf_receiver_range receivers, directions;
} piece;

static piece piece_after(const rf_prediction_part *part, piece before) {
    piece next = {{before.receivers.end, before.receivers.end},
                  {before.directions.end, before.directions.end}};
    while (next.receivers.end < part->count.n &&
           next.receivers.end - next.receivers.first < RECEIVERS_A_RECORD &&
           next.directions.end - next.directions.first < DIRECTIONS_A_RECORD)
        next.directions.end += part->count.at[next.receivers.end++];
    return next;
}

static void put_column(rf_dict *dict, const char *name, const void *items, size_t size,
                       rf_receiver_range range) {
    const size_t count = range.end - range.first;
    rf_dict_array(dict, name, count ? (const char *)items + range.first * size : NULL, count * size);
}

static void encode_piece(const rf_mast_prediction *mast, const rf_prediction_part *part, piece some,
                         rf_bytes *out) {
    rf_dict dict = rf_dict_open(out);
    rf_dict_text(&dict, "type", RF_PREDICTION_RECORD);
    rf_dict_array(&dict, "tx", &mast->at, sizeof mast->at);
    rf_dict_number(&dict, "frequency", mast->frequency);
    rf_dict_count(&dict, "first", part->first + some.receivers.first);
    if (mast->learned.links && part == mast->part.at && !some.receivers.first) {
        rf_dict_count(&dict, "learned_links", mast->learned.links);
        rf_dict_count(&dict, "missing", mast->learned.missing);
        rf_dict_count(&dict, "most_missing", mast->learned.most_missing);
    }
#define PUT_LINKS(name, type, scalar) put_column(&dict, #name, part->name.at, sizeof(type), some.receivers);
#define PUT_DIRECTIONS(name, type, scalar)                                                                   \
    put_column(&dict, #name, part->name.at, sizeof(type), some.directions);
    RF_LINK_COLUMNS(PUT_LINKS)
    RF_DIRECTION_COLUMNS(PUT_DIRECTIONS)
}

typedef struct {
    const rf_mast_prediction *mast;
    rf_bytes *frames; /* for each part */
} packing;

static void pack_part(void *context, size_t number) {
    const packing *p = context;
    const rf_prediction_part *part = &p->mast->part.at[number];
    rf_bytes record = {0};
    for (piece some = {0}; some.receivers.end < part->count.n; record.n = 0) {
        some = piece_after(part, some);
        encode_piece(p->mast, part, some, &record);
        rf_compress(&record, RF_LEVEL_FILE, &p->frames[number]);
    }
    free(record.at);
}

bool rf_write_mast(rf_output *out, const rf_mast_prediction *mast, rf_error *err) {
    packing p = {mast, rf_zalloc(mast->part.n, sizeof(rf_bytes))};
    rf_parallel(mast->part.n, pack_part, &p);
    bool ok = true;
    for (size_t i = 0; i < mast->part.n; i++) {
        ok = ok && rf_output_write(out, p.frames[i].at, p.frames[i].n, err);
        free(p.frames[i].at);
    }
    free(p.frames);
    return ok;
}

bool rf_write_end(rf_output *out, rf_error *err) {
    rf_bytes record = {0};
    rf_item_encode(&(rf_item){.type = RF_ITEM_END}, &record, err);
    return write_records(out, &record, err);
}
