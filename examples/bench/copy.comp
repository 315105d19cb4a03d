#version 450
// Copies 32 bytes for each particle.
layout(local_size_x = 128) in;

layout(binding = 0, std430) readonly buffer From { vec4 from[]; };
layout(binding = 1, std430) writeonly buffer To { vec4 to[]; };

void main() {
    uint first = 2u * gl_GlobalInvocationID.x;
    to[first] = from[first];
    to[first + 1u] = from[first + 1u];
}
