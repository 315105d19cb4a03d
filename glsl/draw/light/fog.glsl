// The host's fog.
#include "../../view.glsl"

layout(binding = BIND_FROXELS) uniform sampler3D froxels;

// The optical depth between the camera and a point.
float fog_depth(const vec3 point) {
    vec3 from = vec3(point.xy * (1.0 - view.perspective), 0.0);
    float way = distance(from, point);
    float within = max(way - view.scene.fog_start, 0.0);
    // The logarithm of the ground fog's density, where the fog starts and where the way ends.
    vec2 heights = vec2(dot(mix(point, from, within / max(way, 1e-20)), view.scene.up), dot(point, view.scene.up));
    vec2 ends = min(view.scene.ground_fog - view.scene.fog_falloff * heights, 30.0);
    float span = max(abs(ends.x - ends.y), 1e-2);
    return within * (view.scene.fog_density + exp(max(ends.x, ends.y)) * (1.0 - exp(-span)) / span);
}

// The light that fog adds on the way from a point, and the share of the point's own that gets through.
vec4 fog_at(const vec3 point, const vec2 pixel) {
    vec4 fog = vec4(0.0, 0.0, 0.0, 1.0);
    if (SCENE_HAS(SCENE_FOG)) fog = mix(vec4(view.scene.fog_color, 0.0), fog, exp(-fog_depth(point)));
    if (SCENE_HAS(SCENE_FROXELS)) {
        vec4 slicing = view.scene.slicing;
        float share = max((point.z - slicing.x) * slicing.y, 1e-20);
        float slice = mix(pow(share, slicing.z), log2(share) * slicing.w, slicing.z == 0.0);
        vec4 near = textureLod(froxels, vec3(pixel / vec2(view.size), slice), 0.0);
        fog = vec4(near.rgb, 0.0) + near.a * fog;
    }
    return fog;
}
