// Where a frame is in its atlas. One word says so: half of each coordinate of its middle in FRAME_PLACE_BITS, and the atlas's number.
// A frame's sides are powers of two and it starts on a multiple of each, so the lowest bits of its middle give its size.
#ifndef ATLAS_GLSL
#define ATLAS_GLSL

#include "../../view.glsl"
#include "../forms.glsl"

// Without extras, all frames are in the first atlas.
const uint ATLAS_MASK = EXTRAS != 0u ? 3u : 0u;

uint atlas_of(const uint frame) {
    return frame >> 2u * FRAME_PLACE_BITS & ATLAS_MASK;
}

// This and the other lengths here are in texels of the finest level.
uvec2 atlas_size_for(const uint frame) {
    uvec2 pair = mix(view.atlas_sizes.xy, view.atlas_sizes.zw, bvec2(atlas_of(frame) >= 2u));
    uint size = mix(pair.x, pair.y, (atlas_of(frame) & 1u) != 0u);
    return uvec2(size & 0xffffu, size >> 16);
}

// What the texture coordinates of a mip level span. An atlas is not a power of two high, so its coarsest levels leave out the last rows.
vec2 atlas_span(const uint frame, const float level) {
    uvec2 size = atlas_size_for(frame);
    return vec2(size.x, size.y >> uint(level) << uint(level));
}

uvec2 middle_of(const uint frame) {
    return (uvec2(frame, frame >> FRAME_PLACE_BITS) & (1u << FRAME_PLACE_BITS) - 1u) << 1;
}

vec2 half_size_of(const uint frame) {
    uvec2 middle = middle_of(frame);
    return vec2(middle & 0u - middle);
}

// A sheet's frames follow each other across the atlas, and then go on in the row below.
uint frame_after(const uint frame, const int steps) {
    ivec2 middle = ivec2(middle_of(frame));
    ivec2 size = 2 * (middle & -middle);
    int width = int(atlas_size_for(frame).x);
    int along = middle.x + steps * size.x;
    uvec2 halved = uvec2(along & width - 1, middle.y + (along >> findLSB(width)) * size.y) >> 1;
    return halved.x | halved.y << FRAME_PLACE_BITS | frame & 3u << 2u * FRAME_PLACE_BITS;
}

#endif
