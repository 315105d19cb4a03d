// How many records a buffer holds, as the arguments of a dispatch and of a draw over them.
#ifndef INDIRECT_GLSL
#define INDIRECT_GLSL

#include "bindings.glsl"

struct IndirectCount {
    uvec4 groups;
    // Vertices, instances, and the first of each.
    uvec4 points;
};

// Each record gets `copies` invocations.
IndirectCount indirect_count(const uint count, const uint copies) {
    return IndirectCount(uvec4(divide_up(count, GROUP_SIZE), copies, 1u, 0u), uvec4(count, copies, 0u, 0u));
}

#endif
