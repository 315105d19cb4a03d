// Samples a texture for an effect's own code, which may run in any stage. Such a texture is never compressed, and always repeats.
#ifndef SAMPLE_TEXTURE_GLSL
#define SAMPLE_TEXTURE_GLSL

#include "bindings.glsl"
#include "custom/exchange.glsl"

layout(binding = BIND_ATLAS) uniform sampler2D atlas;
layout(binding = BIND_FLOAT_ATLAS) uniform sampler2D float_atlas;

// `texel` counts those of the finest level. `draw/material/atlas.glsl` explains why the span of an atlas depends on the level.
vec4 atlas_at(const bool is_float, const vec2 texel, const float level) {
    ivec2 size = is_float ? textureSize(float_atlas, 0) : textureSize(atlas, 0);
    vec2 place = texel / vec2(size.x, size.y >> int(level) << int(level));
    return is_float ? textureLod(float_atlas, place, level) : textureLod(atlas, place, level);
}

// `custom/exchange.glsl` has its arguments and its result, and `texture_row` in `src/shaders/table/kind.rs` makes the row.
void hook_sample() {
    uvec2 middle = uvec2(hook_texture.xy);
    vec2 size = 2.0 * vec2(middle & 0u - middle);
    vec2 covered = hook_texture_footprint * size;
    float last_level = log2(min(size.x, size.y));
    float level = clamp(max(log2(max(max(covered.x, covered.y), 1.0)), hook_texture_level), 0.0, last_level);
    level = mix(level, round(level), level > last_level - 2.0);

    // Beyond a frame's edge lie other frames, so what is too near to one edge is blended with the opposite edge.
    float border = 0.5 * exp2(ceil(level));
    vec2 offset = (fract(hook_texture_uv) - 0.5) * size;
    vec2 inside = clamp(offset, border - 0.5 * size, 0.5 * size - border);
    vec2 beyond = abs(offset - inside) / (2.0 * border);
    vec4 sum = vec4(0.0);
    for (uint tap = 0u; tap < 1u + 3u * uint(beyond != vec2(0.0)); tap++) {
        bvec2 is_opposite = bvec2(tap & 1u, tap >> 1);
        vec2 shares = mix(1.0 - beyond, beyond, is_opposite);
        sum += shares.x * shares.y * atlas_at(hook_texture.z != 0.0, hook_texture.xy + mix(inside, -inside, is_opposite), level);
    }
    hook_texel = vec4(sum.rgb / mix(1.0, max(sum.a, 1e-4), hook_texture.w), sum.a);
}

#endif
