// Random numbers as hashes, so that both paths and every run draw the same. `src/hash.rs` is the twin.
#ifndef RANDOM_GLSL
#define RANDOM_GLSL

#include "bindings.glsl"

// Defines the hash for one word, or for four at once.
#define DEFINE_SCRAMBLE(Words) \
    Words scramble(Words word) { \
        word = (word ^ (word >> 16)) * SCRAMBLE_FIRST; \
        word = (word ^ (word >> 15)) * SCRAMBLE_SECOND; \
        return word ^ (word >> 16); \
    }
DEFINE_SCRAMBLE(uint)
DEFINE_SCRAMBLE(uvec4)

uint derive(const uint key, const uint number) {
    return scramble(key ^ scramble(number + SALT_OFFSET));
}

float unit(const uint key) {
    return float(key >> 8) / 16777216.0;
}

vec2 unit_pair(const uint id, const uint salt) {
    return vec2(unit(derive(id, salt)), unit(derive(id, salt + 1u)));
}

#endif
