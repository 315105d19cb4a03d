#version 450
// Expands a sorted list that has meshes into its patches, so that one draw can go through all its forms in their order.
//
// The entries are split into GROUP_SIZE runs. The first job sums the patches within each run. In the second, each patch looks up
// its run and then its entry, so a mesh of any size is shared among many invocations.
#include "../list/order.glsl"
#include "../scan.glsl"
#include "placement.glsl"
#include "store.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SORT_SCRATCH, std430) buffer SortScratch {
    uint run_sizes[GROUP_SIZE];
    // For each entry, the patches before it in its run.
    uint starts[];
};
// For each patch: its entry's handle, and its number within that entry.
layout(binding = BIND_PATCHES, std430) writeonly buffer Patches { uvec2 patches[]; };

shared uint run_starts[GROUP_SIZE];
shared uint total;

uint run_length() {
    return divide_up(divide_up(list.count, GROUP_SIZE), GROUP_SIZE) * GROUP_SIZE;
}

uint patches_in(const uint handle) {
    if (form_of(handle) != FORM_MESH) return 1u;
    Placement placement = placement_in(load_head(handle), handle);
    return patches_of(placement.block) << uint(placement.is_two_sided);
}

void measure_run() {
    uint first = gl_WorkGroupID.x * run_length();
    uint sum = 0u;
    for (uint round = first; round < min(first + run_length(), list.count); round += GROUP_SIZE) {
        uint place = round + gl_LocalInvocationID.x;
        uint size = 0u;
        if (place < list.count) size = patches_in(handle_at(place));
        uint start = sum + sum_before(size);
        if (place < list.count) starts[place] = start;
        if (gl_LocalInvocationID.x == GROUP_SIZE - 1u) total = start + size;
        barrier();
        sum = total;
    }
    if (gl_LocalInvocationID.x == 0u) run_sizes[gl_WorkGroupID.x] = sum;
}

uvec2 patch_at(const uint number) {
    uint runs = divide_up(list.count, run_length());
    uint run = 0u;
    for (uint stride = GROUP_SIZE / 2u; stride > 0u; stride /= 2u) {
        uint next = min(run + stride, runs - 1u);
        run = mix(run, next, run_starts[next] <= number);
    }
    uint within = number - run_starts[run];
    uint place = run * run_length();
    uint last = min(place + run_length(), list.count) - 1u;
    for (uint stride = 1u << findMSB(run_length() - 1u); stride > 0u; stride /= 2u) {
        uint next = min(place + stride, last);
        place = mix(place, next, starts[next] <= within);
    }
    // The list counts the patches of any mesh that then found no place in it.
    return uvec2(mix(NO_ENTRY, handle_at(place), number < total), within - starts[place]);
}

void place_patches() {
    uint own = gl_LocalInvocationID.x;
    uint size = run_sizes[own] * uint(own * run_length() < list.count);
    uint start = sum_before(size);
    run_starts[own] = start;
    if (own == GROUP_SIZE - 1u) total = start + size;
    barrier();
    for (uint item = 0u; item < ITEMS_IN_INVOCATION; item++) {
        uint number = (gl_WorkGroupID.x * ITEMS_IN_INVOCATION + item) * GROUP_SIZE + own;
        if (number < list.patches) patches[number] = patch_at(number);
    }
}

void main() {
    if (JOB == EXPAND_MEASURE) measure_run();
    if (JOB == EXPAND_PLACE) place_patches();
}
