// The one descriptor set, numbered as in `src/gpu/bindings.rs`, and the specialization constants of a pass.
//
// Throughout the shaders, a parameter is `const` unless its function changes it. The compiler then passes it by value, and not
// through a temporary variable. That makes the SPIR-V a tenth smaller, and pipelines a third quicker to make.
#ifndef BINDINGS_GLSL
#define BINDINGS_GLSL

#include "constants.glsl"

#define BIND_TABLE 0
#define BIND_INSTANCES 1
#define BIND_PARTICLES 2
#define BIND_OWNERS 3

// Only beside wide records, which have no separate owners.
#define BIND_ARRAYS 3
#define BIND_HOLES 4
#define BIND_STATUS 5
#define BIND_COUNTER 7
#define BIND_REQUESTS 6
#define BIND_CHILD_REQUESTS 7
#define BIND_POOL_COUNT 6
#define BIND_WORK_COUNT 7
#define BIND_EMITTER_REQUESTS 6
#define BIND_EVENTS 7

#define BIND_SOURCE 4
#define BIND_ARGUMENTS 4
#define BIND_LIST 5
#define BIND_ORDER 3
#define BIND_SORT_SCRATCH 6
#define BIND_QUADS 6
#define BIND_VISIBLE_SLOTS 6
#define BIND_SELECTION 7
#define BIND_SPLATS 7
#define BIND_COVERAGE 7
#define BIND_SCREEN_BOUNDS 7
#define BIND_PATCHES 2
#define BIND_LINKS 3
#define BIND_POINT_TABLE 7
#define BIND_LIGHTS 7

#define BIND_VIEW 8
#define BIND_ATLAS 9
#define BIND_SCENE_DEPTH 10
#define BIND_LAST_DISTANCES 10
#define BIND_SMALL_COLOR 11
#define BIND_SMALL_DEPTH 12
#define BIND_EDGES 13
#define BIND_FLOAT_ATLAS 14
#define BIND_TRANSMITTANCE_MAP 11
#define BIND_SHADOW_MAP 12
#define BIND_FROXELS 13
#define BIND_OFFSETS 11
#define BIND_BACKDROP 12

#define GROUP_SIZE 128

// Which of its jobs a shader does: a SOURCE_, COMPACT_, LINK_, GATHER_, SORT_, PASS_ or UPSAMPLE_ constant.
layout(constant_id = 0) const uint JOB = 0u;
layout(constant_id = 1) const uint SHADING = 0u;
layout(constant_id = 2) const int SAMPLES = 1;
layout(constant_id = 3) const uint FORMS = 0u;
// The SCENE_ bits of a view, and the CONTENT_ constant of its target.
layout(constant_id = 15) const uint SCENE = 0u;
layout(constant_id = 16) const uint CONTENT = 0u;

#define HAS_FORM(form) ((FORMS & 1u << (form)) != 0u)
#define SCENE_HAS(bits) ((SCENE & (bits)) != 0u)

// Reads a word that other invocations are changing. It needs GL_KHR_memory_scope_semantics, but no feature.
#define ATOMIC_LOAD(word) atomicLoad(word, gl_ScopeDevice, 0, gl_SemanticsRelaxed)

const float TAU = 6.28318531;
// Stands for infinity, and leaves room for arithmetic.
const float HUGE = 1e18;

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

vec4 unpack_color(const uvec2 words) {
    return vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y));
}

#endif
