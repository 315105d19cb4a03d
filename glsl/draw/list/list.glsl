// The counts of a list, and the indirect arguments that follow from them.
//
// After its counts, a list's buffer has some words for each entry: a `SortKey`, a handle alone, or the six indices of a ribbon's piece.
#ifndef LIST_GLSL
#define LIST_GLSL

#include "../../bindings.glsl"

// The gathers add to these. They can pass what the list holds.
struct ListCounts {
    uint entries;
    // The rows that are taken, after the blank ones.
    uint rows;
    // The pairs of triangles that its meshes have beyond one each.
    uint more_patches;
    // The entries that found no room for their rows or their triangles.
    uint refused;
    // What drawing its quads as octagons would save, in CORNER_AREA_UNIT pixels.
    uint corner_area;
    // About how many particles were splatted in place of being listed.
    uint specks;
    uvec2 unused;
};

// An entry's place in the order is decided by X, then by Y, and then by Z. W is its handle, which makes every key different.
#define SortKey uvec4

struct ListArguments {
    // An indexed draw. Quads are dealt out to instances, so that a small index buffer serves any number of them.
    uint index_count;
    uint instance_count;
    uint first_index;
    uint first_vertex;
    uint first_instance;
    // How many quads, pieces of ribbons and pairs of a mesh's triangles each instance draws, and how many are drawn in all.
    uint instance_size;
    uint patches;
    // How many entries there are.
    uint count;
    // Where the first entry's handle is among the words that give the order, and how many words further on the next one is.
    uint first_handle;
    uint stride;
    // A DRAWN_AS_ constant.
    uint drawn_as;
    // How many buckets the sort uses. It is 0 for a list that is so short that the first step sorts it.
    uint buckets;
    // The workgroups that give an invocation to each entry, to each point of a ribbon, and to each of the `patches`.
    uvec4 entry_groups;
    uvec4 point_groups;
    uvec4 patch_groups;
    // The workgroups of the sort's later steps.
    uvec4 count_groups;
    uvec4 scatter_groups;
    uvec4 bucket_groups;
};

#endif
