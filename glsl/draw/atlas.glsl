// Where a frame is in its atlas. One word says so: half of each coordinate of its middle in FRAME_PLACE_BITS, and FRAME_IS_FLOAT.
// A frame's sides are powers of two and it starts on a multiple of each, so the lowest bits of its middle give its size.
#ifndef ATLAS_GLSL
#define ATLAS_GLSL

#include "../view.glsl"

bool is_float_frame(const uint frame) {
    return (frame & (HAS_FORM(FORM_FLOAT_SPRITE) ? FRAME_IS_FLOAT : 0u)) != 0u;
}

// This and the other lengths here are in texels of the finest level.
uvec2 atlas_size_for(const uint frame) {
    uint size = mix(view.atlas_sizes.x, view.atlas_sizes.y, is_float_frame(frame));
    return uvec2(size & 0xffffu, size >> 16);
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
    return halved.x | halved.y << FRAME_PLACE_BITS | frame & FRAME_IS_FLOAT;
}

#endif
