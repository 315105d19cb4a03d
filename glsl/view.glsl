// The camera. In eye space X is right, Y is up and Z is the distance ahead, whatever the host's conventions.
#ifndef VIEW_GLSL
#define VIEW_GLSL

#include "bindings.glsl"

// `src/draw/light/scene_block.rs` says what these mean.
struct LightView {
    mat4 to_clip;
    vec4 area;
    float layer;
    float reversal;
    vec2 unused;
};

struct SceneBlock {
    LightView cascades[MAX_CASCADES];
    LightView transmittance;
    mat4 clips[2];
    vec4 ambient_sides[6];
    vec4 slicing;
    vec4 clip_plane;
    vec3 fog_color;
    float fog_density;
    vec3 up;
    float ground_fog;
    vec3 first_slab;
    float exposure;
    vec3 slabs_in_unit;
    uint light_words;
    uint cascade_count;
    float shadow_bias;
    float fog_falloff;
    float fog_start;
};

// `src/draw/camera.rs` says what these mean.
layout(binding = BIND_VIEW_BLOCK, std140) uniform ViewBlock {
    mat4 to_eye;
    mat4 projection;
    mat4 unprojection;
    vec4 distance_numerator;
    vec4 distance_denominator;
    vec3 origin;
    float perspective;
    ivec2 corner;
    ivec2 size;
    vec3 to_light;
    float pixel_size;
    vec3 light;
    float edge_margin;
    vec3 ambient;
    int has_depth;
    uvec4 atlas_sizes;
    float reversal;
    uint has_flat_atlas;
    SceneBlock scene;
} view;

// From a point toward where the camera looks through it.
vec3 ray_through(const vec3 point) {
    return direction_of(mix(vec3(0.0, 0.0, 1.0), point, view.perspective));
}

// How much of a point the view's clip plane leaves.
float unclipped(const vec3 point) {
    return clamp(dot(view.scene.clip_plane, vec4(point, 1.0)), 0.0, 1.0);
}

// The width of a pixel at a distance.
float pixel_at(const float ahead) {
    return view.pixel_size * mix(1.0, ahead, view.perspective);
}

// Pixels from the viewport's corner.
vec2 pixel_of(const vec4 clip) {
    return (clip.xy / clip.w * 0.5 + 0.5) * vec2(view.size);
}

// The point that the middle of a pixel shows, if that is a distance ahead.
vec3 point_at(const ivec2 pixel, const float ahead) {
    vec2 device = (vec2(pixel) + 0.5) / vec2(view.size) * 2.0 - 1.0;
    vec4 near = view.unprojection * vec4(device, 0.25, 1.0);
    vec4 far = view.unprojection * vec4(device, 0.75, 1.0);
    vec3 along = far.xyz / far.w - near.xyz / near.w;
    return near.xyz / near.w + along * ((ahead - near.z / near.w) / along.z);
}

#endif
