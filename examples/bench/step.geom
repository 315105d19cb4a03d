#version 450
// The least that a step through transform feedback can be.
layout(points) in;
layout(points, max_vertices = 1) out;

layout(location = 0) in vec4 position_age[];
layout(location = 1) in vec4 velocity_life[];
layout(location = 0, xfb_buffer = 0, xfb_offset = 0) out vec4 new_position_age;
layout(location = 1, xfb_buffer = 0, xfb_offset = 16) out vec4 new_velocity_life;

const float STEP = 1.0 / 60.0;

void main() {
    vec3 velocity = (velocity_life[0].xyz + vec3(0.0, -3.0, 0.0) * STEP) * (1.0 - 0.5 * STEP);
    new_position_age = position_age[0] + vec4(velocity, 1.0) * STEP;
    new_velocity_life = vec4(velocity, velocity_life[0].w);
    if (new_position_age.w < new_velocity_life.w) EmitVertex();
}
