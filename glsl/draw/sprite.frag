#version 450
// A pixel of a particle, as premultiplied colour. An additive one has no alpha, so one blend state serves all.
// ANY_FORM is for the lists that hold more than plain quads. SHADED adds the host's scene, maps, and targets of data.
#include "../custom/exchange.glsl"
#include "../parameters.glsl"
#include "../scene_depth.glsl"
#include "taps.glsl"
#define VARYING in
#include "varyings.glsl"

#ifndef OPAQUE
layout(early_fragment_tests) in;
#endif

#include "sample.glsl"
#ifdef SHADED
#include "shade.glsl"
#endif

#ifndef DEPTH_ONLY
layout(location = 0) out vec4 result;
#endif

// Lights the quad as a ball. The light wraps round it, as it would scatter through smoke.
vec3 light_at(const vec2 place, const vec4 lighting) {
    vec3 normal = normalize(vec3(place, 0.35));
    float facing = 0.5 + 0.5 * dot(normal, lighting.xyz);
    return mix(vec3(1.0), view.ambient + view.light * facing * facing, lighting.w);
}

// `src/shaders/link.rs` gives this its body, as in `hooks.glsl`.
void run_shade() { hook_parameter(0u); }

vec4 shade_by_hook(const vec2 place, const vec4 premultiplied) {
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
    // An opaque particle is in the depth itself by then.
    if (CONTENT == CONTENT_MOTION) scene += 0.005 * abs(scene) * float((identity.x & 255u) == BLEND_OPAQUE);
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
    // A target of data has one sample.
    gl_SampleMask[0] = CONTENT == CONTENT_COLOR ? mask : 1;
    return sum / float(CONTENT == CONTENT_COLOR ? max(bitCount(mask), 1) : SAMPLES);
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
Fragment any_fragment(const uint form, const uint blend) {
    Fragment fragment = quad_fragment();
    fragment.color = max(smooth_color, 0.0);
    if (FORMS == 0u) return fragment;
    bool is_segment = form == FORM_SEGMENT;
    float width = 2.0 * max(surface.z, 1e-20);
    vec2 uv = mix(surface.xy, vec2(surface.x, 0.5 + surface.y / width), bvec2(is_segment));
    vec2 pixels = inversesqrt(max(dFdx(uv) * dFdx(uv) + dFdy(uv) * dFdy(uv), 1e-12));
    vec2 half_size = half_size_of(color_frames.z);
    if (form >= FORM_SEGMENT) {
        // The sprite repeats, but not for a sample that lies just beyond an edge.
        vec2 wrapped = mix(fract(uv), uv, bvec2(abs(uv.x - 0.5) < 0.501, any(bvec2(abs(uv.y - 0.5) < 0.501, is_segment))));
        fragment.place = vec2(2.0, -2.0) * (wrapped - 0.5);
        if (SHADING >= SHADING_TEXTURED) filtering = sampling_for(pixels, 2.0 * half_size, unpackHalf2x16(sampling.y).y);
        float covered = clamp((surface.z - abs(surface.y)) / max(surface.w, 1e-20) + 0.5, 0.0, min(width / max(surface.w, 1e-20), 1.0));
        fragment.coverage = mix(1.0, covered, all(bvec2(is_segment, blend != BLEND_OPAQUE)));
    }
    if (SHADING >= SHADING_TEXTURED && style.x != 0u) {
        // To the middle of the sprite's pixel, and then of the texel there.
        vec2 grid = vec2(style.x & 0xffffu, style.x >> 16);
        vec2 middle = (clamp(floor((0.5 + 0.5 * fragment.place) * grid), vec2(0.0), grid - 1.0) + 0.5) / grid;
        fragment.place = (floor(middle * 2.0 * half_size) + 0.5) / half_size - 1.0;
        filtering = uvec4(floatBitsToUint(0.5), filtering.y & 0xffff0000u, 0u, packHalf2x16(vec2(1.0, 0.0)));
    }
    return fragment;
}

float undissolved(const float opacity) {
    float edge = max(unpackUnorm2x16(style.y).y, 1e-3);
    return clamp((opacity - shares.x * (1.0 + edge)) / edge + 1.0, 0.0, 1.0);
}
#endif

#ifdef SHADED
// Premultiplied, and before exposure. `leaning` is where the normal points on the screen.
vec4 lit_in_scene(inout Fragment fragment, const uint form, const uint blend, out vec2 leaning) {
    vec4 lighting = unpack_color(to_light_lit);
    vec2 dx = dFdx(fragment.place);
    vec2 dy = dFdy(fragment.place);
    read_maps(fragment.place);
    vec4 texel = sprite_at(fragment.place, blend);
    bool is_mesh = form == FORM_MESH;
    vec2 bulge = clamp(fragment.place, -1.0, 1.0) * vec2(form < FORM_SEGMENT, !is_mesh);
    Response response = response_at(fragment.place, normalize(vec3(bulge, 0.35)), is_mesh, texel);
    if (SHADING >= SHADING_TEXTURED) texel *= undissolved(texel.a);
    leaning = (response.normal.x * direction_of(vec3(dx.x, dy.x, 0.0)) + response.normal.y * direction_of(vec3(dx.y, dy.y, 0.0))).xy;

    vec4 shaded = vec4(fragment.color.rgb, 1.0) * fragment.color.a * texel;
    const bool MAY_BE_LIT = (uint(SHADING >= SHADING_LIT) | FORMS & 1u << FORM_MESH) != 0u;
    if (MAY_BE_LIT) {
        vec3 to_sun = mix(lighting.xyz, footprint.xyz, bvec3(form >= FORM_SEGMENT));
        if (lighting.w > 0.0) shaded.rgb *= mix(vec3(1.0), light_on(response, to_sun, is_mesh) / exposure(), lighting.w);
    }
    if (HAS_FORM(FORM_MAPS)) shaded.rgb += maps.emission * (response.emission * shaded.a);
    return shaded;
}
#else
vec4 lit_plainly(inout Fragment fragment, const uint form, const uint blend) {
    vec4 lighting = unpack_color(to_light_lit);
    vec4 texel = sprite_at(fragment.place, blend);
    vec2 bulge = fragment.place;
#ifdef ANY_FORM
    if (SHADING >= SHADING_TEXTURED) texel *= undissolved(texel.a);
    // A ribbon is lit as a tube.
    bulge = mix(bulge, vec2(clamp(-bulge.y, -1.0, 1.0), 0.0), bvec2(form == FORM_SEGMENT));
    lighting.xz = mix(lighting.xz, place_distance_hardness.xy, bvec2(form == FORM_SEGMENT));
#endif
    vec4 shaded = vec4(fragment.color.rgb, 1.0) * fragment.color.a * texel;
    if (SHADING >= SHADING_LIT) shaded.rgb *= light_at(bulge, lighting);
    return shaded;
}
#endif

void main() {
    uint blend = identity.x & 255u;
    filtering = sampling;
    warp = vec4(0.0);
#ifdef ANY_FORM
    uint form = FORMS != 0u ? style.y & 3u : FORM_QUAD;
    Fragment fragment = any_fragment(form, blend);
    hook_along = shares.y;
    hook_progress = shares.z;
    hook_facing = shares.w;
#else
    uint form = FORM_QUAD;
    Fragment fragment = quad_fragment();
    hook_along = 0.0;
    hook_progress = unpackUnorm2x16(identity.x).y;
    hook_facing = 1.0;
#endif
#ifdef SHADED
    vec2 leaning;
    vec4 shaded = lit_in_scene(fragment, form, blend, leaning);
#else
    vec4 shaded = lit_plainly(fragment, form, blend);
#endif

    if (SHADING == SHADING_CUSTOM) shaded = shade_by_hook(fragment.place, shaded);
    const bool MAY_BE_OPAQUE = SHADING >= SHADING_ALL || FORMS != 0u;
    if (MAY_BE_OPAQUE && blend == BLEND_OPAQUE) shaded = shaded.a >= 0.5 ? shaded / shaded.a : vec4(0.0);
#ifdef OPAQUE
    if (shaded.a == 0.0) discard;
#endif
#ifndef DEPTH_ONLY
    shaded.a = blend == BLEND_ADDITIVE ? 0.0 : min(shaded.a, 1.0);
    float seen = fragment.coverage * visibility();
#ifdef SHADED
    if (CONTENT != CONTENT_COLOR) {
        float cover = seen * mix(shaded.a, min(max(shaded.r, max(shaded.g, shaded.b)), 1.0), blend == BLEND_ADDITIVE);
        if (CONTENT == CONTENT_MOTION) {
            if (cover < 0.5) discard;
        }
        result = data_of(cover, leaning);
        return;
    }
    if (SCENE != 0u) shaded = exposed_and_fogged(shaded);
#endif
    result = shaded * seen;
#endif
}
