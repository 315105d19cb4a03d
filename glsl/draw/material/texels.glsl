// The texels of the atlases.
#include "atlas.glsl"

layout(binding = BIND_ATLAS) uniform sampler2D atlas;
layout(binding = BIND_FLOAT_ATLAS) uniform sampler2D float_atlas;
layout(binding = BIND_BC7_ATLAS) uniform sampler2D bc7_atlas;
layout(binding = BIND_BC6H_ATLAS) uniform sampler2D bc6h_atlas;

// A compressed frame has no levels that are narrower than a block. In their place, four taps are spread over its last level.
vec4 compressed_frame_at(const uint frame, const vec2 offset, const float level) {
    vec2 half_size = half_size_of(frame);
    float last_level = float(findMSB(uint(min(half_size.x, half_size.y))) - 1);
    float spread = max(exp2(level) - exp2(last_level), 0.0) / 3.0;
    uint taps = 1u + 3u * uint(spread > 0.0);
    vec4 mean = vec4(0.0);
    for (uint tap = 0u; tap < taps; tap++) {
        vec2 side = 2.0 * vec2(tap & 1u, tap >> 1) - 1.0;
        vec2 place = (vec2(middle_of(frame)) + offset + side * spread) / vec2(atlas_size_for(frame));
        vec4 texel;
        if (HAS_EXTRA(EXTRA_FLOAT_SPRITE) && atlas_of(frame) == ATLAS_OF_BC6H) {
            texel = textureLod(bc6h_atlas, place, min(level, last_level));
        } else {
            texel = textureLod(bc7_atlas, place, min(level, last_level));
        }
        mean = mix(mean, texel, 1.0 / float(tap + 1u));
    }
    return mean;
}

// `offset` is in texels, from the middle of the frame.
vec4 frame_at(const uint frame, const vec2 offset, const float level) {
    if (HAS_EXTRA(EXTRA_BLOCK_SPRITE)) {
        if (atlas_of(frame) >= ATLAS_OF_BC7) return compressed_frame_at(frame, offset, level);
    }
    vec2 place = (vec2(middle_of(frame)) + offset) / atlas_span(frame, level);
    if (HAS_EXTRA(EXTRA_FLOAT_SPRITE)) {
        if (atlas_of(frame) == ATLAS_OF_HALVES) return textureLod(float_atlas, place, level);
    }
    return textureLod(atlas, place, level);
}
