#include "files/import/footprint.h"

#include "scene/geom/bvh.h"

rf_footprints *rf_town_layer(rf_town_features *map, const rf_building_tags *tags) {
    if (tags->building || tags->part) return &map->buildings;
    map->has_coast |= tags->cover == RF_COASTLINE;
    return tags->cover && tags->cover != RF_COASTLINE && !tags->underground ? &map->cover : NULL;
}

void rf_footprints_end_ring(rf_footprints *layer, size_t first, bool hole) {
    const rf_place *p = layer->place.at;
    if (layer->place.n > first + 1 && p[first].latitude == p[layer->place.n - 1].latitude &&
        p[first].longitude == p[layer->place.n - 1].longitude)
        layer->place.n--;
    RF_PUSH(layer->ring, (rf_ring){first, layer->place.n - first, hole});
}

bool rf_footprint_reaches(const rf_footprints *layer, const rf_footprint *f, rf_geo_box box) {
    rf_place middle = rf_geo_box_middle(box);
    rf_box reach = rf_box_empty();
    for (size_t r = f->first_ring; r < f->first_ring + f->rings; r++)
        for (size_t k = 0; k < layer->ring.at[r].count; k++) {
            rf_place p = layer->place.at[layer->ring.at[r].first + k];
            rf_box_grow(&reach, rf_vec(remainder(p.longitude - middle.longitude, 360), p.latitude, 0));
        }
    double half = rf_geo_box_width(box) / 2;
    return reach.low.x <= half && reach.high.x >= -half && reach.low.y <= box.north &&
           reach.high.y >= box.south;
}

static void append(rf_footprints *all, const rf_footprints *layer, const rf_load_options *options) {
    RF_EACH(const rf_footprint, f, layer->footprint) {
        if (options->boxed && !rf_footprint_reaches(layer, f, options->box)) continue;
        RF_PUSH(all->footprint, (rf_footprint){f->tags, all->ring.n, f->rings, f->cut});
        for (size_t r = f->first_ring; r < f->first_ring + f->rings; r++) {
            rf_ring ring = layer->ring.at[r];
            RF_PUSH(all->ring, (rf_ring){all->place.n, ring.count, ring.hole});
            if (ring.count) RF_APPEND(all->place, layer->place.at + ring.first, ring.count);
        }
    }
}

bool rf_town_deliver(rf_town_features *map, const rf_source_file *source, rf_error *err) {
    rf_town_features *all = source->map;
    bool ok = map->buildings.place.n || map->cover.place.n || source->options->boxed ||
              rf_fail(err,
                      "%s: holds no building outlines; export buildings as polygons, with their nodes, or "
                      "for a floor plan give --layer",
                      source->path);
    append(&all->buildings, &map->buildings, source->options);
    append(&all->cover, &map->cover, source->options);
    all->has_coast |= map->has_coast;
    all->bounded = map->bounded && !all->files;
    all->files++;
    all->south_west = map->south_west;
    all->north_east = map->north_east;
    rf_town_features_free(map);
    return ok;
}

void rf_town_features_free(rf_town_features *map) {
    for (rf_footprints *layer = &map->buildings; layer; layer = layer == &map->cover ? NULL : &map->cover) {
        free(layer->place.at);
        free(layer->ring.at);
        free(layer->footprint.at);
    }
    *map = (rf_town_features){0};
}
