#include "networks/predict/reader.h"

#include "core/random.h"

#define REMEDY "; make it again with pathmap"
#define NOT_DUE SIZE_MAX

bool rf_check_same_town(const rf_scene *known, const rf_scene *scene, rf_error *err) {
    return scene == known || rf_identity_of(scene).town == rf_identity_of(known).town ||
           rf_fail(err, "holds several scenes, but predictions belong to one; give each scenegen the same "
                        "files and options, and no --motion");
}

static void forget_stream(rf_prediction_reader *r) {
    rf_scene_release(r->stream.scene);
    rf_receiver_list_free(&r->stream.list);
    free(r->stream.next.at);
    memset(&r->stream, 0, sizeof r->stream);
}

static size_t set_of_stream(rf_prediction_reader *r) {
    size_t set = 0;
    while (set < r->set.n && !(r->stream.set && r->set.at[set] == r->stream.set)) set++;
    if (set == r->set.n) RF_PUSH(r->set, r->stream.set);
    return set;
}

static bool take_sectors(rf_prediction_reader *r, const char *numbers, size_t count, rf_error *err) {
    const rf_site_table *table = &r->stream.scene->sites;
    rf_prediction_job *job = r->job;
    if (!count || count != table->site.n)
        return rf_fail(err, "a job's transmitters are not its scene's sites" REMEDY);
    const size_t set = set_of_stream(r);
    if (!r->sector.n) job->sectors.table.conventions = table->conventions;
    for (size_t i = 0; i < count; i++) {
        const rf_site *site = &table->site.at[i];
        rf_read_sector sector = {.set = set, .place = r->sector.n};
        memcpy(&sector.number, numbers + i * sizeof sector.number, sizeof sector.number);
        if (!(site->frequency > 0) || sector.number >= RF_MAX_LINKS)
            return rf_fail(err, "a job's transmitter has no frequency, or no number" REMEDY);
        RF_PUSH(r->sector, sector);
        rf_sites_add(&job->sectors.table, site, table);
        const size_t mast = rf_job_mast(job, site->at, site->frequency);
        while (r->stream.next.n < job->mast.n) RF_PUSH(r->stream.next, NOT_DUE);
        r->stream.next.at[mast] = r->stream.range.first;
    }
    return true;
}

static bool take_job(rf_prediction_reader *r, rf_fields *fields, rf_error *err) {
    rf_prediction_job *job = r->job;
    rf_scene *scene = r->stream.scene;
    if (!scene || r->stream.has_job) return rf_fail(err, "a job has no scene of its own" REMEDY);
    r->stream.has_job = true;
    size_t transmitters;
    const char *numbers = rf_field_array(fields, "transmitter", sizeof(uint64_t), &transmitters);
    r->stream.receivers = rf_field_count(fields, "receivers", 0, RF_MAX_CELLS);
    r->stream.range.end = rf_field_count(fields, "end", 0, r->stream.receivers);
    r->stream.range.first = rf_field_count(fields, "first", 0, r->stream.range.end);
    r->stream.list.grid = scene->grid;
    const size_t cells = rf_grid_cells(&scene->grid);
    if (!r->stream.receivers || (cells && cells != r->stream.receivers)) fields->bad = "receivers";
    rf_prediction_settings settings;
    bool ok = rf_prediction_settings_decode(&settings, fields, err) && rf_fields_end(fields, NULL, err) &&
              rf_expect_metres(scene, err);
    if (ok && !job->scene) {
        job->scene = rf_scene_retain(scene);
        job->settings = settings;
        return take_sectors(r, numbers, transmitters, err);
    }
    const bool agree = ok && rf_prediction_settings_agree(&settings, &job->settings) &&
                       settings.rules.physics.distrust == job->settings.rules.physics.distrust;
    rf_prediction_settings_free(&settings);
    if (ok && !agree)
        return rf_fail(
            err, "holds predictions that were traced with different options; give each pathmap the same");
    return ok && rf_check_same_town(job->scene, scene, err) && take_sectors(r, numbers, transmitters, err);
}

static bool take_receivers(rf_prediction_reader *r, rf_fields *fields, rf_error *err) {
    rf_receiver_list *list = &r->stream.list;
    size_t count, copies, turns, flags;
    const char *rx = rf_field_array(fields, "rx", sizeof(rf_v3), &count),
               *copy = rf_field_array(fields, "rx_copy", sizeof(uint32_t), &copies),
               *turn = rf_field_array(fields, "rx_orientation", sizeof(rf_v3), &turns),
               *indoors = rf_field_array(fields, "indoors", 1, &flags);
    if (flags != count || (copies && copies != count) || (turns && turns != count) ||
        count > r->stream.receivers - list->at.n)
        fields->bad = "rx";
    for (size_t i = 0; !fields->bad && i < count; i++) {
        rf_link link = {0};
        memcpy(&link.rx, rx + i * sizeof(rf_v3), sizeof(rf_v3));
        if (copies) memcpy(&link.rx_copy, copy + i * sizeof(uint32_t), sizeof(uint32_t));
        if (turns) memcpy(&link.rx_turn, turn + i * sizeof(rf_v3), sizeof(rf_v3));
        const bool is_absent = list->grid.on_floors && isnan(link.rx.z);
        if (!(is_absent || rf_point_valid(link.rx)) || !rf_point_valid(link.rx_turn)) fields->bad = "rx";
        if (list->grid.nx && !(rf_plan_distance(link.rx, rf_grid_point(&list->grid, list->at.n)) <= RF_RIM))
            fields->bad = "rx";
        rf_receiver_list_add(list, &link);
        RF_PUSH(list->indoors, indoors[i] != 0);
    }
    return rf_fields_end(fields, NULL, err);
}

static void read_columns(rf_prediction_part *part, rf_fields *fields) {
    size_t count, directions = 0;
    const char *data;
#define READ(name, type, scalar)                                                                             \
    data = rf_field_array(fields, #name, sizeof(type), &count);                                              \
    if (count) RF_APPEND(part->name, data, count);
    RF_LINK_COLUMNS(READ)
    RF_DIRECTION_COLUMNS(READ)
    RF_EACH(const uint16_t, some, part->count) directions += *some;
#define CHECK_LINKS(name, type, scalar)                                                                      \
    if (part->name.n != part->count.n || !part->name.n) fields->bad = #name;
#define CHECK_DIRECTIONS(name, type, scalar)                                                                 \
    if (part->name.n != directions) fields->bad = #name;
    RF_LINK_COLUMNS(CHECK_LINKS)
    RF_DIRECTION_COLUMNS(CHECK_DIRECTIONS)
    uint8_t most = 0;
    RF_EACH(const uint8_t, kind, part->kind) most = RF_MAX(most, *kind);
    if (most > RF_WAY_IN) fields->bad = "kind";
}

static bool has_part(const rf_mast_prediction *mast, const rf_prediction_part *part) {
    RF_EACH(const rf_prediction_part, known, mast->part)
        if (known->first == part->first && known->count.n == part->count.n) return true;
    return false;
}

static void take_totals(rf_learned_totals *totals, rf_fields *fields) {
    rf_learned_totals_add(
        totals, &(rf_learned_totals){.links = rf_field_count(fields, "learned_links", 0, RF_MAX_LINKS),
                                     .missing = rf_field_count(fields, "missing", 0, UINT64_MAX / 2),
                                     .most_missing = rf_field_count(fields, "most_missing", 0, UINT32_MAX)});
}

static bool take_prediction(rf_prediction_reader *r, rf_fields *fields, rf_error *err) {
    rf_v3 at = {NAN, NAN, NAN};
    size_t places;
    const char *tx = rf_field_array(fields, "tx", sizeof at, &places);
    if (places == 1) memcpy(&at, tx, sizeof at);
    const size_t number = rf_job_mast(r->job, at, rf_field_number(fields, "frequency", 0));
    rf_prediction_part part = {.first = rf_field_count(fields, "first", 0, RF_MAX_CELLS)};
    read_columns(&part, fields);
    const bool is_due = number < r->stream.next.n && r->stream.next.at[number] == part.first &&
                        part.first + part.count.n <= r->stream.range.end;
    bool ok = rf_fields_end(fields, NULL, err) &&
              (is_due ||
               rf_fail(err, "a prediction is out of turn, so part of the stream is lost or repeated" REMEDY));
    rf_mast_prediction *mast = &r->job->mast.at[number];
    if (ok) r->stream.next.at[number] += part.count.n;
    if (!ok || has_part(mast, &part)) { /* two streams may have sectors on one mast */
        rf_part_free(&part);
        return ok;
    }
    RF_PUSH(mast->part, part);
    take_totals(&mast->learned, fields);
    return true;
}

static bool take_record(rf_prediction_reader *r, const rf_bytes *raw, rf_error *err) {
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    msgpack_object record = {0};
    bool ok = rf_unpack(raw->at, raw->n, zone, &record, err);
    rf_fields fields = rf_fields_of(&record);
    const msgpack_object *type = rf_field(&fields, "type", MSGPACK_OBJECT_STR);
    if (ok && rf_is_text(type, RF_JOB_RECORD)) ok = take_job(r, &fields, err);
    else if (ok && !r->stream.has_job) ok = rf_fail(err, "predictions come before their job" REMEDY);
    else if (ok)
        ok = (rf_is_text(type, RF_RECEIVERS_RECORD) ? take_receivers : take_prediction)(r, &fields, err);
    msgpack_zone_free(zone);
    return ok;
}

static bool end_stream(rf_prediction_reader *r, rf_error *err) {
    bool is_whole = r->stream.list.at.n == r->stream.receivers;
    RF_EACH(const size_t, next, r->stream.next) is_whole &= *next == NOT_DUE || *next == r->stream.range.end;
    if (!is_whole) return rf_fail(err, "its predictions are cut short" REMEDY);
    if (r->job->receivers.at.n)
        return rf_receiver_lists_agree(&r->job->receivers, &r->stream.list) ||
               rf_fail(err, "holds predictions for different receivers; give each scenegen the same scene, "
                            "--grid, --area and --height");
    r->job->receivers = r->stream.list;
    r->stream.list = (rf_receiver_list){0};
    return true;
}

bool rf_reader_take(rf_prediction_reader *r, const rf_item *item, rf_error *err) {
    if (item->header) {
        forget_stream(r);
        r->stream.set = item->header->shards ? rf_mix(item->header->set) | 1 : 0;
    }
    if (item->scene && r->stream.has_job) return rf_fail(err, "a scene comes among predictions" REMEDY);
    if (item->scene) {
        rf_scene_release(r->stream.scene);
        r->stream.scene = rf_scene_retain(item->scene);
    }
    if (item->type == RF_ITEM_PREDICTION) return take_record(r, &item->raw, err);
    return item->type != RF_ITEM_END || !r->stream.has_job || end_stream(r, err);
}

static int by_set_and_number(const void *left, const void *right) {
    const rf_read_sector *a = left, *b = right;
    return a->set != b->set         ? RF_COMPARE(a->set, b->set)
           : a->number != b->number ? RF_COMPARE(a->number, b->number)
                                    : RF_COMPARE(a->place, b->place);
}

static size_t count_repeats(const rf_site_table *table, const size_t *set) {
    rf_table seen = {.key_size = sizeof(uint64_t)};
    RF_VEC(size_t) owner = {0};
    size_t repeats = 0;
    for (size_t i = 0; i < table->site.n; i++) {
        const rf_site *site = &table->site.at[i];
        const double record[] = {site->at.x,   site->at.y,   site->at.z,
                                 site->turn.x, site->turn.y, site->frequency};
        const uint32_t place =
            rf_table_add(&seen, &(uint64_t){rf_hash(rf_name_of(site->name).hash[0], record, sizeof record)});
        if (place >= owner.n) RF_PUSH(owner, set[i]);
        repeats += owner.at[place] != set[i];
    }
    rf_table_free(&seen);
    free(owner.at);
    return repeats;
}

/* The sectors of one data set keep their numbers, whichever shards brought them. Those of the next follow. */
static void order_sectors(rf_prediction_reader *r) {
    rf_sectors *sectors = &r->job->sectors;
    rf_site_table as_read = sectors->table;
    sectors->table = (rf_site_table){.conventions = as_read.conventions};
    rf_sort(r->sector.at, r->sector.n, sizeof *r->sector.at, by_set_and_number);
    size_t *set = rf_zalloc(r->sector.n, sizeof *set);
    uint64_t first_number = 0;
    RF_EACH(const rf_read_sector, sector, r->sector) {
        const bool is_first = sector == r->sector.at;
        if (!is_first && sector->set == sector[-1].set && sector->number == sector[-1].number) continue;
        if (!is_first && sector->set != sector[-1].set) first_number += sector[-1].number + 1;
        set[sectors->number.n] = sector->set;
        rf_sites_add(&sectors->table, &as_read.site.at[sector->place], &as_read);
        RF_PUSH(sectors->number, first_number + sector->number);
    }
    const size_t repeats = count_repeats(&sectors->table, set);
    if (repeats)
        rf_warn("%zu of the transmitters come again in another stream, and so interfere with themselves; "
                "give each stream once, or name the network with --sites",
                repeats);
    free(set);
    rf_sites_free(&as_read);
}

static int by_first(const void *a, const void *b) {
    return RF_COMPARE(((const rf_prediction_part *)a)->first, ((const rf_prediction_part *)b)->first);
}

bool rf_reader_finish(rf_prediction_reader *r, bool partial, rf_error *err) {
    RF_EACH(rf_mast_prediction, mast, r->job->mast) {
        rf_sort(mast->part.at, mast->part.n, sizeof *mast->part.at, by_first);
        size_t covered = 0, end = 0;
        RF_EACH(const rf_prediction_part, part, mast->part) {
            if (part->first < end)
                return rf_fail(
                    err, "holds two predictions of one mast that overlap; give each mast's shards once");
            covered += part->count.n;
            end = part->first + part->count.n;
        }
        if (!partial && covered != r->job->receivers.at.n)
            return rf_fail(err, "a mast's predictions lack some receivers; give all of its shards, or accept "
                                "the gap with --partial");
    }
    order_sectors(r);
    return true;
}

void rf_prediction_reader_free(rf_prediction_reader *r) {
    forget_stream(r);
    free(r->set.at);
    free(r->sector.at);
}
