#version 450
// The scenery under the same sun, lamps and fog as the particles, and in their shadows.

const int MAX_LAMPS = 8;

// `lighting.rs` fills it.
layout(binding = 0) uniform Weather {
    mat4 to_sun_clip;
    // With the width of a texel of the shadow map.
    vec4 to_sun;
    vec4 sun;
    vec4 ambient;
    // With the density at every height.
    vec4 fog_color;
    // The density on the ground, and its falloff.
    vec4 ground_fog;
    // Each one's place and range, and its colour.
    mat2x4 lamps[MAX_LAMPS];
};
layout(binding = 1) uniform sampler2DShadow shadow_map;
layout(binding = 2) uniform sampler2D transmittance;

layout(push_constant) uniform Push {
    mat4 to_clip;
    vec4 eye;
} push;

layout(location = 0) in vec3 place_normal_color[3];
layout(location = 0) out vec4 result;

float sunlight(vec3 place) {
    vec3 clip = (to_sun_clip * vec4(place, 1.0)).xyz;
    vec2 there = 0.5 + 0.5 * clip.xy;
    float lit = 0.0;
    for (int tap = 0; tap < 4; tap++) {
        vec2 offset = (vec2(tap & 1, tap >> 1) - 0.5) / vec2(textureSize(shadow_map, 0));
        lit += 0.25 * textureLod(shadow_map, vec3(there + offset, min(clip.z, 1.0)), 0.0);
    }
    // The smoke begins at the depth in red, and ends at 1 less green.
    vec4 smoke = textureLod(transmittance, there, 0.0);
    lit *= pow(max(smoke.a, 1e-4), clamp((clip.z - smoke.r) / max(1.0 - smoke.g - smoke.r, 1e-3), 0.0, 1.0));
    return mix(lit, 1.0, smoothstep(0.9, 1.0, max(abs(clip.x), abs(clip.y))));
}

vec3 light_at(vec3 place, vec3 normal) {
    vec3 light = ambient.rgb * (0.8 + 0.4 * normal.y);
    light += sun.rgb * max(dot(normal, to_sun.xyz), 0.0) * sunlight(place + normal * (2.0 * to_sun.w));
    for (int index = 0; index < MAX_LAMPS && lamps[index][0].w > 0.0; index++) {
        vec3 toward = lamps[index][0].xyz - place;
        float squared = max(dot(toward, toward), 0.05);
        float window = max(1.0 - pow(squared / (lamps[index][0].w * lamps[index][0].w), 2.0), 0.0);
        light += lamps[index][1].rgb * (window * window / squared) * max(dot(normal, toward) * inversesqrt(squared), 0.0);
    }
    return light;
}

// How much of a pixel is covered by lines 2 cm wide and a metre apart. They fade out where they would be too close to tell apart.
float grid_at(vec2 place) {
    vec2 pixel = max(fwidth(place), 1e-5);
    vec2 from_line = abs(fract(place + 0.5) - 0.5);
    vec2 covered = clamp((0.01 - from_line) / pixel + 0.5, 0.0, 1.0) * (1.0 - smoothstep(0.02, 0.25, pixel));
    return max(covered.x, covered.y);
}

void main() {
    vec3 place = place_normal_color[0];
    vec3 color = place_normal_color[2];
    // What has a normal of length 2 has a grid.
    color *= 1.0 + 0.8 * grid_at(place.xz) * step(1.5, length(place_normal_color[1]));
    // What has no normal glows.
    if (place_normal_color[1] != vec3(0.0)) color *= light_at(place, normalize(place_normal_color[1]));

    vec2 ends = min(-ground_fog.y * vec2(push.eye.y, place.y), 30.0);
    float span = max(abs(ends.x - ends.y), 1e-2);
    float density = fog_color.w + ground_fog.x * exp(max(ends.x, ends.y)) * (1.0 - exp(-span)) / span;
    result = vec4(mix(fog_color.rgb, color, exp(-density * distance(place, push.eye.xyz))), 1.0);
}
