// A particle ready to be rasterized, whatever effect it came from.
#ifndef QUAD_GLSL
#define QUAD_GLSL

#include "atlas.glsl"
#include "extras.glsl"
#include "outline.glsl"

struct Quad {
    // In eye space: its middle, and from there to its right and to its top edge.
    vec3 center;
    vec3 right;
    vec3 up;
    // Not premultiplied.
    vec4 color;
    uint blend;
    // Its frame, as in `atlas.glsl`, and how many frames from there is the one that it fades into.
    uint frame;
    int steps_to_next_frame;
    float crossfade;
    // These two share their bits: only an opaque quad has a lift, and it has no softness. See `own_shadow.glsl`.
    float softness;
    float shadow_lift;
    float lit;
    // A streak may lean far along the line of sight, but is lit as if it did not.
    bool is_streak;
    // See `outline.glsl`. An effect's own shading may paint all of the quad, and has the age and the id in its place.
    uvec2 outline;
    float age;
    uint id;
    float progress;
    uint kind;
    // A FORM_ constant. For a ribbon's segment or a mesh, the quad only stands in: see `forms.glsl`.
    uint form;

    // Only for an effect's own shading. It is stored among the extras.
    uint parameter_row;

    // The rest is in a fifth row, which plain quads have only if they have extras. See `extras.glsl`.
    uint extras;
    float sort_bias;
    // How far from the quad its true form can reach.
    float thickness;
    // The threshold and the edge.
    vec2 dissolve;
    // The pixels across and down a frame that is drawn unfiltered, or zeros.
    uvec2 pixels;
    // See `maps.glsl`.
    bool has_maps;
};

struct PackedQuad {
    uvec4 center;
    uvec4 right;
    uvec4 up;
    uvec4 rest;
    uvec4 style;
};

// A quad with no sprite has a white frame of the least size.
bool has_sprite(const Quad quad) {
    return any(greaterThan(half_size_of(quad.frame), vec2(2.0)));
}

const bool HAS_STYLE_ROW = FORMS != 0u || HAS_LEADING_ROW;

PackedQuad pack_quad(const Quad quad) {
    uvec2 color = pack_color(quad.color);
    uint frame_blend_form = quad.frame | quad.blend << 28 | quad.form << 30;
    uint shares = packUnorm4x8(vec4(quad.crossfade, quad.lit, 0.0, 0.0));
    uint details = shares | quad.kind << 16 | uint(quad.is_streak) << 22 | uint(quad.steps_to_next_frame) << 23;
    float softness_or_lift = mix(quad.softness, 1.002 * quad.shadow_lift, quad.blend == BLEND_OPAQUE);
    uint softness = packHalf2x16(vec2(min(softness_or_lift, 6e4), 0.0)) | packUnorm2x16(vec2(0.0, quad.progress));
    uint lengths = packHalf2x16(clamp(vec2(quad.sort_bias, 1.002 * quad.thickness), -6e4, 6e4));
    return PackedQuad(
        uvec4(floatBitsToUint(quad.center), color.x),
        uvec4(floatBitsToUint(quad.right), color.y),
        uvec4(floatBitsToUint(quad.up), frame_blend_form),
        uvec4(softness, details, SHADING == SHADING_CUSTOM ? uvec2(floatBitsToUint(quad.age), quad.id) : quad.outline),
        uvec4(quad.extras, lengths, packUnorm2x16(quad.dissolve), quad.pixels.x | quad.pixels.y << 16 | uint(quad.has_maps) << 31));
}

Quad unpack_quad(const PackedQuad words) {
    uint frame_blend_form = words.up.w;
    uint details = words.rest.y;
    vec4 shares = unpackUnorm4x8(details);
    uint form = FORMS != 0u ? frame_blend_form >> 30 : FORM_QUAD;
    // In a list of many effects, a plain quad leaves that row unwritten.
    uvec3 style = words.style.yzw * uint(form != FORM_QUAD);
    vec2 lengths = unpackHalf2x16(style.x);
    float softness_or_lift = unpackHalf2x16(words.rest.x).x;
    float is_opaque = float((frame_blend_form >> 28 & 3u) == BLEND_OPAQUE);
    return Quad(
        uintBitsToFloat(words.center.xyz), uintBitsToFloat(words.right.xyz), uintBitsToFloat(words.up.xyz),
        unpack_color(uvec2(words.center.w, words.right.w)), frame_blend_form >> 28 & 3u,
        frame_blend_form & 0xfffffffu, int(details) >> 23, shares.x,
        softness_or_lift * (1.0 - is_opaque), softness_or_lift * is_opaque, shares.y, (details >> 22 & 1u) != 0u,
        SHADING == SHADING_CUSTOM ? uvec2(0u) : words.rest.zw, uintBitsToFloat(words.rest.z), words.rest.w,
        unpackUnorm2x16(words.rest.x).y, details >> 16 & 63u, form,
        0u, words.style.x, lengths.x, lengths.y, unpackUnorm2x16(style.y), uvec2(style.z & 0xffffu, style.z >> 16 & 0x7fffu),
        all(bvec2(HAS_FORM(FORM_MAPS), style.z >> 31 != 0u)));
}

// A quad's place in the order of drawing. The greater it is, the nearer the quad.
uint nearness(const Quad quad) {
    return ~ordered(dot(quad.center, ray_through(quad.center)) - quad.sort_bias);
}

// Half the quad's sides on the screen, in pixels, if it is small. `clip` is its centre.
mat2 pixel_axes(const Quad quad, const vec4 clip) {
    vec4 right = view.projection * vec4(quad.right, 0.0);
    vec4 up = view.projection * vec4(quad.up, 0.0);
    vec2 to_pixels = 0.5 * vec2(view.size) / clip.w;
    vec2 device = clip.xy / clip.w;
    return mat2((right.xy - device * right.w) * to_pixels, (up.xy - device * up.w) * to_pixels);
}

vec2 pixel_extent(const mat2 axes) {
    return 2.0 * (abs(axes[0]) + abs(axes[1]));
}

// How near the camera a quad's nearest corner is, as a share of its middle's distance. It is 1 without perspective.
float near_share(const Quad quad) {
    return 1.0 - view.perspective * (abs(quad.right.z) + abs(quad.up.z)) / max(quad.center.z, 1e-20);
}

// A speck is drawn as an upright box of its sprite's mean colour, at most a pixel wide, whether it is splatted or
// rasterized.
bool is_speck(const Quad quad, const vec4 clip, const mat2 axes) {
    const float LARGEST_SPECK = 1.5;
    bool is_small = all(lessThanEqual(pixel_extent(axes), vec2(LARGEST_SPECK)));
    bool is_even = all(bvec3(quad.lit == 0.0, quad.form < FORM_SEGMENT, quad.dissolve.x == 0.0));
    return all(bvec4(all(bvec2(clip.w > 0.0, near_share(quad) > 0.5)), is_small, quad.blend == BLEND_ADDITIVE, is_even));
}

vec2 speck_size(const mat2 axes) {
    return clamp(pixel_extent(axes), 1e-3, 1.0);
}

// False if the quad lies wholly beyond one side of the view, or has a NaN in it.
bool is_seen_by(const mat4 projection, const Quad quad) {
    vec4 center = projection * vec4(quad.center, 1.0);
    vec4 right = projection * vec4(quad.right, 0.0);
    vec4 up = projection * vec4(quad.up, 0.0);
    vec3 low = vec3(1.0, 1.0, 0.0);
    vec3 inside_low = center.xyz + low * center.w + abs(right.xyz + low * right.w) + abs(up.xyz + low * up.w);
    vec3 inside_high = center.w - center.xyz + abs(right.w - right.xyz) + abs(up.w - up.xyz);
    if (FORMS != 0u) {
        for (int axis = 0; axis < 3; axis++) {
            vec4 margin = projection[axis] * quad.thickness;
            inside_low += abs(margin.xyz + low * margin.w);
            inside_high += abs(margin.w - margin.xyz);
        }
    }
    // By its bits, since a compiler may assume that no comparison meets a NaN.
    bool is_finite = (floatBitsToUint(dot(abs(center) + abs(right) + abs(up), vec4(1.0))) & 0x7fffffffu) < floatBitsToUint(HUGE);
    return all(bvec3(all(greaterThanEqual(inside_low, vec3(0.0))), all(greaterThanEqual(inside_high, vec3(0.0))), is_finite));
}

bool is_in_view(const Quad quad) {
    if (SCENE_HAS(SCENE_STEREO)) return any(bvec2(is_seen_by(view.scene.clips[0], quad), is_seen_by(view.scene.clips[1], quad)));
    return is_seen_by(view.projection, quad);
}

// The pixels that the quad can touch: the least corner, then the greatest.
vec4 pixel_box(const Quad quad) {
    vec4 box = vec4(HUGE, HUGE, -HUGE, -HUGE);
    for (uint corner = 0u; corner < (FORMS != 0u ? 8u : 4u); corner++) {
        vec3 side = vec3(uvec3(corner, corner >> 1, corner >> 2) & 1u) * 2.0 - 1.0;
        vec3 offset = quad.right * side.x + quad.up * side.y;
        if (FORMS != 0u) offset = mix(offset, side * (abs(quad.right) + abs(quad.up) + quad.thickness), bvec3(quad.form >= FORM_SEGMENT));
        vec4 clip = view.projection * vec4(quad.center + offset, 1.0);
        vec2 pixel = pixel_of(clip);
        box = clip.w > 0.0 ? vec4(min(box.xy, pixel), max(box.zw, pixel)) : vec4(-HUGE, -HUGE, HUGE, HUGE);
    }
    return clamp(box, vec4(0.0), vec4(view.size, view.size));
}

#endif
