// All the indirect arguments that follow from the length of a list of quads.
#include "../bindings.glsl"

struct ListArguments {
    // An indexed draw. The quads are dealt out to instances, so that a small index buffer serves any number.
    uint index_count;
    uint instance_count;
    // It is not 0 if they are drawn as octagons.
    uint first_index;
    uint first_vertex;
    uint first_instance;
    // How many quads each instance draws, and how many entries there are.
    uint instance_size;
    uint count;
    uint quad_rows;
    // How many each entry draws, as quads.
    uint patches;
    uvec4 quad_groups;
    // For the sort, or none if the list is short: an invocation for each entry, one group, and one for each bucket.
    uvec4 entry_groups;
    uvec4 one_group;
    uvec4 bucket_groups;
};

// Entries are drawn in its order.
struct SortKey {
    uint nearness;
    uint kind_and_youth;
    uint id;
};
