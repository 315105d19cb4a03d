// How a thin quad is drawn, so that it keeps its light.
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
    // One pixel along it and one across it, on the screen.
    mat2 axes;
    vec2 half_size;
    // From its corners to the quad's: a turn or a mirroring by quarters.
    mat2 to_quad;
};

bool is_thin(const Quad quad, const vec4 clip, const mat2 axes) {
    float width = 2.0 * abs(determinant(axes)) / max(length(axes[0]), length(axes[1]));
    float thin = has_sprite(quad) ? THIN_SPRITE : THIN_PLAIN;
    bool is_narrow_throughout = all(bvec2(clip.w > 0.0, width < WIDEST_END * near_share(quad)));
    return all(bvec4(width > 0.0, any(bvec2(width < thin, is_speck(quad, clip, axes))), is_narrow_throughout, quad.blend != BLEND_OPAQUE));
}

Box box_of(const mat2 axes) {
    vec2 spread = axes[0] * axes[0] + axes[1] * axes[1];
    vec2 along = mix(vec2(1.0, 0.0), vec2(0.0, 1.0), bvec2(spread.y > spread.x));
    float half_length = sqrt(dot(spread, along));
    float slope = (axes[0].x * axes[0].y + axes[1].x * axes[1].y) / dot(spread, along);

    vec2 lengths = along * axes;
    vec2 longer = mix(vec2(1.0, 0.0), vec2(0.0, 1.0), bvec2(abs(lengths.y) > abs(lengths.x)));
    vec2 signs = mix(vec2(1.0), vec2(-1.0), lessThan(
        vec2(dot(lengths, longer), dot(along.yx - slope * along, axes * longer.yx)), vec2(0.0)));
    return Box(
        mat2(along + slope * along.yx, along.yx), vec2(half_length, abs(determinant(axes)) / half_length),
        mat2(longer * signs.x, longer.yx * signs.y));
}
