// A corner of a quad, for the vertex shader and the geometry shader alike.
#include "atlas.glsl"
#include "filter.glsl"
#include "taps.glsl"
#define VARYING out
#include "varyings.glsl"
#ifdef SHADED
#include "corner_light.glsl"
#endif

// Sets every varying: those that hold for all of any form, and the rest to what does nothing.
void start_corner(const Quad quad) {
    uint blend_kind_progress = quad.blend | quad.kind << 8 | packUnorm2x16(vec2(0.0, quad.progress));
    identity = uvec4(blend_kind_progress, quad.id, floatBitsToUint(quad.age), quad.parameter_row);
    color_frames = sampling = uvec4(0u);
    to_light_lit = uvec2(0u);
    footprint = vec4(0.0, 0.0, 1.0, 1.0);
    if (SHADING >= SHADING_TEXTURED) color_frames.z = quad.frame;
    if (SHADING >= SHADING_ALL) color_frames.w = frame_after(quad.frame, quad.steps_to_next_frame);
#ifdef ANY_FORM
    sampling.y = packHalf2x16(vec2(0.0, quad.crossfade));
    surface = vec4(0.0);
    shares = vec4(quad.dissolve.x, 0.0, quad.progress, 1.0);
    style.xy = uvec2(quad.pixels.x | quad.pixels.y << 16, quad.form | packUnorm2x16(vec2(0.0, quad.dissolve.y)));
#endif
}

// How much further than at full detail a sprite is spread, by its mip level and its taps.
vec2 blur_of(const uvec4 sampling, const vec2 half_size) {
    return 3.0 * (uintBitsToFloat(sampling.x) - 0.5) / half_size + unpackHalf2x16(sampling.z) * ceil(fract(unpackHalf2x16(sampling.w)));
}

// `corner` is 0 to 3, and `end` is as in `outline.glsl`. `scale` is how many of the view's pixels lie along one of the
// target's. `margin` is how far from a pixel's middle its samples lie.
void set_corner(Quad quad, const uint corner, const float end, const float scale, const float margin) {
    start_corner(quad);
    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip) / scale;
    vec2 pixels = mix(vec2(HUGE), 2.0 * vec2(length(axes[0]), length(axes[1])), bvec2(clip.w > 0.0));

    bool is_filtered = is_thin(quad, clip, axes);
    Box box = box_of(axes);
    if (all(bvec2(is_filtered, is_speck(quad, clip, axes)))) {
        // Just as it would be splatted.
        box.axes = mat2(box.axes[1].yx, box.axes[1]);
        box.half_size = 0.5 * speck_size(axes) * box.axes;
        quad.color.a *= abs(determinant(axes)) / (box.half_size.x * box.half_size.y);
    }
    vec2 side = vec2(corner & 1u, corner >> 1) * 2.0 - 1.0;
    vec2 place = side;
    // One level for the whole quad, so that its border can be kept clear of the neighbouring frames.
    if (SHADING >= SHADING_TEXTURED) {
        vec2 half_size = half_size_of(quad.frame);
        sampling = sampling_for(mix(pixels, abs(box.to_quad * (2.0 * box.half_size)), bvec2(is_filtered)), 2.0 * half_size, quad.crossfade);
        place = place_on_outline(quad.outline, side, end, blur_of(sampling, half_size));
    }
    place = mix(place, box.to_quad * side, bvec2(is_filtered));
    vec3 point = quad.center + quad.right * place.x + quad.up * place.y;
    gl_Position = view.projection * vec4(point, 1.0);
    if (is_filtered) {
        // It reaches the samples of every pixel that the box touches, and each takes the share that it covers.
        vec2 border = 0.5 + margin * vec2(1.0, 1.0 + abs(dot(box.axes[0], box.axes[1])));
        vec2 half_size = box.half_size * vec2(1.0, clip.w / gl_Position.w);
        vec2 moved = (box.axes * (side * box.half_size) - axes * place) * clip.w + box.axes * (side * border) * gl_Position.w;
        gl_Position.xy += moved * scale * 2.0 / vec2(view.size);
        footprint = vec4(side * (half_size + border), half_size);
        place = box.to_quad * (footprint.xy / half_size);
    }
    place_distance_hardness = vec4(place, point.z, 1.0 / max(quad.softness, 1e-6));
    color_frames.xy = pack_color(quad.color);

#ifdef ANY_FORM
    smooth_color = quad.color;
#endif

    vec3 right = direction_of(quad.right);
    vec3 ray = ray_through(quad.center);
    vec3 up = direction_of(quad.up - only_if(quad.is_streak, ray * dot(quad.up, ray)));
    mat3 frame = mat3(right, up, faceforward(cross(up, right), ray, cross(up, right)));
    if (SHADING >= SHADING_LIT) {
        vec3 to_light = view.to_light * frame;
        to_light_lit = uvec2(packHalf2x16(to_light.xy), packHalf2x16(vec2(to_light.z, quad.lit)));
    }
#ifdef SHADED
    // Lit halfway to the middle, where most of a sprite is.
    corner_surface = LitPoint(point, 0.5 * (point + quad.center), frame, min(length(quad.right), length(quad.up)));
#endif
}
