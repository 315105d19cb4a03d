// Adds a particle that is smaller than a pixel to the sums of `splat.glsl`.
#include "../../scene_depth.glsl"
#include "../light/fog.glsl"
#include "smoke.glsl"

layout(binding = BIND_SPLATS, std430) buffer Splats { uint sums[]; };

// Whether no blended quad must be drawn on the other side of a speck than the splats are.
bool is_in_order(const uint nearness, const vec4 clip) {
    uvec2 pixel = uvec2(clamp(ivec2(pixel_of(clip)), ivec2(0), view.size - 1));
    uint first = first_occluder();
    uint greatest = 0u;
    for (uint level = 0u; level < OCCLUDER_LEVELS; level++) {
        greatest = max(greatest, sums[occluder_index(first, level, push.layer, pixel / occluder_cell_size(level))]);
    }
    return splat_rank(nearness, push.layer) > greatest;
}

// The share of a speck's light that the broad quads in front of it let through.
float transmittance(const uint nearness, const vec4 clip) {
    uint header = first_of_broad();
    if (sums[header] == 0u) return 1.0;
    float slice = slice_of(nearness, sums[header + 1u], sums[header + 2u]);
    vec2 place = clamp(pixel_of(clip) / float(SMOKE_CELL) - 0.5, vec2(0.0), vec2(smoke_cells() - 1u));
    vec2 ends = vec2(0.0);
    for (uint tap = 0u; tap < 4u; tap++) {
        uvec2 side = uvec2(tap & 1u, tap >> 1);
        vec2 shares = mix(1.0 - fract(place), fract(place), bvec2(side));
        ends += shares.x * shares.y * unpackUnorm2x16(sums[first_slice(min(uvec2(place) + side, smoke_cells() - 1u)) + uint(slice)]);
    }
    return mix(ends.x, ends.y, fract(slice));
}

// Shares a particle's light among the pixels under a box at most one pixel wide.
void splat(const Quad quad, const vec4 clip, const mat2 axes, const vec3 mean_color, const bool is_wanted) {
    vec2 size = speck_size(axes);
    vec2 low = pixel_of(clip) - 0.5 * size;
    vec2 first_share = min((floor(low) + 1.0 - low) / size, 1.0);
    vec3 light = quad.style.color.rgb * mean_color * (quad.style.color.a * 4.0 * abs(determinant(axes)) * SPLAT_UNIT);
    if (SCENE != 0u) light *= view.scene.exposure * fog_at(quad.center, pixel_of(clip)).a;
    if (SCENE_HAS(SCENE_CLIP)) light *= unclipped(quad.center);
    vec4 clear = clamp((scene_distances(ivec2(floor(low)), 0) - quad.center.z) / max(quad.style.softness, 1e-6), 0.0, 1.0);
    uint marked_tile = ~0u;
    for (uint tap = 0u; tap < 4u; tap++) {
        bvec2 is_second = bvec2(tap & 1u, tap >> 1);
        ivec2 wanted = ivec2(floor(low)) + ivec2(is_second);
        ivec2 pixel = clamp(wanted, ivec2(0), view.size - 1);
        vec2 shares = mix(first_share, 1.0 - first_share, is_second);
        uvec3 amounts = uvec3(min(light * (shares.x * shares.y * clear[tap]), 1e9) + 0.5);
        uint first = first_sum(pixel);
        uint tile = uint(pixel.y) / SPLAT_TILE * splat_tiles().x + uint(pixel.x) / SPLAT_TILE;
        // Nearly always all four pixels are in one tile.
        if (all(bvec2(is_wanted, tile != marked_tile))) {
            if (ATOMIC_LOAD(sums[tile]) == 0u) atomicExchange(sums[tile], 1u);
        }
        marked_tile = tile;
        if (is_wanted && pixel == wanted && amounts != uvec3(0u)) {
            uvec3 before = uvec3(atomicAdd(sums[first], amounts.r), atomicAdd(sums[first + 1u], amounts.g), atomicAdd(sums[first + 2u], amounts.b));
            // Whoever makes a sum wrap sets it to the most that it holds. Any later add wraps it again, so it ends there.
            uvec3 saturated = mix(uvec3(0u), uvec3(~0u), lessThan(before + amounts, before));
            if (saturated != uvec3(0u)) {
                atomicOr(sums[first], saturated.r);
                atomicOr(sums[first + 1u], saturated.g);
                atomicOr(sums[first + 2u], saturated.b);
            }
        }
    }
}

// Splats a quad, if it is seen and is a speck that can be. Returns whether it did.
bool try_to_splat(const Particle particle, const Quad quad, const bool is_seen) {
    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip);
    vec3 mean_color = sprite_cells[sprite_of(particle)].mean_color.rgb;
    bool is_splatted = all(bvec3(is_seen, is_speck(quad, clip, axes), mean_color.r >= 0.0));
    if (all(bvec2(is_splatted, push.layer != LAYER_UNORDERED))) {
        uint rank = nearness(particle, quad);
        is_splatted = is_in_order(rank, clip);
        if (all(bvec2(is_splatted, push.layer == LAYER_UNDER_SPLATS))) mean_color *= transmittance(rank, clip);
    }
    splat(quad, clip, axes, mean_color, is_splatted);
    // Ids are random, so counting for a few of them is enough.
    const uint COUNTED = 64u;
    if (all(bvec2(is_splatted, particle.id % COUNTED == 0u))) atomicAdd(counts.specks, COUNTED);
    return is_splatted;
}
