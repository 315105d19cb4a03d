// Where the soft layer is drawn small, a broad quad keeps no speck from being splatted. It goes into a grid of how much
// light the smoke lets through to each distance, which dims the specks. That follows the pyramid of `splat.glsl`.
#include "splat.glsl"

// How many quads are broad; their greatest nearness, and the inverse of their least; and then their indices.
uint first_of_broad() {
    uint first = first_occluder();
    for (uint level = 0u; level < OCCLUDER_LEVELS; level++) occluder_index(first, level, LAYER_UNDER_SPLATS, uvec2(0u));
    return first;
}

uvec2 smoke_cells() {
    return (uvec2(view.size) + SMOKE_CELL - 1u) / SMOKE_CELL;
}

// A slice holds its optical depth, and later the transmittance at its two ends.
uint first_slice(const uvec2 cell) {
    return first_of_broad() + BROAD_HEADER + MAX_BROAD_QUADS + (cell.y * smoke_cells().x + cell.x) * SMOKE_SLICES;
}

// The slices lie between the nearest and the farthest broad quad. In perspective, far ones are thicker.
float slice_of(const uint nearness, const uint greatest, const uint inverted_least) {
    vec3 away = vec3(from_ordered(~nearness), from_ordered(~greatest), from_ordered(inverted_least));
    away = mix(away, log2(max(away, 1e-3)), bvec3(view.perspective != 0.0));
    return clamp((away.x - away.y) / max(away.z - away.y, 1e-6) * float(SMOKE_SLICES - 1u), 0.0, float(SMOKE_SLICES) - 1e-3);
}
