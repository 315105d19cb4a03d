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

// Whether a place in a quad lies within its outline. The cuts count only if `has_cuts`.
bool is_in_outline(const uvec2 outline, const vec2 place, const bool has_cuts) {
    bvec2 is_high = greaterThan(place, vec2(0.0));
    vec4 insets = outline_lengths(outline.x);
    vec2 inside = 1.0 - mix(insets.xz, insets.yw, is_high) - abs(place);
    vec4 cuts = outline_lengths(outline.y) * float(has_cuts);
    vec2 pair = mix(cuts.xy, cuts.zw, is_high.yy);
    return all(greaterThan(vec3(inside, inside.x + inside.y), vec3(0.0, 0.0, mix(pair.x, pair.y, is_high.x))));
}

// An outline that has grown by `margin`. It has a byte for each inset and for each cut, so that a corner finds its own quickly.
uvec2 grown_outline(const uvec2 outline, const vec2 margin) {
    vec4 insets = outline_lengths(outline.x) - margin.xxyy;
    vec4 cuts = outline_lengths(outline.y) + min(insets.xyxy, 0.0) + min(insets.zzww, 0.0);
    return uvec2(packUnorm4x8(floor(256.0 * insets) / 255.0), packUnorm4x8(floor(256.0 * cuts) / 255.0));
}

// Where a vertex lies in a quad with a grown outline. `corner` is 0 to 3, and `side` has that corner's signs. `end` names one end of
// its cut: it is 1 for the anticlockwise end, −1 for the other, and 0 if the corner is left uncut.
vec2 place_on_outline(const uvec2 grown, const uint corner, const vec2 side, const float end) {
    vec3 lengths = vec3(grown.xxy >> 8u * uvec3(corner & 1u, 2u + (corner >> 1), corner) & 255u) / 256.0;
    return side * (1.0 - lengths.xy - lengths.z * max(vec2(end, -end) * side.x * side.y, 0.0));
}

#endif
