#version 450
// Marks the tiles of the small target in which the depth has an edge. Elsewhere all four small pixels round a
// full one show the same surface, so the composite need not look at depth.
#include "upsample.glsl"

layout(location = 0) flat in vec2 distances;
layout(location = 1) flat in ivec2 scale_choice;

layout(location = 0) out float result;

void main() {
    int scale = scale_choice.x;
    ivec2 first = ivec2(gl_FragCoord.xy) * int(DEPTH_TILE) - 1;
    bool has_edge = false;
    for (int y = 0; y <= int(DEPTH_TILE); y++) {
        for (int x = 0; x <= int(DEPTH_TILE); x++) {
            ivec4 corners = clamp(first.xyxy + ivec4(x, y, x + 1, y + 1), ivec4(0), last_small_pixel(scale).xyxy);
            vec4 four = reds_at(small_depth, corners);
            float nearest = -greatest(-four);
            has_edge = any(bvec2(has_edge, greatest(four) - nearest > depth_tolerance(nearest, scale, distances)));
        }
    }
    result = float(has_edge);
}
