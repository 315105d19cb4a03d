// The texels of the atlases.
#include "atlas.glsl"
#include "../../sample_texture.glsl"

// The file above declares the two atlases that are not compressed.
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

// As `frame_at`, but it keeps `border` texels from the frame's edges, beyond which lie other frames. Along an axis that `wraps`, it
// blends what is nearer than that with the opposite edge, so that a tiled picture shows no seam.
vec4 frame_within(const uint frame, const vec2 offset, const float level, const float border, const bvec2 wraps) {
    vec2 reach = half_size_of(frame) - border;
    vec2 inside = clamp(offset, -reach, reach);
    if (!HAS_EXTRA(EXTRA_LAYERS)) return frame_at(frame, inside, level);
    vec2 beyond = min(abs(offset - inside) / (2.0 * border), 0.5) * vec2(wraps);
    uint taps = 1u + 3u * uint(beyond != vec2(0.0));
    vec4 sum = vec4(0.0);
    for (uint tap = 0u; tap < taps; tap++) {
        bvec2 is_opposite = bvec2(tap & 1u, tap >> 1);
        vec2 shares = mix(1.0 - beyond, beyond, is_opposite);
        sum += shares.x * shares.y * frame_at(frame, mix(inside, -inside, is_opposite), level);
    }
    return sum;
}
