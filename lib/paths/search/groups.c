#include "paths/search/groups.h"

#include "core/table.h"

rf_groups rf_group_by_antenna(const rf_v3 *antenna, size_t links) {
    rf_groups groups = {rf_zalloc(3 * links + 1, sizeof(uint32_t)), NULL, 1};
    uint32_t *group_of = groups.link + links;
    groups.end = group_of + links;
    rf_table places = {.key_size = sizeof(rf_v3)};
    for (size_t i = 0; i < links && links > 1; i++)
        group_of[i] =
            i && rf_same(antenna[i], antenna[i - 1]) ? group_of[i - 1] : rf_table_add(&places, &antenna[i]);
    groups.count = links > 1 ? places.count : links;
    rf_table_free(&places);
    for (size_t i = 0; i < links; i++) groups.end[group_of[i] + 1]++;
    for (size_t g = 1; g < groups.count; g++) groups.end[g] += groups.end[g - 1];
    for (size_t i = 0; i < links; i++) groups.link[groups.end[group_of[i]]++] = (uint32_t)i;
    return groups;
}
