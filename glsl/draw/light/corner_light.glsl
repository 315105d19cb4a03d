// The host's lights at a corner, summed into the light from six sides. A pixel then costs the same however many there are.
#include "../material/maps.glsl"

// `src/draw/light/lights.rs` says what these mean.
struct LightRecord {
    vec3 position;
    float inverse_range_squared;
    vec3 color;
    float cone_scale;
    vec3 direction;
    float cone_offset;
};

layout(binding = BIND_LIGHTS, std430) readonly buffer Lights {
    uint slab_masks[3u * LIGHT_SLABS * LIGHT_WORDS];
    LightRecord lights[];
};

// For a surface that faces this way in eye space.
vec3 ambient_facing(const vec3 normal) {
    vec3 way = normal * mat3(view.to_eye);
    vec3 sum = vec3(0.0);
    for (uint axis = 0u; axis < 3u; axis++) {
        sum += way[axis] * way[axis] * mix(view.scene.ambient_sides[2u * axis].rgb, view.scene.ambient_sides[2u * axis + 1u].rgb, bvec3(way[axis] < 0.0));
    }
    return sum;
}

// `sums` has the light from the positive axes of the frame, and from the negative. A solid takes none from behind.
void add_lights(inout mat3 sums[2], const Corner corner, const bool is_solid) {
    vec3 slabs = (corner.lit_at - view.scene.first_slab) * view.scene.slabs_in_unit;
    uvec3 masks = (uvec3(clamp(slabs, 0.0, float(LIGHT_SLABS - 1u))) + uvec3(0u, 1u, 2u) * LIGHT_SLABS) * LIGHT_WORDS;
    float nearest = max(0.25 * corner.radius * corner.radius * float(!is_solid), 1e-4);
    for (uint word = 0u; word < view.scene.light_words; word++) {
        uint bits = slab_masks[masks.x + word] & slab_masks[masks.y + word] & slab_masks[masks.z + word];
        for (; bits != 0u; bits &= bits - 1u) {
            // Reading a light is most of the cost, so each part is read only if it counts.
            uint index = 32u * word + uint(findLSB(bits));
            vec3 toward = lights[index].position - corner.lit_at;
            float squared = dot(toward, toward);
            float share = squared * lights[index].inverse_range_squared;
            if (share >= 1.0) continue;
            toward = direction_of(toward);
            float window = 1.0 - share * share;
            float cone_scale = lights[index].cone_scale;
            if (cone_scale > 0.0) window *= clamp(lights[index].cone_offset - dot(toward, lights[index].direction) * cone_scale, 0.0, 1.0);
            vec3 color = lights[index].color * (window * window / max(squared, nearest));
            vec3 way = toward * corner.frame;
            way *= mix(abs(way), vec3(way.z > 0.0), bvec3(is_solid));
            sums[0] += outerProduct(color, max(way, 0.0));
            sums[1] += outerProduct(color, max(-way, 0.0));
        }
    }
}

// The value of `v_sides`.
vec4[5] light_on_sides(const Corner corner, const Style style, const uint handle) {
    mat3 sums[2] = mat3[](mat3(0.0), mat3(0.0));
    if (style.lit > 0.0) {
        bool is_six_way = false;
        if (HAS_EXTRA(EXTRA_MAPS)) {
            uint first = maps_row(row_of(handle), form_of(handle), style.extras);
            if ((style.extras & EXTRA_MAPS) != 0u) is_six_way = (load_maps(first).flags & MAP_SIX_WAY) != 0u;
        }
        bool is_solid = all(bvec2(is_solid_form(form_of(handle)), !is_six_way));
        // So that even light of 1 gives 1: a ball's six responses add up to 2, and those of a matt one's maps to 1½.
        float share = mix(mix(0.5, 2.0 / 3.0, is_six_way), 0.0, is_solid);
        for (uint axis = 0u; axis < 3u; axis++) {
            sums[0][axis] = ambient_facing(corner.frame[axis]) * (share + float(is_solid) * float(axis == 2u));
            sums[1][axis] = ambient_facing(-corner.frame[axis]) * share;
        }
        add_lights(sums, corner, is_solid);
    }
    vec3 back = sums[1][2];
    return vec4[](vec4(sums[0][0], back.r), vec4(sums[0][1], back.g), vec4(sums[0][2], back.b), vec4(sums[1][0], 0.0), vec4(sums[1][1], 0.0));
}
