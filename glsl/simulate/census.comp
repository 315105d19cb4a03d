#version 450
// Counts a pool's particles by slot, where its step could not: a geometry shader may have no atomics.
// A census of all gives particles their new slots, where those have moved.
// The newborn that exceed their instance's capacity are marked dead, and the next step drops them.
#define POOL_ACCESS
#include "../indirect.glsl"
#include "../instance.glsl"
#include "../pool.glsl"
#include "counts.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_POOL_COUNT, std430) readonly buffer PoolCount { IndirectCount pool; };

layout(push_constant) uniform CensusPush { uint slots; } push;

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (JOB == CENSUS_ALL && index == 0u) status.count = pool.points.x;
    if (index >= pool.points.x || (JOB == CENSUS_NEWBORN && index < status.count)) return;

    uint owner = load_owner(index);
    if (JOB == CENSUS_ALL && moved_owner(owner) != owner) {
        owner = moved_owner(owner);
        if (USES(WIDE_RECORDS)) {
            records[index * RECORD_ROWS + 2u].x = owner;
        } else {
            owners[index] = owner;
        }
    }
    uint slot = owner >> KIND_BITS;
    uint counter = instances[slot].counter;
    uint before = atomicAdd(status.slot_counts[counter], 1u);
    if (JOB == CENSUS_NEWBORN && before >= instances[slot].capacity) {
        atomicAdd(status.slot_counts[counter], ~0u);
        atomicAdd(status.slot_counts[push.slots + counter], 1u);
        records[index * RECORD_ROWS].w = DEAD;
    }
}
