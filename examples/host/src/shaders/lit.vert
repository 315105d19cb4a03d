#version 450

layout(push_constant) uniform Push {
    mat4 to_clip;
    vec4 eye;
} push;

layout(location = 0) in vec3 vertex[3];
layout(location = 0) out vec3 place_normal_color[3];

void main() {
    gl_Position = push.to_clip * vec4(vertex[0], 1.0);
    place_normal_color = vertex;
}
