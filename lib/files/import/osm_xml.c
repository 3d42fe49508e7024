/* OpenStreetMap XML, also as Overpass writes it. */
#include "core/text.h"
#include "files/import/osm.h"
#include "files/import/xml.h"

typedef struct {
    rf_osm *osm;
    rf_osm_object object, member_way; /* the latter for a member that holds its own nodes */
    bool inside;
    int64_t next_private_id; /* for the ways that Overpass writes in place, with no id */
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

static bool add_reference(reader *r, rf_osm_object *way, const rf_xml_tag *tag, rf_error *err) {
    int64_t id = id_of(tag, "ref");
    if (!*get(tag, "ref"))
        id = INT64_MIN / 2 +
             (int64_t)((rf_name_of(get(tag, "lat")).hash[0] ^ rf_name_of(get(tag, "lon")).hash[1]) >> 3);
    RF_PUSH(way->node, id);
    rf_place place;
    if (!*get(tag, "lat")) return true;
    if (!read_place(tag, "lat", "lon", &place, err)) return false;
    rf_osm_take_node(r->osm, id, place);
    return true;
}

static void end_member(reader *r) {
    if (!r->member_way.node.n) return;
    r->member_way.type = RF_OSM_WAY;
    r->member_way.id = r->object.member.at[r->object.member.n - 1].way = r->next_private_id++;
    rf_osm_take(r->osm, &r->member_way);
}

static void end_object(reader *r) {
    end_member(r);
    if (r->inside) rf_osm_take(r->osm, &r->object);
    r->inside = false;
}

static bool on_object(reader *r, const rf_xml_tag *tag, rf_error *err) {
    end_object(r);
    if (!strcmp(get(tag, "action"), "delete") || !strcmp(get(tag, "visible"), "false")) return true;
    int type = rf_find_word("node way relation", " ", tag->name);
    if ((r->inside = type >= 0)) {
        r->object.type = (rf_osm_type)type;
        r->object.id = id_of(tag, "id");
        return type != RF_OSM_NODE || read_place(tag, "lat", "lon", &r->object.place, err);
    }
    if (strcmp(tag->name, "bounds") != 0) return true;
    rf_place corner[2];
    bool ok = read_place(tag, "minlat", "minlon", &corner[0], err) &&
              read_place(tag, "maxlat", "maxlon", &corner[1], err);
    if (ok) rf_osm_set_bounds(r->osm, corner[0], corner[1]);
    return ok;
}

static bool on_tag(void *context, const rf_xml_tag *tag, rf_error *err) {
    reader *r = context;
    rf_osm_object *o = &r->object;
    if (!tag->depth)
        return !strcmp(tag->name, "osm") ||
               rf_fail(err, "the root element is <%s>; an OpenStreetMap file has <osm>", tag->name);
    if (tag->depth == 1) return on_object(r, tag, err);
    if (!r->inside) return true;
    if (!strcmp(tag->name, "tag")) rf_osm_tag(o, get(tag, "k"), get(tag, "v"));
    else if (!strcmp(tag->name, "member") && o->type == RF_OSM_RELATION && !strcmp(get(tag, "type"), "way")) {
        end_member(r);
        RF_PUSH(o->member, (rf_osm_member){id_of(tag, "ref"), !strcmp(get(tag, "role"), "inner")});
    } else if (!strcmp(tag->name, "nd") && (o->type == RF_OSM_WAY || o->member.n))
        return add_reference(r, o->type == RF_OSM_WAY ? o : &r->member_way, tag, err);
    return true;
}

/* Overpass says that it gave up only in a remark, at the end of an answer that is otherwise well formed. */
static bool is_whole(const rf_source_file *source, rf_error *err) {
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

static bool walk(rf_osm *osm, rf_source_file *source, rf_error *err) {
    reader r = {osm, .next_private_id = INT64_MIN};
    bool ok = source->bytes.at ? rf_xml_parse(source, on_tag, &r, err) && is_whole(source, err)
                               : rf_xml_parse_file(source->path, on_tag, &r, err);
    if (ok) end_object(&r);
    rf_osm_object_free(&r.object);
    rf_osm_object_free(&r.member_way);
    return ok;
}

bool rf_parse_osm(rf_scene *scene, rf_source_file *source, rf_error *err) {
    (void)scene;
    return rf_osm_read(source, walk, false, err);
}

bool rf_read_large_osm(rf_scene *scene, rf_source_file *source, rf_error *err) {
    (void)scene;
    return rf_osm_read(source, walk, true, err);
}
