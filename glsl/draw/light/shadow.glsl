// How much of the sun reaches a point.
#include "../../view.glsl"

layout(binding = BIND_SHADOW_MAP) uniform sampler2DArray shadow_map;
layout(binding = BIND_TRANSMITTANCE_MAP) uniform sampler2DArray transmittance_map;

// A depth as one that grows with distance, or the other way round.
float unreversed(const float depth, const float reversal) {
    return mix(depth, 1.0 - depth, reversal);
}

// A point's place and layer in a light's image, and its depth there. The layer is negative beyond the image's edge.
vec4 seen_from(const LightView light, const vec3 point) {
    vec4 clip = light.to_clip * vec4(point, 1.0);
    vec3 device = clip.xyz / clip.w;
    bool is_within = all(lessThan(abs(clip.xy), vec2(clip.w)));
    return vec4(light.area.xy + light.area.zw * device.xy, mix(-1.0, light.layer, is_within), unreversed(device.z, light.reversal));
}

// The share of the sun that the shadow map lets through. It blends four texels of the first cascade that has the point.
float unshadowed(vec3 point, const float lift) {
    point += view.to_light * (view.scene.shadow_bias + lift);
    vec4 place = vec4(-1.0);
    float reversal = 0.0;
    for (uint index = MAX_CASCADES; index-- > 0u;) {
        vec4 there = seen_from(view.scene.cascades[index], point);
        bool is_last = index + 1u == view.scene.cascade_count;
        bool has_it = all(bvec3(index < view.scene.cascade_count, there.z >= 0.0, any(bvec2(there.w <= 1.0, is_last))));
        place = mix(place, there, bvec4(has_it));
        reversal = mix(reversal, view.scene.cascades[index].reversal, has_it);
    }
    vec2 size = vec2(textureSize(shadow_map, 0).xy);
    vec2 texel = place.xy * size - 0.5;
    // From the corner between the four, so that the sampler's rounding cannot choose others.
    vec4 depths = textureGather(shadow_map, vec3((floor(texel) + 1.0) / size, place.z));
    vec4 lit = step(min(place.w, 1.0), mix(depths, 1.0 - depths, reversal));
    vec2 rows = mix(lit.wx, lit.zy, fract(texel.x));
    return mix(mix(rows.x, rows.y, fract(texel.y)), 1.0, place.z < 0.0);
}

// The smoke on a ray is taken to be even from its nearest particle to its farthest.
float undimmed(const vec3 point) {
    vec4 place = seen_from(view.scene.transmittance, point);
    vec4 smoke = textureLod(transmittance_map, place.xyz, 0.0);
    float passed = clamp((place.w - smoke.r) / max(1.0 - smoke.g - smoke.r, 1e-3), 0.0, 1.0);
    return mix(pow(max(smoke.a, 1e-4), passed), 1.0, place.z < 0.0);
}

// `own_shadow.glsl` explains `lift`.
float sunlight_at(const vec3 point, const float lift) {
    float share = 1.0;
    if (SCENE_HAS(SCENE_SHADOW)) share *= unshadowed(point, lift);
    if (SCENE_HAS(SCENE_TRANSMITTANCE)) share *= undimmed(point);
    return share;
}
