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

layout(binding = BIND_POOL_COUNT, std430) buffer PoolCount { IndirectCount pool; };
layout(binding = BIND_COUNTER, std430) buffer Counter { uint bytes; };

layout(push_constant) uniform CensusPush {
    uint slots;
    // If the records have just been captured, how many the buffer holds; and otherwise 0.
    uint capture_limit;
} push;

void count_particle(const uint index) {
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

// After a capture it also does the work of `count.comp`. So the size of the dispatch cannot follow from the count, and each
// invocation takes as many particles as it must.
void main() {
    bool is_captured = push.capture_limit > 0u;
    uint count = is_captured ? min(bytes / (16u * RECORD_ROWS), push.capture_limit) : pool.points.x;
    if (gl_GlobalInvocationID.x == 0u) {
        if (JOB == CENSUS_ALL) status.count = count;
        if (is_captured) {
            bytes = count * 16u * RECORD_ROWS;
            pool = indirect_count(count, 1u);
        }
    }
    uint first = JOB == CENSUS_NEWBORN ? status.count : 0u;
    for (uint index = first + gl_GlobalInvocationID.x; index < count; index += gl_NumWorkGroups.x * GROUP_SIZE) count_particle(index);
}
