// What every shader has: the numbers of its bindings, its constants, and a few small functions.
//
// Throughout the shaders, a parameter is `const` unless its function changes it. The compiler then passes it by value, and not
// through a temporary variable. That makes the SPIR-V a tenth smaller, and pipelines a third quicker to make.
#ifndef BINDINGS_GLSL
#define BINDINGS_GLSL

#include "generated/constants.glsl"

const int SAMPLES = int(SAMPLE_COUNT);

#define SCENE_HAS(bits) ((SCENE & (bits)) != 0u)

// Reads a word that other invocations are changing. It needs GL_KHR_memory_scope_semantics, but no feature.
#define ATOMIC_LOAD(word) atomicLoad(word, gl_ScopeDevice, 0, gl_SemanticsRelaxed)

const float TAU = 6.28318531;

uint divide_up(const uint count, const uint size) {
    return (count + size - 1u) / size;
}

// A float as a word that compares in the same order.
uint ordered(const float value) {
    uint bits = floatBitsToUint(value);
    return bits ^ (uint(int(bits) >> 31) | 0x80000000u);
}

float from_ordered(const uint word) {
    return uintBitsToFloat(word ^ (uint(int(~word) >> 31) | 0x80000000u));
}

// A unit vector, or zero for one too short to have a direction.
vec3 direction_of(const vec3 vector) {
    return vector * inversesqrt(dot(vector, vector) + 1e-24);
}

vec3 only_if(const bool condition, const vec3 vector) {
    return mix(vec3(0.0), vector, bvec3(condition));
}

uvec2 pack_color(vec4 color) {
    color = clamp(color, 0.0, 6e4);
    return uvec2(packHalf2x16(color.rg), packHalf2x16(color.ba));
}

// What `pack_color` makes of four ones.
const uvec2 WHITE = uvec2(0x3c003c00u);

vec4 unpack_color(const uvec2 words) {
    return vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y));
}

#endif
