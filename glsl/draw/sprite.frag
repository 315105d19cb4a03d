#version 450
// A pixel of a particle, as premultiplied colour. An additive one has no alpha, so one blend state serves all.
#include "../custom/exchange.glsl"
#include "../parameters.glsl"
#include "../scene_depth.glsl"
#define VARYING in
#include "varyings.glsl"

#ifndef OPAQUE
layout(early_fragment_tests) in;
#endif

layout(binding = BIND_ATLAS) uniform sampler2D atlas;

layout(location = 0) out vec4 result;

vec4 frame_at(uint middle, vec2 offset, float level) {
    return textureLod(atlas, (vec2(middle & 0xffffu, middle >> 16) + offset) * view.atlas_texel, level);
}

// `border` is how near to the frame's edge that level can be sampled.
vec4 frames_at(vec2 place, float level, float border) {
    float half_side = unpackHalf2x16(sampling.x).x;
    vec2 offset = clamp(vec2(place.x, -place.y) * half_side, border - half_side, half_side - border);
    vec4 texel = frame_at(color_frames.z, offset, level);
    if (SHADING >= SHADING_ALL) texel = mix(texel, frame_at(color_frames.w, offset, level), unpackHalf2x16(sampling.y).y);
    return texel;
}

// Premultiplied, over the part of the quad that this pixel covers. Moves `place` to the middle of that part.
vec4 sprite_at(inout vec2 place, uint blend) {
    if (SHADING == SHADING_PLAIN) return vec4(1.0);
    vec4 taps = unpack_color(sampling.zw);
    vec2 low = clamp(place - taps.xy, -1.0, 1.0);
    vec2 high = clamp(place + taps.xy, -1.0, 1.0);
    vec2 center = place;
    place = 0.5 * (low + high);
    if (SHADING < SHADING_STRETCHED) return frames_at(place, unpackHalf2x16(sampling.y).x, unpackHalf2x16(sampling.x).y);
    vec2 stride = (high - low) * taps.zw;
    float share = taps.z + taps.w;
    vec2 first = place - 0.5 * stride * (1.0 / share - 1.0);

    // A cut-out has one more tap, for its opacity at full detail: the mips' would close its gaps or lose its twigs.
    bool is_cut_out = SHADING >= SHADING_ALL && blend == BLEND_OPAQUE;
    vec4 sum = vec4(0.0);
    float done = 0.0;
    do {
        bool is_extra = all(bvec2(is_cut_out, (done + 0.5) * share > 1.0));
        vec4 texel = frames_at(
            mix(first + stride * done, center, bvec2(is_extra)), mix(unpackHalf2x16(sampling.y).x, 0.0, is_extra),
            mix(unpackHalf2x16(sampling.x).y, 0.5, is_extra));
        sum = mix(sum + texel * share, mix(texel, sum * (texel.a / sum.a), bvec4(sum.a > 0.02)), bvec4(is_extra));
        done++;
    } while ((done + 0.5 - float(is_cut_out)) * share < 1.0);
    return sum;
}

// Lights the quad as a ball. The light wraps round it, as it would scatter through smoke.
vec3 light_at(vec2 place) {
    vec4 lighting = unpack_color(to_light_lit);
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
    hook_progress = unpackUnorm2x16(identity.x).y;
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

void main() {
    vec2 place = place_distance_hardness.xy;
    uint blend = identity.x & 255u;
    vec4 texel = sprite_at(place, blend);
    vec4 color = unpack_color(color_frames.xy);
    vec4 shaded = vec4(color.rgb, 1.0) * color.a * texel;
    if (SHADING >= SHADING_LIT) shaded.rgb *= light_at(place);

    if (SHADING == SHADING_CUSTOM) shaded = shade_by_hook(place, shaded);
    if (SHADING >= SHADING_ALL && blend == BLEND_OPAQUE) shaded = shaded.a >= 0.5 ? shaded / shaded.a : vec4(0.0);
#ifdef OPAQUE
    if (shaded.a == 0.0) discard;
#endif
    shaded.a = blend == BLEND_ADDITIVE ? 0.0 : min(shaded.a, 1.0);
    vec2 covered = clamp(footprint.zw + 0.5 - abs(footprint.xy), vec2(0.0), min(2.0 * footprint.zw, 1.0));
    result = shaded * (covered.x * covered.y * visibility());
}
