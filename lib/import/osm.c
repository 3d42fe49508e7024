/* OpenStreetMap XML: buildings that are closed ways or multipolygons. */
#include "core/text.h"
#include "import/footprint.h"
#include "import/xml.h"

/* A way, or a relation; `first` and `count` index `references` or `members`. */
typedef struct {
    rf_building_tags tags;
    size_t first, count;
    bool multipolygon, has_tags, in_building;
} object;

typedef struct {
    int64_t way;
    bool inner;
} member;

typedef struct {
    rf_table node_ids, way_ids;
    RF_VEC(rf_place) nodes;
    RF_VEC(object) ways, relations;
    RF_VEC(int64_t) references;
    RF_VEC(member) members;
    enum { IN_OTHER, IN_WAY, IN_RELATION } inside;
    int64_t next_private_id; /* for the nodes and ways that Overpass writes in place, with no id */
    bool member_has_nodes;
    rf_footprints map;
} reader;

static const char *get(const rf_xml_tag *tag, const char *name) {
    const char *value = rf_xml_get(tag->attribute, name);
    return value ? value : "";
}

static int64_t id_of(const rf_xml_tag *tag, const char *name) {
    return strtoll(get(tag, name), NULL, 10);
}

static bool read_place(const rf_xml_tag *tag, const char *latitude, const char *longitude, rf_place *place,
                       rf_error *err) {
    return (rf_parse_number(get(tag, latitude), &place->latitude) &&
            rf_parse_number(get(tag, longitude), &place->longitude) && rf_place_valid(*place)) ||
           rf_fail(err, "<%s> has %s=\"%s\" and %s=\"%s\"; give them in degrees", tag->name, latitude,
                   get(tag, latitude), longitude, get(tag, longitude));
}

static bool add_node(reader *r, const rf_xml_tag *tag, int64_t id, rf_error *err) {
    rf_place place;
    if (!read_place(tag, "lat", "lon", &place, err)) return false;
    if (rf_table_add(&r->node_ids, &id) == r->nodes.n) RF_PUSH(r->nodes, place);
    return true;
}

static bool add_way(reader *r, int64_t id) {
    if (rf_table_add(&r->way_ids, &id) < r->ways.n) return false;
    RF_PUSH(r->ways, (object){.first = r->references.n});
    return true;
}

static bool add_reference(reader *r, const rf_xml_tag *tag, rf_error *err) {
    int64_t id = id_of(tag, "ref");
    if (!*get(tag, "ref")) {
        rf_name key = rf_name_of(get(tag, "lat"));
        id = INT64_MIN / 2 + (int64_t)((key.hash[0] ^ rf_name_of(get(tag, "lon")).hash[1]) >> 3);
    }
    RF_PUSH(r->references, id);
    r->ways.at[r->ways.n - 1].count++;
    return !*get(tag, "lat") || add_node(r, tag, id, err);
}

static bool on_object(reader *r, const rf_xml_tag *tag, rf_error *err) {
    r->inside = IN_OTHER;
    r->member_has_nodes = false;
    if (!strcmp(get(tag, "action"), "delete") || !strcmp(get(tag, "visible"), "false")) return true;
    if (!strcmp(tag->name, "node")) return add_node(r, tag, id_of(tag, "id"), err);
    if (!strcmp(tag->name, "way") && add_way(r, id_of(tag, "id"))) r->inside = IN_WAY;
    if (!strcmp(tag->name, "relation")) {
        r->inside = IN_RELATION;
        RF_PUSH(r->relations, (object){.first = r->members.n});
    }
    if (strcmp(tag->name, "bounds") != 0 || r->map.bounded) return true;
    r->map.bounded = true;
    return read_place(tag, "minlat", "minlon", &r->map.south_west, err) &&
           read_place(tag, "maxlat", "maxlon", &r->map.north_east, err);
}

static bool on_tag(void *context, const rf_xml_tag *tag, rf_error *err) {
    reader *r = context;
    if (!tag->depth)
        return !strcmp(tag->name, "osm") ||
               rf_fail(err, "the root element is <%s>; an OpenStreetMap file has <osm>", tag->name);
    if (tag->depth == 1) return on_object(r, tag, err);
    if (r->inside == IN_OTHER) return true;
    object *o = r->inside == IN_WAY ? &r->ways.at[r->ways.n - 1] : &r->relations.at[r->relations.n - 1];
    if (!strcmp(tag->name, "tag")) {
        rf_building_tag(&o->tags, get(tag, "k"), get(tag, "v"));
        o->has_tags |= rf_find_word("type source created_by", " ", get(tag, "k")) < 0;
        o->multipolygon |= !strcmp(get(tag, "k"), "type") && !strcmp(get(tag, "v"), "multipolygon");
    } else if (!strcmp(tag->name, "member") && r->inside == IN_RELATION && !strcmp(get(tag, "type"), "way")) {
        RF_PUSH(r->members, (member){id_of(tag, "ref"), !strcmp(get(tag, "role"), "inner")});
        o->count++;
        r->member_has_nodes = false;
    } else if (!strcmp(tag->name, "nd") && (r->inside == IN_WAY || o->count)) {
        if (r->inside == IN_RELATION && !r->member_has_nodes) {
            r->member_has_nodes = true;
            while (!add_way(r, r->members.at[r->members.n - 1].way = r->next_private_id++)) {
            }
        }
        return add_reference(r, tag, err);
    }
    return true;
}

static object *way_of(const reader *r, const member *m) {
    uint32_t index = rf_table_find(&r->way_ids, &m->way);
    return index == RF_ABSENT || !r->ways.at[index].count ? NULL : &r->ways.at[index];
}

static int64_t end_of(const reader *r, const object *way, bool last) {
    return r->references.at[way->first + (last ? way->count - 1 : 0)];
}

/* Adds a way's nodes to the ring being built, and notes those that the extract lacks. */
static void follow(reader *r, const object *way, bool backwards, size_t skip, rf_footprint *f) {
    for (size_t i = skip; i < way->count; i++) {
        uint32_t node =
            rf_table_find(&r->node_ids, &r->references.at[way->first + (backwards ? way->count - 1 - i : i)]);
        if (node == RF_ABSENT) f->cut = true;
        else RF_PUSH(r->map.place, r->nodes.at[node]);
    }
}

/* Follows unused members from the node `tip` until the ring closes at `goal`. Returns the node reached. */
static int64_t extend(reader *r, const member *members, bool *used, size_t count, bool inner, int64_t tip,
                      int64_t goal, rf_footprint *f) {
    for (size_t k = 0; tip != goal && k < count; k++) {
        const object *way = used[k] || members[k].inner != inner ? NULL : way_of(r, &members[k]);
        if (!way || (end_of(r, way, false) != tip && end_of(r, way, true) != tip)) continue;
        bool backwards = end_of(r, way, false) != tip;
        follow(r, way, backwards, 1, f);
        tip = end_of(r, way, !backwards);
        used[k] = true;
        k = SIZE_MAX; /* look again from the first */
    }
    return tip;
}

static void reverse_from(rf_footprints *map, size_t first) {
    for (size_t a = first, b = map->place.n; a + 1 < b; a++, b--) {
        rf_place swap = map->place.at[a];
        map->place.at[a] = map->place.at[b - 1];
        map->place.at[b - 1] = swap;
    }
}

static bool is_built(const rf_building_tags *tags) {
    return tags->building || tags->part;
}

/* The ways of a relation keep their own tags. But older maps leave the relation bare and tag all its outer
 * ways. */
static rf_building_tags tags_of(const reader *r, const object *relation) {
    rf_building_tags tags = relation->tags;
    for (size_t i = 0; i < relation->count && !relation->has_tags; i++) {
        const member *m = &r->members.at[relation->first + i];
        const object *way = way_of(r, m);
        if (!way || m->inner) continue;
        if (!is_built(&way->tags)) return relation->tags;
        tags = way->tags;
    }
    return tags;
}

static void add_relation(reader *r, const object *relation) {
    const member *members = r->members.at + relation->first;
    rf_footprint f = {.tags = tags_of(r, relation), .first_ring = r->map.ring.n};
    if (!is_built(&f.tags)) return;
    bool *used = rf_zalloc(relation->count, sizeof *used);
    for (size_t i = 0; i < relation->count; i++) {
        object *way = way_of(r, &members[i]);
        f.cut |= !way;
        if (way && !members[i].inner && way->tags.part == f.tags.part && way->tags.height <= f.tags.height &&
            way->tags.levels <= f.tags.levels)
            way->in_building = true; /* it says nothing more, and would fill the courtyards */
        if (!way || used[i]) continue;
        used[i] = true;
        size_t first = r->map.place.n;
        follow(r, way, false, 0, &f);
        int64_t start = end_of(r, way, false),
                tip = extend(r, members, used, relation->count, members[i].inner, end_of(r, way, true), start,
                             &f);
        if (tip != start) {
            f.cut = true;
            reverse_from(&r->map, first);
            extend(r, members, used, relation->count, members[i].inner, start, tip, &f);
        }
        rf_footprints_end_ring(&r->map, first, members[i].inner);
        f.rings++;
    }
    free(used);
    RF_PUSH(r->map.footprint, f);
}

static void collect(reader *r) {
    for (size_t i = 0; i < r->relations.n; i++)
        if (r->relations.at[i].multipolygon && r->relations.at[i].count) add_relation(r, &r->relations.at[i]);
    for (size_t i = 0; i < r->ways.n; i++) {
        const object *way = &r->ways.at[i];
        if (!is_built(&way->tags) || way->in_building || !way->count) continue;
        rf_footprint f = {way->tags, r->map.ring.n, 1, end_of(r, way, false) != end_of(r, way, true)};
        size_t first = r->map.place.n;
        follow(r, way, false, 0, &f);
        rf_footprints_end_ring(&r->map, first, false);
        RF_PUSH(r->map.footprint, f);
    }
}

/* Overpass says that it gave up only in a remark, at the end of an answer that is otherwise well formed. */
static bool is_whole(const rf_source *source, rf_error *err) {
    for (const char *remark = source->bytes.at; (remark = strstr(remark, "<remark>"));) {
        remark += strlen("<remark>");
        remark += strspn(remark, " \t\r\n");
        size_t length = strcspn(remark, "<\r\n");
        if (memmem(remark, length, "error", strlen("error")))
            return rf_fail(err,
                           "%s: Overpass cut this answer short (%.*s); ask again, for a smaller area or with "
                           "a longer timeout",
                           source->path, (int)RF_MIN(length, 200u), remark);
    }
    return true;
}

bool rf_parse_osm(rf_scene *scene, rf_source *source, rf_error *err) {
    reader r = {.node_ids.key_size = sizeof(int64_t),
                .way_ids.key_size = sizeof(int64_t),
                .next_private_id = INT64_MIN};
    bool ok = rf_xml_parse(source, on_tag, &r, err) && is_whole(source, err);
    if (ok) collect(&r);
    ok = ok && rf_footprints_deliver(&r.map, scene, source, err);
    rf_footprints_free(&r.map);
    rf_table_free(&r.node_ids);
    rf_table_free(&r.way_ids);
    free(r.nodes.at);
    free(r.ways.at);
    free(r.relations.at);
    free(r.references.at);
    free(r.members.at);
    return ok;
}
