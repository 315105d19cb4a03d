#version 450
// Lays an image of a lower resolution over the screen. Its colour is premultiplied already.
layout(location = 0) in vec4 color;
layout(location = 1) in vec2 place;
layout(location = 0) out vec4 result;
layout(binding = 0) uniform sampler2D layer;

void main() {
    result = textureLod(layer, place, 0.0);
}
