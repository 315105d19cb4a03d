#version 450
// The least that a geometry shader's sparks can be, for the scenario's camera.
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

layout(location = 0) in vec4 position_age[];
layout(location = 1) in vec4 velocity_life[];
layout(location = 0) flat out vec4 color;

const vec2 FOCUS = vec2(1.7320508 * 720.0 / 1280.0, -1.7320508);

void main() {
    for (int corner = 0; corner < 4; corner++) {
        vec2 point = position_age[0].xy + (vec2(corner & 1, corner >> 1) - 0.5) * 0.03;
        gl_Position = vec4(point * FOCUS, 0.5, 20.0 - position_age[0].z);
        color = vec4(1.0, 0.5, 0.1, 0.0) * (1.0 - position_age[0].w / velocity_life[0].w);
        EmitVertex();
    }
}
