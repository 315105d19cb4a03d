#version 450
// Makes the compute path's pool dense again after a pass. The first job finds the particles that lie beyond the new count, and the
// second moves them into the holes. Their first invocations also bring the counts up to date.
#include "status.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_POOL_COUNT, std430) writeonly buffer PoolCount { IndirectCount pool_indirect; };
// The size of the second job.
layout(binding = BIND_WORK_COUNT, std430) writeonly buffer WorkCount { IndirectCount work_indirect; };

layout(push_constant) uniform CompactPush { uint limit; } push;

// As many particles live beyond the new count as there are holes before it, so both lists fit.
void find_mover(const uint index) {
    uint wanted = status.count - status.deaths + status.births;
    uint count = min(wanted, push.limit);
    uint holes_left = status.deaths - min(status.deaths, status.births);
    if (index == 0u) {
        status.new_count = count;
        status.dropped = wanted - count + status.requests_lost;
        status.holes_left = holes_left;
        status.movers_placed = 0u;
        pool_indirect = indirect_count(count, 1u);
        work_indirect = indirect_count(max(holes_left, MAX_GENERATIONS), 1u);
    }
    if (index >= holes_left) return;
    uint mover = count + index;
    if (records[mover * RECORD_ROWS].w != DEAD) holes[holes_left + atomicAdd(status.movers_found, 1u)] = mover;
}

void fill_hole(const uint index) {
    if (index == 0u) {
        status.count = status.new_count;
        status.deaths = status.births = status.requests_lost = status.movers_found = 0u;
        status.death_groups.x = 1u;
    }
    if (index < MAX_GENERATIONS) status.generations[index] = IndirectCount(uvec4(0u), uvec4(0u));
    if (index >= status.holes_left) return;
    uint hole = holes[index];
    if (hole < status.new_count) store_record(hole, load_record(holes[status.holes_left + atomicAdd(status.movers_placed, 1u)]));
}

void main() {
    if (JOB == COMPACT_FIND_MOVERS) find_mover(gl_GlobalInvocationID.x);
    if (JOB == COMPACT_FILL_HOLES) fill_hole(gl_GlobalInvocationID.x);
}
