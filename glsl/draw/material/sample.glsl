// A sprite's colour over a pixel.
#include "texels.glsl"

// How this pixel is sampled, packed as `v_sampling` is. Only a quad has that from its corners.
uvec4 filtering;
// How far motion vectors move the place in the frame, and in the next.
vec4 warp;
// Whether the sprite is tiled, across and down.
bvec2 sprite_wraps;

// Between a frame and the next. `border` is how near to a frame's edge that level can be sampled.
vec4 crossfaded(const uvec2 frames, const vec2 place, const float level, const float border) {
    vec4 places = place.xyxy;
    if (HAS_EXTRA(EXTRA_MAPS)) places += warp;
    vec4 offsets = places * (half_size_of(frames.x) * vec2(1.0, -1.0)).xyxy;
    vec4 texel = frame_within(frames.x, offsets.xy, level, border, sprite_wraps);
    if (SHADING >= SHADING_ALL) texel = mix(texel, frame_within(frames.y, offsets.zw, level, border, sprite_wraps), unpackHalf2x16(filtering.y).y);
    return texel;
}

vec4 frames_at(const vec2 place, const float level, const float border) {
    return crossfaded(v_frames, place, level, border);
}

// Premultiplied, over the part of the quad that this pixel covers. Moves `place` to the middle of that part.
vec4 sprite_at(inout vec2 place, const uint blend) {
    if (SHADING == SHADING_PLAIN) return vec4(1.0);
    if (HAS_ATLAS_PLACE) {
        if (v_level == NO_SPRITE) return vec4(1.0);
        // The bounds are positive, so the floats compare as their bits do. That spares a CPU the care for NaNs.
        return textureLod(atlas, intBitsToFloat(clamp(floatBitsToInt(place), ivec2(v_sampling.xy), ivec2(v_sampling.zw))), v_level);
    }
    vec4 taps = unpack_color(filtering.zw);
    vec2 low = clamp(place - taps.xy, -1.0, 1.0);
    vec2 high = clamp(place + taps.xy, -1.0, 1.0);
    vec2 center = place;
    place = 0.5 * (low + high);
    vec2 stride = (high - low) * taps.zw;
    float share = taps.z + taps.w;
    vec2 first = place - 0.5 * stride * (1.0 / share - 1.0);

    // A cut-out has one more tap, for its opacity at full detail: the mips' would close its gaps or lose its twigs.
    bool is_cut_out = SHADING >= SHADING_ALL && blend == BLEND_OPAQUE;
    vec4 mean = vec4(0.0);
    float done = 0.0;
    do {
        bool is_extra = all(bvec2(is_cut_out, (done + 0.5) * share > 1.0));
        vec4 texel = frames_at(
            mix(first + stride * done, center, bvec2(is_extra)), mix(unpackHalf2x16(filtering.y).x, 0.0, is_extra),
            mix(uintBitsToFloat(filtering.x), 0.5, is_extra));
        // Not a sum, which lavapipe gets wrong for a pixel that leaves the loop before its neighbour.
        vec4 with_tap = mix(mean, texel, 1.0 / (done + 1.0));
        mean = mix(with_tap, mix(texel, mean * (texel.a / mean.a), bvec4(mean.a > 0.02)), bvec4(is_extra));
        done++;
    } while ((done + 0.5 - float(is_cut_out)) * share < 1.0);
    return mean;
}
