#version 450
layout(location = 0) in vec4 color;
layout(location = 1) in vec2 place;
layout(location = 0) out vec4 result;
layout(binding = 0) uniform sampler2D sprites;

void main() {
    vec4 texel = textureLod(sprites, place, 0.0);
    result = color * vec4(texel.rgb, 1.0) * texel.a;
}
