// Additive particles about a pixel wide are summed in a buffer rather than rasterized, which is faster and
// does not alias. The buffer has a flag for each tile that was touched, then three sums for each pixel.
#include "../view.glsl"

// The width in pixels up to which a particle is splatted.
const float SPLAT_SIZE = 1.5;
// A colour of 1 in the sums.
const float SPLAT_UNIT = 16384.0;

uvec2 splat_tiles() {
    return (uvec2(view.size) + SPLAT_TILE - 1u) / SPLAT_TILE;
}

uint first_sum(ivec2 pixel) {
    return splat_tiles().x * splat_tiles().y + 3u * uint(pixel.y * view.size.x + pixel.x);
}
