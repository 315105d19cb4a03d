// A particle ready to be rasterized, whatever effect it came from.
#ifndef QUAD_GLSL
#define QUAD_GLSL

#include "../view.glsl"

struct Quad {
    // In eye space: its middle, and from there to its right and to its top edge.
    vec3 center;
    vec3 right;
    vec3 up;
    // Not premultiplied.
    vec4 color;
    uint blend;
    // Its frame in the atlas, counted in cells 2^`cell_level` wide, and the frame that it fades into.
    uint cell;
    uint cell_level;
    int next_cell_step;
    float crossfade;
    float softness;
    float lit;
    // For an effect's own shading.
    float age;
    float progress;
    uint id;
    uint kind;
    uint parameter_row;
};

// A list for an effect's own shading has a fifth row after each, for `parameter_row`.
struct PackedQuad {
    uvec4 center;
    uvec4 right;
    uvec4 up;
    uvec4 rest;
};

PackedQuad pack_quad(Quad quad) {
    uvec2 color = pack_color(quad.color);
    uint cell = quad.cell | quad.cell_level << 24 | quad.blend << 28;
    uint shares = packUnorm4x8(vec4(quad.crossfade, quad.lit, 0.0, 0.0));
    uint details = shares | quad.kind << 16 | uint(quad.next_cell_step) << 22;
    uint softness = packHalf2x16(vec2(min(quad.softness, 6e4), 0.0)) | packUnorm2x16(vec2(0.0, quad.progress));
    return PackedQuad(
        uvec4(floatBitsToUint(quad.center), color.x),
        uvec4(floatBitsToUint(quad.right), color.y),
        uvec4(floatBitsToUint(quad.up), cell),
        uvec4(softness, details, floatBitsToUint(quad.age), quad.id));
}

Quad unpack_quad(PackedQuad words) {
    uint cell = words.up.w;
    uint details = words.rest.y;
    vec4 shares = unpackUnorm4x8(details);
    return Quad(
        uintBitsToFloat(words.center.xyz), uintBitsToFloat(words.right.xyz), uintBitsToFloat(words.up.xyz),
        unpack_color(uvec2(words.center.w, words.right.w)), cell >> 28,
        cell & 0xffffffu, cell >> 24 & 15u, int(details) >> 22, shares.x,
        unpackHalf2x16(words.rest.x).x, shares.y,
        uintBitsToFloat(words.rest.z), unpackUnorm2x16(words.rest.x).y, words.rest.w, details >> 16 & 63u, 0u);
}

// The more, the nearer.
uint nearness(Quad quad) {
    return ~ordered(dot(quad.center, ray_through(quad.center)));
}

// Half the quad's sides on the screen, in pixels, if it is small. `clip` is its centre.
mat2 pixel_axes(Quad quad, vec4 clip) {
    vec4 right = view.projection * vec4(quad.right, 0.0);
    vec4 up = view.projection * vec4(quad.up, 0.0);
    vec2 to_pixels = 0.5 * vec2(view.size) / clip.w;
    vec2 device = clip.xy / clip.w;
    return mat2((right.xy - device * right.w) * to_pixels, (up.xy - device * up.w) * to_pixels);
}

vec2 pixel_extent(mat2 axes) {
    return 2.0 * (abs(axes[0]) + abs(axes[1]));
}

// A speck is drawn as an upright box of its sprite's mean colour, at most a pixel wide, whether it is splatted or
// rasterized.
bool is_speck(Quad quad, vec4 clip, mat2 axes) {
    const float LARGEST_SPECK = 1.5;
    bool is_small = all(lessThanEqual(pixel_extent(axes), vec2(LARGEST_SPECK)));
    return all(bvec4(clip.w > 0.0, is_small, quad.blend == BLEND_ADDITIVE, quad.lit == 0.0));
}

vec2 speck_size(mat2 axes) {
    return clamp(pixel_extent(axes), 1e-3, 1.0);
}

// False if the quad lies wholly beyond one side of the view, or has a NaN in it.
bool is_in_view(Quad quad) {
    vec4 center = view.projection * vec4(quad.center, 1.0);
    vec4 right = view.projection * vec4(quad.right, 0.0);
    vec4 up = view.projection * vec4(quad.up, 0.0);
    vec3 low = vec3(1.0, 1.0, 0.0);
    vec3 inside_low = center.xyz + low * center.w + abs(right.xyz + low * right.w) + abs(up.xyz + low * up.w);
    vec3 inside_high = center.w - center.xyz + abs(right.w - right.xyz) + abs(up.w - up.xyz);
    // By its bits, since a compiler may assume that no comparison meets a NaN.
    bool is_finite = (floatBitsToUint(dot(abs(center) + abs(right) + abs(up), vec4(1.0))) & 0x7fffffffu) < floatBitsToUint(HUGE);
    return all(bvec3(all(greaterThanEqual(inside_low, vec3(0.0))), all(greaterThanEqual(inside_high, vec3(0.0))), is_finite));
}

// The pixels that the quad can touch: the least corner, then the greatest.
vec4 pixel_box(Quad quad) {
    vec4 box = vec4(HUGE, HUGE, -HUGE, -HUGE);
    for (uint corner = 0u; corner < 4u; corner++) {
        vec2 side = vec2(corner & 1u, corner >> 1) * 2.0 - 1.0;
        vec4 clip = view.projection * vec4(quad.center + quad.right * side.x + quad.up * side.y, 1.0);
        vec2 pixel = pixel_of(clip);
        box = clip.w > 0.0 ? vec4(min(box.xy, pixel), max(box.zw, pixel)) : vec4(-HUGE, -HUGE, HUGE, HUGE);
    }
    return clamp(box, vec4(0.0), vec4(view.size, view.size));
}

#endif
