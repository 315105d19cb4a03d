// A pool as storage buffers. Define POOL_ACCESS as `readonly`, or as nothing.
#include "record.glsl"

layout(binding = BIND_PARTICLES, std430) POOL_ACCESS buffer Particles { uvec4 records[]; };
layout(binding = BIND_OWNERS, std430) POOL_ACCESS buffer Owners { uint owners[]; };

Record load_record(const uint index) {
    uint first = index * RECORD_ROWS;
    uvec4 state = uvec4(0u);
    if (USES(LONG_RECORDS)) state = records[first + 3u];
    if (USES(WIDE_RECORDS)) return Record(records[first], records[first + 1u], records[first + 2u], state);
    return Record(records[first], records[first + 1u], uvec4(owners[index], 0u, 0u, 0u), state);
}

uint load_owner(const uint index) {
    if (USES(WIDE_RECORDS)) return records[index * RECORD_ROWS + 2u].x;
    return owners[index];
}
