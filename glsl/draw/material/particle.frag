#version 450
// A pixel of a particle, as premultiplied colour. An additive one has no alpha, so one blend state serves all.
// OPAQUE is for the passes that write depth, and MULTISAMPLED for a scene whose depth has several samples in a pixel.
#include "../../parameters.glsl"
#include "../../scene_depth.glsl"
#include "../list/rows.glsl"
#include "taps.glsl"
#define VARYING in
#include "varyings.glsl"

#ifndef OPAQUE
layout(early_fragment_tests) in;
#endif

#include "sample.glsl"
#include "layered.glsl"
#include "../decal/project.glsl"
#include "../light/shade.glsl"
#include "own_shading.glsl"

layout(location = 0) out vec4 result;

const bool MAY_BE_OPAQUE = (uint(SHADING >= SHADING_ALL) | FORMS >> FORM_RIBBON) != 0u;
// An opaque particle with no sprite and no extras is cut out by its colour alone, which needs no division.
const bool CUTS_BY_COLOR = (uint(SHADING > SHADING_TEXTURED) | EXTRAS) == 0u;
// A plain opaque mesh has one opacity all over, and is listed only if that is at least a half. A shader that never discards lets the
// depth be written early, and lets hidden pixels be skipped.
const bool MAY_BE_CUT = (uint(SHADING != SHADING_PLAIN) | uint(FORMS != 1u << FORM_MESH) | EXTRAS | SCENE & SCENE_CLIP) != 0u;
const bool HAS_EDGES = (FORMS & (1u << FORM_QUAD | 1u << FORM_RIBBON)) != 0u;

// How far ahead the scene is at this pixel's first sample. A pass that cannot read the depth takes it to be far away.
float scene_ahead() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    return JOB == PASS_DEPTH_TESTED ? HUGE : JOB == PASS_SMALL ? texelFetch(scene_depth, pixel, 0).x : scene_distance(pixel - view.corner, 0);
}

float clear_of(float scene, const uint blend) {
    // An opaque particle is in the depth itself by then.
    if (CONTENT == CONTENT_MOTION) scene += 0.005 * abs(scene) * float(blend == BLEND_OPAQUE);
    return clamp((scene - v_ahead) * v_hardness, 0.0, 1.0);
}

// How much of the particle the scene lets through: 0 behind it, and fading in over the softness.
float visibility(const uint blend) {
#ifdef MULTISAMPLED
    if (FORM == FORM_DECAL) gl_SampleMask[0] = CONTENT == CONTENT_COLOR ? projected.samples : 1;
#endif
    if (FORM == FORM_DECAL) return projected.share;
#ifdef MULTISAMPLED
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float sum = 0.0;
    int mask = 0;
    for (int index = 0; index < SAMPLES; index++) {
        float clear = clear_of(scene_distance(pixel - view.corner, index), blend);
        sum += clear;
        mask |= int(clear > 0.0) << index;
    }
    // A target of data has one sample.
    gl_SampleMask[0] = CONTENT == CONTENT_COLOR ? mask : 1;
    return sum / float(CONTENT == CONTENT_COLOR ? max(bitCount(mask), 1) : SAMPLES);
#else
    return clear_of(scene_ahead(), blend);
#endif
}

// The share of this pixel that a thin quad or a ribbon covers.
float coverage() {
    vec4 footprint = v_footprint * gl_FragCoord.w;
    vec2 covered = clamp(footprint.zw + 0.5 - abs(footprint.xy), vec2(0.0), clamp(2.0 * footprint.zw, 0.0, 1.0));
    return covered.x * covered.y;
}

// This pixel's texture coordinates on its particle, before any tiling.
Coordinates coordinates_on(const uint form) {
    if (FORM == FORM_DECAL) return projected.coordinates;
    vec2 uv = v_place;
    if (HAS_FORM(FORM_RIBBON)) uv.y = mix(uv.y, 0.5 + 0.5 * v_footprint.y / max(v_footprint.w, 1e-20), form == FORM_RIBBON);
    if (HAS_EXTRA(EXTRA_LAYERS)) uv = mix(uv, uv_of(v_place), bvec2(form == FORM_QUAD));
    return Coordinates(uv, dFdx(uv), dFdy(uv));
}

// Sets `filtering` for a sprite that may be at any scale in this pixel.
void filter_for(const Coordinates at) {
    filtering = pack_sampling(taps_for(pixels_of(at), 2.0 * half_size_of(v_frames.x)), pixels_of(at), unpackHalf2x16(filtering.y).y);
}

// The place in the sprite of any form but a quad. The sprite repeats, but not for a sample that lies just beyond an edge.
vec2 wrapped_place(const vec2 uv, const bool is_ribbon) {
    return place_of(mix(fract(uv), uv, bvec2(abs(uv.x - 0.5) < 0.501, any(bvec2(abs(uv.y - 0.5) < 0.501, is_ribbon)))));
}

// Moves a place to the middle of its pixel in a sprite that is drawn unfiltered, and then to the middle of the texel there.
vec2 pixelated(const vec2 place) {
    vec2 half_size = half_size_of(v_frames.x);
    vec2 grid = vec2(v_pixel_grid & 0xffffu, v_pixel_grid >> 16);
    vec2 middle = (clamp(floor((0.5 + 0.5 * place) * grid), vec2(0.0), grid - 1.0) + 0.5) / grid;
    filtering = uvec4(floatBitsToUint(0.5), filtering.y & 0xffff0000u, 0u, packHalf2x16(vec2(1.0, 0.0)));
    return (floor(middle * 2.0 * half_size) + 0.5) / half_size - 1.0;
}

// Where this pixel lies on its particle, if its place in the sprite has been moved from there.
vec2 unmoved_place;

vec2 on_particle(const vec2 place) {
    return HAS_EXTRA(EXTRA_LAYERS) ? mix(place, unmoved_place, bvec2(has_layering(LAYERING_MOVES_SPRITE))) : place;
}

// This pixel's place in the sprite, as `sprite_at` takes it.
vec2 place_in_sprite(const uint form) {
    if (SHADING == SHADING_PLAIN) return vec2(0.0);
    if (HAS_ATLAS_PLACE) return v_place;
    filtering = v_sampling;
    vec2 place = v_place;
    if ((uint(!HAS_ONLY_QUADS) | EXTRAS & EXTRA_LAYERS) != 0u) {
        Coordinates at = coordinates_on(form);
        place = mix(wrapped_place(at.uv, form == FORM_RIBBON), place, bvec2(form == FORM_QUAD));
        unmoved_place = place;
        if (HAS_EXTRA(EXTRA_LAYERS)) read_layers(at, form);
        bool is_moved = has_layering(LAYERING_MOVES_SPRITE);
        place = mix(place, place_of(at.uv), bvec2(is_moved));
        if (any(bvec2(is_moved, form != FORM_QUAD))) filter_for(at);
    }
    if (HAS_EXTRA(EXTRA_STYLED)) {
        if (v_pixel_grid != 0u) place = pixelated(place);
    }
    return place;
}

// The share of a texel that the dissolve leaves.
float undissolved(const float opacity) {
    if (!HAS_EXTRA(EXTRA_STYLED)) return 1.0;
    float edge = max(v_dissolve_edge, 1e-3);
    return clamp((opacity - v_dissolve * (1.0 + edge)) / edge + 1.0, 0.0, 1.0);
}

// The normal in the sprite's frame, without maps. A quad is lit as a ball, and a ribbon as a tube.
vec3 plain_normal(const vec2 place, const uint form) {
    if (FORM == FORM_DECAL) return projected.normal;
    return normalize(vec3(clamp(on_particle(place), -1.0, 1.0) * vec2(form == FORM_QUAD, form != FORM_MESH), 0.35));
}

// A texel times the particle's colour.
vec4 tinted(const vec4 texel, const uint blend) {
    // The middle of a pixel can lie outside its triangle, where the colour of the corners is extrapolated.
    vec4 color = HAS_ONLY_QUADS ? v_color : max(v_color, 0.0);
    if (MAY_BE_OPAQUE) {
        if (CUTS_BY_COLOR) color.a = mix(color.a, step(0.5, color.a), blend == BLEND_OPAQUE);
    }
    color = vec4(color.rgb, 1.0) * color.a;
    if (!HAS_EXTRA(EXTRA_LAYERS)) return color * texel * undissolved(texel.a);
    float kept = undissolved(mix(texel.a * layers.mask, layers.erosion, has_layering(LAYERING_ERODES)));
    if (FORM == FORM_DECAL) return color * with_layers(texel, kept, projected.cosine, 0.0);
    return color * with_layers(texel, kept, v_cosine, scene_ahead() - v_ahead);
}

// The colour before exposure. `normal` is in the sprite's frame, and `leaning` is where that points on the screen.
vec4 lit_in_scene(inout vec2 place, const uint form, const uint blend, out vec3 normal, out vec2 leaning) {
    vec2 dx = FORM == FORM_DECAL ? projected.coordinates.dx * vec2(1.0, -1.0) : dFdx(on_particle(place));
    vec2 dy = FORM == FORM_DECAL ? projected.coordinates.dy * vec2(1.0, -1.0) : dFdy(on_particle(place));
    read_maps(place);
    vec4 texel = sprite_at(place, blend);
    bool is_solid = is_solid_form(form);
    Response response = response_at(place, plain_normal(place, form), is_solid, texel);
    normal = response.normal;
    leaning = (response.normal.x * direction_of(vec3(dx.x, dy.x, 0.0)) + response.normal.y * direction_of(vec3(dx.y, dy.y, 0.0))).xy;

    vec4 shaded = tinted(texel, blend);
    const bool MAY_BE_LIT = (uint(SHADING >= SHADING_LIT) | FORMS & 1u << FORM_MESH) != 0u;
    if (MAY_BE_LIT) {
        if (v_sun.w > 0.0) shaded.rgb *= mix(vec3(1.0), light_on(response, v_sun.xyz, is_solid) / exposure(), v_sun.w);
    }
    if (HAS_EXTRA(EXTRA_MAPS)) shaded.rgb += maps.emission * (response.emission * shaded.a);
    return shaded;
}

// With only the sun, which wraps round a particle as it would scatter through smoke. A mesh has been lit at its corners.
vec4 lit_plainly(inout vec2 place, const uint form, const uint blend) {
    vec4 shaded = tinted(sprite_at(place, blend), blend);
    if (SHADING >= SHADING_LIT) {
        float facing = dot(plain_normal(place, form), v_sun.xyz);
        float sun = FORM == FORM_DECAL ? max(facing, 0.0) : 0.25 * (1.0 + facing) * (1.0 + facing);
        shaded.rgb *= mix(vec3(1.0), view.ambient + view.light * sun, v_sun.w);
    }
    return shaded;
}

void main() {
#ifdef OPAQUE
    const uint blend = BLEND_OPAQUE;
#else
    uint blend = v_entry >> 28 & 3u;
#endif
    uint form = FORM;
    if (!HAS_ONE_FORM) form = form_of(v_entry);
    if (FORM == FORM_DECAL) {
        if (!project_decal()) discard;
    }
    warp = vec4(0.0);
    sprite_wraps = bvec2(false);
    vec2 place = place_in_sprite(form);
    const bool READS_ITS_SURFACE = (SHADE_READS & READS_SURFACE) != 0u;
    mat3 frame;
    if (READS_ITS_SURFACE) frame = sprite_frame(on_particle(place));
    vec3 normal;
    vec2 leaning = vec2(0.0);
    vec4 shaded;
    if (IS_SHADED) {
        shaded = lit_in_scene(place, form, blend, normal, leaning);
    } else {
        shaded = lit_plainly(place, form, blend);
        if (READS_ITS_SURFACE) normal = plain_normal(place, form);
    }
    if (READS_ITS_SURFACE) export_surface(frame * normal, scene_ahead());
    if (SHADING == SHADING_CUSTOM) shaded = shade_by_hook(on_particle(place), shaded);
    if (MAY_BE_OPAQUE) {
        if (!CUTS_BY_COLOR) shaded = mix(shaded, shaded * (float(shaded.a >= 0.5) / max(shaded.a, 0.5)), bvec4(blend == BLEND_OPAQUE));
    }
    if (SCENE_HAS(SCENE_CLIP)) {
        float kept = unclipped(eye_point());
        shaded *= mix(kept, step(0.5, kept), blend == BLEND_OPAQUE);
    }
    float seen = 1.0;
#ifdef OPAQUE
    if (MAY_BE_CUT) {
        if (shaded.a == 0.0) discard;
    }
    if (CONTENT == CONTENT_DEPTH) return;
#else
    if (HAS_EDGES) {
        if ((v_entry & 1u) != 0u) seen = coverage();
    }
    if (JOB != PASS_DEPTH_TESTED) seen *= visibility(blend);
#endif
    shaded.a = blend == BLEND_ADDITIVE ? 0.0 : min(shaded.a, 1.0);
    if (CONTENT != CONTENT_COLOR) {
        float cover = seen * mix(shaded.a, min(max(shaded.r, max(shaded.g, shaded.b)), 1.0), blend == BLEND_ADDITIVE);
        if (CONTENT == CONTENT_MOTION) {
            if (cover < 0.5) discard;
        }
        result = data_of(cover, leaning);
        return;
    }
    if (SCENE != 0u) shaded = exposed_and_fogged(shaded);
    result = shaded * seen;
}
