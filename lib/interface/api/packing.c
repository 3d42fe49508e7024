/* A tracer as bytes: what a stream does not carry, and then a stream of its scene alone. */
#include "files/stream/item.h"
#include "interface/api/results.h"
#include "interface/api/tracer.h"

/* Doubles alone, so that it has no padding. */
typedef struct {
    double family, outdoors, has_area;
    rf_rectangle region, area;
    double tx_height[2], rx_height[2];
} preamble;

rf_result *rf_tracer_pack(rf_tracer *tracer) {
    rf_scene *scene = tracer->scene;
    const rf_region *r = &tracer->region;
    const preamble head = {tracer->family,
                           r->outdoors,
                           scene->has_area,
                           {r->low, r->high},
                           scene->area,
                           {r->tx_height[0], r->tx_height[1]},
                           {r->rx_height[0], r->rx_height[1]}};
    rf_bytes records = {0}, bytes = {0};
    rf_error unread;
    rf_item_encode(&(rf_item){RF_ITEM_HEADER, .header = &(rf_header){.links = 0}}, &records, &unread);
    rf_scene_encode(scene, &records);
    RF_APPEND(bytes, &head, sizeof head);
    rf_compress(&records, RF_LEVEL_FILE, &bytes);
    rf_result *result = rf_new_result();
    rf_columns_put(&result->columns, "bytes", (rf_npy){"|u1", 1, .shape = {bytes.n}}, bytes.at);
    free(records.at);
    free(bytes.at);
    return result;
}

static rf_scene *first_scene(const char *bytes, size_t size, rf_error *err) {
    rf_container *container = rf_container_of(bytes, size);
    rf_decoder decoder = {0};
    rf_scene *scene = NULL;
    for (bool ok = true; ok && !scene;) {
        rf_record record;
        rf_item item = {0};
        ok = rf_container_next(container, &record, err) &&
             (record.data || rf_fail(err, "these bytes hold no scene")) &&
             rf_decode(&decoder, &record, &item, err);
        if (ok && item.scene) scene = rf_scene_retain(item.scene);
        rf_item_free(&item);
    }
    rf_decoder_free(&decoder);
    rf_container_close(container);
    return scene;
}

rf_tracer *rf_tracer_unpack(const void *bytes, size_t size, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    preamble head = {.family = -1};
    if (size > sizeof head) memcpy(&head, bytes, sizeof head);
    if (!(head.family >= 0 && head.family < RF_FAMILIES)) {
        rf_error_set(err, "these bytes are no packed scene");
        return NULL;
    }
    rf_scene *scene = first_scene((const char *)bytes + sizeof head, size - sizeof head, err);
    if (!scene) return NULL;
    scene->has_area = head.has_area != 0;
    scene->area = head.area;
    const rf_region region = {head.region.low,
                              head.region.high,
                              {head.tx_height[0], head.tx_height[1]},
                              {head.rx_height[0], head.rx_height[1]},
                              head.outdoors != 0};
    return rf_adopt_scene(scene, &(rf_tracer){.family = (rf_scene_family)head.family, region});
}
