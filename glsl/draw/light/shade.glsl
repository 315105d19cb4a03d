// A pixel of a particle in the host's scene: its maps, its light, and what it writes to a target of data.
#include "fog.glsl"
#include "../material/maps.glsl"
#include "shadow.glsl"

// How much of the light from each side of its sprite a pixel gives back.
struct Response {
    // From its right, top and front; and from its left, bottom and back.
    vec3 toward;
    vec3 away;
    // In the sprite's frame.
    vec3 normal;
    float emission;
};

Maps maps;

vec3 eye_point() {
    return FORM == FORM_DECAL ? projected.point : vec3(v_eye_place, v_ahead);
}

bool has_map(const uint flag) {
    return (maps.flags & flag) != 0u;
}

// At the sprite's own detail.
vec4 map_at(const uvec2 frames, const vec2 place) {
    vec2 half_size = half_size_of(frames.x);
    vec2 ratio = half_size / half_size_of(v_frames.x);
    float level = clamp(unpackHalf2x16(filtering.y).x + log2(min(ratio.x, ratio.y)), 0.0, 1.0 + log2(min(half_size.x, half_size.y)));
    level = without_coarse_mix(level, level, 2.0 * half_size);
    return crossfaded(frames, place, level, border_at(level));
}

// This frame is read behind its vectors and the next one ahead of its own, so that what moves is in one place in both.
void find_warp(const vec2 place) {
    vec2 half_size = half_size_of(maps.motion.x);
    vec2 offset = clamp(vec2(place.x, -place.y) * half_size, 0.5 - half_size, half_size - 0.5);
    vec4 vectors = vec4(frame_at(maps.motion.x, offset, 0.0).xy, frame_at(maps.motion.y, offset, 0.0).xy) * 2.0 - 1.0;
    float share = unpackHalf2x16(filtering.y).y;
    warp = 2.0 * vectors * maps.motion_scale.xyxy * vec2(-share, 1.0 - share).xxyy;
}

void read_maps(const vec2 place) {
    maps = NO_MAPS;
    if (HAS_EXTRA(EXTRA_MAPS)) {
        uint extras = v_entry >> 30;
        if ((extras & EXTRA_MAPS) != 0u) maps = load_maps(maps_row(row_of(v_entry), form_of(v_entry), extras));
        if (has_map(MAP_MOTION)) find_warp(place);
    }
}

// Divides a map's texel by the opacity, if `flag` says that it was multiplied by that.
vec4 unmultiplied(const vec4 texel, const float opacity, const uint flag) {
    return mix(texel, texel / max(opacity, 1e-3), bvec4(has_map(flag)));
}

// `normal` is that of its plain form. `texel` is the sprite's, which may be the first map standing in for one.
Response response_at(const vec2 place, vec3 normal, const bool is_solid, inout vec4 texel) {
    vec4 first = texel;
    if (HAS_EXTRA(EXTRA_MAPS)) {
        if (all(bvec2(has_map(MAP_SIX_WAY | MAP_NORMAL), !has_map(MAP_IS_SPRITE)))) first = map_at(maps.first, place);
        texel = mix(texel, vec4(1.0), bvec4(has_map(MAP_IS_SPRITE)));
        // Two channels are enough, as in BC5.
        vec2 leaning = unmultiplied(first, first.a, MAP_FIRST_PREMULTIPLIED).xy * 2.0 - 1.0;
        normal = mix(normal, direction_of(vec3(leaning, sqrt(max(1.0 - dot(leaning, leaning), 0.0)))), bvec3(has_map(MAP_NORMAL)));
    }
    // The light wraps round a ball, as it would scatter through smoke.
    vec3 toward = 0.5 + 0.5 * normal;
    Response response = Response(
        mix(toward * toward, normal, bvec3(is_solid)), mix((1.0 - toward) * (1.0 - toward), -normal, bvec3(is_solid)), normal, 0.0);
    if (HAS_EXTRA(EXTRA_MAPS)) {
        if (has_map(MAP_SIX_WAY)) {
            vec4 second = map_at(maps.second, place);
            float opacity = channel(maps, first, second, 6u);
            first = unmultiplied(first, opacity, MAP_FIRST_PREMULTIPLIED);
            second = unmultiplied(second, opacity, MAP_SECOND_PREMULTIPLIED);
            response.toward = vec3(channel(maps, first, second, 0u), channel(maps, first, second, 1u), channel(maps, first, second, 2u));
            response.away = vec3(channel(maps, first, second, 3u), channel(maps, first, second, 4u), channel(maps, first, second, 5u));
            response.emission = channel(maps, first, second, 7u);
            texel *= opacity;
        }
    }
    return response;
}

// `to_sun` is in the sprite's frame.
vec3 light_on(const Response response, const vec3 to_sun, const bool is_solid) {
    float facing = dot(response.normal, to_sun);
    float sun = mix(0.25 * (1.0 + facing) * (1.0 + facing), max(facing, 0.0), is_solid);
    vec3 others = view.ambient;
    if (HAS_EXTRA(EXTRA_MAPS)) {
        sun = mix(sun, dot(to_sun * to_sun, mix(response.away, response.toward, greaterThan(to_sun, vec3(0.0)))), has_map(MAP_SIX_WAY));
        others *= mix(1.0, dot(response.toward + response.away, vec3(2.0 / 3.0)), has_map(MAP_SIX_WAY));
    }
    if (SCENE_HAS(SCENE_LIGHTS)) {
        mat3 away = mat3(v_sides[3].rgb, v_sides[4].rgb, vec3(v_sides[0].w, v_sides[1].w, v_sides[2].w));
        others = max(mat3(v_sides[0].rgb, v_sides[1].rgb, v_sides[2].rgb) * response.toward + away * response.away, 0.0);
    }
    if (SCENE_HAS(SCENE_SHADOW | SCENE_TRANSMITTANCE)) sun *= sunlight_at(eye_point(), v_reach);
    return others + view.light * sun;
}

float exposure() {
    return SCENE_HAS(SCENE_MULTIPLY) ? 1.0 : view.scene.exposure;
}

// `shaded` is premultiplied, so an additive particle gets none of the fog's own light and shows no rectangle.
vec4 exposed_and_fogged(const vec4 shaded) {
    vec4 fog = vec4(0.0, 0.0, 0.0, 1.0);
    if (SCENE_HAS(SCENE_FOG | SCENE_FROXELS)) fog = fog_at(eye_point(), pixel_of(view.projection * vec4(eye_point(), 1.0)));
    if (SCENE_HAS(SCENE_MULTIPLY)) return shaded * fog.a;
    return vec4(shaded.rgb * (exposure() * fog.a) + fog.rgb * shaded.a, shaded.a);
}

float depth_ahead(const float ahead) {
    vec4 clip = view.projection * vec4(eye_point().xy, ahead, 1.0);
    return clamp(unreversed(clip.z / max(clip.w, 1e-20), view.reversal), 0.0, 1.0);
}

// What CONTENT asks for, of a pixel that hides or outshines this share of the scene. `leaning` is in pixels.
vec4 data_of(const float cover, const vec2 leaning) {
    if (CONTENT == CONTENT_MASK) return vec4(vec3(0.9 * cover), cover);
    vec3 point = eye_point();
    if (CONTENT == CONTENT_MOTION) {
        vec4 now = view.scene.clips[0] * vec4(point, 1.0);
        vec3 travel = uintBitsToFloat(rows[motion_row(row_of(v_entry))].xyz);
        vec4 before = view.scene.clips[1] * vec4(point - travel, 1.0);
        return vec4(clamp(0.5 * (before.xy / max(before.w, 1e-6) - now.xy / now.w), -100.0, 100.0), 0.0, 1.0);
    }
    if (CONTENT == CONTENT_DISTORTION) {
        return vec4(leaning * maps.distortion / (pixel_at(point.z) * vec2(view.size)), min(point.z, 6e4), 1.0) * cover;
    }
    // A faint edge counts as thinner than nothing, so that it does not move the smoke's bounds in a step.
    float reach = v_reach * mix(-8.0, 1.0, smoothstep(0.0, 0.15, cover));
    return vec4(mix(vec2(1.0), vec2(depth_ahead(point.z - reach), 1.0 - depth_ahead(point.z + reach)), bvec2(cover > 0.0)), 1.0, cover);
}
