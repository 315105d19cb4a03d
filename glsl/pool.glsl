// A pool as storage buffers. Define POOL_ACCESS as `readonly`, or as nothing.
#include "record.glsl"

layout(binding = BIND_PARTICLES, std430) POOL_ACCESS buffer Particles { uvec4 records[]; };
layout(binding = BIND_OWNERS, std430) POOL_ACCESS buffer Owners { uint owners[]; };

Record load_record(const uint index) {
    uint first = index * RECORD_ROWS;
    Record record = BLANK_RECORD;
    record.position_age = records[first];
    record.velocity_id = records[first + 1u];
    if (USES(WIDE_RECORDS)) {
        record.owner_life_tint = records[first + 2u];
    } else {
        record.owner_life_tint.x = owners[index];
    }
    if (USES(LONG_RECORDS)) record.state = records[first + 3u];
    if (USES(OWN_DATA)) {
        record.own_data = records[first + 4u];
        record.birth_index = records[first + 5u].x;
    }
    return record;
}

uint load_owner(const uint index) {
    if (USES(WIDE_RECORDS)) return records[index * RECORD_ROWS + 2u].x;
    return owners[index];
}
