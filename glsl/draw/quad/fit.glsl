// What a quad's corners need to know of its size on the screen: its filter, its mip level and its outline.
// That is worked out once for each particle.
#ifndef FIT_GLSL
#define FIT_GLSL

#include "../material/taps.glsl"
#include "filter.glsl"

struct Fit {
    bool is_thin;
    // A quad that is not thin has only the `half_size` of this, which is then along its own sides.
    Box box;
    // For a thin quad, two pairs of half floats: the pixels by which its corners move to become the box's, for each of the box's axes.
    // For any other, its grown outline.
    uvec2 shape;
    Taps taps;
};

// Half floats keep their precision only down to this.
const float LEAST_HALF_SIZE = 1e-4;

// How many pixels the quad's own sides span.
vec2 pixels_of(const Fit fit) {
    return 2.0 * mix(fit.box.half_size, fit.box.half_size.yx, bvec2(fit.box.is_swapped));
}

// How much further than at full detail a sprite is spread, by its mip level and its taps.
vec2 blur_of(const Taps taps, const vec2 pixels, const vec2 half_size) {
    return 3.0 * (border_at(taps.level) - 0.5) / half_size + ceil(fract(taps.share)) / max(pixels, 1e-4);
}

// `scale` is how many of the view's pixels lie along one of the target's. Where the box is not of the quad's area, the quad's
// opacity is changed to make up for that.
Fit fit_to_screen(inout Quad quad, const float scale) {
    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip) / scale;
    vec2 half_size = mix(vec2(HUGE), vec2(length(axes[0]), length(axes[1])), bvec2(clip.w > 0.0));
    Fit fit = Fit(is_thin(quad, clip, axes), Box(false, 0.0, half_size, false, bvec2(false)), uvec2(0u), Taps(0.0, vec2(1.0, 0.0)));
    if (fit.is_thin) {
        Box box = box_of(axes);
        if (is_speck(quad, clip, axes)) {
            // Just as it would be splatted.
            box.slope = 0.0;
            box.half_size = 0.5 * speck_size(axes) * screen_axes(box);
        }
        box.half_size = max(box.half_size, LEAST_HALF_SIZE);
        quad.style.color.a *= abs(determinant(axes)) / (box.half_size.x * box.half_size.y);
        mat2 shift = screen_axes(box) * mat2(box.half_size.x, 0.0, 0.0, box.half_size.y) - axes * mat2(to_quad(box, vec2(1.0, 0.0)), to_quad(box, vec2(0.0, 1.0)));
        fit.box = box;
        fit.shape = uvec2(packHalf2x16(shift[0]), packHalf2x16(shift[1]));
    }
    // One level serves the whole quad, so that its border can be kept clear of the neighbouring frames.
    vec2 half_frame = half_size_of(quad.style.frame);
    fit.taps = taps_for(pixels_of(fit), 2.0 * half_frame);
    if (!fit.is_thin) fit.shape = grown_outline(quad.outline, blur_of(fit.taps, pixels_of(fit), half_frame));
    return fit;
}

// The last word has the mip level in 12 bits, the logarithm of the taps in 2, then six flags, and the slope in 12.
uvec4 pack_fit(const Fit fit) {
    uint taps = uint(round(-log2(fit.taps.share.x + fit.taps.share.y)));
    uint flags = uint(fit.taps.share.y > 0.0) | uint(fit.is_thin) << 1 | uint(fit.box.is_steep) << 2 | uint(fit.box.is_swapped) << 3;
    flags |= uint(fit.box.is_mirrored.x) << 4 | uint(fit.box.is_mirrored.y) << 5;
    uint slope = uint(int(round(2047.0 * clamp(fit.box.slope, -1.0, 1.0))));
    return uvec4(fit.shape, packHalf2x16(min(fit.box.half_size, 6e4)), uint(256.0 * fit.taps.level + 0.5) | taps << 12 | flags << 14 | slope << 20);
}

Fit load_fit(const uint handle) {
    uvec4 words = rows[row_of(handle) + 4u];
    bvec4 flags = notEqual(words.w & uvec4(1u, 2u, 4u, 8u) << 14, uvec4(0u));
    bvec2 is_mirrored = notEqual(words.w & uvec2(16u, 32u) << 14, uvec2(0u));
    Box box = Box(flags.z, float(int(words.w) >> 20) / 2047.0, unpackHalf2x16(words.z), flags.w, is_mirrored);
    vec2 share = vec2(!flags.x, flags.x) / float(1u << (words.w >> 12 & 3u));
    return Fit(flags.y, box, words.xy, Taps(float(words.w & 0xfffu) / 256.0, share));
}

#ifdef WRITES_ROWS
// Fits a quad to the screen, and stores all the rows of its form.
void store_fitted(const uint row, Quad quad, const float scale) {
    float opacity = quad.style.color.a;
    rows[row + 4u] = pack_fit(fit_to_screen(quad, scale));
    store_head(row, head_of(quad, opacity));
}
#endif

#endif
