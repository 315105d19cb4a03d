#version 450
// Turns a capture's counter, which holds bytes, into arguments for dispatches and ordinary indirect draws.
#include "../indirect.glsl"

layout(local_size_x = 1) in;

layout(binding = BIND_COUNTER, std430) buffer Counter { uint bytes; };
layout(binding = BIND_POOL_COUNT, std430) writeonly buffer PoolCount { IndirectCount indirect; };

layout(push_constant) uniform CountPush {
    uint stride;
    uint limit;
    uint copies;
} push;

void main() {
    uint count = min(bytes / push.stride, push.limit);
    // RADV leaves the counter past the end of a full buffer, and would draw that many.
    bytes = count * push.stride;
    // Only draws have copies, as instances. There may be more of them than a dispatch may have rows of groups.
    indirect = IndirectCount(indirect_count(count, 1u).groups, indirect_count(count, push.copies).points);
}
