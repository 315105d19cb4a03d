#version 450
// A pixel of a particle, as premultiplied colour. An additive one has no alpha, so one blend state serves all.
// ANY_FORM is for the lists that hold more than plain quads.
#include "../custom/exchange.glsl"
#include "../parameters.glsl"
#include "../scene_depth.glsl"
#include "taps.glsl"
#define VARYING in
#include "varyings.glsl"

#ifndef OPAQUE
layout(early_fragment_tests) in;
#endif

layout(binding = BIND_ATLAS) uniform sampler2D atlas;
layout(binding = BIND_FLOAT_ATLAS) uniform sampler2D float_atlas;

layout(location = 0) out vec4 result;

// The `sampling` of `varyings.glsl`, which only a quad has from its corners.
uvec4 filtering;

vec4 frame_at(uint middle, vec2 offset, float level) {
    if (HAS_FORM(FORM_FLOAT_SPRITE)) {
        vec2 texel = vec2(middle & 0xffffu, middle >> 16 & 0x7fffu) + offset;
        if (int(middle) < 0) return textureLod(float_atlas, texel / vec2(textureSize(float_atlas, 0)), level);
    }
    return textureLod(atlas, (vec2(middle & 0xffffu, middle >> 16) + offset) * view.atlas_texel, level);
}

// `border` is how near to the frame's edge that level can be sampled.
vec4 frames_at(vec2 place, float level, float border) {
    float half_side = unpackHalf2x16(filtering.x).x;
    vec2 offset = clamp(vec2(place.x, -place.y) * half_side, border - half_side, half_side - border);
    vec4 texel = frame_at(color_frames.z, offset, level);
    if (SHADING >= SHADING_ALL) texel = mix(texel, frame_at(color_frames.w, offset, level), unpackHalf2x16(filtering.y).y);
    return texel;
}

// Premultiplied, over the part of the quad that this pixel covers. Moves `place` to the middle of that part.
vec4 sprite_at(inout vec2 place, uint blend) {
    if (SHADING == SHADING_PLAIN) return vec4(1.0);
    vec4 taps = unpack_color(filtering.zw);
    vec2 low = clamp(place - taps.xy, -1.0, 1.0);
    vec2 high = clamp(place + taps.xy, -1.0, 1.0);
    vec2 center = place;
    place = 0.5 * (low + high);
    if (SHADING < SHADING_STRETCHED) return frames_at(place, unpackHalf2x16(filtering.y).x, unpackHalf2x16(filtering.x).y);
    vec2 stride = (high - low) * taps.zw;
    float share = taps.z + taps.w;
    vec2 first = place - 0.5 * stride * (1.0 / share - 1.0);

    // A cut-out has one more tap, for its opacity at full detail: the mips' would close its gaps or lose its twigs.
    bool is_cut_out = SHADING >= SHADING_ALL && blend == BLEND_OPAQUE;
    vec4 mean = vec4(0.0);
    float done = 0.0;
    do {
        bool is_extra = all(bvec2(is_cut_out, (done + 0.5) * share > 1.0));
        vec4 texel = frames_at(
            mix(first + stride * done, center, bvec2(is_extra)), mix(unpackHalf2x16(filtering.y).x, 0.0, is_extra),
            mix(unpackHalf2x16(filtering.x).y, 0.5, is_extra));
        // Not a sum, which lavapipe gets wrong for a pixel that leaves the loop before its neighbour.
        vec4 with_tap = mix(mean, texel, 1.0 / (done + 1.0));
        mean = mix(with_tap, mix(texel, mean * (texel.a / mean.a), bvec4(mean.a > 0.02)), bvec4(is_extra));
        done++;
    } while ((done + 0.5 - float(is_cut_out)) * share < 1.0);
    return mean;
}

// Lights the quad as a ball. The light wraps round it, as it would scatter through smoke.
vec3 light_at(vec2 place, vec4 lighting) {
    vec3 normal = normalize(vec3(place, 0.35));
    float facing = 0.5 + 0.5 * dot(normal, lighting.xyz);
    return mix(vec3(1.0), view.ambient + view.light * facing * facing, lighting.w);
}

// `src/shaders/link.rs` gives this its body, as in `hooks.glsl`.
void run_shade() { hook_parameter(0u); }

vec4 shade_by_hook(vec2 place, vec4 premultiplied) {
    hook_uv = 0.5 + vec2(0.5, -0.5) * place;
    hook_color = vec4(premultiplied.rgb / max(premultiplied.a, 1e-9), premultiplied.a);
    hook_age = uintBitsToFloat(identity.z);
    hook_id = identity.y;
    hook_kind = identity.x >> 8 & 255u;
    parameter_row = identity.w;
    run_shade();
    vec4 straight = max(hook_color, 0.0);
    return vec4(straight.rgb, 1.0) * straight.a;
}

float clear_of(float scene) {
    return clamp((scene - place_distance_hardness.z) * place_distance_hardness.w, 0.0, 1.0);
}

// How much of the particle the scene lets through: 0 behind it, and fading in over the softness.
float visibility() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#ifdef MULTISAMPLED
    float sum = 0.0;
    int mask = 0;
    for (int index = 0; index < SAMPLES; index++) {
        float clear = clear_of(scene_distance(pixel - view.corner, index));
        sum += clear;
        mask |= int(clear > 0.0) << index;
    }
    gl_SampleMask[0] = mask;
    return sum / float(max(bitCount(mask), 1));
#else
    if (JOB == PASS_DEPTH_TESTED) return 1.0;
    if (JOB == PASS_SMALL) return clear_of(texelFetch(scene_depth, pixel, 0).x);
    return clear_of(scene_distance(pixel - view.corner, 0));
#endif
}

// What a pixel shows of its particle.
struct Fragment {
    // In the sprite, from −1 to 1 with Y up.
    vec2 place;
    vec4 color;
    float coverage;
};

Fragment quad_fragment() {
    vec2 covered = clamp(footprint.zw + 0.5 - abs(footprint.xy), vec2(0.0), min(2.0 * footprint.zw, 1.0));
    return Fragment(place_distance_hardness.xy, unpack_color(color_frames.xy), covered.x * covered.y);
}

#ifdef ANY_FORM
Fragment any_fragment(uint form, uint blend) {
    Fragment fragment = quad_fragment();
    fragment.color = max(smooth_color, 0.0);
    bool is_segment = form == FORM_SEGMENT;
    float width = 2.0 * max(surface.z, 1e-20);
    vec2 uv = mix(surface.xy, vec2(surface.x, 0.5 + surface.y / width), bvec2(is_segment));
    vec2 pixels = inversesqrt(max(dFdx(uv) * dFdx(uv) + dFdy(uv) * dFdy(uv), 1e-12));
    float half_side = unpackHalf2x16(sampling.x).x;
    if (form >= FORM_SEGMENT) {
        // The sprite repeats, but not for a sample that lies just beyond an edge.
        vec2 wrapped = mix(fract(uv), uv, bvec2(abs(uv.x - 0.5) < 0.501, any(bvec2(abs(uv.y - 0.5) < 0.501, is_segment))));
        fragment.place = vec2(2.0, -2.0) * (wrapped - 0.5);
        if (SHADING >= SHADING_TEXTURED) filtering = sampling_for(pixels, round(log2(2.0 * half_side)), unpackHalf2x16(sampling.y).y);
        float covered = clamp((surface.z - abs(surface.y)) / max(surface.w, 1e-20) + 0.5, 0.0, min(width / max(surface.w, 1e-20), 1.0));
        fragment.coverage = mix(1.0, covered, all(bvec2(is_segment, blend != BLEND_OPAQUE)));
    }
    if (SHADING >= SHADING_TEXTURED && style.x != 0u) {
        // To the middle of the sprite's pixel, and then of the texel there.
        vec2 grid = vec2(style.x & 0xffffu, style.x >> 16);
        vec2 middle = (clamp(floor((0.5 + 0.5 * fragment.place) * grid), vec2(0.0), grid - 1.0) + 0.5) / grid;
        fragment.place = (floor(middle * 2.0 * half_side) + 0.5) / half_side - 1.0;
        filtering = uvec4(packHalf2x16(vec2(half_side, 0.5)), filtering.y & 0xffff0000u, 0u, packHalf2x16(vec2(1.0, 0.0)));
    }
    return fragment;
}

float undissolved(float opacity) {
    float edge = max(unpackUnorm2x16(style.y).y, 1e-3);
    return clamp((opacity - shares.x * (1.0 + edge)) / edge + 1.0, 0.0, 1.0);
}
#endif

void main() {
    uint blend = identity.x & 255u;
    vec4 lighting = unpack_color(to_light_lit);
    filtering = sampling;
    hook_progress = unpackUnorm2x16(identity.x).y;
    hook_along = 0.0;
    hook_facing = 1.0;
#ifdef ANY_FORM
    uint form = style.y & 3u;
    Fragment fragment = any_fragment(form, blend);
    vec4 texel = sprite_at(fragment.place, blend);
    if (SHADING >= SHADING_TEXTURED) texel *= undissolved(texel.a);
    // A ribbon is lit as a tube.
    vec2 bulge = mix(fragment.place, vec2(clamp(-fragment.place.y, -1.0, 1.0), 0.0), bvec2(form == FORM_SEGMENT));
    lighting.xz = mix(lighting.xz, place_distance_hardness.xy, bvec2(form == FORM_SEGMENT));
    hook_along = shares.y;
    hook_progress = shares.z;
    hook_facing = shares.w;
#else
    Fragment fragment = quad_fragment();
    vec4 texel = sprite_at(fragment.place, blend);
    vec2 bulge = fragment.place;
#endif
    vec4 shaded = vec4(fragment.color.rgb, 1.0) * fragment.color.a * texel;
    if (SHADING >= SHADING_LIT) shaded.rgb *= light_at(bulge, lighting);

    if (SHADING == SHADING_CUSTOM) shaded = shade_by_hook(fragment.place, shaded);
    const bool MAY_BE_OPAQUE = SHADING >= SHADING_ALL || FORMS != 0u;
    if (MAY_BE_OPAQUE && blend == BLEND_OPAQUE) shaded = shaded.a >= 0.5 ? shaded / shaded.a : vec4(0.0);
#ifdef OPAQUE
    if (shaded.a == 0.0) discard;
#endif
    shaded.a = blend == BLEND_ADDITIVE ? 0.0 : min(shaded.a, 1.0);
    result = shaded * (fragment.coverage * visibility());
}
