// How a sprite is sampled, so that a stretched one keeps its detail.
#ifndef TAPS_GLSL
#define TAPS_GLSL

const float MOST_TAPS = 8.0;

// The mip level suits the side that has fewer texels to a pixel. Along the other, several taps are spread over each pixel.
struct Taps {
    float level;
    // Along each side, one over their number; or 0.
    vec2 share;
};

// Two levels are mixed only near the change from one to the next, which saves most pixels a sample. The coarsest
// are never mixed: their borders are so wide that the finer of two would be sampled only in its middle.
float without_coarse_mix(const float mixed, const float level, const vec2 size) {
    return mix(mixed, round(level), exp2(level) > 0.25 * min(size.x, size.y));
}

// `pixels` is the length of each side, and `size` that of the frame in texels.
Taps taps_for(const vec2 pixels, const vec2 size) {
    vec2 texels = size / clamp(pixels, vec2(1.0), size);
    float fewest = min(texels.x, texels.y);
    float count = min(exp2(floor(log2(max(texels.x, texels.y) / fewest) + 0.25)), MOST_TAPS);
    float level = max(log2(fewest), 0.0);
    level = without_coarse_mix(floor(level) + smoothstep(0.45, 0.55, fract(level)), level, size);
    return Taps(level, mix(vec2(1.0, 0.0), vec2(0.0, 1.0), bvec2(texels.y > texels.x)) / count);
}

// How near to a frame's edge a level can be sampled without taking in the next frame, in texels of the finest level.
float border_at(const float level) {
    return 0.5 * exp2(ceil(level));
}

// The `v_sampling` of `varyings.glsl`, for a sprite whose sides span so many pixels.
uvec4 pack_sampling(const Taps taps, const vec2 pixels, const float crossfade) {
    return uvec4(
        floatBitsToUint(border_at(taps.level)), packHalf2x16(vec2(taps.level, crossfade)),
        packHalf2x16(1.0 / max(pixels, 1e-4)), packHalf2x16(taps.share));
}

#endif
