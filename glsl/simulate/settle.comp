#version 450
// The compute path's bookkeeping between and after the births of a step.
#include "status.glsl"
#include "../tally.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_BROODS, std430) writeonly buffer PoolTally { Tally pool_tally; };
// Of the broods, and later of the holes.
layout(binding = BIND_NEW_BROODS, std430) writeonly buffer WorkTally { Tally work_tally; };

layout(push_constant) uniform Push {
    uint limit;
    uint side;
    uint litters;
} push;

void settle_broods() {
    uint written = status.brood_counts[push.side];
    uint kept = min(written, push.limit);
    status.brood_counts[push.side] = 0u;
    status.broods_to_bear = kept;
    status.broods_lost += written - kept;
    work_tally = tally_of(kept, push.litters);
}

void settle_pool() {
    uint wanted = status.count - status.deaths + status.births;
    uint count = min(wanted, push.limit);
    uint holes_left = status.deaths - min(status.deaths, status.births);
    status.count = count;
    status.dropped = wanted - count + status.broods_lost;
    status.holes_left = holes_left;
    status.deaths = status.births = status.broods_lost = status.movers_found = status.movers_placed = 0u;
    pool_tally = tally_of(count, 1u);
    work_tally = tally_of(holes_left, 1u);
}

// As many particles live beyond the new count as there are holes before it, so both lists fit.
void find_mover(uint index) {
    uint mover = status.count + index;
    if (records[mover * RECORD_ROWS].w != DEAD) holes[status.holes_left + atomicAdd(status.movers_found, 1u)] = mover;
}

void fill_hole(uint hole) {
    if (hole >= status.count) return;
    store_record(hole, load_record(holes[status.holes_left + atomicAdd(status.movers_placed, 1u)]));
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (JOB == SETTLE_BROODS && index == 0u) settle_broods();
    if (JOB == SETTLE_POOL && index == 0u) settle_pool();
    if (JOB == SETTLE_FIND_MOVERS && index < status.holes_left) find_mover(index);
    if (JOB == SETTLE_FILL_HOLES && index < status.holes_left) fill_hole(holes[index]);
}
