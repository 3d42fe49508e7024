/* OpenStreetMap's PBF format, as osmformat.proto has it. */
#include "files/import/osm.h"
#include "files/import/pbf_blocks.h"

#include <errno.h>

#define NANODEGREES 1e9
#define USUAL_GRANULARITY 100 /* nanodegrees */

enum { HEADER_BBOX = 1, HEADER_REQUIRED_FEATURE = 4 };
enum { BOX_WEST = 1, BOX_EAST, BOX_NORTH, BOX_SOUTH };
enum {
    BLOCK_STRINGS = 1,
    BLOCK_GROUP = 2,
    BLOCK_GRANULARITY = 17,
    BLOCK_LATITUDE = 19,
    BLOCK_LONGITUDE = 20
};
enum { GROUP_NODE = 1, GROUP_DENSE_NODES, GROUP_WAY, GROUP_RELATION };
enum { ID = 1, KEYS, VALUES };
enum { NODE_LATITUDE = 8, NODE_LONGITUDE, DENSE_TAGS };
enum { WAY_NODES = 8, WAY_LATITUDES, WAY_LONGITUDES };
enum { RELATION_ROLES = 8, RELATION_MEMBERS, RELATION_TYPES, FIELDS };

typedef struct {
    rf_osm *osm;
    rf_pbf_blocks blocks;
    rf_osm_object object;
    rf_bytes text;         /* the block's strings, each with a NUL */
    RF_VEC(size_t) string; /* where each starts */
    double granularity;
    rf_place offset; /* nanodegrees */
} reader;

static const char *string_at(reader *r, uint64_t index) {
    r->blocks.damaged |= index >= r->string.n;
    return index < r->string.n ? r->text.at + r->string.at[index] : "";
}

static rf_place place_at(const reader *r, int64_t latitude, int64_t longitude) {
    return (rf_place){(r->offset.latitude + r->granularity * (double)latitude) / NANODEGREES,
                      (r->offset.longitude + r->granularity * (double)longitude) / NANODEGREES};
}

static void take(reader *r, rf_osm_type type, int64_t id) {
    r->blocks.damaged |= type == RF_OSM_NODE && !rf_place_valid(r->object.place);
    r->object.type = type;
    r->object.id = id;
    if (r->blocks.damaged) return;
    if (type == RF_OSM_NODE && !r->object.has_tags) rf_osm_take_node(r->osm, id, r->object.place);
    else rf_osm_take(r->osm, &r->object);
}

static void read_dense_nodes(reader *r, rf_message_field *f) {
    for (int64_t id = 0, latitude = 0, longitude = 0; rf_next_delta(&f[ID].bytes, &id);) {
        r->blocks.damaged |= !rf_next_delta(&f[NODE_LATITUDE].bytes, &latitude) ||
                             !rf_next_delta(&f[NODE_LONGITUDE].bytes, &longitude);
        for (uint64_t key, value; rf_next_varint(&f[DENSE_TAGS].bytes, &key) && key &&
                                  rf_next_varint(&f[DENSE_TAGS].bytes, &value);)
            rf_osm_tag(&r->object, string_at(r, key), string_at(r, value));
        r->object.place = place_at(r, latitude, longitude);
        take(r, RF_OSM_NODE, id);
    }
}

static void read_way(reader *r, rf_message_field *f) {
    for (int64_t id = 0, latitude = 0, longitude = 0; rf_next_delta(&f[WAY_NODES].bytes, &id);) {
        RF_PUSH(r->object.node, id);
        if (rf_next_delta(&f[WAY_LATITUDES].bytes, &latitude) &&
            rf_next_delta(&f[WAY_LONGITUDES].bytes, &longitude))
            RF_PUSH(r->object.node_place, place_at(r, latitude, longitude));
    }
    take(r, RF_OSM_WAY, (int64_t)f[ID].value);
}

static void read_relation(reader *r, rf_message_field *f) {
    uint64_t role, type;
    for (int64_t id = 0; rf_next_delta(&f[RELATION_MEMBERS].bytes, &id) &&
                         rf_next_varint(&f[RELATION_ROLES].bytes, &role) &&
                         rf_next_varint(&f[RELATION_TYPES].bytes, &type);)
        if (type == RF_OSM_WAY)
            RF_PUSH(r->object.member, (rf_osm_member){id, !strcmp(string_at(r, role), "inner")});
    take(r, RF_OSM_RELATION, (int64_t)f[ID].value);
}

static void read_object(reader *r, rf_message_field object) {
    rf_message_field f[FIELDS] = {{0}};
    for (rf_message_field field; rf_next_field(&object.bytes, &field);)
        if (field.number < FIELDS) f[field.number] = field;
    for (uint64_t key, value;
         rf_next_varint(&f[KEYS].bytes, &key) && rf_next_varint(&f[VALUES].bytes, &value);)
        rf_osm_tag(&r->object, string_at(r, key), string_at(r, value));
    if (object.number == GROUP_DENSE_NODES) read_dense_nodes(r, f);
    if (object.number == GROUP_WAY) read_way(r, f);
    if (object.number == GROUP_RELATION) read_relation(r, f);
    if (object.number != GROUP_NODE) return;
    r->object.place = place_at(r, rf_unzigzag(f[NODE_LATITUDE].value), rf_unzigzag(f[NODE_LONGITUDE].value));
    take(r, RF_OSM_NODE, rf_unzigzag(f[ID].value));
}

static void read_strings(reader *r, rf_message table) {
    for (rf_message_field f; rf_next_field(&table, &f);) {
        RF_PUSH(r->string, r->text.n);
        RF_APPEND(r->text, f.bytes.at, rf_message_size(f.bytes));
        RF_PUSH(r->text, 0);
    }
}

/* A block's scale may follow its objects. */
static void read_block(reader *r, rf_message block) {
    r->text.n = r->string.n = 0;
    r->granularity = USUAL_GRANULARITY;
    r->offset = (rf_place){0, 0};
    rf_message again = block;
    for (rf_message_field f; rf_next_field(&block, &f);) {
        if (f.number == BLOCK_STRINGS) read_strings(r, f.bytes);
        if (f.number == BLOCK_GRANULARITY) r->granularity = (double)f.value;
        if (f.number == BLOCK_LATITUDE) r->offset.latitude = (double)(int64_t)f.value;
        if (f.number == BLOCK_LONGITUDE) r->offset.longitude = (double)(int64_t)f.value;
    }
    for (rf_message_field group, object; rf_next_field(&again, &group);)
        while (group.number == BLOCK_GROUP && rf_next_field(&group.bytes, &object))
            if (object.number <= GROUP_RELATION) read_object(r, object);
}

static void read_extent(const reader *r, rf_message box) {
    double side[BOX_SOUTH + 1] = {0};
    for (rf_message_field f; rf_next_field(&box, &f);)
        if (f.number < RF_COUNT(side)) side[f.number] = (double)rf_unzigzag(f.value) / NANODEGREES;
    const rf_place south_west = {side[BOX_SOUTH], side[BOX_WEST]},
                   north_east = {side[BOX_NORTH], side[BOX_EAST]};
    if (rf_place_valid(south_west) && rf_place_valid(north_east))
        rf_osm_set_bounds(r->osm, south_west, north_east);
}

static bool read_header(const reader *r, rf_message header, rf_error *err) {
    for (rf_message_field f; rf_next_field(&header, &f);) {
        if (f.number == HEADER_BBOX) read_extent(r, f.bytes);
        if (f.number == HEADER_REQUIRED_FEATURE && !rf_message_says(f.bytes, "OsmSchema-V0.6") &&
            !rf_message_says(f.bytes, "DenseNodes") && !rf_message_says(f.bytes, "LocationsOnWays"))
            return rf_fail(err, "holds a history, or needs another feature that is not read here; make a "
                                "plain extract with osmium");
    }
    return true;
}

static bool walk(rf_osm *osm, rf_source_file *source, rf_error *err) {
    FILE *file =
        source->bytes.at ? fmemopen(source->bytes.at, source->bytes.n, "rb") : fopen(source->path, "rb");
    if (!file) return rf_fail(err, "%s: cannot open: %s; check the name", source->path, strerror(errno));
    reader r = {osm, .blocks.file = file};
    rf_message block;
    bool ok = rf_pbf_next_block(&r.blocks, &block, err) && read_header(&r, block, err);
    while (ok && (ok = rf_pbf_next_block(&r.blocks, &block, err)) && block.at) {
        read_block(&r, block);
        ok = !rf_is_cancelled() || rf_fail(err, "cancelled");
    }
    fclose(file);
    rf_osm_object_free(&r.object);
    free(r.blocks.packed.at);
    free(r.blocks.plain.at);
    free(r.text.at);
    free(r.string.at);
    return ok || rf_fail_in(err, "%s", source->path);
}

bool rf_read_osm_pbf(rf_scene *scene, rf_source_file *source, rf_error *err) {
    (void)scene;
    return rf_osm_read(source, walk, true, err);
}
