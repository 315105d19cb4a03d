#version 450
// The feedback path's own draw: makes a quad of each captured particle.
#include "look.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

layout(location = 0) in uvec4 first_row[];
layout(location = 1) in uvec4 second_row[];
layout(location = 2) in uvec4 third_row[];

#include "corner.glsl"

layout(push_constant) uniform GatherPush {
    uvec2 kinds;
    uint capacity;
} push;

void main() {
    Particle particle = unpack_particle(Record(first_row[0], second_row[0], third_row[0]));
    Quad quad = quad_of(particle);
    if (!is_drawn(particle, quad, push.kinds)) return;
    for (uint corner = 0u; corner < 4u; corner++) {
        set_corner(quad, corner, 1.0);
        EmitVertex();
    }
}
