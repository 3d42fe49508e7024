#include "files/import/osm.h"

#include "core/text.h"

/* Metres around a box in which nodes are held, so that few outlines need a second walk. */
#define BOX_MARGIN 1000.0

/* A way, or a relation; `first` and `count` index `references` or `members`. */
typedef struct {
    rf_building_tags tags;
    size_t first, count;
    bool has_tags, in_relation;
} object;

typedef rf_osm_member member;

typedef enum { EVERYTHING, WITHIN_BOX, MISSING_WAYS, MISSING_NODES } walk_kind;

/* The sides of the box that an object lies wholly beyond. One with none may reach into it, or hold it. */
enum { WEST = 1, EAST = 2, SOUTH = 4, NORTH = 8, ALL_SIDES = 15 };

/* Objects whose ids follow each other are mostly near each other, so a country's sides fit in few runs. */
typedef struct {
    RF_VEC(int64_t) first;
    RF_VEC(uint8_t) sides;
    int64_t latest;
} side_runs;

struct rf_osm {
    side_runs runs[RF_OSM_RELATION]; /* of the nodes and of the ways */
    rf_osm_type latest_type;
    bool is_unsorted;
    rf_table node_ids, way_ids;
    RF_VEC(rf_place) nodes;
    RF_VEC(object) ways, relations;
    RF_VEC(int64_t) references;
    RF_VEC(member) members;
    walk_kind walk;
    rf_geo_box box;
    rf_table missing; /* the ids that this walk is for */
    rf_town_features map;
    rf_footprints *layer; /* of the outline that is being followed */
};

typedef rf_osm reader;

void rf_osm_tag(rf_osm_object *o, const char *key, const char *value) {
    rf_building_tag(&o->tags, key, value);
    o->has_tags |= rf_find_word("type source created_by", " ", key) < 0;
    o->multipolygon |= !strcmp(key, "type") && !strcmp(value, "multipolygon");
}

void rf_osm_set_bounds(rf_osm *r, rf_place south_west, rf_place north_east) {
    if (r->map.bounded) return;
    r->map.bounded = true;
    r->map.south_west = south_west;
    r->map.north_east = north_east;
}

static bool has(const rf_table *ids, int64_t id) {
    return rf_table_find(ids, &id) != RF_ABSENT;
}

static unsigned sides_of_place(const reader *r, rf_place place) {
    const double east = remainder(place.longitude - rf_geo_box_middle(r->box).longitude, 360),
                 half = rf_geo_box_width(r->box) / 2;
    return (east < -half  ? WEST
            : east > half ? EAST
                          : 0u) |
           (place.latitude < r->box.south   ? SOUTH
            : place.latitude > r->box.north ? NORTH
                                            : 0u);
}

static void note_sides(reader *r, rf_osm_type type, int64_t id, unsigned sides) {
    side_runs *runs = &r->runs[type];
    r->is_unsorted |= type < r->latest_type || (runs->first.n && id <= runs->latest);
    r->latest_type = type;
    runs->latest = id;
    if (r->is_unsorted || (runs->sides.n && runs->sides.at[runs->sides.n - 1] == sides)) return;
    RF_PUSH(runs->first, id);
    RF_PUSH(runs->sides, (uint8_t)sides);
}

static unsigned sides_of(const side_runs *runs, int64_t id) {
    size_t low = 0, high = runs->first.n;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (runs->first.at[middle] <= id) low = middle + 1;
        else high = middle;
    }
    return low && id <= runs->latest ? runs->sides.at[low - 1] : ALL_SIDES;
}

static bool wants_node(const reader *r, int64_t id, rf_place place) {
    return r->walk == EVERYTHING || (r->walk == WITHIN_BOX && rf_geo_box_holds(r->box, place)) ||
           (r->walk == MISSING_NODES && has(&r->missing, id));
}

static void hold_node(reader *r, int64_t id, rf_place place) {
    if (rf_table_add(&r->node_ids, &id) == r->nodes.n) RF_PUSH(r->nodes, place);
}

void rf_osm_take_node(rf_osm *r, int64_t id, rf_place place) {
    if (r->walk == WITHIN_BOX) note_sides(r, RF_OSM_NODE, id, sides_of_place(r, place));
    if (wants_node(r, id, place)) hold_node(r, id, place);
}

static bool way_may_reach_box(reader *r, const rf_osm_object *o) {
    unsigned sides = ALL_SIDES;
    RF_EACH(const rf_place, place, o->node_place)
        if (rf_place_valid(*place)) sides &= sides_of_place(r, *place);
    for (size_t k = 0; sides && !o->node_place.n && k < o->node.n; k++)
        sides &= sides_of(&r->runs[RF_OSM_NODE], o->node.at[k]);
    note_sides(r, RF_OSM_WAY, o->id, sides);
    return !sides;
}

static bool relation_may_reach_box(reader *r, const rf_osm_object *o) {
    unsigned sides = ALL_SIDES;
    RF_EACH(const member, m, o->member) sides &= sides_of(&r->runs[RF_OSM_WAY], m->way);
    r->latest_type = RF_OSM_RELATION;
    return !sides;
}

static void take_tree(reader *r, const rf_osm_object *o) {
    rf_footprints *cover = &r->map.cover;
    if (o->tags.cover != RF_TREE || r->walk > WITHIN_BOX || !wants_node(r, o->id, o->place)) return;
    RF_PUSH(cover->footprint, (rf_footprint){o->tags, cover->ring.n, 1, false});
    RF_PUSH(cover->place, o->place);
    rf_footprints_end_ring(cover, cover->place.n - 1, false);
}

static void take_way(reader *r, const rf_osm_object *o) {
    bool wanted = r->walk == EVERYTHING || (r->walk == MISSING_WAYS && has(&r->missing, o->id)) ||
                  (r->walk == WITHIN_BOX && way_may_reach_box(r, o));
    if (!wanted || rf_table_add(&r->way_ids, &o->id) < r->ways.n) return;
    RF_PUSH(r->ways, (object){o->tags, r->references.n, o->node.n, .has_tags = o->has_tags});
    RF_APPEND(r->references, o->node.at, o->node.n);
    for (size_t k = 0; k < o->node_place.n; k++)
        if (rf_place_valid(o->node_place.at[k])) hold_node(r, o->node.at[k], o->node_place.at[k]);
}

static void take_relation(reader *r, const rf_osm_object *o) {
    const bool wanted = r->walk == EVERYTHING || (r->walk == WITHIN_BOX && relation_may_reach_box(r, o));
    if (!wanted || !o->multipolygon || !o->member.n || (o->has_tags && !rf_town_layer(&r->map, &o->tags)))
        return;
    RF_PUSH(r->relations, (object){o->tags, r->members.n, o->member.n, .has_tags = o->has_tags});
    RF_APPEND(r->members, o->member.at, o->member.n);
}

void rf_osm_take(rf_osm *r, rf_osm_object *o) {
    static const char *const types[] = {"node", "way", "relation"};
    if (o->has_tags || o->type != RF_OSM_NODE)
        rf_name_feature(&o->tags, "%s/%lld", types[o->type], (long long)o->id);
    if (o->type == RF_OSM_NODE) {
        take_tree(r, o);
        rf_osm_take_node(r, o->id, o->place);
    } else (o->type == RF_OSM_WAY ? take_way : take_relation)(r, o);
    o->tags = (rf_building_tags){0};
    o->multipolygon = o->has_tags = false;
    o->node.n = o->node_place.n = o->member.n = 0;
}

void rf_osm_object_free(rf_osm_object *o) {
    free(o->node.at);
    free(o->node_place.at);
    free(o->member.at);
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
        else RF_PUSH(r->layer->place, r->nodes.at[node]);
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
        if (!is_built(&way->tags) && !way->tags.cover) return relation->tags;
        tags = way->tags;
    }
    return tags;
}

static void add_relation(reader *r, const object *relation) {
    const member *members = r->members.at + relation->first;
    rf_footprint f = {.tags = tags_of(r, relation)};
    if (!(r->layer = rf_town_layer(&r->map, &f.tags))) return;
    f.first_ring = r->layer->ring.n;
    bool *used = rf_zalloc(relation->count, sizeof *used);
    for (size_t i = 0; i < relation->count; i++) {
        object *way = way_of(r, &members[i]);
        f.cut |= !way;
        if (way && !members[i].inner && is_built(&way->tags) == is_built(&f.tags) &&
            way->tags.cover == f.tags.cover && way->tags.part == f.tags.part &&
            way->tags.height <= f.tags.height && way->tags.levels <= f.tags.levels)
            way->in_relation = true; /* it says nothing more, and would fill the courtyards */
        if (!way || used[i]) continue;
        used[i] = true;
        size_t first = r->layer->place.n;
        follow(r, way, false, 0, &f);
        int64_t start = end_of(r, way, false),
                tip = extend(r, members, used, relation->count, members[i].inner, end_of(r, way, true), start,
                             &f);
        if (tip != start) {
            f.cut = true;
            reverse_from(r->layer, first);
            extend(r, members, used, relation->count, members[i].inner, start, tip, &f);
        }
        rf_footprints_end_ring(r->layer, first, members[i].inner);
        f.rings++;
    }
    free(used);
    RF_PUSH(r->layer->footprint, f);
}

static void collect(reader *r) {
    RF_EACH(const object, relation, r->relations) add_relation(r, relation);
    RF_EACH(const object, way, r->ways) {
        if (!(r->layer = rf_town_layer(&r->map, &way->tags)) || way->in_relation || !way->count) continue;
        rf_footprint f = {way->tags, r->layer->ring.n, 1, end_of(r, way, false) != end_of(r, way, true)};
        size_t first = r->layer->place.n;
        follow(r, way, false, 0, &f);
        if (way->tags.cover == RF_TREE_ROW)
            RF_PUSH(r->layer->ring, (rf_ring){first, r->layer->place.n - first, false});
        else rf_footprints_end_ring(r->layer, first, false);
        RF_PUSH(r->layer->footprint, f);
    }
}

static void miss_nodes_of(reader *r, const object *way) {
    for (size_t k = 0; way && k < way->count; k++)
        if (!has(&r->node_ids, r->references.at[way->first + k]))
            rf_table_add(&r->missing, &r->references.at[way->first + k]);
}

/* Whether the outlines so far need another walk of this kind. */
static bool lacks(reader *r, walk_kind kind) {
    rf_table_free(&r->missing);
    r->walk = kind;
    RF_EACH(const member, m, r->members) {
        if (kind == MISSING_NODES) miss_nodes_of(r, way_of(r, m));
        else if (!has(&r->way_ids, m->way)) rf_table_add(&r->missing, &m->way);
    }
    RF_EACH(const object, way, r->ways)
        if (kind == MISSING_NODES && way->tags.cover != RF_COASTLINE && rf_town_layer(&r->map, &way->tags))
            miss_nodes_of(r, way);
    return r->missing.count > 0;
}

bool rf_osm_read(rf_source_file *source, rf_osm_walk *walk, bool is_large, rf_error *err) {
    const bool boxed = is_large && source->options->boxed;
    reader r = {.node_ids.key_size = sizeof(int64_t),
                .way_ids.key_size = sizeof(int64_t),
                .walk = boxed ? WITHIN_BOX : EVERYTHING,
                .box = rf_geo_box_widened(source->options->box, BOX_MARGIN),
                .missing.key_size = sizeof(int64_t)};
    bool ok = walk(&r, source, err);
    const bool starts_again = ok && r.is_unsorted;
    if (ok && !starts_again && boxed && lacks(&r, MISSING_WAYS)) ok = walk(&r, source, err);
    if (ok && !starts_again && boxed && lacks(&r, MISSING_NODES)) ok = walk(&r, source, err);
    if (ok && !starts_again) collect(&r);
    ok = ok && (starts_again || rf_town_deliver(&r.map, source, err));
    for (size_t k = 0; k < RF_COUNT(r.runs); k++) {
        free(r.runs[k].first.at);
        free(r.runs[k].sides.at);
    }
    rf_town_features_free(&r.map);
    rf_table_free(&r.node_ids);
    rf_table_free(&r.way_ids);
    rf_table_free(&r.missing);
    free(r.nodes.at);
    free(r.ways.at);
    free(r.relations.at);
    free(r.references.at);
    free(r.members.at);
    return starts_again ? rf_osm_read(source, walk, false, err) : ok;
}
