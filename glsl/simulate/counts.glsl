// What a pool keeps count of. The feedback path uses only `count` and the slots' counts.
#include "../bindings.glsl"

layout(binding = BIND_STATUS, std430) buffer Status {
    uint count;
    // By the last step.
    uint dropped;
    uint deaths;
    uint births;
    uint request_counts[2];
    uint requests_to_spawn;
    uint requests_lost;
    uint holes_left;
    uint movers_found;
    uint movers_placed;
    // Each slot's live particles, and then the births that each dropped for want of capacity.
    uint slot_counts[];
} status;
