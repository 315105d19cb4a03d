// Where a frame is in its atlas.
#ifndef ATLAS_GLSL
#define ATLAS_GLSL

#include "../bindings.glsl"

// Every other bit of a word. Cells are numbered along a Z-order curve.
uint even_bits(uint word) {
    word &= 0x55555555u;
    word = (word | word >> 1) & 0x33333333u;
    word = (word | word >> 2) & 0x0f0f0f0fu;
    word = (word | word >> 4) & 0x00ff00ffu;
    return (word | word >> 8) & 0xffffu;
}

// Both coordinates in one word. Its top bit is set for the atlas of floats.
uint middle_of_cell(uint cell, const uint level) {
    uint is_float = HAS_FORM(FORM_FLOAT_SPRITE) ? cell / CELL_IS_FLOAT : 0u;
    cell -= is_float * CELL_IS_FLOAT;
    return ((even_bits(cell) | even_bits(cell >> 1) << 16) * 2u + 0x10001u) << (level - 1u) | is_float << 31;
}

#endif
