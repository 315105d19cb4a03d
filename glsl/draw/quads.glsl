// Reading the quads of a list.
#include "quad.glsl"

layout(binding = BIND_QUADS, std430) readonly buffer Quads { uvec4 quad_rows[]; };

// `first` is its index times the rows of each.
Quad load_quad(const uint first) {
    uvec4 style = uvec4(0u);
    // A list of four rows may be drawn by a shader that could read a fifth.
    if (HAS_STYLE_ROW) style = quad_rows[min(first + 4u, uint(quad_rows.length()) - 1u)];
    Quad quad = unpack_quad(PackedQuad(quad_rows[first], quad_rows[first + 1u], quad_rows[first + 2u], quad_rows[first + 3u], style));
    if (SHADING == SHADING_CUSTOM) quad.parameter_row = quad_rows[quad.extras - 1u].w;
    return quad;
}
