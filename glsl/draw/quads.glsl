// Reading the quads of a list.
#include "quad.glsl"

layout(binding = BIND_QUADS, std430) readonly buffer Quads { uvec4 quad_rows[]; };

// `first` is its index times the rows of each.
Quad load_quad(uint first) {
    Quad quad = unpack_quad(PackedQuad(quad_rows[first], quad_rows[first + 1u], quad_rows[first + 2u], quad_rows[first + 3u]));
    if (SHADING == SHADING_CUSTOM) quad.parameter_row = quad_rows[first + 4u].x;
    return quad;
}
