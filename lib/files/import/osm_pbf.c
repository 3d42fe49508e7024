/* OpenStreetMap's PBF format, through readosm. */
#include "files/import/osm.h"
#include "files/import/pbf_frames.h"

#include <errno.h>
#include <readosm.h>

typedef struct {
    rf_osm *osm;
    rf_osm_object *object;
} reader;

static int take(const reader *r, rf_osm_type type, long long id, const readosm_tag *tag, int tags) {
    r->object->type = type;
    r->object->id = id;
    for (int k = 0; k < tags; k++)
        if (tag[k].key && tag[k].value) rf_osm_tag(r->object, tag[k].key, tag[k].value);
    rf_osm_take(r->osm, r->object);
    return rf_is_cancelled() ? READOSM_ABORT : READOSM_OK;
}

static int on_node(const void *context, const readosm_node *node) {
    const reader *r = context;
    r->object->place = (rf_place){node->latitude, node->longitude};
    if (!rf_place_valid(r->object->place)) return READOSM_ABORT;
    if (node->tag_count) return take(r, RF_OSM_NODE, node->id, node->tags, node->tag_count);
    rf_osm_take_node(r->osm, node->id, r->object->place);
    return READOSM_OK;
}

static int on_way(const void *context, const readosm_way *way) {
    const reader *r = context;
    for (int k = 0; k < way->node_ref_count; k++) RF_PUSH(r->object->node, way->node_refs[k]);
    return take(r, RF_OSM_WAY, way->id, way->tags, way->tag_count);
}

static int on_relation(const void *context, const readosm_relation *relation) {
    const reader *r = context;
    for (const readosm_member *m = relation->members; m && m < relation->members + relation->member_count;
         m++)
        if (m->member_type == READOSM_MEMBER_WAY)
            RF_PUSH(r->object->member, (rf_osm_member){m->id, m->role && !strcmp(m->role, "inner")});
    return take(r, RF_OSM_RELATION, relation->id, relation->tags, relation->tag_count);
}

static bool walk(rf_osm *osm, rf_source_file *source, rf_error *err) {
    FILE *file = fopen(source->path, "rb");
    if (!file) return rf_fail(err, "%s: cannot open: %s; check the name", source->path, strerror(errno));
    rf_geo_box extent;
    bool bounded, whole = rf_check_pbf(file, &extent, &bounded, err);
    fclose(file);
    if (!whole) return rf_fail_in(err, "%s", source->path);
    if (bounded)
        rf_osm_set_bounds(osm, (rf_place){extent.south, extent.west}, (rf_place){extent.north, extent.east});
    rf_osm_object object = {0};
    const void *handle = NULL;
    int status = readosm_open(source->path, &handle);
    if (status == READOSM_OK)
        status = readosm_parse(handle, &(reader){osm, &object}, on_node, on_way, on_relation);
    if (handle) readosm_close(handle);
    free(object.node.at);
    free(object.member.at);
    return status == READOSM_OK ||
           rf_fail(err, "%s: is damaged (readosm's error %d); fetch it again", source->path, status);
}

bool rf_read_osm_pbf(rf_scene *scene, rf_source_file *source, rf_error *err) {
    (void)scene;
    return rf_osm_read(source, walk, true, err);
}
