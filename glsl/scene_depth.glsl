// The host's depth. Pixels count from the viewport's corner.
#ifndef SCENE_DEPTH_GLSL
#define SCENE_DEPTH_GLSL

#include "view.glsl"

#ifdef MULTISAMPLED
layout(binding = BIND_SCENE_DEPTH) uniform sampler2DMS scene_depth;
#else
layout(binding = BIND_SCENE_DEPTH) uniform sampler2D scene_depth;
#endif

float distance_at(const ivec2 pixel, const float depth) {
    vec4 point = vec4(vec2(pixel), depth, 1.0);
    return min(dot(view.distance_numerator, point) / max(dot(view.distance_denominator, point), 1e-20), HUGE);
}

// How far ahead the scene is. With no depth, one blank texel stands in, and the view makes it far away.
float scene_distance(const ivec2 pixel, const int sample_index) {
    return distance_at(pixel, texelFetch(scene_depth, (view.corner + pixel) * view.has_depth, sample_index).x);
}

// The same for a pixel and the next, and then for the two below them. Those outside the view mean nothing.
vec4 scene_distances(const ivec2 pixel, const int sample_index) {
    vec4 distances;
#ifdef MULTISAMPLED
    for (int tap = 0; tap < 4; tap++) distances[tap] = scene_distance(min(pixel + ivec2(tap & 1, tap >> 1), view.size - 1), sample_index);
#else
    vec4 depths = textureGather(scene_depth, vec2(view.corner + pixel + 1) / vec2(textureSize(scene_depth, 0))).wzxy;
    for (int tap = 0; tap < 4; tap++) distances[tap] = distance_at(pixel + ivec2(tap & 1, tap >> 1), depths[tap]);
#endif
    return distances;
}

#endif
