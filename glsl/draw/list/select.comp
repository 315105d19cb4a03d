#version 450
// Lists the particles of a pool whose instances a view can see, so that the others cost it no more.
#define POOL_ACCESS readonly
#include "../../indirect.glsl"
#include "../../pool.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SOURCE, std430) readonly buffer Source { IndirectCount pool; };
// A bit for each slot.
layout(binding = BIND_VISIBLE_SLOTS, std430) readonly buffer VisibleSlots { uint visible[]; };
layout(binding = BIND_SELECTION, std430) buffer Selection {
    IndirectCount count;
    uint indices[];
} selection;

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= pool.points.x) return;
    uint slot = load_owner(index) >> KIND_BITS;
    if ((visible[slot / 32u] >> slot % 32u & 1u) == 0u) return;
    uint place = atomicAdd(selection.count.points.x, 1u);
    selection.indices[place] = index;
    if (place % GROUP_SIZE == 0u) atomicAdd(selection.count.groups.x, 1u);
}
