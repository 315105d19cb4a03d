// A particle as a quad in eye space. For any other form, the quad only stands in.
#ifndef QUAD_GLSL
#define QUAD_GLSL

#include "../list/rows.glsl"
#include "outline.glsl"

struct Quad {
    // Its middle, and from there to its right and to its top edge.
    vec3 center;
    vec3 right;
    vec3 up;
    // A FORM_ constant, and how far from the quad that form can reach.
    uint form;
    float thickness;
    // A streak may lean far along the line of sight, but is lit as if it did not.
    bool is_streak;
    // As in `outline.glsl`.
    uvec2 outline;
    Style style;
};

// A quad's head has its top edge and its outline, with `is_streak` in the highest bit. The spare bits have its opacity as it was
// before it was fitted. Its fifth row is its `Fit`.
Head head_of(const Quad quad, const float unfitted_opacity) {
    uvec2 outline = quad.outline | uvec2(0u, uint(quad.is_streak) << 31);
    return Head(quad.center, quad.right, floatBitsToUint(quad.up), outline, pack_color(vec4(unfitted_opacity)).x & 0xffffu, quad.style);
}

Quad quad_in(const Head head) {
    return Quad(head.center, head.right, uintBitsToFloat(head.third), FORM_QUAD, 0.0, head.last.y >> 31 != 0u, head.last, head.style);
}

Quad unfitted_quad_in(Head head) {
    head.style.color.a = unpackHalf2x16(head.spare).x;
    return quad_in(head);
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
    bool is_even = all(bvec3(quad.style.lit == 0.0, quad.form == FORM_QUAD, is_whole(quad.style)));
    return all(bvec4(all(bvec2(clip.w > 0.0, near_share(quad) > 0.5)), is_small, quad.style.blend == BLEND_ADDITIVE, is_even));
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
    if (!HAS_ONLY_QUADS) {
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
    if (SCENE_HAS(SCENE_CLIP)) {
        vec4 plane = view.scene.clip_plane;
        float reach = abs(dot(plane.xyz, quad.right)) + abs(dot(plane.xyz, quad.up)) + dot(abs(plane.xyz), vec3(quad.thickness));
        if (dot(plane, vec4(quad.center, 1.0)) + reach <= 0.0) return false;
    }
    if (SCENE_HAS(SCENE_STEREO)) return any(bvec2(is_seen_by(view.scene.clips[0], quad), is_seen_by(view.scene.clips[1], quad)));
    return is_seen_by(view.projection, quad);
}

// The pixels that the quad can touch: the least corner, then the greatest.
vec4 pixel_box(const Quad quad) {
    vec4 box = vec4(HUGE, HUGE, -HUGE, -HUGE);
    for (uint corner = 0u; corner < (HAS_ONLY_QUADS ? 4u : 8u); corner++) {
        vec3 side = vec3(uvec3(corner, corner >> 1, corner >> 2) & 1u) * 2.0 - 1.0;
        vec3 offset = quad.right * side.x + quad.up * side.y;
        if (!HAS_ONLY_QUADS) offset = mix(offset, side * (abs(quad.right) + abs(quad.up) + quad.thickness), bvec3(quad.form != FORM_QUAD));
        vec4 clip = view.projection * vec4(quad.center + offset, 1.0);
        vec2 pixel = pixel_of(clip);
        box = clip.w > 0.0 ? vec4(min(box.xy, pixel), max(box.zw, pixel)) : vec4(-HUGE, -HUGE, HUGE, HUGE);
    }
    return clamp(box, vec4(0.0), vec4(view.size, view.size));
}

#endif
