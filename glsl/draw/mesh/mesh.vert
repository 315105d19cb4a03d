#version 450
// A vertex of one instance of a mesh. The hardware fetches the vertices, and culls the triangles that are turned away.
#include "../list/order.glsl"
#include "batch.glsl"
#include "corner.glsl"
#include "../material/draw_push.glsl"

layout(binding = BIND_BATCHES, std430) readonly buffer Batches { Batch batches[]; };

// The two halves of a `PackedVertex`.
layout(location = 0) in uvec4 position_normal;
layout(location = 1) in uvec4 uv_tangent_color;

void main() {
    // A handle is the last of the four words of a key. Its lowest bit is set for the backs of a two-sided mesh.
    uint handle = order[batches[push.batch].first_handle + 4u * uint(gl_InstanceIndex)];
    Head head = load_head(handle);
    Style style = head.style;
    PackedVertex vertex = PackedVertex(
        uintBitsToFloat(position_normal.xyz), position_normal.w, uintBitsToFloat(uv_tangent_color.xy), uv_tangent_color.z, uv_tangent_color.w);
    Corner corner = mesh_corner(placement_in(head, handle), vertex, 1.0 - 2.0 * float(handle & 1u), style);
    emit_to_target(corner, style, handle);
}
