#version 450
// Lists the particles of a pool whose instances a view can see, so that the others cost it no more.
#define POOL_ACCESS readonly
#include "../../indirect.glsl"
#include "../../pool.glsl"
#include "visible.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SOURCE, std430) readonly buffer Source { IndirectCount pool; };
layout(binding = BIND_SELECTION, std430) buffer Selection {
    IndirectCount count;
    uint indices[];
} selection;

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= pool.points.x) return;
    if (!is_visible(load_owner(index) >> KIND_BITS, 1u)) return;
    uint place = atomicAdd(selection.count.points.x, 1u);
    selection.indices[place] = index;
    if (place % GROUP_SIZE == 0u) atomicAdd(selection.count.groups.x, 1u);
}
