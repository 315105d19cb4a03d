// Specks are summed in a buffer rather than rasterized, which is faster and
// needs no sort. The buffer has a flag for each tile that was touched, then three sums for each pixel.
//
// The sums are added after the soft layer and before the sharp one. So a speck can be splatted only if every blended
// quad of its layer that it overlaps belongs on that side of it. For each layer a pyramid of grids follows the sums,
// in which each cell knows the blended quad that is furthest on the wrong side.
#include "../../view.glsl"

// A colour of 1 in the sums.
const float SPLAT_UNIT = 16384.0;

uvec2 splat_tiles() {
    return (uvec2(view.size) + SPLAT_TILE - 1u) / SPLAT_TILE;
}

uint first_sum(const ivec2 pixel) {
    return splat_tiles().x * splat_tiles().y + 3u * uint(pixel.y * view.size.x + pixel.x);
}

// In pixels. Each level's is four times that of the one before.
uint occluder_cell_size(const uint level) {
    return OCCLUDER_CELL << 2u * level;
}

uvec2 occluder_cells(const uint level) {
    return (uvec2(view.size) + occluder_cell_size(level) - 1u) / occluder_cell_size(level);
}

// The two layers' cells alternate. `first` is that of the level, and moves on to the next level's.
uint occluder_index(inout uint first, const uint level, const uint layer, const uvec2 cell) {
    uvec2 cells = occluder_cells(level);
    uint index = first + 2u * (cell.y * cells.x + cell.x) + layer - LAYER_UNDER_SPLATS;
    first += 2u * cells.x * cells.y;
    return index;
}

uint first_occluder() {
    return first_sum(ivec2(0, view.size.y));
}

// A speck can be splatted if this is more than that of every blended quad that it overlaps.
uint splat_rank(const uint nearness, const uint layer) {
    return mix(nearness, ~nearness, layer == LAYER_OVER_SPLATS);
}
