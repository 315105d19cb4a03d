// The host's depth. Pixels count from the viewport's corner.
#ifndef SCENE_DEPTH_GLSL
#define SCENE_DEPTH_GLSL

#include "view.glsl"

#ifdef MULTISAMPLED
layout(binding = BIND_SCENE_DEPTH) uniform sampler2DMS scene_depth;
#else
layout(binding = BIND_SCENE_DEPTH) uniform sampler2D scene_depth;
#endif

// How far ahead the scene is. With no depth, one blank texel stands in, and the view makes it far away.
float scene_distance(ivec2 pixel, int sample_index) {
    float depth = texelFetch(scene_depth, (view.corner + pixel) * view.has_depth, sample_index).x;
    vec4 point = vec4(vec2(pixel), depth, 1.0);
    return min(dot(view.distance_numerator, point) / max(dot(view.distance_denominator, point), 1e-20), HUGE);
}

#endif
