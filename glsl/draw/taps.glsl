// How a sprite is sampled, so that a stretched one keeps its detail.

const float MOST_TAPS = 8.0;

// The mip level suits the side with more pixels. Along the other, several taps are spread over each pixel.
struct Taps {
    float level;
    // Along each side, one over their number; or 0.
    vec2 share;
};

// `pixels` is the length of each side.
Taps taps_for(vec2 pixels, const float cell_level) {
    pixels = clamp(pixels, 1.0, exp2(cell_level));
    float most = max(pixels.x, pixels.y);
    float count = min(exp2(floor(log2(most / min(pixels.x, pixels.y)) + 0.25)), MOST_TAPS);
    float level = max(cell_level - log2(most), 0.0);
    // Two levels are mixed only near the change from one to the next, which saves most pixels a sample. The coarsest
    // are never mixed: their borders are so wide that the finer of two would be sampled only in its middle.
    level = mix(floor(level) + smoothstep(0.4, 0.6, fract(level)), round(level), level > cell_level - 2.0);
    return Taps(level, mix(vec2(1.0, 0.0), vec2(0.0, 1.0), bvec2(pixels.y < pixels.x)) / count);
}

// The `sampling` of `varyings.glsl`.
uvec4 sampling_for(const vec2 pixels, const float cell_level, const float crossfade) {
    Taps chosen = taps_for(pixels, cell_level);
    return uvec4(
        packHalf2x16(0.5 * exp2(vec2(cell_level, ceil(chosen.level)))), packHalf2x16(vec2(chosen.level, crossfade)),
        packHalf2x16(1.0 / max(pixels, 1e-4)), packHalf2x16(chosen.share));
}
