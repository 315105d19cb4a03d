#version 450
// The feedback path's own draw: makes a quad of each captured particle.
#include "../look/look.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

#include "../../simulate/fetched.glsl"
#include "../list/gather_push.glsl"
#include "corner.glsl"

void main() {
    Particle particle = unpack_particle(fetched_record());
    if ((class_of(particle) & push.classes) == 0u) return;
    Quad quad = quad_of(particle);
    if (!is_drawn(particle, quad, push.classes)) return;
    Fit fit = fit_to_screen(quad, 1.0);
    for (uint number = 0u; number < 4u; number++) {
        emit_corner(quad_corner(quad, fit, number, 0.0, 2.0 / vec2(view.size), view.edge_margin), quad.style, NO_ENTRY);
        EmitVertex();
    }
}
