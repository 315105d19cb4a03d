#version 450

layout(push_constant) uniform Push {
    mat4 to_clip;
    vec4 to_light;
} push;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 albedo;

layout(location = 0) out vec3 color;

const vec3 SKY = vec3(0.012, 0.018, 0.036);

void main() {
    gl_Position = push.to_clip * vec4(position, 1.0);
    vec3 lit = albedo * (vec3(0.16, 0.19, 0.28) + vec3(1.0, 0.9, 0.75) * max(dot(normal, push.to_light.xyz), 0.0));
    color = mix(SKY, lit, exp(-length(position.xz) / 110.0));
}
