// The birthplaces and fields of all effects. Tables say where each starts, in blocks.
#ifndef ARRAYS_GLSL
#define ARRAYS_GLSL

#include "../particle.glsl"

layout(binding = BIND_ARRAYS, std430) readonly buffer Arrays { uint words[]; };

uint first_word(const uint block) {
    return block * BLOCK_WORDS;
}

float float_at(const uint word) {
    return uintBitsToFloat(words[word]);
}

vec3 vector_at(const uint word) {
    return vec3(float_at(word), float_at(word + 1u), float_at(word + 2u));
}

vec4 color_at(const uint word) {
    return vec4(vector_at(word), float_at(word + 3u));
}

#endif
