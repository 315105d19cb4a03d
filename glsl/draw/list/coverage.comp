#version 450
// Samples the entries of a finished list, to estimate how much of the screen they cover.
#include "order.glsl"
#include "entry.glsl"
#include "coverage.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_LIST, std430) readonly buffer List { ListCounts counts; };

layout(push_constant) uniform CoveragePush { uint tests_depth; } push;

void main() {
    float weight;
    uint place = sampled_index(list.count, weight);
    uint handle = NO_ENTRY;
    if (place < list.count) handle = handle_at(place);
    float splatted = float(counts.specks * uint(gl_GlobalInvocationID.x == 0u));
    sample_coverage(load_stand_in(handle), weight * float(handle != NO_ENTRY), list.first_index == 6u * QUADS_IN_INSTANCE, bool(push.tests_depth), splatted);
}
