// The compute path's pool and its counts.
//
// Live particles fill the front of the pool and are stepped in place. A death leaves a hole, births fill
// holes first, and the particles at the end then move into the holes that remain. So only births and deaths
// need atomics.
#define POOL_ACCESS
#include "../pool.glsl"
#include "counts.glsl"

// The holes, from the front. The particles that must move are listed behind them.
layout(binding = BIND_HOLES, std430) buffer Holes { uint holes[]; };

void store_record(const uint index, const Record record) {
    records[index * RECORD_ROWS] = record.position_age;
    records[index * RECORD_ROWS + 1u] = record.velocity_id;
    if (USES(LONG_RECORDS)) records[index * RECORD_ROWS + 3u] = record.state;
    if (USES(OWN_DATA)) {
        records[index * RECORD_ROWS + 4u] = record.own_data;
        records[index * RECORD_ROWS + 5u].x = record.birth_index;
    }
    if (USES(WIDE_RECORDS)) {
        records[index * RECORD_ROWS + 2u] = record.owner_life_tint;
    } else {
        owners[index] = record.owner_life_tint.x;
    }
}
