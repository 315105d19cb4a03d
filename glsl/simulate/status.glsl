// The compute path's pool and its counts.
//
// Live particles fill the front of the pool and are stepped in place. A death leaves a hole, births fill
// holes first, and the particles at the end then move into the holes that remain. So the only atomics are
// one for each birth and each death.
#define POOL_ACCESS
#include "../pool.glsl"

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
} status;

// The holes, from the front. The particles that must move are listed behind them.
layout(binding = BIND_HOLES, std430) buffer Holes { uint holes[]; };

// The age of a hole: −1.
const uint DEAD = 0xbf800000u;

void store_record(uint index, Record record) {
    records[index * RECORD_ROWS] = record.position_age;
    records[index * RECORD_ROWS + 1u] = record.velocity_id;
    if (USES(USES_WIDE_RECORDS)) {
        records[index * RECORD_ROWS + 2u] = record.owner_life_tint;
    } else {
        owners[index] = record.owner_life_tint.x;
    }
}
