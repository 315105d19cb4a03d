// The curves of a kind. Each is its first key's value, moved toward each later key's in turn.
#ifndef CURVE_GLSL
#define CURVE_GLSL

#include "table.glsl"

// How far a curve has come toward a key, from the key's start, inverse length and `Ease`.
float toward_key(const vec3 timing, const float progress) {
    float share = clamp((progress - timing.x) * timing.y, 0.0, 1.0);
    float eased = mix(share, share * share * (3.0 - 2.0 * share), timing.z);
    if (USES(USES_EASING)) eased = mix(eased, share * mix(share, 2.0 - share, timing.z == 3.0), timing.z > 1.0);
    return eased;
}

// Nearly every kind has a colour curve and a size curve, so their loops have a constant length.
vec4 color_over_life(const uint kind, const float progress) {
    if (COLOR_KEYS == 0u) return vec4(1.0);
    uint keys = START_OF_KIND(ALL_COLOR_KEYS, kind, COLOR_KEYS * COLOR_KEY_ROWS);
    vec4 gradient = effect_row(keys);
    for (uint key = 1u; key < COLOR_KEYS; key++) {
        uint first = keys + key * COLOR_KEY_ROWS;
        gradient = mix(gradient, effect_row(first), toward_key(effect_row(first + 1u).xyz, progress));
    }
    return gradient;
}

float size_over_life(const uint kind, const float progress) {
    if (SIZE_KEYS == 0u) return 1.0;
    uint keys = START_OF_KIND(ALL_SIZE_KEYS, kind, SIZE_KEYS);
    float growth = effect_row(keys).w;
    for (uint key = 1u; key < SIZE_KEYS; key++) {
        vec4 timing_value = effect_row(keys + key);
        growth = mix(growth, timing_value.w, toward_key(timing_value.xyz, progress));
    }
    return growth;
}

// Any other curve starts with its number of keys. Each key is then a value, and a row with its start, its inverse length and
// `Ease::terms`. `curve` is a CURVE_ constant.
uint curve_row(const uint kind, const uint curve) {
    return uint(row(kind, ROW_CURVES + curve / 4u)[curve % 4u]);
}

uint key_count(const uint first) {
    return uint(effect_row(first).x);
}

// With no keys it is 1.
vec4 curve_at(const uint kind, const uint curve, const float at) {
    uint first = curve_row(kind, curve);
    vec4 value = vec4(1.0);
    for (uint key = 0u; key < key_count(first); key++) {
        vec4 timing = effect_row(first + 2u * key + 2u);
        float share = max(clamp((at - timing.x) * timing.y, 0.0, 1.0), float(key == 0u));
        float eased = share * (timing.z + share * (timing.w + share * (1.0 - timing.z - timing.w)));
        value = mix(value, effect_row(first + 2u * key + 1u), eased);
    }
    return value;
}

// Its mean from 0 to `at`. `integral` in `src/effect/curve.rs` is the twin.
float curve_mean(const uint kind, const uint curve, const float at) {
    uint first = curve_row(kind, curve);
    float mean = 1.0;
    float before = 1.0;
    for (uint key = 0u; key < key_count(first); key++) {
        vec4 timing = effect_row(first + 2u * key + 2u);
        float passed = max((at - timing.x) * timing.y, 0.0);
        float share = min(passed, 1.0);
        float eased = share * share * (timing.z / 2.0 + share * (timing.w / 3.0 + share * (1.0 - timing.z - timing.w) / 4.0));
        float value = effect_row(first + 2u * key + 1u).x;
        mean += (value - before) * mix((eased + passed - share) / max(timing.y * at, 1e-9), 1.0, key == 0u);
        before = value;
    }
    return mean;
}

#endif
