/* Keyed random numbers and hashing. A generator is a value made from (seed, purpose, item), so what is
 * drawn for an item depends on nothing else: not on threads, batches or shards. */
#ifndef RF_CORE_RANDOM_H
#define RF_CORE_RANDOM_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint64_t state;
} rf_rng;

typedef enum {
    RF_RNG_SCENE = 1,
    RF_RNG_TX,
    RF_RNG_RX,
    RF_RNG_SAMPLE,
    RF_RNG_WEIGHTS,
    RF_RNG_STEP,
    RF_RNG_EXAMPLES,
    RF_RNG_SCATTER,
    RF_RNG_PHASE
} rf_purpose;

/* The SplitMix64 finaliser. */
static inline uint64_t rf_mix(uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ull;
    x = (x ^ x >> 27) * 0x94d049bb133111ebull;
    return x ^ x >> 31;
}

static inline uint64_t rf_hash(uint64_t hash, const void *data, size_t bytes) {
    for (size_t at = 0; at < bytes; at += 8) {
        uint64_t word = 0;
        if (bytes - at >= 8) memcpy(&word, (const char *)data + at, 8);
        else memcpy(&word, (const char *)data + at, bytes - at);
        hash = rf_mix(hash + 0x9e3779b97f4a7c15ull + word);
    }
    return hash;
}

static inline rf_rng rf_rng_for(uint64_t seed, rf_purpose purpose, uint64_t item) {
    uint64_t key[3] = {seed, purpose, item};
    return (rf_rng){rf_hash(0, key, sizeof key)};
}

static inline uint64_t rf_random(rf_rng *rng) {
    return rf_mix(rng->state += 0x9e3779b97f4a7c15ull);
}

/* In [low, high). */
static inline double rf_uniform(rf_rng *rng, double low, double high) {
    return low + (high - low) * ((double)(rf_random(rng) >> 11) * 0x1p-53);
}

static inline size_t rf_below(rf_rng *rng, size_t count) {
    return (size_t)(rf_random(rng) % count);
}

static inline int rf_chance(rf_rng *rng, double probability) {
    return rf_uniform(rng, 0, 1) < probability;
}

/* An index in proportion to the weights, or `count` if none is positive. */
static inline size_t rf_draw(rf_rng *rng, const double *weight, size_t count) {
    double total = 0;
    size_t last = count;
    for (size_t i = 0; i < count; i++) total += weight[i];
    double left = rf_uniform(rng, 0, total);
    for (size_t i = 0; i < count && left >= 0; i++)
        if (weight[i] > 0) {
            left -= weight[i];
            last = i;
        }
    return last;
}

#endif
