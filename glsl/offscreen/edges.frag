#version 450
// Marks the small pixels whose colour changes too fast to be enlarged.
#include "upsample.glsl"

layout(location = 0) flat in vec2 distances;
layout(location = 1) flat in ivec2 scale_choice;

layout(location = 0) out float result;

void main() {
    result = float(is_edge(contrast_at(ivec2(gl_FragCoord.xy), scale_choice.x, distances)));
}
