// A mesh that is sorted among other particles. It is drawn in patches, which are pairs of triangles that take the place of a quad.
#include "corner.glsl"
#include "store.glsl"

layout(binding = BIND_ARRAYS, std430) readonly buffer ArraysOfVertices { PackedVertex vertices[]; };

PackedVertex vertex_of(const uint block, const uint index) {
    return vertices[(block + 1u) * (BLOCK_WORDS / 8u) + index];
}

// A two-sided mesh has each patch twice. The backs come first, which is the right order for all that is convex.
//
// Quads share the draw, so the hardware cannot cull. A triangle that is turned away is given no area instead: its one corner of its
// own, which is the patch's first or last, goes onto the edge that it shares.
Corner patch_corner(const Placement placement, const uint patch_number, const uint number, inout Style style) {
    uint patches = patches_of(placement.block);
    float outward = all(bvec2(placement.is_two_sided, patch_number < patches)) ? -1.0 : 1.0;
    uint first = patch_start(placement.block, patch_number % patches);
    uint index = mesh_words[first + number];
    vec3 face = outward * placed_normal(placement.axes, unpack_direction(mesh_words[first + 4u + (number >> 1)]));
    bool is_turned_away = dot(face, ray_through(placement.origin + placement.axes * vertex_of(placement.block, index).position)) > 0.0;
    index = mix(index, mesh_words[first + 1u], all(bvec2(is_turned_away, number % 3u == 0u)));
    return mesh_corner(placement, vertex_of(placement.block, index), outward, style);
}
