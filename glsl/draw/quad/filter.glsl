// How a thin quad is drawn, so that it keeps its light.
#ifndef FILTER_GLSL
#define FILTER_GLSL

#include "quad.glsl"

// A quad that is narrower than this many pixels is filtered, and any other keeps its hard edges. A sprite's bright
// part is narrower than its quad.
const float THIN_PLAIN = 0.99;
const float THIN_SPRITE = 3.0;
// No quad is filtered that is wider than this many pixels at its near end.
const float WIDEST_END = 8.0;

// A thin quad is drawn as a box with the same area and spread, whose ends lie along one axis of the screen. Each
// column of pixels then takes just its share of the light, as in Xiaolin Wu's lines.
struct Box {
    // Whether it runs nearer to the screen's Y than to its X, and how far it moves sideways for each pixel along that axis.
    bool is_steep;
    float slope;
    vec2 half_size;
    // Whether the box runs along the quad's up rather than its right, and for each of the box's axes whether it runs backward.
    bool is_swapped;
    bvec2 is_mirrored;
};

// One pixel along the box and one across it, on the screen.
mat2 screen_axes(const Box box) {
    vec2 along = vec2(!box.is_steep, box.is_steep);
    return mat2(along + box.slope * along.yx, along.yx);
}

// From the box's corners to the quad's: a turn or a mirroring by quarters.
vec2 to_quad(const Box box, const vec2 place) {
    vec2 signed = mix(place, -place, box.is_mirrored);
    return mix(signed, signed.yx, bvec2(box.is_swapped));
}

bool is_thin(const Quad quad, const vec4 clip, const mat2 axes) {
    float width = 2.0 * abs(determinant(axes)) / max(length(axes[0]), length(axes[1]));
    float thin = has_sprite(quad.style) ? THIN_SPRITE : THIN_PLAIN;
    bool is_narrow_throughout = all(bvec2(clip.w > 0.0, width < WIDEST_END * near_share(quad)));
    return all(bvec4(width > 0.0, any(bvec2(width < thin, is_speck(quad, clip, axes))), is_narrow_throughout, quad.style.blend != BLEND_OPAQUE));
}

Box box_of(const mat2 axes) {
    vec2 spread = axes[0] * axes[0] + axes[1] * axes[1];
    bool is_steep = spread.y > spread.x;
    vec2 along = vec2(!is_steep, is_steep);
    float half_length = sqrt(dot(spread, along));
    float slope = (axes[0].x * axes[0].y + axes[1].x * axes[1].y) / dot(spread, along);

    vec2 lengths = along * axes;
    bool is_swapped = abs(lengths.y) > abs(lengths.x);
    vec2 longer = vec2(!is_swapped, is_swapped);
    bvec2 is_mirrored = lessThan(vec2(dot(lengths, longer), dot(along.yx - slope * along, axes * longer.yx)), vec2(0.0));
    return Box(is_steep, slope, vec2(half_length, abs(determinant(axes)) / half_length), is_swapped, is_mirrored);
}

#endif
