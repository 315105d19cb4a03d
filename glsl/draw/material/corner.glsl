// A corner of any form, and how it is handed to the rasterizer.
#ifndef CORNER_GLSL
#define CORNER_GLSL

#include "../flat_atlas/place.glsl"
#include "../list/rows.glsl"
#include "taps.glsl"
#define VARYING out
#include "varyings.glsl"

// `varyings.glsl` says what most of these mean.
struct Corner {
    // Its place in clip space, and in eye space.
    vec4 position;
    vec3 point;
    vec2 place;
    // Whether its pixels take only the share that `footprint` says they cover.
    bool is_filtered;
    vec4 footprint;
    // How a quad samples its sprite, and how many pixels its sides span. The other forms work that out for each pixel.
    Taps taps;
    vec2 pixels;
    float along;
    float facing;
    float cosine;
    // Where it takes the light of the host's lamps, the right, top and front of its sprite there, and about its radius.
    vec3 lit_at;
    mat3 frame;
    float radius;
};

// A corner at a point in eye space, with all else set to what has no effect.
Corner corner_at(const vec3 point) {
    return Corner(
        view.projection * vec4(point, 1.0), point, vec2(0.0), false, vec4(0.0, 0.0, 1.0, 1.0), Taps(0.0, vec2(1.0, 0.0)), vec2(1.0),
        0.0, 1.0, 1.0, point, mat3(1.0), 0.0);
}

#include "../light/corner_light.glsl"

// Writes every output. `handle` is that of the particle's entry.
void emit_corner(const Corner corner, const Style style, const uint handle) {
    gl_Position = corner.position;
    v_ahead = corner.point.z;
    v_footprint = corner.footprint;
    v_color = style.color;
    v_level = mix(NO_SPRITE, mix(corner.taps.level, 0.0, bool(view.has_flat_atlas)), has_sprite(style));
    v_hardness = 1.0 / max(SHADING >= SHADING_SOFT ? style.softness : 0.0, 1e-6);
    v_dissolve_edge = style.dissolve.y;
    v_reach = CONTENT == CONTENT_COLOR ? style.shadow_lift : corner.radius;
    const bool NEEDS_HANDLE = (uint(IS_SHADED) | uint(!HAS_ONE_FORM) | EXTRAS & EXTRA_LAYERS | FORMS & 1u << FORM_DECAL | SHADE_READS & READS_OWN_DATA) != 0u;
    v_entry = style.blend << 28 | (NEEDS_HANDLE ? handle & ~1u | style.extras << 30 : 0u) | uint(corner.is_filtered);
    v_pixel_grid = style.pixels.x | style.pixels.y << 16;
    v_frames = uvec2(style.frame, SHADING >= SHADING_ALL ? frame_after(style.frame, style.steps_to_next_frame) : 0u);
    v_identity = pack_identity(style);
    v_dissolve = style.dissolve.x;
    v_shares = vec3(corner.along, style.progress, corner.facing);
    v_sun = vec4(view.to_light * corner.frame, style.lit);
    v_eye_place = corner.point.xy;
    v_cosine = corner.cosine;
    v_front = corner.frame[2];
    if (SCENE_HAS(SCENE_LIGHTS)) v_sides = light_on_sides(corner, style, handle);
    if (HAS_ATLAS_PLACE) {
        vec2 middle = vec2(middle_of(style.frame));
        vec2 half_size = half_size_of(style.frame);
        vec2 reach = half_size - border_at(corner.taps.level);
        vec4 to_texture = vec4(1.0 / atlas_span(style.frame, corner.taps.level), 0.0, 0.0);
        to_texture = mix(to_texture, to_flat_atlas(vec2(atlas_size_for(style.frame)), corner.taps.level), bvec4(view.has_flat_atlas));
        v_place = (middle + corner.place * half_size * vec2(1.0, -1.0)) * to_texture.xy + to_texture.zw;
        v_sampling = floatBitsToUint(vec4(middle - reach, middle + reach) * to_texture.xyxy + to_texture.zwzw);
    } else {
        v_place = corner.place;
        v_sampling = pack_sampling(corner.taps, corner.pixels, style.crossfade);
    }
}

#endif
