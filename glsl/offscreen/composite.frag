#version 450
// Lays the small target over the host's image, in the way that JOB names, or shows one of the stages.
#include "upsample.glsl"

layout(binding = BIND_EDGES) uniform sampler2D edges;

layout(location = 0) flat in vec2 distances;
layout(location = 1) flat in ivec2 scale_choice;

layout(location = 0) out vec4 result;

void main() {
    int scale = scale_choice.x;
    ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) - view.corner, ivec2(0), view.size - 1);
    ivec2 small = ivec2((vec2(pixel) + 0.5) / float(scale));
    Upsampled upsampled = upsample(pixel, scale, distances, JOB != UPSAMPLE_BILINEAR);
    result = upsampled.color;

    if (JOB == UPSAMPLE_MIXED || JOB == SHOW_EDGES) {
        bool is_color_edge = dot(reds_at(edges, upsampled.corners), upsampled.weights) > 0.01;
        // The pixels left out here stay unmarked in the stencil, and are drawn again at full resolution.
        if (JOB == UPSAMPLE_MIXED && (is_color_edge || upsampled.is_unmatched)) discard;
        if (JOB == SHOW_EDGES && is_color_edge) result = vec4(0.0, 0.8, 1.0, 1.0);
        if (JOB == SHOW_EDGES && upsampled.is_unmatched) result = vec4(1.0, 0.1, 0.0, 1.0);
    }
    if (JOB == SHOW_SMALL_COLOR) result = vec4(texelFetch(small_color, small, 0).rgb, 1.0);
    if (JOB == SHOW_SMALL_DEPTH) {
        float share = (texelFetch(small_depth, small, 0).x - distances.x) / (distances.y - distances.x);
        result = vec4(vec3(share * share), 1.0);
    }
}
