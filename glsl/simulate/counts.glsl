// What a pool keeps count of. The feedback path uses only `count` and the slots' counts.
#include "../indirect.glsl"

layout(binding = BIND_STATUS, std430) buffer Status {
    // The requests of each generation of parents. They are counted as they are made, so the dispatch that spawns their
    // children needs none before it to work out its size. The count includes the requests that found no room.
    IndirectCount generations[MAX_GENERATIONS];
    // A dispatch with an invocation for each death of this pass, and at least one group.
    uvec4 death_groups;
    uint count;
    // The births that the last pass dropped because the pool or a buffer of requests was full.
    uint dropped;
    uint deaths;
    uint births;
    uint requests_lost;
    // The count that the pool will have once it is dense again, and the holes that no birth has filled.
    uint new_count;
    uint holes_left;
    uint movers_found;
    uint movers_placed;
    // Each slot's live particles, and then the births that each dropped for want of capacity.
    uint slot_counts[];
} status;
