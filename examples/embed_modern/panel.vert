#version 450
// Instance 0 is the floor, 1 a wall before the fire, and 2 a pane of glass.

layout(push_constant) uniform Push { mat4 to_clip; } push;

layout(location = 0) flat out vec4 color;
layout(location = 1) out vec3 place;

// Each one's middle, and half of each side.
const mat3 PANELS[] = mat3[](
    mat3(vec3(0.0, -1.5, 0.0), vec3(9.0, 0.0, 0.0), vec3(0.0, 0.0, 9.0)),
    mat3(vec3(-2.6, 1.5, 3.0), vec3(2.0, 0.0, 0.0), vec3(0.3, 3.0, 0.0)),
    mat3(vec3(1.9, 1.0, 5.0), vec3(1.5, 0.0, 0.0), vec3(0.0, 2.0, 0.0)));
// Premultiplied.
const vec4 COLORS[] = vec4[](vec4(0.02, 0.04, 0.02, 1.0), vec4(0.1, 0.1, 0.1, 1.0), vec4(0.0, 0.05, 0.3, 0.8));

void main() {
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2.0 - 1.0;
    place = PANELS[gl_InstanceIndex] * vec3(1.0, corner);
    gl_Position = push.to_clip * vec4(place, 1.0);
    color = COLORS[gl_InstanceIndex];
}
