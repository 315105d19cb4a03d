// How many records a buffer holds, as the arguments of a dispatch and of a draw over them.
#include "bindings.glsl"

struct Tally {
    uvec4 groups;
    // Vertices, instances, and the first of each.
    uvec4 points;
};

// Each record gets `copies` invocations.
Tally tally_of(uint count, uint copies) {
    return Tally(uvec4(divide_up(count, GROUP_SIZE), copies, 1u, 0u), uvec4(count, copies, 0u, 0u));
}
