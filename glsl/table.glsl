// Effects as the shaders see them, which is as a table of all their values.
//
// The table is one buffer. It starts with the states of a pool's instances, and then holds the kinds of the pool's effects and all
// that those point to. Each sort of entry is read through an array of its own, and all those arrays start at the buffer's start.
#ifndef TABLE_GLSL
#define TABLE_GLSL

#include "features.glsl"
#include "parameters.glsl"
#include "random.glsl"

// A number that each particle draws for itself. `src/shaders/table/keys.rs` packs it.
struct Range {
    float least;
    float width;
    // A DISTRIBUTION_ constant.
    uint distribution;
    // It is already scrambled.
    uint salt;
};

// Up to four ranges, for a vector or a colour.
struct Ranges {
    vec4 least;
    vec4 width;
    uvec4 distribution;
    uvec4 salt;
};

// Some neighbouring entries of an array.
struct Entries {
    uint first;
    uint end;
};

#include "generated/tables.glsl"

// Whether one kind has a feature. That is a constant too, unless the feature is compiled in and the shader serves several kinds.
#define KIND_HAS(kind, feature) (((kinds[kind].features[WORD_OF_##feature] | ALL_IF_UNMIXED) & USED_##feature) != 0u)

// Goes through some entries of an array. This must not become a `do` loop: see the quirks of lavapipe in `docs/developing.md`.
#define FOR_EACH(index, entries) for (uint index = (entries).first, index##_end = (entries).end; index < index##_end; index++)

// Returns `index` unchanged, in a way that the compiler cannot see through. An entry that is read with the result is loaded again, rather
// than kept in registers since its first load. `later` must be below 2^31, and must be worked out after the code that needs those registers.
// A shader for a single kind has registers to spare, and skips this.
uint afresh(const uint index, const uint later) {
    return USES(MIXED_KINDS) ? index + (later >> 31) : index;
}

// Turns uniform numbers from 0 to 1 into those of some distributions.
vec4 distributed(const vec4 share, const uvec4 distribution) {
    vec4 tail = sqrt(min(share, 1.0 - share) / 2.0);
    vec4 triangular = mix(1.0 - tail, tail, lessThan(share, vec4(0.5)));
    vec4 uneven = mix(share * share, triangular, equal(distribution, uvec4(DISTRIBUTION_TRIANGULAR)));
    return mix(uneven, share, equal(distribution, uvec4(DISTRIBUTION_UNIFORM)));
}

// The value of a range for a random word.
float pick(const Range range, const uint key) {
    float share = unit(key);
    if (USES(DISTRIBUTIONS)) share = distributed(vec4(share), uvec4(range.distribution)).x;
    return range.least + range.width * share;
}

// The value of a range for the particle with this id.
float draw(const Range range, const uint id) {
    return pick(range, scramble(id ^ range.salt));
}

vec4 draw(const Ranges ranges, const uint id) {
    vec4 share = vec4(scramble(id ^ ranges.salt) >> 8) / 16777216.0;
    if (USES(DISTRIBUTIONS)) share = distributed(share, ranges.distribution);
    return ranges.least + ranges.width * share;
}

// The entry of a list that the particle with this id takes.
uint one_of(const Entries list, const uint id, const uint salt) {
    return list.first + uint(unit(derive(id, salt)) * float(list.end - list.first));
}

#endif
