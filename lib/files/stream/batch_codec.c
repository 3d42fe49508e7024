/* Batches as records. See formats/stream.md. */
#include "files/stream/batch.h"
#include "files/stream/rules_codec.h"

#define RECORD_TARGET (8u << 20)

static size_t encoded_size(const rf_batch *batch, rf_cursor start, rf_cursor end) {
    rf_offsets from = rf_offsets_of(batch, start), to = rf_offsets_of(batch, end);
    size_t bytes = 1024 + batch->extra.packed.n;
#define MEASURE(name, type, scalar, level, since)                                                            \
    bytes += batch->name.n ? (to.at[level] - from.at[level]) * sizeof(type) : 0;
    RF_BATCH_COLUMNS(MEASURE)
    return bytes;
}

static void encode_range(const rf_batch *batch, rf_cursor start, rf_cursor end, rf_bytes *out) {
    rf_offsets from = rf_offsets_of(batch, start), to = rf_offsets_of(batch, end);
    rf_dict dict = rf_dict_open(out);
    rf_dict_text(&dict, "type", rf_content_names[batch->content]);
    if (batch->content > RF_LINKS) rf_rules_encode(&batch->rules, &dict);
#define ENCODE(name, type, scalar, level, since)                                                             \
    if (batch->name.n || (int)batch->content >= (since))                                                     \
        rf_dict_array(&dict, #name, batch->name.n ? batch->name.at + from.at[level] : NULL,                  \
                      (to.at[level] - from.at[level]) * sizeof(type));
    RF_BATCH_COLUMNS(ENCODE)
    rf_dict_extra(&dict, &batch->extra);
}

bool rf_batch_encode(const rf_batch *batch, rf_bytes *out, rf_error *err) {
    rf_cursor start = {0}, all = {batch->link.n, batch->order.n, batch->facet.n};
    while (encoded_size(batch, start, all) > RECORD_TARGET && start.link < all.link) {
        rf_cursor end = start;
        /* An unknown field may be a column, which cannot be cut. */
        do rf_batch_skip_link(batch, &end);
        while (end.link < all.link &&
               (batch->extra.count || encoded_size(batch, start, end) < RECORD_TARGET));
        if (encoded_size(batch, start, end) > RF_MAX_RECORD)
            return rf_fail(err,
                           "link %llu has more candidates than the %u MiB of a record can hold; lower "
                           "--order or leave out --keep",
                           (unsigned long long)batch->link.at[end.link - 1], RF_MAX_RECORD >> 20);
        encode_range(batch, start, end, out);
        start = end;
    }
    if (start.link < all.link || !all.link) encode_range(batch, start, all, out);
    return true;
}

static bool check_links(const rf_batch *b, rf_error *err) {
    for (size_t i = 0; i < b->link.n; i++) {
        if (b->link.at[i] >= RF_MAX_LINKS || b->transmitter.at[i] >= RF_MAX_LINKS)
            return rf_fail(err, "a link's number is past the limit of %llu", RF_MAX_LINKS);
        const rf_site *site = rf_scene_site(b->scene, b->transmitter.at[i]);
        if (b->scene->sites.site.n && (site ? site->frequency : 0) != rf_batch_site_frequency(b))
            return rf_fail(
                err, "a batch holds sites of several frequencies; give each frequency batches of its own");
        if (!rf_point_valid(b->tx.at[i]) || !rf_point_valid(b->rx.at[i]) ||
            (b->rx_orientation.n && !rf_point_valid(b->rx_orientation.at[i])) ||
            (b->rx_velocity.n && !rf_point_valid(b->rx_velocity.at[i])))
            return rf_fail(err, "link %llu has a coordinate that is not finite or not within %g m",
                           (unsigned long long)b->link.at[i], RF_MAX_COORDINATE);
    }
    return true;
}

static bool check_bounces(const rf_batch *b, rf_error *err) {
    for (size_t i = 0; i < b->facet.n; i++) {
        if (b->facet.at[i] >= b->scene->triangle.n)
            return rf_fail(err, "a path names facet %u, but the scene has %zu", b->facet.at[i],
                           b->scene->triangle.n);
        if (b->kind.at[i] >= RF_KINDS)
            return rf_fail(err, "interactions of kind %u need a newer rayflow; this one knows kinds 0 to %d",
                           b->kind.at[i], RF_KINDS - 1);
        if (b->side.n ? b->side.at[i] > 2 : b->kind.at[i] == RF_DIFFRACTION || b->kind.at[i] == RF_ROOFTOP)
            return rf_fail(err, "an interaction at an edge needs its facet's side, from 0 to 2");
        if (b->point.n && !(rf_norm1(b->point.at[i]) < 1e3 * RF_MAX_COORDINATE))
            return rf_fail(err, "a bounce has a coordinate that is not finite");
    }
    return true;
}

static bool check_path(const rf_batch *b, const rf_path *path, rf_error *err) {
    int depth = rf_path_depth(path), roofs = path->order - depth,
        wedges = rf_path_count(path, RF_DIFFRACTION), rough = rf_path_count(path, RF_SCATTERING);
    if (depth < b->rules.min_order || depth > b->rules.max_order || roofs > RF_MAX_ROOFS)
        return rf_fail(err, "a path's order is out of range");
    int first_roof = rf_path_has(path, 0, RF_ROOFTOP) ? 0 : depth;
    for (int k = first_roof; k < first_roof + roofs; k++)
        if (path->kind[k] != RF_ROOFTOP)
            return rf_fail(err, "a rooftop leg must come first or last on its path");
    if (wedges > RF_MAX_DIFFRACTIONS || (wedges && roofs + rough) || rough > 1)
        return rf_fail(err, "a path has a sequence of kinds that needs a newer rayflow");
    return (path->weight >= 0 && isfinite(path->weight) && !(path->shadow < 0) && !isinf(path->shadow)) ||
           rf_fail(err, "a path's weight or shadow is negative or not finite");
}

static bool check_paths(const rf_batch *b, rf_error *err) {
    size_t paths = 0, bounces = 0;
    for (size_t i = 0; i < b->count.n; i++) paths += b->count.at[i];
    for (size_t i = 0; i < b->order.n; i++) {
        bounces += b->order.at[i];
        if (b->order.at[i] > RF_MAX_POINTS || b->status.at[i] >= RF_PATH_STATUSES)
            return rf_fail(err, "a path's order or status is out of range");
    }
    if (paths != b->order.n || bounces != b->facet.n)
        return rf_fail(err, "the counts of paths and bounces do not add up");
    if (!check_bounces(b, err)) return false;
    for (rf_cursor at = {0}; at.path < paths;)
        if (!check_path(b, (rf_path[]){rf_batch_next(b, &at)}, err)) return false;
    return true;
}

/* Bare links have no paths, and so not even the optional columns of paths. */
static bool may_have(const rf_batch *b, rf_level level, int since) {
    return since == RF_OPTIONAL ? level == RF_PER_LINK || b->content > RF_LINKS : (int)b->content >= since;
}

rf_batch *rf_batch_decode(rf_fields *fields, rf_scene *scene, rf_error *err) {
    rf_batch *b = rf_batch_new(scene);
    const msgpack_object *type = rf_field(fields, "type", MSGPACK_OBJECT_STR);
    while (type && b->content < RF_VALIDATED && !rf_is_text(type, rf_content_names[b->content])) b->content++;
    b->rules = rf_rules_decode(fields);

    /* The first column of each level sets its length. */
    size_t length[RF_LEVELS] = {SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX}, count;
    const char *data;
#define DECODE(name, type, scalar, level, since)                                                             \
    if (!fields->bad && may_have(b, level, since)) {                                                         \
        data = rf_field_array(fields, #name, sizeof(type), &count);                                          \
        if (length[level] == SIZE_MAX)                                                                       \
            length[level] = (level) == RF_PER_ORDER ? b->link.n * rf_batch_orders(b) : count;                \
        if (count != length[level] && (data || (since) != RF_OPTIONAL)) fields->bad = #name;                 \
        else if (count) RF_APPEND(b->name, data, count);                                                     \
    }
    RF_BATCH_COLUMNS(DECODE)
    if (rf_fields_end(fields, &b->extra, err) && check_links(b, err) && check_paths(b, err)) return b;
    rf_batch_free(b);
    return NULL;
}
