// An effect as the shaders see it: constants for what it uses, and a table of its values.
// `src/shaders/table.rs` writes both. Code for what an effect does not use is compiled away.
#ifndef TABLE_GLSL
#define TABLE_GLSL

#include "parameters.glsl"
#include "random.glsl"

layout(constant_id = 4) const uint FEATURES_0 = 0u;
layout(constant_id = 5) const uint FEATURES_1 = 0u;
layout(constant_id = 6) const uint PARAMETERS = 0u;
layout(constant_id = 7) const uint KINDS = 1u;
// The length of the longest such list in any kind. Shorter lists are padded with entries that do nothing.
layout(constant_id = 8) const uint CHILD_KINDS = 0u;
layout(constant_id = 9) const uint FORCES = 0u;
layout(constant_id = 10) const uint COLLIDERS = 0u;
layout(constant_id = 11) const uint KILLS = 0u;
layout(constant_id = 12) const uint COLOR_KEYS = 0u;
layout(constant_id = 13) const uint SIZE_KEYS = 0u;
layout(constant_id = 14) const uint SPRITES = 0u;
// How many rows each kind has: its fixed rows, and then the lists that the step reads.
layout(constant_id = 17) const uint KIND_ROWS = FIXED_ROWS;

// Where each of those lists starts among a kind's rows.
const uint LIST_CHILD_KINDS = FIXED_ROWS;
const uint LIST_FORCES = LIST_CHILD_KINDS + CHILD_KINDS;
const uint LIST_COLLIDERS = LIST_FORCES + FORCES * FORCE_ROWS;
const uint LIST_KILLS = LIST_COLLIDERS + COLLIDERS * SOLID_ROWS;

// Where the lists of the look start among an effect's rows. They follow the rows of all the kinds, so that their lengths
// move nothing that the step reads.
const uint ALL_SIZE_KEYS = PARAMETERS + KINDS * KIND_ROWS;
const uint ALL_COLOR_KEYS = ALL_SIZE_KEYS + KINDS * SIZE_KEYS;
const uint ALL_SPRITES = ALL_COLOR_KEYS + KINDS * COLOR_KEYS * COLOR_KEY_ROWS;

// Whether the effect uses a feature. `src/shaders/specialize/` removes the branches that this rules out.
// To test for any of several features, join their USED with `|`: glslang makes invalid code of a constant `||`.
#define USES(bit) (USED(bit) != 0u)
#define USED(bit) (FEATURES_0 & BIT_IN_WORD(bit, 0u) | FEATURES_1 & BIT_IN_WORD(bit, 1u))
#define BIT_IN_WORD(bit, word) (uint((bit) / 32u == word) << (bit) % 32u)

// Where the rows of the particle at hand start, in a pool of many effects. `unpack_particle` sets it.
uint first_row;

vec4 effect_row(const uint number) {
    return table[(USES(USES_MANY_EFFECTS) ? first_row : 0u) + number];
}

// Where one kind's part starts in a region of the table that has `rows` rows for each kind.
#define START_OF_KIND(region, kind, rows) ((region) + (KINDS == 1u ? 0u : (kind) * (rows)))

vec4 row(const uint kind, const uint number) {
    return effect_row(START_OF_KIND(PARAMETERS, kind, KIND_ROWS) + number);
}

// Draws from a range: its least value, its width, and whether it is triangular or low.
float pick(const vec4 range, const uint key) {
    float share = unit(key);
    if (USES(USES_DISTRIBUTIONS)) {
        float tail = sqrt(min(share, 1.0 - share) / 2.0);
        float triangular = mix(1.0 - tail, tail, share < 0.5);
        share = mix(mix(share, share * share, range.w != 0.0), triangular, range.z != 0.0);
    }
    return range.x + range.y * share;
}

#endif
