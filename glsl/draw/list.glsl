// All the indirect arguments that follow from the length of a list of quads.
#include "../bindings.glsl"

struct ListArguments {
    // An indexed draw. The quads are dealt out to instances, so that a small index buffer serves any number.
    uint index_count;
    uint instance_count;
    uint firsts[3];
    uint count;
    uint merges;
    uint quad_rows;
    // How many each entry draws, as quads.
    uint patches;
    uvec4 quad_groups;
    uvec4 run_groups;
    uvec4 merge_groups[MAX_MERGES];
};
