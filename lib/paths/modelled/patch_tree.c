#include "paths/modelled/patch_tree.h"

#define THINNING 4.0f /* from one level to the next */

rf_patches *rf_patches_new(size_t count, size_t roofs) {
    size_t bytes = sizeof(rf_patches) + rf_blocks_for(count) * sizeof(rf_patch_block) +
                   count * sizeof(rf_patch) + roofs * sizeof(rf_screen);
    rf_patches *p = rf_zalloc(bytes, 1);
    *p = (rf_patches){count, bytes, true, .block = (rf_patch_block *)(p + 1)};
    p->way = (rf_patch *)(p->block + rf_blocks_for(count));
    p->roof = (rf_screen *)(p->way + count);
    return p;
}

void rf_patches_set(rf_patches *patches, size_t index, const rf_lit_patch *p, rf_v3 origin) {
    rf_patch_block *block = &patches->block[index / RF_LANES];
    const size_t lane = index % RF_LANES;
    const rf_v3 at = rf_sub(p->way.point, origin);
    const double values[2][3] = {{at.x, at.y, at.z}, {p->front.x, p->front.y, p->front.z}};
    for (int k = 0; k < 3; k++) {
        block->at[k][lane] = (float)values[0][k];
        block->front[k][lane] = (float)values[1][k];
    }
    block->power[0][lane] = p->power[0];
    block->power[1][lane] = p->power[1];
    block->priority_factor[lane] = p->priority_factor;
    block->near[lane] =
        4 * (p->way.half[0] * p->way.half[0] + p->way.half[1] * p->way.half[1]); /* its diagonal */
    patches->way[index] = p->way;
}

static float power_of(const rf_patches *p, size_t i) {
    return p->block[i / RF_LANES].power[0][i % RF_LANES] + p->block[i / RF_LANES].power[1][i % RF_LANES];
}

/* The patch's priority stays as it was, so a receiver draws the same patches at any level. */
static void copy_enlarged(rf_patches *to, size_t at, const rf_patches *from, size_t i, float chance) {
    rf_patch_block *block = &to->block[at / RF_LANES];
    const rf_patch_block *source = &from->block[i / RF_LANES];
    size_t lane = at % RF_LANES, source_lane = i % RF_LANES;
    for (int k = 0; k < 3; k++) {
        block->at[k][lane] = source->at[k][source_lane];
        block->front[k][lane] = source->front[k][source_lane];
    }
    to->way[at] = from->way[i];
    for (int k = 0; k < 2; k++) {
        block->power[k][lane] = source->power[k][source_lane] / chance;
        to->way[at].half[k] /= sqrtf(chance);
    }
    block->priority_factor[lane] = source->priority_factor[source_lane] * chance;
}

/* Half of the chances go to all patches alike, and half by their power. */
static rf_patches *thinned(const rf_patches *all, float share) {
    double total = 0;
    for (size_t i = 0; i < all->count; i++) total += power_of(all, i);
    float *chance = rf_alloc(all->count, sizeof *chance);
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        float over_mean = (float)(power_of(all, i) * (double)all->count / total);
        chance[i] = fminf(1, share * (1 + over_mean) / 2);
        if (all->block[i / RF_LANES].priority_factor[i % RF_LANES] * chance[i] >= 1) count++;
        else chance[i] = 0;
    }
    rf_patches *kept = rf_patches_new(count, 0);
    kept->lambertian = all->lambertian;
    for (size_t i = 0, at = 0; i < all->count; i++)
        if (chance[i] > 0) copy_enlarged(kept, at++, all, i, chance[i]);
    free(chance);
    return kept;
}

static void index_blocks(rf_patch_tree *tree) {
    size_t count = tree->patches->count;
    rf_box *box = rf_alloc(rf_blocks_for(count), sizeof *box);
    for (size_t i = 0; i < count; i++) {
        if (i % RF_LANES == 0) box[i / RF_LANES] = rf_box_empty();
        rf_box_grow(&box[i / RF_LANES], tree->patches->way[i].point);
    }
    rf_bvh_build(&tree->bvh, box, (uint32_t)rf_blocks_for(count), 1);
    free(box);
}

size_t rf_patch_trees_build(rf_patch_tree tree[RF_DETAILS], rf_patches *patches) {
    size_t bytes = 0;
    for (int level = 0; level < RF_DETAILS; level++) {
        tree[level].patches = level ? thinned(patches, powf(THINNING, (float)-level)) : patches;
        index_blocks(&tree[level]);
        bytes += tree[level].patches->bytes;
    }
    return bytes;
}

void rf_patch_trees_free(rf_patch_tree tree[RF_DETAILS]) {
    for (int level = 0; level < RF_DETAILS; level++) {
        free(tree[level].patches);
        rf_bvh_free(&tree[level].bvh);
    }
}
