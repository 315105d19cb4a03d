// A quad is trimmed to the octagon round what shows of its sprite. `src/asset/image/outline.rs` finds and packs that.
#ifndef OUTLINE_GLSL
#define OUTLINE_GLSL

// Each half side of the quad is 1.
vec4 outline_lengths(const uint word) {
    return vec4(uvec4(word) >> uvec4(0u, 6u, 12u, 18u) & 63u) / 64.0;
}

// Of a sprite's four outlines, the one that leaves out no more than a 1,024th of white.
uint faintest_outline(const uvec4 words, const float brightness) {
    uvec2 pair = mix(words.xz, words.yw, lessThanEqual(vec2(brightness), vec2(1.0 / 4.0, 1.0 / 64.0)));
    return mix(pair.x, pair.y, brightness <= 1.0 / 16.0);
}

// The share of a quad that lies beyond the cuts at its corners.
float share_of_corners(const uvec2 outline) {
    return dot(outline_lengths(outline.y), outline_lengths(outline.y)) / 8.0;
}

// Where a vertex lies in the quad. `side` names a corner, and `end` one end of its cut: 1 for the anticlockwise, −1 for
// the other, and 0 if it is left uncut. The outline grows by `margin`.
vec2 place_on_outline(const uvec2 outline, const vec2 side, const float end, const vec2 margin) {
    bvec2 is_high = greaterThan(side, vec2(0.0));
    vec4 insets = outline_lengths(outline.x);
    vec2 inset = mix(insets.xz, insets.yw, is_high) - margin;
    vec4 cuts = outline_lengths(outline.y);
    vec2 pair = mix(cuts.xy, cuts.zw, is_high.yy);
    float cut = max(mix(pair.x, pair.y, is_high.x) + min(inset.x, 0.0) + min(inset.y, 0.0), 0.0);
    return side * (1.0 - max(inset, 0.0) - cut * max(vec2(end, -end) * side.x * side.y, 0.0));
}

#endif
