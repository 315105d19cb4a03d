#version 450
// Turns a capture's counter, which holds bytes, into arguments for dispatches and ordinary indirect draws.
#include "../tally.glsl"

layout(local_size_x = 1) in;

layout(binding = BIND_STATUS, std430) readonly buffer Counter { uint bytes; };
layout(binding = BIND_TALLY, std430) writeonly buffer Result { Tally tally; };

layout(push_constant) uniform Push {
    uint stride;
    uint limit;
    uint copies;
} push;

void main() {
    tally = tally_of(min(bytes / push.stride, push.limit), push.copies);
}
