#version 450
// Two triangles over the bounds, in the small target or in the full one.
#include "bounds.glsl"

layout(binding = BIND_SCREEN_BOUNDS, std430) readonly buffer ScreenBounds { Bounds bounds; };

layout(push_constant) uniform CoverPush {
    int scale;
    // How many of the view's pixels lie along one of the target's.
    int target_scale;
    // In small pixels.
    int margin;
    uint choice;
} push;

layout(location = 0) flat out vec2 distances;
// Passed this way because old lavapipe recompiles a shader whose loops a push constant steers.
layout(location = 1) flat out ivec2 scale_choice;

void main() {
    ivec4 pixels = pixels_of(bounds, push.margin * push.scale);
    ivec2 low = pixels.xy / push.target_scale;
    ivec2 high = (pixels.zw + push.target_scale - 1) / push.target_scale;
    ivec2 size = (view.size + push.target_scale - 1) / push.target_scale;
    int corner = gl_VertexIndex / 3 + gl_VertexIndex % 3;
    gl_Position = vec4(mix(vec2(low), vec2(high), vec2(corner & 1, corner >> 1)) / vec2(size) * 2.0 - 1.0, 0.0, 1.0);
    distances = distances_of(bounds);
    scale_choice = ivec2(push.scale, push.choice);
}
