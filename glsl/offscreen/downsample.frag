#version 450
// One distance for each block of the host's depth, from all of its pixels and all of their samples.
#include "tolerance.glsl"

layout(location = 0) flat in vec2 distances;
layout(location = 1) flat in ivec2 scale_choice;

layout(location = 0) out float result;

void main() {
    ivec2 block = ivec2(gl_FragCoord.xy);
    int scale = scale_choice.x;
    bool is_point = uint(scale_choice.y) == FILTER_POINT;
    ivec2 first = block * scale + (is_point ? scale / 2 : 0);
    first = min(first, view.size - 1);
    ivec2 last = min(first + (is_point ? 0 : scale - 1), view.size - 1);

    float nearest = HUGE;
    float farthest = -HUGE;
    for (int y = first.y; y <= last.y; y += 2) {
        for (int x = first.x; x <= last.x; x += 2) {
            for (int index = 0; index < SAMPLES; index++) {
                vec4 four = scene_distances(ivec2(x, y), is_point ? 0 : index);
                four = mix(four, four.xxzz, bvec4(x == last.x));
                four = mix(four, four.xyxy, bvec4(y == last.y));
                nearest = min(nearest, -greatest(-four));
                farthest = max(farthest, greatest(four));
            }
        }
    }
    nearest = clamp(nearest, distances.x, distances.y);
    result = farthest = clamp(farthest, distances.x, distances.y);
    if (uint(scale_choice.y) == FILTER_CHECKERBOARD) {
        // Only at an edge: on a slope the pattern would show in the soft fade.
        bool is_edge = farthest - nearest > depth_tolerance(nearest, scale, distances);
        result = !is_edge ? 0.5 * (nearest + farthest) : ((block.x + block.y) & 1) == 1 ? nearest : farthest;
    }
}
