// How an entry of a list keeps its layers and its gradients.
//
// The row of its dissolve ends with its LAYERING_ bits and the frame of its gradients. Then it has LAYER_ROWS: the tiling of its
// sprite, those of up to MAX_LAYERS layers, and one of further numbers.
#ifndef LAYERS_GLSL
#define LAYERS_GLSL

#include "../list/rows.glsl"

// How a picture lies on a particle at the moment.
struct Placing {
    // As in `atlas.glsl`.
    uint frame;
    // A ROLE_ constant.
    uint role;
    // Whether it starts over beyond its edges, across and down.
    bvec2 wraps;
    vec2 repeat;
    // How far it has moved, in its own widths and heights.
    vec2 shift;
};

// `picture` has the frame, with the role and the two bits of `wraps` above it.
uvec4 pack_placing(const uint picture, const vec2 repeat, const vec2 shift) {
    return uvec4(picture, packHalf2x16(repeat), floatBitsToUint(shift));
}

bvec2 wraps_of(const uint picture) {
    return bvec2(picture >> 30 & 1u, picture >> 31);
}

Placing unpack_placing(const uvec4 row) {
    return Placing(row.x & 0xfffffffu, row.x >> 28 & 3u, wraps_of(row.x), unpackHalf2x16(row.y), uintBitsToFloat(row.zw));
}

struct LayerNumbers {
    // The gradients are stored from 0 to 1. This premultiplied colour brings their product back to its size.
    vec4 scale;
    vec3 strengths;
    float depth_range;
};

uvec4 pack_numbers(const LayerNumbers numbers) {
    return uvec4(pack_color(numbers.scale), pack_color(vec4(numbers.strengths, numbers.depth_range)));
}

LayerNumbers unpack_numbers(const uvec4 row) {
    vec4 last = unpack_color(row.zw);
    return LayerNumbers(unpack_color(row.xy), last.xyz, last.w);
}

#endif
